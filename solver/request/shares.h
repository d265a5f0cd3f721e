// Splits each link's load over its rings, and moves as little of it as it can.
#ifndef RINGSMITH_SOLVER_REQUEST_SHARES_H_
#define RINGSMITH_SOLVER_REQUEST_SHARES_H_

#include <vector>

#include "solver/design.h"
#include "solver/request/survivors.h"

namespace ringsmith::internal {

// Sets `working` of each of `rings`, which are parallel to `members` and have their capacities.
//
// A frozen ring keeps its shares. The others keep theirs as far as the load goes, the owner first.
// What is left goes to the rings that have a share already, then to the other healthy ones, and
// last to degraded ones. `owners` holds one of `rings` for each link on any. A healthy one that is
// left without a share gives way to the healthy ring with the largest, if one has any.
void ShareLoads(const IndexedTopology& network, const std::vector<Survivor>& members,
                std::vector<Ring>& rings, std::vector<const Ring*>& owners);

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_REQUEST_SHARES_H_
