// Finds the ring that somebody has written down as nodes, links, or both.
#ifndef RINGSMITH_SOLVER_REQUEST_GIVEN_ROUTE_H_
#define RINGSMITH_SOLVER_REQUEST_GIVEN_ROUTE_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "solver/request/indexed_topology.h"

namespace ringsmith::internal {

// The closed walk from the first node, or over the first link, in the given direction. Beside
// nodes, `links` need name only those that have a parallel link. The last node may repeat the
// first. An error's message ends a sentence that starts with the ring's name.
absl::StatusOr<std::vector<Arc>> FindGivenRoute(const IndexedTopology& network,
                                                const std::vector<std::string>& nodes,
                                                const Route& links);

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_REQUEST_GIVEN_ROUTE_H_
