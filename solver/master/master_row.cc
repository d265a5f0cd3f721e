#include "solver/master/master_row.h"

namespace ringsmith::internal {

RowPtr CoverRow(const Problem& problem, int edge) {
  return std::make_shared<const MasterRow>(MasterRow{.kind = MasterRow::kCover,
                                                     .level = problem.levels().of_edge(edge),
                                                     .per_edge = 1,
                                                     .edges = {edge},
                                                     .rhs = 1});
}

Prices FoldDuals(const Problem& problem, std::span<const RowPtr> rows,
                 std::span<const double> duals) {
  const Levels& levels = problem.levels();
  Prices prices;
  prices.price.resize(levels.size());
  prices.added.resize(levels.size());
  for (int e = 0; e < problem.graph().num_edges(); ++e) {
    if (levels.edge_cost(e) > 0) prices.added[0].push_back({e, -levels.edge_cost(e)});
  }
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const MasterRow& row = *rows[i];
    if (duals[i] == 0 || row.only_ring) continue;
    prices.price[row.level] += duals[i] * row.per_ring;
    for (int e : row.edges) prices.added[row.level].push_back({e, duals[i] * row.per_edge});
  }
  double rebate = 0;
  for (int level = 0; level < levels.size(); ++level) {
    rebate += prices.price[level];
    prices.price[level] = levels.cost(level) + problem.charge() - rebate;
  }
  return prices;
}

}  // namespace ringsmith::internal
