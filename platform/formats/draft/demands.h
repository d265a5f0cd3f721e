// Turns traffic demands into link weights.
#ifndef RINGSMITH_PLATFORM_FORMATS_DRAFT_DEMANDS_H_
#define RINGSMITH_PLATFORM_FORMATS_DRAFT_DEMANDS_H_

#include <string>
#include <vector>

#include "platform/formats/draft/draft.h"

namespace ringsmith::formats {

// The most work that routing may take: nodes with demands, times nodes and links.
inline constexpr double kMaxRoutingSteps = 3e8;

// Sets each link's weight to the sum of the demands whose shortest path uses it. Paths are shortest
// by length if every link has one, otherwise by hops; ties go by id, never by order. Down links are
// used like the others, so that a cut does not move the load. Demands name nodes by id.
//
// Returns how they were routed, as a phrase such as "on shortest paths by length".
std::string RouteDemands(const std::vector<Demand>& demands, Topology& topology, Diagnostics& log);

}  // namespace ringsmith::formats

#endif  // RINGSMITH_PLATFORM_FORMATS_DRAFT_DEMANDS_H_
