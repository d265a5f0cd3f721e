// Raises the bound of a large block past what a quick dual ascent proved: it goes on cooling, more
// slowly, and adds the level cuts of node sets as it finds them violated.
#ifndef RINGSMITH_SOLVER_MASTER_BOUND_TIGHTENER_H_
#define RINGSMITH_SOLVER_MASTER_BOUND_TIGHTENER_H_

#include "solver/master/dual_ascent.h"

namespace ringsmith::internal {

class BoundTightener {
 public:
  // `ascent` has just ended a round of this softness for all required edges.
  BoundTightener(const Problem& problem, DualAscent ascent, double softness);

  // Does a small amount of work.
  void Step();
  bool finished() const;
  double lower_bound() const { return bound_; }

 private:
  const Problem& problem_;
  DualAscent ascent_;
  double softness_;
  double bound_ = 0;
  int rounds_ = 0;  // That have ended.
  bool in_round_ = false;
};

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_MASTER_BOUND_TIGHTENER_H_
