// The best design so far for one problem. Any thread may read it or offer a better one.
#ifndef RINGSMITH_SOLVER_MASTER_INCUMBENT_H_
#define RINGSMITH_SOLVER_MASTER_INCUMBENT_H_

#include <atomic>
#include <mutex>
#include <vector>

#include "solver/master/problem.h"

namespace ringsmith::internal {

// Invariant: the rings meet every need, and none of them is redundant. They have the tags of the
// problem's deployed rings.
class Incumbent {
 public:
  // `rings` must meet the needs. `problem` must outlive the incumbent.
  Incumbent(const Problem& problem, std::vector<Cycle> rings);

  double cost() const { return cost_; }
  std::vector<Cycle> rings() const;

  // Takes `rings`, less any redundant ones, if they are a cover and cheaper.
  bool Offer(std::vector<Cycle> rings);
  // Offers the current rings with `added` in place of `removed`. Also accepts an equal cost.
  bool Exchange(const std::vector<Cycle>& removed, std::vector<Cycle> added);

 private:
  bool TakeIfBelow(std::vector<Cycle> rings, double limit);

  const Problem& problem_;
  mutable std::mutex mutex_;
  std::vector<Cycle> rings_;              // Guarded by `mutex_`.
  std::atomic<double> cost_ = kInfinity;  // Written under `mutex_`.
};

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_MASTER_INCUMBENT_H_
