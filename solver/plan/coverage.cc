#include "solver/plan/coverage.h"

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

}  // namespace

Coverage FindCoverage(const IndexedTopology& network, const Mask& covered,
                      const std::stop_token& stop) {
  const Graph& graph = network.graph();
  const int num_links = graph.num_edges();
  Mask up(num_links);
  bool any_down = false;
  for (int e = 0; e < num_links; ++e) {
    up[e] = !network.topology().links[e].down;
    any_down = any_down || !up[e];
  }
  const Mask on_cycle = EdgesOf(FindBlocks(graph, Mask(num_links, true)), num_links);
  Coverage coverage{.rings = {},
                    .witness = std::vector<int>(num_links, -1),
                    .reason = std::vector<UnprotectedReason>(num_links),
                    .usable = any_down ? EdgesOf(FindBlocks(graph, up), num_links) : on_cycle};
  WitnessFinder now(graph, coverage.usable);
  WitnessFinder once_repaired(graph, on_cycle);
  Mask fits_once_repaired(num_links);

  const auto explain = [&](int e, Witness::Verdict verdict) {
    if (graph.edge(e).u == graph.edge(e).v) return UnprotectedReason::kSelfLoop;
    if (!up[e] || fits_once_repaired[e]) return UnprotectedReason::kLinkDown;
    if (!on_cycle[e]) return UnprotectedReason::kBridge;
    if (!any_down) return ReasonFor(verdict);
    const Witness later = once_repaired.Find(e);
    for (int other : later.ring) fits_once_repaired[other] = true;
    return later.ring.empty() ? ReasonFor(later.verdict) : UnprotectedReason::kLinkDown;
  };
  for (int e = 0; e < num_links; ++e) {
    if (covered[e] || coverage.witness[e] >= 0) continue;
    if (stop.stop_requested() && now.steps() + once_repaired.steps() > kStepsBeforeStop) {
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

}  // namespace ringsmith::internal
