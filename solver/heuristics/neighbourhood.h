// Picks a part of a design to rebuild.
#ifndef RINGSMITH_SOLVER_HEURISTICS_NEIGHBOURHOOD_H_
#define RINGSMITH_SOLVER_HEURISTICS_NEIGHBOURHOOD_H_

#include <vector>

#include "solver/graph/random.h"
#include "solver/master/problem.h"

namespace ringsmith::internal {

// Moves up to `count` rings out of `rings`: a random one, and others that share many nodes with
// those taken so far. Where change is charged for, the first is usually one that is not deployed.
std::vector<Cycle> TakeNeighbours(const Problem& problem, int count, Random& random,
                                  std::vector<Cycle>& rings);

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_HEURISTICS_NEIGHBOURHOOD_H_
