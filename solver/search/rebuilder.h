// Improves the design of a block that is too large for the tree, or has rates: frees a few
// neighbouring rings, and solves that part alone.
#ifndef RINGSMITH_SOLVER_SEARCH_REBUILDER_H_
#define RINGSMITH_SOLVER_SEARCH_REBUILDER_H_

#include <cstdint>

#include "solver/graph/random.h"
#include "solver/master/workspace.h"
#include "solver/search/part_solver.h"

namespace ringsmith::internal {

class Rebuilder {
 public:
  Rebuilder(Workspace& workspace, std::uint64_t seed);

  // Rebuilds one part.
  void Step();

 private:
  Workspace& workspace_;
  PartSolver parts_;
  Random random_;
  double passes_ = 0;  // How often parts have met the average ring.
};

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_SEARCH_REBUILDER_H_
