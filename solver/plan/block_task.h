// The planning of one block.
//
// Where change is charged for, it solves two problems side by side: the plain one gives the bound,
// and the charged one gives the design.
#ifndef RINGSMITH_SOLVER_PLAN_BLOCK_TASK_H_
#define RINGSMITH_SOLVER_PLAN_BLOCK_TASK_H_

#include <atomic>
#include <memory>
#include <optional>
#include <vector>

#include "solver/graph/blocks.h"
#include "solver/search/searcher.h"

namespace ringsmith::internal {

struct BlockInput {
  Block block;
  Needs needs{};
  std::vector<Cycle> deployed{};   // The healthy rings in service.
  std::vector<Cycle> witnesses{};  // With those, they meet the needs.
  std::vector<Cycle> start{};      // Another cover to start from, or none.
  Hints hints{};
  double known_bound = 0;    // From an earlier plan of the very same problem.
  bool leave_alone = false;  // The deployed rings are that plan's answer, and are to stay.
};

class BlockTask {
 public:
  // `tuning` and `deadline` must outlive the task.
  BlockTask(BlockInput input, const Tariff& tariff, double charge, const Tuning& tuning,
            const Deadline& deadline);

  // A small amount of work. One thread at a time.
  void Step();
  // Until Finish, from the thread that steps.
  std::int64_t work() const { return plain_search_ ? plain_search_->work() : 0; }
  // A searcher with which another thread can look for better designs. Its number is 1 or more.
  std::unique_ptr<Searcher> NewHelper(int number);

  // Any thread may call these.
  bool finished() const { return finished_; }
  double lower_bound() const { return lower_bound_; }
  double cost() const { return plain_incumbent_.cost(); }
  // The best design so far, with less care for ties than Rings takes.
  std::vector<Cycle> RingsSoFar() const;
  const BlockInput& input() const { return input_; }

  // Ends the search, if it has not ended, and frees its memory. The rest are valid afterwards.
  void Finish();
  std::vector<Cycle> Rings() const;
  const Hints& hints() const { return hints_ ? *hints_ : input_.hints; }
  const SolveStats& stats() const { return stats_; }

 private:
  std::vector<Cycle> Choose(const std::vector<Cycle>& favourite) const;
  void ShareResults();
  void BreakTies();
  Searcher::Context context();

  BlockInput input_;
  const Tuning& tuning_;
  const Deadline& deadline_;
  Levels levels_;
  PricerSource pricers_;
  Problem plain_;
  Incumbent plain_incumbent_;
  // The deployed rings made a cover, or the start if that is cheaper.
  std::vector<Cycle> first_;
  std::vector<Cycle> favourite_;  // The design to take unless another is cheaper.
  std::unique_ptr<Searcher> plain_search_;
  std::optional<Problem> charged_;
  std::optional<Incumbent> charged_incumbent_;
  std::unique_ptr<Searcher> charged_search_;
  // The plain and the charged incumbent's cost when they last exchanged designs.
  double shared_costs_[2] = {kInfinity, kInfinity};
  double least_charge_ = 0;           // One charge if every design needs a new ring; otherwise 0.
  std::int64_t owed_to_charged_ = 0;  // Work that the charged search is behind its share.
  int steps_ = 0;

  std::atomic<bool> finished_ = false;
  std::atomic<double> lower_bound_ = 0;
  std::optional<Hints> hints_;
  SolveStats stats_;
};

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_PLAN_BLOCK_TASK_H_
