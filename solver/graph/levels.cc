#include "solver/graph/levels.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace ringsmith::internal {

Levels::Levels(const Graph& graph, Tariff tariff)
    : tariff_(std::move(tariff)),
      of_edge_(graph.num_edges()),
      edge_cost_(of_edge_.size() * tariff_.size()) {
  const int num_edges = graph.num_edges();
  const auto weight = [&](int e) { return graph.edge(e).weight; };
  std::vector<int> order(num_edges);
  std::iota(order.begin(), order.end(), 0);
  if (rated()) {
    edges_.assign(tariff_.size(), order);
    cost_.assign(tariff_.size(), 0);
    for (int rate = 0; rate < size(); ++rate) {
      for (int e : order) edge_cost_[rate * num_edges + e] = tariff_.EdgeCost(graph.edge(e), rate);
    }
    return;
  }
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return weight(a) < weight(b); });

  const bool by_max = tariff_.objective() == Objective::kMax;
  Mask starts_level(num_edges);
  int count = 0;
  for (int i = 0; i < num_edges; ++i) {
    starts_level[i] = i == 0 || (by_max && weight(order[i]) != weight(order[i - 1]));
    count += starts_level[i];
  }
  for (int i = num_edges - 1; i > 0 && count % kLanes != 0; --i) {
    count += !starts_level[i];
    starts_level[i] = true;
  }
  for (int i = 0; i < num_edges; ++i) {
    const int e = order[i];
    if (starts_level[i]) {
      edges_.emplace_back();
      cost_.push_back(by_max ? weight(e) : 0);
    }
    edges_.back().push_back(e);
    of_edge_[e] = size() - 1;
    edge_cost_[e] = by_max ? 0 : weight(e);
  }
}

int Levels::OfRing(const Cycle& ring) const {
  int level = ring.rate;
  for (int e : ring) level = std::max(level, of_edge_[e]);
  return level;
}

double Levels::RingCost(const Cycle& ring) const {
  double cost = cost_[OfRing(ring)];
  for (int e : ring) cost += edge_cost(e, ring.rate);
  return cost;
}

}  // namespace ringsmith::internal
