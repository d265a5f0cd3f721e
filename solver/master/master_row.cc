#include "solver/master/master_row.h"

namespace ringsmith::internal {
namespace {

Prices FoldByRate(const Problem& problem, std::span<const RowPtr> rows,
                  std::span<const double> duals) {
  const Levels& levels = problem.levels();
  Prices prices{.price = std::vector<double>(levels.size(), problem.charge()),
                .added = std::vector<std::vector<Prices::Gain>>(levels.size()),
                .cumulative = false};
  for (int rate = 0; rate < levels.size(); ++rate) {
    std::vector<Prices::Gain>& gains = prices.added[rate];
    for (int e : levels.edges(rate)) gains.push_back({e, -levels.edge_cost(e, rate)});
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const MasterRow& row = *rows[i];
      if (duals[i] == 0 || row.only_ring) continue;
      if (rate >= row.level) prices.price[rate] -= duals[i] * row.per_ring;
      for (std::size_t k = 0; k < row.edges.size(); ++k)
        gains[row.edges[k]].amount += duals[i] * row.EdgeCoefficient(k, rate, levels.size());
    }
  }
  return prices;
}

}  // namespace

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
  if (levels.rated()) return FoldByRate(problem, rows, duals);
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
