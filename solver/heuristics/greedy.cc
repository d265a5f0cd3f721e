#include "solver/heuristics/greedy.h"

#include <algorithm>
#include <utility>

namespace ringsmith::internal {
namespace {

constexpr int kEffort = 2000;  // Steps of each path search.
constexpr double kUrgencyRise = 0.5;
constexpr double kUrgencyKept = 0.9;  // From one pass to the next.

}  // namespace

Greedy::Greedy(Workspace& workspace, std::uint64_t seed)
    : workspace_(workspace),
      search_(workspace.problem.graph(), workspace.problem.levels()),
      random_(seed),
      urgency_(workspace.problem.graph().num_edges(), 1) {}

void Greedy::StartPass() {
  const Problem& problem = workspace_.problem;
  for (int level = 0; level < problem.levels().size(); ++level) {
    for (int e : problem.levels().edges(level)) {
      if (problem.required()[e]) uncovered_.push_back(e);
    }
  }
  for (double& urgency : urgency_) urgency = 1 + (urgency - 1) * kUrgencyKept;
  rings_.clear();
}

void Greedy::Step() {
  if (uncovered_.empty()) StartPass();
  const Graph& graph = workspace_.problem.graph();
  // The further down the list an edge is, the more later rings could cover it, and the less it
  // gains.
  const double horizon = 1.5 * std::min(graph.limits().hops, graph.num_nodes());
  std::vector<double> gains(graph.num_edges());
  for (int e = 0; e < graph.num_edges(); ++e) {
    if (workspace_.problem.levels().edge_cost(e) > 0) gains[e] = -1;  // Covering it twice costs.
  }
  for (std::size_t rank = 0; rank < uncovered_.size(); ++rank) {
    const int e = uncovered_[uncovered_.size() - 1 - rank];
    gains[e] =
        urgency_[e] * (1 + 0.1 * random_.Unit()) / (0.5 + static_cast<double>(rank) / horizon);
  }
  const int leader = uncovered_.back();
  PathSearch::Result result =
      search_.Run({.leader = leader, .gains = gains, .effort = kEffort}, {}, workspace_.deadline);
  workspace_.work += result.work + graph.num_edges();
  if (result.ring.empty()) {  // Each ring through it has a heavier edge: take the incumbent's.
    for (Cycle& ring : workspace_.incumbent.rings()) {
      if (std::binary_search(ring.begin(), ring.end(), leader)) result.ring = std::move(ring);
    }
  }
  urgency_[leader] += kUrgencyRise;
  const Cycle& ring = rings_.emplace_back(std::move(result.ring));
  std::erase_if(uncovered_, [&](int e) { return std::binary_search(ring.begin(), ring.end(), e); });
  if (uncovered_.empty()) workspace_.incumbent.Offer(rings_);
}

}  // namespace ringsmith::internal
