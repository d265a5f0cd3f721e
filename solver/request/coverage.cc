#include "solver/request/coverage.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "solver/graph/blocks.h"
#include "solver/graph/witness.h"

namespace ringsmith::internal {
namespace {

constexpr std::int64_t kStepsBeforeStop = 1'000'000;

UnprotectedReason ReasonFor(Witness::Verdict verdict) {
  return verdict == Witness::kNoneWithinLimits ? UnprotectedReason::kRingLimits
                                               : UnprotectedReason::kSharedRisk;
}

// The search for enough limits has this many steps, and so many more for each link asked about.
constexpr std::int64_t kLimitSteps = 1'000'000;
constexpr std::int64_t kLimitStepsPerLink = 100;

Mask UpLinks(const IndexedTopology& network) {
  Mask up;
  for (const Link& link : network.topology().links) up.push_back(!link.down);
  return up;
}

// The length is rounded up to a metre.
EnoughLimits LimitsFor(const Graph& graph, const Cycle& ring) {
  constexpr double kMetresPerKm = 1000;
  double km = 0;
  for (int e : ring) km += graph.edge(e).km;
  const double rounded = std::ceil((km - kLengthToleranceKm / 4) * kMetresPerKm) / kMetresPerKm;
  return {std::ssize(ring) > graph.limits().hops ? static_cast<int>(ring.size()) : 0,
          km > graph.limits().km ? rounded : 0};
}

}  // namespace

Coverage FindCoverage(const IndexedTopology& network, const Mask& covered,
                      const std::stop_token& stop) {
  const Graph& graph = network.graph();
  const int num_links = graph.num_edges();
  const Mask up = UpLinks(network);
  const bool any_down = std::find(up.begin(), up.end(), false) != up.end();
  const Mask on_cycle = EdgesOf(FindBlocks(graph, Mask(num_links, true)), num_links);
  Coverage coverage{.rings = {},
                    .witness = std::vector<int>(num_links, -1),
                    .reason = std::vector<UnprotectedReason>(num_links),
                    .usable = any_down ? EdgesOf(FindBlocks(graph, up), num_links) : on_cycle};
  WitnessFinder now(graph, coverage.usable);
  WitnessFinder once_up(graph, on_cycle);
  Mask fits_once_up(num_links);

  const auto explain = [&](int e, Witness::Verdict verdict) {
    if (graph.edge(e).u == graph.edge(e).v) return UnprotectedReason::kSelfLoop;
    if (!up[e] || fits_once_up[e]) return UnprotectedReason::kLinkDown;
    if (!on_cycle[e]) return UnprotectedReason::kBridge;
    if (!any_down) return ReasonFor(verdict);
    const Witness later = once_up.Find(e);
    for (int other : later.ring) fits_once_up[other] = true;
    return later.ring.empty() ? ReasonFor(later.verdict) : UnprotectedReason::kLinkDown;
  };
  for (int e = 0; e < num_links; ++e) {
    if (covered[e] || coverage.witness[e] >= 0) continue;
    if (stop.stop_requested() && now.steps() + once_up.steps() > kStepsBeforeStop) {
      coverage.complete = false;
      break;
    }
    Witness witness = coverage.usable[e] ? now.Find(e) : Witness{};
    if (witness.verdict == Witness::kFound) {
      for (int other : witness.ring) {
        if (coverage.witness[other] < 0) coverage.witness[other] = coverage.rings.size();
      }
      coverage.rings.push_back(std::move(witness.ring));
    } else {
      coverage.reason[e] = explain(e, witness.verdict);
      coverage.usable[e] = witness.verdict == Witness::kUndecided;
    }
  }
  return coverage;
}

// Raises the km limit alone if that is enough, and otherwise takes the ring of the fewest nodes.
// Once half the budget is spent, a link makes do with a ring that was found for another.
std::map<std::string, EnoughLimits> FindEnoughLimits(const IndexedTopology& network,
                                                     const std::vector<int>& links) {
  if (links.empty()) return {};
  const Graph& graph = network.graph();
  const Mask usable = EdgesOf(FindBlocks(graph, UpLinks(network)), graph.num_edges());
  WitnessFinder any_length(graph, usable, {.hops = graph.limits().hops}, /*least_km=*/true);
  WitnessFinder any_size(graph, usable, {}, /*least_km=*/false);
  const std::int64_t budget = kLimitSteps + kLimitStepsPerLink * std::ssize(links);
  std::vector<std::optional<EnoughLimits>> found(graph.num_edges());
  std::map<std::string, EnoughLimits> enough;
  for (int link : links) {
    const std::int64_t steps = any_length.steps() + any_size.steps();
    if (usable[link] && steps < (found[link] ? budget / 2 : budget)) {
      Cycle ring = graph.limits().has_km() ? any_length.Find(link).ring : Cycle();
      if (ring.empty()) ring = any_size.Find(link).ring;
      const EnoughLimits limits = LimitsFor(graph, ring);
      for (int e : ring) {
        if (e == link || !found[e]) found[e] = limits;
      }
    }
    if (const auto& limits = found[link])
      enough.emplace(network.topology().links[link].id, *limits);
  }
  return enough;
}

}  // namespace ringsmith::internal
