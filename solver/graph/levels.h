// Edges sorted by weight and grouped into levels. A ring's level is the highest of its edges', so
// it costs `cost(level)` plus the `edge_cost` of its edges.
//
// Under a rated tariff the levels are the rates instead. A ring's level is its rate, and it may
// hold any edge: each edge is of level 0, and among the `edges` of every level.
#ifndef RINGSMITH_SOLVER_GRAPH_LEVELS_H_
#define RINGSMITH_SOLVER_GRAPH_LEVELS_H_

#include <span>
#include <vector>

#include "solver/graph/graph.h"
#include "solver/graph/tariff.h"

namespace ringsmith::internal {

class Levels {
 public:
  // Pricing handles this many levels at once.
  static constexpr int kLanes = 8;

  // One level per distinct weight. Where lanes would stay empty, edges of equal weight get levels
  // of their own, which lets branching tell apart rings that cost the same.
  Levels(const Graph& graph, Tariff tariff);

  const Tariff& tariff() const { return tariff_; }
  bool rated() const { return tariff_.rated(); }
  int size() const { return static_cast<int>(edges_.size()); }
  int of_edge(int e) const { return of_edge_[e]; }
  int OfRing(const Cycle& ring) const;
  std::span<const int> edges(int level) const { return edges_[level]; }
  double cost(int level) const { return cost_[level]; }
  double edge_cost(int e, int rate = 0) const { return edge_cost_[rate * of_edge_.size() + e]; }
  double RingCost(const Cycle& ring) const;

 private:
  Tariff tariff_;
  std::vector<int> of_edge_;
  std::vector<std::vector<int>> edges_;
  std::vector<double> cost_;
  std::vector<double> edge_cost_;
};

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_GRAPH_LEVELS_H_
