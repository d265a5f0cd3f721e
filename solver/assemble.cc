#include "solver/assemble.h"

#include <algorithm>
#include <map>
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

// The survivors that are not yet taken, by their links and, with rates, their capacity. The fixed
// ones come first.
using Untaken = std::multimap<std::pair<Cycle, double>, const Survivor*>;

Untaken::key_type KeyOf(const IndexedTopology& network, const Cycle& cycle, double capacity) {
  return {Cycle(cycle.begin(), cycle.end()), network.tariff().rated() ? capacity : 0};
}

absl::StatusOr<Cycle> CheckRoute(const IndexedTopology& network, const RatedRoute& ring,
                                 Untaken& untaken) {
  const Route& route = ring.links;
  std::optional<Cycle> cycle = network.ToCycle(route);
  if (cycle) {
    const auto [first, last] = untaken.equal_range(KeyOf(network, *cycle, ring.capacity));
    if (first != last) return untaken.extract(first).mapped()->cycle;
  }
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
  if (network.tariff().rated() && !network.tariff().Offers(ring.capacity))
    return Refuse(route,
                  absl::StrCat("has capacity ", ring.capacity, ", which is none of the rates"));
  cycle->rate = network.tariff().RateFor(ring.capacity);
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
  std::vector<RatedRoute> rings;
  rings.reserve(routes.size());
  for (const Route& route : routes) rings.push_back({route});
  return AssembleRatedDesign(topology, rules, rings, lower_bound, deployed);
}

absl::StatusOr<Design> AssembleRatedDesign(const Topology& topology, const RingRules& rules,
                                           const std::vector<RatedRoute>& rings, double lower_bound,
                                           const Design& deployed) {
  RINGSMITH_ASSIGN_OR_RETURN(const IndexedTopology network,
                             IndexedTopology::Create(topology, rules));
  const Survivors survivors = FindSurvivors(network, deployed, internal::FlaggedRings(deployed));
  Untaken untaken;
  for (const bool fixed : {true, false}) {
    for (const Survivor& survivor : survivors.rings) {
      if (survivor.fixed == fixed)
        untaken.emplace(KeyOf(network, survivor.cycle, survivor.ring->capacity), &survivor);
    }
  }
  std::vector<Cycle> cycles;
  for (const RatedRoute& ring : rings) {
    RINGSMITH_ASSIGN_OR_RETURN(Cycle cycle, CheckRoute(network, ring, untaken));
    cycles.push_back(std::move(cycle));
  }
  absl::flat_hash_set<Cycle> missing;
  for (const auto& [key, survivor] : untaken) missing.insert(survivor->cycle);
  std::vector<Survivor> fixed;
  Mask covered(topology.links.size());
  for (const Survivor& survivor : survivors.rings) {
    if (!missing.contains(survivor.cycle)) {
      if (survivor.fixed) fixed.push_back(survivor);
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
  if (network.tariff().rated()) {
    internal::Cover cover(network.tariff(), NeedsBeside(network, fixed, survivors.settled), cycles);
    for (const Survivor& survivor : fixed) cover.Add(survivor.cycle, -1);
    for (int e = 0; e < std::ssize(covered); ++e) covered[e] = covered[e] && !cover.Open(e);
  }
  const Coverage coverage = FindCoverage(network, covered);
  for (std::size_t e = 0; e < covered.size(); ++e) {
    if (covered[e] || coverage.witness[e] < 0) continue;
    return absl::FailedPreconditionError(
        absl::StrCat("link '", topology.links[e].id,
                     network.tariff().rated()
                         ? "' would lack healthy rings for its load, though one could be added"
                         : "' would be on no healthy ring, though one could protect it"));
  }
  return Describe(network, cycles, coverage.reason, lower_bound, deployed, survivors);
}

}  // namespace ringsmith
