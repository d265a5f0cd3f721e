// One thread's search of one problem: the tree and the heuristics take turns.
#ifndef RINGSMITH_SOLVER_SEARCH_SEARCHER_H_
#define RINGSMITH_SOLVER_SEARCH_SEARCHER_H_

#include <cstdint>
#include <memory>
#include <vector>

#include "solver/heuristics/annealer.h"
#include "solver/heuristics/diver.h"
#include "solver/heuristics/first_fit.h"
#include "solver/heuristics/greedy.h"
#include "solver/heuristics/slot_filler.h"
#include "solver/heuristics/soft_diver.h"
#include "solver/master/tuning.h"
#include "solver/master/workspace.h"
#include "solver/pricing/pricer_source.h"
#include "solver/search/branch_tree.h"
#include "solver/search/hints.h"
#include "solver/search/rebuilder.h"

namespace ringsmith::internal {

class Searcher {
 public:
  // Everything that a searcher borrows.
  struct Context {
    const Tuning& tuning;
    const Deadline& deadline;
    PricerSource& pricers;
    const std::vector<Cycle>& witnesses;
    const std::vector<Cycle>& deployed;
    const Hints& hints;
    bool anneals = true;  // A very short search does better without.
  };

  // Number 0 works toward a proof. Other numbers only look for designs, each in its own way.
  Searcher(const Context& context, const Problem& problem, Incumbent& incumbent, int number);

  // Does a small amount of work, the same on every run.
  void Step();

  // Passes on a bound that was proven elsewhere.
  void RaiseBound(double bound);
  double lower_bound() const;
  // True once the incumbent is proven, or no more can be proven.
  bool finished() const;

  // Whether the block is so large that further work is unlikely to raise the bound.
  bool bound_has_stalled() const { return large() && stage_ == kBranching; }

  std::int64_t work() const { return workspace_.work; }
  const SolveStats& stats() const { return workspace_.stats; }
  Hints ExportHints() const;

 private:
  enum Worker { kProof, kAnnealer, kGreedy, kDiver, kFiller, kFirstFit, kRebuilder, kWorkers };
  // Of the proof. Only a large block with short rings, no rates and no charge has the first two.
  enum Stage { kAscending, kTightening, kBranching };

  bool large() const;
  bool rated() const { return workspace_.problem.levels().rated(); }
  bool has_root() const { return tree_ && tree_->root_state() != nullptr; }
  Worker NextWorker() const;
  Worker NextWorkerWithRates() const;
  Worker NextWorkerOfHelper() const;
  Worker NextWorkerOfLargeBlock() const;
  Worker NextLocalSearch() const;
  std::uint64_t seed() const;
  std::int64_t LocalWork() const;
  void EnterStage(Stage stage);
  void StepProof();
  void PlantTree();
  void StepDiver();
  void StepFiller();

  Context context_;
  int number_;
  Workspace workspace_;
  double bound_;
  std::int64_t spent_[kWorkers] = {};

  // Each is made when it is first needed, if it suits the problem.
  std::unique_ptr<FirstFit> first_fit_;
  std::unique_ptr<Rebuilder> rebuilder_;
  std::unique_ptr<Annealer> annealer_;
  std::unique_ptr<SoftDiver> soft_diver_;
  std::unique_ptr<BoundTightener> tightener_;
  std::unique_ptr<BranchTree> tree_;
  std::unique_ptr<Greedy> greedy_;
  std::unique_ptr<Diver> diver_;
  std::unique_ptr<SlotFiller> filler_;
  bool slow_tree_ = false;  // Its LP is large, or its pricing has little to prune by.
  Stage stage_ = kBranching;
  // What the proof and the local searches had spent when the stage began.
  std::int64_t proof_before_stage_ = 0;
  std::int64_t local_before_stage_ = 0;
  bool rebuilds_ = false;
  int dives_ = 0;
  std::int64_t filled_solution_ = 0;  // Which of the tree's solutions the filler last had.
};

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_SEARCH_SEARCHER_H_
