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

void Fix(const Cycle& ring, Scope& scope) {
  scope.fixed.push_back(ring);
  for (int e : ring) scope.required[e] = false;
}

// Gives `narrow` its witnesses, and returns the required links for which there is none.
std::vector<int> FindDetours(const Graph& graph, Scope& narrow) {
  WitnessFinder finder(graph, narrow.usable);
  Mask covered = EdgesOf(narrow.healthy, graph.num_edges());
  std::vector<int> forced;
  for (int link = 0; link < graph.num_edges(); ++link) {
    if (!narrow.required[link] || covered[link]) continue;
    Cycle ring = narrow.usable[link] ? finder.Find(link).ring : Cycle();
    for (int e : ring) covered[e] = true;
    ring.empty() ? forced.push_back(link) : narrow.witnesses.push_back(std::move(ring));
  }
  std::erase_if(forced, [&](int link) { return covered[link]; });
  return forced;
}

}  // namespace

Scope MakeScope(const Survivors& survivors, const Coverage& coverage) {
  Scope scope{
      .witnesses = coverage.rings, .required = survivors.covered, .usable = coverage.usable};
  for (const Survivor& survivor : survivors.rings) {
    (survivor.fixed ? scope.fixed : scope.healthy).push_back(survivor.cycle);
  }
  for (std::size_t e = 0; e < scope.required.size(); ++e) {
    scope.required[e] = !survivors.settled[e] && (survivors.covered[e] || coverage.witness[e] >= 0);
  }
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

  Scope narrow{.fixed = scope.fixed, .required = scope.required, .usable = scope.usable};
  for (int e = 0; e < graph.num_edges(); ++e) narrow.usable[e] = scope.usable[e] && !avoided[e];
  for (const Cycle& ring : scope.healthy) {
    HoldsAny(ring, avoided) ? Fix(ring, narrow) : narrow.healthy.push_back(ring);
  }
  Part part{.required = FindDetours(graph, narrow)};
  CompleteCover(scope.witnesses, EdgesOf({part.required}, graph.num_edges()), part.rings);
  part.work = std::min(kMostForcedWork, kWorkPerForcedLink * std::ssize(part.required));
  PartSolver parts(graph, scope.usable, network.rules().objective, 0, tuning, deadline);
  for (const Cycle& ring : parts.Solve(part).rings) Fix(ring, narrow);
  return narrow;
}

std::vector<Cycle> UsableRings(const IndexedTopology& network, const Scope& scope,
                               const std::vector<Route>& routes) {
  std::vector<Cycle> rings;
  absl::flat_hash_set<Cycle> seen;
  for (const Route& route : routes) {
    std::optional<Cycle> ring = network.ToCycle(route);
    if (!ring || !network.graph().Fits(*ring)) continue;
    if (!std::all_of(ring->begin(), ring->end(), [&](int e) { return scope.usable[e]; })) continue;
    if (seen.insert(*ring).second) rings.push_back(*std::move(ring));
  }
  return rings;
}

}  // namespace ringsmith::internal
