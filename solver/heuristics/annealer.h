// Local search that needs neither the LP nor a diagram, and so works at any size.
//
// A move reroutes a stretch of one ring along a short cycle. Edges may go uncovered at a penalty,
// which rises while an edge is uncovered and sinks while it is covered; rings are born where the
// penalties pay for one, and die where they no longer do. Each episode works on some neighbouring
// rings of the incumbent, and hands back the best full cover that it passed.
//
// With rates, a penalty grows with what its edge lacks, and a further move changes a ring's rate.
// Episodes then work on a design of the annealer's own, which may be a little dearer than the
// incumbent.
#ifndef RINGSMITH_SOLVER_HEURISTICS_ANNEALER_H_
#define RINGSMITH_SOLVER_HEURISTICS_ANNEALER_H_

#include <cstdint>
#include <span>
#include <vector>

#include "solver/graph/random.h"
#include "solver/heuristics/short_cycles.h"
#include "solver/master/workspace.h"

namespace ringsmith::internal {

class Annealer {
 public:
  // `witnesses` cover the required edges, and must outlive the annealer.
  Annealer(Workspace& workspace, const std::vector<Cycle>& witnesses, std::uint64_t seed);

  // Does a small amount of work.
  void Step();

 private:
  struct Loop {
    std::vector<int> edges;
    int rate = 0;
    int hops = 0;
    double km = 0;
    double top = 0;  // Its level's cost.
    double sum = 0;  // Its edges' costs.
    // The XOR of the keys of the edges in which it differs from the deployed ring that it began
    // as: 0 while it is that ring, and so is spared the charge.
    std::uint64_t difference = 1;
  };

  double Cost(const Loop& loop) const {
    return loop.top + loop.sum + (loop.difference != 0 && !loop.edges.empty() ? charge_ : 0);
  }

  double progress() const { return 1 - static_cast<double>(sweeps_left_) / sweeps_; }

  const double* EdgeCosts(int rate) const { return &sum_cost_[rate * penalty_.size()]; }
  bool Open(int e) const { return rated_ ? lack_[e] > 0 : cover_[e] == 0; }
  // The multiple of its penalty that an edge pays.
  double Shortfall(double lack) const {
    return lack > 0 ? flat_share_ + lack * share_per_load_ : 0;
  }
  // The change in penalty if an edge loses a ring of this capacity, and the saving if it gains one.
  double Loss(int e, double capacity, bool rated) const {
    if (!rated) return cover_[e] == 1 ? penalty_[e] : 0;
    return penalty_[e] * (Shortfall(lack_[e] + capacity) - Shortfall(lack_[e]));
  }
  double Gain(int e, double capacity, bool rated) const {
    if (!rated) return cover_[e] == 0 ? penalty_[e] : 0;
    return -Loss(e, -capacity, true);
  }

  void ScaleShortfalls();
  std::vector<Cycle> Wander();
  void StartEpisode();
  void Squeeze();
  void Drop(Loop& loop);
  void EndEpisode();
  void Sweep();
  void Improve(Loop& loop);
  void TryRate(Loop& loop, double heat);
  template <bool kRated>
  void TryMove(Loop& loop, std::span<const Arc> cycle, double heat);
  double TopAfter(const Loop& loop, std::span<const Arc> cycle);
  bool ClashesAfter(std::span<const Arc> cycle);
  void Flip(Loop& loop, int edge);
  void Mark(const Loop& loop, bool on);
  void TryBirth(int edge);
  void AddLoop(std::vector<int> edges, int rate);
  void Count(int edge, int rate, int change);
  void KeepIfBest();

  Workspace& workspace_;
  const Graph& graph_;
  const Tariff& tariff_;
  bool rated_;
  double flat_share_ = 1;
  double share_per_load_ = 0;
  double charge_;
  ShortCycles cycles_;
  Random random_;
  std::vector<double> top_cost_;  // Per edge.
  std::vector<double> sum_cost_;  // By rate, then edge.
  std::vector<double> penalty_;
  std::vector<std::uint64_t> keys_;  // A random number per edge, for Loop::difference.

  // With rates. During an episode, `own_` holds the rings that it leaves alone.
  std::vector<Cycle> own_;
  double leeway_ = 0;          // How much dearer the episode may make it.
  double record_ = kInfinity;  // The incumbent's cost when the last episode ended.

  // The episode.
  double passes_ = 0;  // How often episodes have met the average ring.
  int sweeps_left_ = 0;
  int sweeps_ = 0;
  std::vector<Cycle> before_;
  std::vector<Loop> loops_;
  std::vector<int> needed_;   // The required edges that no ring outside the episode covers.
  std::vector<int> cover_;    // Loops on each edge, plus one if it is not needed.
  std::vector<double> lack_;  // In its place with rates: what each edge still needs.
  int uncovered_ = 0;
  std::vector<Cycle> best_;
  double first_cost_ = 0;
  double best_cost_ = 0;
  double dearest_ = 0;  // Of the rings that it began with.
  double spare_ = 0;    // How much more the loops may cost.

  // The loop that is being improved.
  std::vector<int> position_;  // Of each edge in it, or -1.
  std::vector<char> degree_;
  SrlgTally srlgs_;
};

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_HEURISTICS_ANNEALER_H_
