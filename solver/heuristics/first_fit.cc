#include "solver/heuristics/first_fit.h"

#include <algorithm>
#include <functional>
#include <queue>
#include <tuple>
#include <utility>

#include "solver/graph/work.h"

namespace ringsmith::internal {
namespace {

constexpr int kEffort = 2000;  // Steps of each path search.

}  // namespace

FirstFit::FirstFit(Workspace& workspace)
    : workspace_(workspace),
      search_(workspace.problem.graph(), workspace.problem.levels()),
      fallback_(workspace.incumbent.rings()),
      fallback_of_(workspace.problem.graph().num_edges()),
      seen_by_(workspace.problem.graph().num_nodes(), -1),
      open_(workspace.problem.required()) {
  for (int r = 0; r < static_cast<int>(fallback_.size()); ++r) {
    for (int e : fallback_[r]) fallback_of_[e] = r;
  }
}

void FirstFit::Step() {
  const auto measuring = [&] { return bottleneck_.size() < open_.size(); };
  const std::int64_t until = workspace_.work + work::kHeuristicStep;
  while (workspace_.work < until && (measuring() || !order_.empty())) {
    measuring() ? MeasureNext() : CoverNext();
  }
  finished_ = (!measuring() && order_.empty()) || workspace_.deadline.Expired();
  if (!finished_) return;
  Cover(workspace_.problem.tariff(), workspace_.problem.needs(), rings_).Take(fallback_, rings_);
  workspace_.incumbent.Offer(std::move(rings_));
}

// Keeps one path to each node and ignores SRLGs, so it is an estimate.
int FirstFit::Bottleneck(int edge) {
  const Graph& graph = workspace_.problem.graph();
  const Levels& levels = workspace_.problem.levels();
  const Edge& first = graph.edge(edge);
  const int known = levels.OfRing(fallback_[fallback_of_[edge]]);
  using Path = std::tuple<int, int, double, int>;  // Level, hops, km, last node.
  std::priority_queue<Path, std::vector<Path>, std::greater<>> queue;
  queue.emplace(levels.of_edge(edge), first.hops, first.km, first.u);
  while (!queue.empty() && std::get<0>(queue.top()) < known) {
    const auto [level, hops, km, node] = queue.top();
    queue.pop();
    if (node == first.v) return level;
    if (std::exchange(seen_by_[node], edge) == edge) continue;
    for (const Arc& arc : graph.arcs(node)) {
      workspace_.work += work::kBottleneckPerArc;
      const Edge& next = graph.edge(arc.edge);
      const int top = std::max(level, levels.of_edge(arc.edge));
      if (arc.edge == edge || seen_by_[arc.to] == edge || top >= known) continue;
      if (hops + next.hops > graph.limits().hops || km + next.km > graph.limits().km) continue;
      queue.emplace(top, hops + next.hops, km + next.km, arc.to);
    }
  }
  return known;
}

void FirstFit::MeasureNext() {
  const Levels& levels = workspace_.problem.levels();
  const int e = static_cast<int>(bottleneck_.size());
  const bool by_max = levels.tariff().objective() == Objective::kMax;
  bottleneck_.push_back(open_[e] && by_max ? Bottleneck(e) : levels.size() - 1);
  const double urgency = levels.cost(bottleneck_[e]);
  gains_.push_back(open_[e] ? urgency * urgency + levels.edge_cost(e) : -levels.edge_cost(e));
  if (open_[e]) order_.push_back(e);
  ++workspace_.work;
  if (bottleneck_.size() < open_.size()) return;
  std::stable_sort(order_.begin(), order_.end(),
                   [&](int a, int b) { return gains_[a] < gains_[b]; });
}

void FirstFit::CoverNext() {
  const int leader = order_.back();
  order_.pop_back();
  if (!open_[leader]) return;
  PathSearch::Result result = search_.Run({.leader = leader,
                                           .gains = gains_,
                                           .to_beat = -kInfinity,
                                           .effort = kEffort,
                                           .top_level = bottleneck_[leader]},
                                          {}, workspace_.deadline);
  workspace_.work += result.work;
  rings_.push_back(result.ring.empty() ? fallback_[fallback_of_[leader]] : std::move(result.ring));
  for (int e : rings_.back()) {
    open_[e] = false;
    gains_[e] = -workspace_.problem.levels().edge_cost(e);
  }
}

}  // namespace ringsmith::internal
