#include "solver/search/hints.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>
#include <utility>

#include "solver/master/cuts.h"
#include "solver/master/master.h"

namespace ringsmith::internal {
namespace {

constexpr std::size_t kMaxPoolHints = 2000;
constexpr std::size_t kMaxBasisHint = 400;  // Repairing a basis takes cubic time.
constexpr double kLeastPivot = 1e-5;        // A column with no larger entry is dependent.

RowPtr ToRow(const Problem& problem, const Hints::TightRow& hint) {
  if (hint.inside.empty()) {
    return problem.required()[hint.edge] ? CoverRow(problem, hint.edge) : nullptr;
  }
  const Levels& levels = problem.levels();
  int level = 0;
  while (level + 1 < levels.size() && levels.cost(level) < hint.weight) ++level;
  // The basis needs its tight rows, even one that cover rows now imply.
  return LevelCut(problem, problem.required(), hint.inside, level, /*even_if_implied=*/!hint.basic);
}

void AddRows(const Problem& problem, const Hints& hints, LpState& state) {
  const auto key = [](const MasterRow& row) { return std::tuple(row.kind, row.level, row.edges); };
  std::map<std::tuple<MasterRow::Kind, int, std::vector<int>>, std::size_t> index;
  for (const RowPtr& row : state.rows) index.try_emplace(key(*row), index.size());
  for (const Hints::TightRow& hint : hints.rows) {
    RowPtr row = ToRow(problem, hint);
    if (!row) continue;
    const auto [entry, added] = index.try_emplace(key(*row), state.rows.size());
    if (added) state.AddRow(std::move(row));
    state.center[entry->second] += hint.dual;
    if (!hint.basic) state.row_basic[entry->second] = LpState::kNo;
  }
}

// The column's coefficients in some cover rows and cuts.
std::vector<double> Coefficients(const LpState& state, const std::vector<int>& rows,
                                 const Column& column, int num_edges) {
  const Mask on_ring = EdgesOf({column.edges}, num_edges);
  std::vector<double> values(rows.size());
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const MasterRow& row = *state.rows[rows[k]];
    if (column.level < row.level) continue;
    for (int e : row.edges) values[k] += on_ring[e] * row.per_edge;
  }
  return values;
}

// The change may have taken rows and columns from the basis, or made some of them dependent. This
// keeps a regular part, by Gaussian elimination. lp_solve would repair a singular basis by itself,
// but leaks memory each time.
void RepairBasis(int num_edges, LpState& state) {
  std::vector<int> tight;
  for (int i = 0; i < static_cast<int>(state.rows.size()); ++i) {
    if (std::exchange(state.row_basic[i], LpState::kYes) == LpState::kNo) tight.push_back(i);
  }
  if (tight.size() > kMaxBasisHint) tight.clear();
  std::vector<std::pair<std::size_t, std::vector<double>>> pivots;  // Row, and reduced column.
  for (std::size_t j = 0; j < state.columns.size(); ++j) {
    if (std::exchange(state.column_basic[j], LpState::kNo) == LpState::kNo) continue;
    std::vector<double> values = Coefficients(state, tight, *state.columns[j], num_edges);
    for (const auto& [row, earlier] : pivots) {
      const double factor = values[row] / earlier[row];
      if (factor == 0) continue;
      for (std::size_t k = 0; k < values.size(); ++k) values[k] -= factor * earlier[k];
    }
    const auto largest = std::max_element(
        values.begin(), values.end(), [](double a, double b) { return std::abs(a) < std::abs(b); });
    if (largest == values.end() || std::abs(*largest) < kLeastPivot) continue;
    const std::size_t row = largest - values.begin();
    state.row_basic[tight[row]] = LpState::kNo;
    state.column_basic[j] = LpState::kYes;
    pivots.emplace_back(row, std::move(values));
  }
}

}  // namespace

LpState RootState(const Hints& hints, Workspace& workspace) {
  const Problem& problem = workspace.problem;
  LpState state = StartingState(problem, problem.required(), {});
  if (!hints.rows.empty() && !problem.levels().rated()) AddRows(problem, hints, state);
  for (const Cycle& ring : problem.deployed()) {  // Only one copy is spared the charge.
    if (ring.tag == 0) continue;
    state.AddRow(std::make_shared<const MasterRow>(
        MasterRow{.per_ring = -1, .rhs = -1, .only_ring = workspace.pool.Intern(ring)}));
  }
  // The most useful columns go in last, since a full pool drops its oldest.
  for (std::size_t i = hints.columns.size(); i-- > 0;) {
    ColumnPtr column = workspace.pool.Intern(hints.columns[i]);
    const bool basic = hints.basic.contains(hints.columns[i]);
    if (i >= state.rows.size() && !basic) continue;
    state.AddColumn(std::move(column));
    state.column_basic.back() = basic ? LpState::kYes : LpState::kNo;
  }
  RepairBasis(problem.graph().num_edges(), state);
  return state;
}

Hints MakeHints(const LpState& root, const Workspace& workspace) {
  Hints hints{.columns = workspace.incumbent.rings()};
  for (std::size_t j = 0; j < root.columns.size(); ++j) {
    hints.columns.push_back(root.columns[j]->edges);
    if (root.column_basic[j] == LpState::kYes) hints.basic.insert(root.columns[j]->edges);
  }
  for (Cycle& ring : workspace.pool.Recent(kMaxPoolHints)) hints.columns.push_back(std::move(ring));
  if (workspace.problem.levels().rated()) return hints;
  for (std::size_t i = 0; i < root.rows.size(); ++i) {
    const MasterRow& row = *root.rows[i];
    const bool basic = root.row_basic[i] == LpState::kYes;
    // Every root has the cover rows and node cuts, so one with slack and no dual tells nothing.
    if (row.inside.size() < 2 && basic && root.center[i] == 0) continue;
    hints.rows.push_back({row.edges.front(), row.inside, workspace.problem.levels().cost(row.level),
                          root.center[i], basic});
  }
  return hints;
}

}  // namespace ringsmith::internal
