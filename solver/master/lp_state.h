// All that it takes to resume a master LP: its rows, columns, basis and best duals.
#ifndef RINGSMITH_SOLVER_MASTER_LP_STATE_H_
#define RINGSMITH_SOLVER_MASTER_LP_STATE_H_

#include <utility>
#include <vector>

#include "solver/master/master_row.h"

namespace ringsmith::internal {

struct LpState {
  std::vector<RowPtr> rows{};
  std::vector<ColumnPtr> columns{};
  // Parallel to the two above. A broken branch row has its penalty variable in the basis instead.
  enum Basic : char { kNo, kYes, kPenalty };
  std::vector<char> row_basic{};
  std::vector<char> column_basic{};
  // The duals of the best bound so far, one per row. Pricing leans toward them.
  std::vector<double> center{};
  double penalty = 4;  // Per unit, as a multiple of the incumbent's cost.

  void AddRow(RowPtr row) {
    rows.push_back(std::move(row));
    row_basic.push_back(kYes);
    center.push_back(0);
  }
  void AddColumn(ColumnPtr column) {
    columns.push_back(std::move(column));
    column_basic.push_back(kNo);
  }
};

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_MASTER_LP_STATE_H_
