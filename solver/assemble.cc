#include "solver/assemble.h"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "solver/base/status_macros.h"
#include "solver/request/coverage.h"
#include "solver/request/describe.h"
#include "solver/request/indexed_topology.h"

namespace ringsmith {
namespace {

using internal::Coverage;
using internal::Cycle;
using internal::IndexedTopology;
using internal::Mask;
using internal::Survivor;
using internal::Survivors;

absl::Status Refuse(const Route& route, const std::string& why) {
  return absl::FailedPreconditionError(
      absl::StrCat("the ring over links ", absl::StrJoin(route, ", "), " ", why));
}

// Removes the route from `fixed` if it is there.
absl::StatusOr<Cycle> CheckRoute(const IndexedTopology& network, const Route& route,
                                 absl::flat_hash_set<Cycle>& fixed) {
  std::optional<Cycle> cycle = network.ToCycle(route);
  if (cycle && fixed.erase(*cycle) > 0) return *std::move(cycle);
  for (const std::string& id : route) {
    const std::optional<int> link = network.FindLink(id);
    if (!link) return Refuse(route, absl::StrCat("needs link '", id, "', which does not exist"));
    if (network.topology().links[*link].down) {
      return Refuse(route, absl::StrCat("needs link '", id, "', which is down"));
    }
  }
  if (!cycle) return Refuse(route, "is not a closed loop that passes each node once");
  if (!network.graph().Fits(*cycle)) {
    return Refuse(route, "passes the node or length limit, or holds two links of one SRLG");
  }
  return *std::move(cycle);
}

}  // namespace

absl::StatusOr<std::vector<Route>> FindWitnessRoutes(const Topology& topology,
                                                     const RingRules& rules) {
  RINGSMITH_ASSIGN_OR_RETURN(const IndexedTopology network,
                             IndexedTopology::Create(topology, rules));
  const Coverage coverage = FindCoverage(network, Mask(topology.links.size()));
  std::vector<Route> routes;
  routes.reserve(coverage.witness.size());
  for (int witness : coverage.witness) {
    routes.push_back(witness < 0 ? Route() : network.ToRoute(coverage.rings[witness]));
  }
  return routes;
}

absl::StatusOr<Design> AssembleDesign(const Topology& topology, const RingRules& rules,
                                      const std::vector<Route>& routes, double lower_bound,
                                      const Design& deployed) {
  RINGSMITH_ASSIGN_OR_RETURN(const IndexedTopology network,
                             IndexedTopology::Create(topology, rules));
  const Survivors survivors = FindSurvivors(network, deployed, internal::FlaggedRings(deployed));
  absl::flat_hash_set<Cycle> missing;
  for (const Survivor& survivor : survivors.rings) {
    if (survivor.fixed) missing.insert(survivor.cycle);
  }
  std::vector<Cycle> cycles;
  for (const Route& route : routes) {
    RINGSMITH_ASSIGN_OR_RETURN(Cycle cycle, CheckRoute(network, route, missing));
    cycles.push_back(std::move(cycle));
  }
  Mask covered(topology.links.size());
  for (const Survivor& survivor : survivors.rings) {
    if (!missing.contains(survivor.cycle)) {
      for (int e : survivor.cycle)
        covered[e] = covered[e] || (survivor.fixed && survivors.settled[e]);
    } else if (survivor.degraded) {
      return Refuse(network.ToRoute(survivor.cycle),
                    "carries protection traffic, and must stay until its link is up or removed");
    } else if (survivor.ring->pinned) {
      return Refuse(network.ToRoute(survivor.cycle),
                    absl::StrCat("is pinned; unpin ", survivor.ring->id, " first"));
    }
  }
  for (const Cycle& cycle : cycles) {
    if (network.HasDownLink(cycle)) continue;
    for (int e : cycle) covered[e] = true;
  }
  const Coverage coverage = FindCoverage(network, covered);
  for (std::size_t e = 0; e < covered.size(); ++e) {
    if (covered[e] || coverage.witness[e] < 0) continue;
    return absl::FailedPreconditionError(
        absl::StrCat("link '", topology.links[e].id,
                     "' would be on no healthy ring, though one could protect it"));
  }
  return Describe(network, cycles, coverage.reason, lower_bound, deployed, survivors);
}

absl::StatusOr<Design> AssembleRatedDesign(const Topology& topology, const RingRules& rules,
                                           const std::vector<RatedRoute>& rings, double lower_bound,
                                           const Design& deployed) {
  std::vector<Route> routes;
  routes.reserve(rings.size());
  for (const RatedRoute& ring : rings) routes.push_back(ring.links);
  return AssembleDesign(topology, rules, routes, lower_bound, deployed);
}

}  // namespace ringsmith
