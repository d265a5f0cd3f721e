// Breaks ties between designs of equal cost: first toward deployed rings, then toward fewer ADMs.
#ifndef RINGSMITH_SOLVER_HEURISTICS_POLISH_H_
#define RINGSMITH_SOLVER_HEURISTICS_POLISH_H_

#include <vector>

#include "solver/master/problem.h"

namespace ringsmith::internal {

// Changes one ring at a time, never to a dearer one, and keeps `rings` a cover. Deployed rings are
// left as they are. Quick enough to run after the deadline. With rates, ADMs are in the cost
// already, and it changes nothing.
std::vector<Cycle> Polish(const Problem& problem, std::vector<Cycle> rings,
                          const std::vector<Cycle>& deployed);

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_HEURISTICS_POLISH_H_
