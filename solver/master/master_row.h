// The rows of the master problem. Cover rows, cuts and branches all have one form:
//
//   sum over rings r of `level` or higher of  (per_ring + per_edge * |r and edges|) x(r)  >=  rhs
//
// so that their duals fold into a price per level and a gain per level and edge. The exception is
// the last branching rule, whose row names one ring; pricing skips that ring. Under a rated tariff,
// cover rows and cuts have a coefficient for each of their edges and each rate, which folds as
// well.
#ifndef RINGSMITH_SOLVER_MASTER_MASTER_ROW_H_
#define RINGSMITH_SOLVER_MASTER_MASTER_ROW_H_

#include <memory>
#include <span>
#include <vector>

#include "solver/master/column_pool.h"
#include "solver/master/problem.h"

namespace ringsmith::internal {

struct MasterRow {
  enum Kind { kCover, kCut, kBranch };

  Kind kind = kBranch;
  int level = 0;
  double per_ring = 0;
  double per_edge = 0;
  std::vector<int> edges{};
  double rhs = 0;
  ColumnPtr only_ring{};          // If set, no other ring counts.
  bool only_new = false;          // If set, deployed rings do not count.
  std::vector<int> inside{};      // Of a cut: the nodes whose boundary is `edges`.
  std::vector<double> by_rate{};  // If not empty, it replaces `per_edge`: by edge, then rate.

  // What a ring of this rate gets for using `edges[index]`.
  double EdgeCoefficient(std::size_t index, int rate, int rates) const {
    return !by_rate.empty() ? by_rate[index * rates + rate] : rate >= level ? per_edge : 0;
  }

  // The coefficient of a column, less the part that comes from `edges`.
  double RingCoefficient(const Column& column) const {
    const bool counts = column.level >= level && !(only_new && column.deployed) &&
                        (!only_ring || only_ring.get() == &column);
    return counts ? per_ring : 0;
  }
};
using RowPtr = std::shared_ptr<const MasterRow>;

// A ring and its value in a solution of the LP.
struct Share {
  ColumnPtr column;
  double value = 0;
};

RowPtr CoverRow(const Problem& problem, int edge);

// What a ring that is neither deployed nor named by a row gains from `duals`, one per row.
Prices FoldDuals(const Problem& problem, std::span<const RowPtr> rows,
                 std::span<const double> duals);

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_MASTER_MASTER_ROW_H_
