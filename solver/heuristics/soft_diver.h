// A bound and a design for a large block, by dual ascent. First the ascent cools until its bound is
// near the LP's; then a dive fixes the strongest rings, many at a time where they lie apart.
#ifndef RINGSMITH_SOLVER_HEURISTICS_SOFT_DIVER_H_
#define RINGSMITH_SOLVER_HEURISTICS_SOFT_DIVER_H_

#include <memory>
#include <utility>
#include <vector>

#include "solver/master/bound_tightener.h"
#include "solver/master/dual_ascent.h"
#include "solver/master/master.h"

namespace ringsmith::internal {

// Only for a problem without a charge.
class SoftDiver {
 public:
  // `witnesses` and the incumbent's rings start the core.
  SoftDiver(Workspace& workspace, const std::vector<Cycle>& witnesses);

  // Does a small amount of work.
  void Step();
  bool finished() const { return finished_; }
  double lower_bound() const { return bound_; }
  // Once finished: what goes on from the duals as they were before the dive. May be null.
  std::unique_ptr<BoundTightener> TakeTightener() { return std::move(tightener_); }

 private:
  void EndRound();
  void FixRings();

  Workspace& workspace_;
  DualAscent ascent_;
  std::unique_ptr<BoundTightener> tightener_;
  Remainder remainder_;
  double softness_ = 0;
  int rounds_ = 0;
  double bound_ = 0;
  bool finished_ = false;
};

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_HEURISTICS_SOFT_DIVER_H_
