#include "solver/heuristics/short_cycles.h"

namespace ringsmith::internal {
namespace {

constexpr int kEnoughCycles = 14;
constexpr int kMaxCycles = 64;
constexpr int kMaxEdges = 16;
constexpr int kStepsPerEdge = 4'000;

}  // namespace

ShortCycles::ShortCycles(const Graph& graph, const std::vector<Cycle>& witnesses)
    : graph_(graph),
      witness_(graph.num_edges()),
      starts_(graph.num_edges()),
      on_path_(graph.num_nodes()) {
  for (const Cycle& ring : witnesses) {
    for (int e : ring) {
      if (witness_[e] == nullptr || ring.size() < witness_[e]->size()) witness_[e] = &ring;
    }
  }
}

void ShortCycles::List(int edge) {
  std::vector<int>& starts = starts_[edge];
  starts.push_back(static_cast<int>(arcs_.size()));
  if (witness_[edge] != nullptr && witness_[edge]->size() <= 4 * kMaxEdges) {
    for (const Arc& arc : graph_.Walk(*witness_[edge])) arcs_.push_back(arc);
    starts.push_back(static_cast<int>(arcs_.size()));
  }
  step_limit_ = steps_ + kStepsPerEdge;
  path_ = {{edge, graph_.edge(edge).v}};
  for (int edges = 2; edges <= kMaxEdges; ++edges) {
    // Parallel edges alone would only ever swap one for another.
    if (edges > 4 && static_cast<int>(starts.size()) > kEnoughCycles) break;
    Extend(edge, edges - 1);
  }
}

// Lists the cycles that end after exactly `edges_left` more edges.
void ShortCycles::Extend(int edge, int edges_left) {
  const int node = path_.back().to;
  const int home = graph_.edge(edge).u;
  on_path_[node] = true;
  const std::span<const Arc> arcs = graph_.arcs(node);
  for (std::size_t i = 0; i < arcs.size(); ++i) {
    // Each edge starts elsewhere, so that a dense graph's lists do not all favour the same nodes.
    const Arc& arc = arcs[(i + edge) % arcs.size()];
    if (++steps_ > step_limit_ || starts_[edge].size() > kMaxCycles) break;
    if (arc.edge == edge || on_path_[arc.to] || (arc.to == home) != (edges_left == 1)) continue;
    path_.push_back(arc);
    if (edges_left == 1) {
      arcs_.insert(arcs_.end(), path_.begin(), path_.end());
      starts_[edge].push_back(static_cast<int>(arcs_.size()));
    } else {
      Extend(edge, edges_left - 1);
    }
    path_.pop_back();
  }
  on_path_[node] = false;
}

}  // namespace ringsmith::internal
