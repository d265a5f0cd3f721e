#include "solver/request/scope.h"

#include <algorithm>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "solver/graph/witness.h"
#include "solver/search/part_solver.h"

namespace ringsmith::internal {
namespace {

constexpr std::int64_t kWorkPerForcedLink = 100'000;
constexpr std::int64_t kMostForcedWork = 10'000'000;

void Fix(const Tariff& tariff, const Cycle& ring, Scope& scope) {
  scope.fixed.push_back(ring);
  for (int e : ring) scope.needs[e] = std::max(0.0, scope.needs[e] - tariff.capacity(ring.rate));
}

// Gives `narrow` its witnesses, and returns the needs for which there is none.
std::vector<Need> FindDetours(const IndexedTopology& network, Scope& narrow) {
  const Graph& graph = network.graph();
  WitnessFinder finder(graph, narrow.usable);
  Cover cover(network.tariff(), narrow.needs, narrow.healthy);
  for (int link = 0; link < graph.num_edges(); ++link) {
    if (cover.Open(link) && narrow.usable[link])
      cover.Stack(graph, finder.Find(link).ring, narrow.witnesses);
  }
  std::vector<Need> forced;
  for (int link = 0; link < graph.num_edges(); ++link) {
    if (cover.Open(link)) forced.push_back({link, cover.Lack(link)});
  }
  return forced;
}

std::optional<Cycle> UsableRing(const IndexedTopology& network, const Scope& scope,
                                const Route& route) {
  std::optional<Cycle> ring = network.ToCycle(route);
  if (!ring || !network.graph().Fits(*ring)) return std::nullopt;
  if (!std::all_of(ring->begin(), ring->end(), [&](int e) { return scope.usable[e]; }))
    return std::nullopt;
  return ring;
}

}  // namespace

Scope MakeScope(const IndexedTopology& network, const Survivors& survivors,
                const Coverage& coverage) {
  Scope scope{.needs = survivors.needs, .usable = coverage.usable};
  std::vector<Cycle> lawful;  // Routes that a further ring could take.
  for (const Survivor& survivor : survivors.rings) {
    if (network.tariff().rated() && !survivor.degraded && network.graph().Fits(survivor.cycle))
      lawful.push_back(survivor.cycle);
    (survivor.fixed ? scope.fixed : scope.healthy).push_back(survivor.cycle);
  }
  const Mask on_lawful = EdgesOf(lawful, network.graph().num_edges());
  for (std::size_t e = 0; e < scope.needs.size(); ++e) {
    if (!survivors.covered[e] && !on_lawful[e] && coverage.witness[e] < 0) scope.needs[e] = 0;
  }
  if (!network.tariff().rated()) {
    scope.witnesses = coverage.rings;
    return scope;
  }
  // A deployed ring's route serves where the search for a witness has run out of budget.
  Cover cover(network.tariff(), scope.needs, scope.healthy);
  for (const Cycle& route : coverage.rings) cover.Stack(network.graph(), route, scope.witnesses);
  for (const Cycle& route : lawful) cover.Stack(network.graph(), route, scope.witnesses);
  return scope;
}

std::optional<Scope> KeepOff(const IndexedTopology& network, const Scope& scope,
                             const std::vector<std::string>& nodes, const Tuning& tuning,
                             const Deadline& deadline) {
  const Graph& graph = network.graph();
  Mask avoided(graph.num_edges());
  for (const std::string& id : nodes) {
    const std::optional<int> node = network.FindNode(id);
    if (!node) continue;
    for (const Arc& arc : graph.arcs(*node)) avoided[arc.edge] = scope.usable[arc.edge];
  }
  if (std::find(avoided.begin(), avoided.end(), true) == avoided.end()) return std::nullopt;

  Scope narrow{.fixed = scope.fixed, .needs = scope.needs, .usable = scope.usable};
  for (int e = 0; e < graph.num_edges(); ++e) narrow.usable[e] = scope.usable[e] && !avoided[e];
  for (const Cycle& ring : scope.healthy) {
    HoldsAny(ring, avoided) ? Fix(network.tariff(), ring, narrow) : narrow.healthy.push_back(ring);
  }
  Part part{.required = FindDetours(network, narrow)};
  Needs forced(graph.num_edges());
  for (const auto& [link, amount] : part.required) forced[link] = amount;
  Cover(network.tariff(), std::move(forced)).Take(scope.witnesses, part.rings);
  part.work = std::min(kMostForcedWork, kWorkPerForcedLink * std::ssize(part.required));
  PartSolver parts(graph, scope.usable, network.tariff(), 0, tuning, deadline);
  for (const Cycle& ring : parts.Solve(part).rings) Fix(network.tariff(), ring, narrow);
  return narrow;
}

std::vector<Cycle> UsableRings(const IndexedTopology& network, const Scope& scope,
                               const std::vector<Route>& routes) {
  std::vector<Cycle> rings;
  absl::flat_hash_set<Cycle> seen;
  for (const Route& route : routes) {
    std::optional<Cycle> ring = UsableRing(network, scope, route);
    if (!ring || !seen.insert(*ring).second) continue;
    for (; ring->rate < network.tariff().size(); ++ring->rate) rings.push_back(*ring);
  }
  return rings;
}

std::vector<Cycle> StartingRings(const IndexedTopology& network, const Scope& scope,
                                 const std::vector<RatedRoute>& start) {
  const Tariff& tariff = network.tariff();
  std::vector<Cycle> fixed = tariff.rated() ? AsDeployed(scope.fixed, {}) : std::vector<Cycle>();
  std::vector<Cycle> rings;
  absl::flat_hash_set<Cycle> seen;
  for (const auto& [route, capacity] : start) {
    std::optional<Cycle> ring = UsableRing(network, scope, route);
    if (!ring) continue;
    ring->rate = tariff.RateFor(capacity);
    if (RemoveOne(*ring, fixed)) continue;
    if (tariff.rated() ? !tariff.Offers(capacity) : !seen.insert(*ring).second) continue;
    if (std::any_of(ring->begin(), ring->end(), [&](int e) { return scope.needs[e] > 0; }))
      rings.push_back(*std::move(ring));
  }
  return rings;
}

}  // namespace ringsmith::internal
