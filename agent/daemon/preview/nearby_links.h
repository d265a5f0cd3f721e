// Proposes fibres that could be added to a network.
#ifndef RINGSMITH_AGENT_DAEMON_PREVIEW_NEARBY_LINKS_H_
#define RINGSMITH_AGENT_DAEMON_PREVIEW_NEARBY_LINKS_H_

#include <vector>

#include "solver/design.h"
#include "solver/topology.h"

namespace ringsmith {

// Links, without ids, from each node to the `nearest` nodes to which it has none. Nearness is by
// location if any two nodes have one; otherwise the nodes that are two links away count as near.
// Those with an end on a link that `design` leaves unprotected come first, then the shortest.
std::vector<Link> NearbyCandidates(const Topology& topology, const Design& design, int nearest);

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_PREVIEW_NEARBY_LINKS_H_
