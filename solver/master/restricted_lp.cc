#include "solver/master/restricted_lp.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "solver/graph/random.h"
#include "solver/graph/work.h"

namespace ringsmith::internal {
namespace {

struct Effort {
  double noise;  // Each cost rises by up to this share.
  int iterations_per_row;
};
constexpr Effort kFirstTry{0, 2};
constexpr Effort kAfterStall{1e-3, 5};
constexpr Effort kFromFreshBasis{1e-2, 20};
constexpr Effort kLastResort{1e-1, 50};
constexpr Effort kWithoutNoise{0, 5};

constexpr double kLargestSaneNumber = 1e15;  // A result with a larger one is a failure.
constexpr double kIdleSlack = 0.05;          // A cut with more is dropped.
constexpr double kZero = 1e-5;  // A smaller value of a variable is lp_solve's rounding.
// The incumbent costs this much in the LP, which puts lp_solve's absolute tolerances well below
// the relative one of a proof.
constexpr double kScaledCost = 1000;

}  // namespace

RestrictedLp::RestrictedLp(Workspace& workspace)
    : workspace_(workspace),
      lp_(workspace.tuning.new_lp()),
      rates_(workspace.problem.tariff().size()),
      terms_of_edge_(workspace.problem.graph().num_edges() * rates_) {}

void RestrictedLp::Load(LpState state) {
  state_ = std::move(state);
  for (std::vector<Term>& terms : terms_of_edge_) terms.clear();
  branch_rows_.clear();
  for (int i = 0; i < static_cast<int>(state_.rows.size()); ++i) {
    const MasterRow& row = *state_.rows[i];
    for (std::size_t k = 0; k < row.edges.size(); ++k) {
      for (int rate = 0; rate < rates_; ++rate) {
        const double amount = row.by_rate.empty() ? row.per_edge : row.by_rate[k * rates_ + rate];
        if (amount != 0)
          terms_of_edge_[row.edges[k] * rates_ + rate].push_back({i, row.level, amount});
      }
    }
    if (row.kind == MasterRow::kBranch) branch_rows_.push_back(i);
  }
  scratch_.assign(state_.rows.size(), 0);
  touched_.assign(state_.rows.size() / 64 + 1, 0);
  present_.clear();
  entries_.clear();
  for (const ColumnPtr& column : state_.columns) {
    present_.insert(column.get());
    entries_.push_back(Entries(*column));
  }
  for (const Cycle& ring : workspace_.incumbent.rings()) AddColumn(workspace_.pool.Intern(ring));
  filled_ = false;
  just_loaded_ = true;
}

void RestrictedLp::AddColumn(const ColumnPtr& column) {
  if (!present_.insert(column.get()).second) return;
  state_.AddColumn(column);
  entries_.push_back(Entries(*column));
  workspace_.pool.Touch(*column);
}

template <typename Visit>
void RestrictedLp::ForEachTerm(const Column& column, Visit visit) const {
  for (int i : branch_rows_) {
    if (const double amount = state_.rows[i]->RingCoefficient(column); amount != 0)
      visit(i, amount);
  }
  for (int e : column.edges) {
    for (const Term& term : terms_of_edge_[e * rates_ + column.edges.rate]) {
      if (column.level >= term.level) visit(term.row, term.amount);
    }
  }
}

// Marks the rows in a bit set, from which they come out in order.
LpColumn RestrictedLp::Entries(const Column& column) {
  const auto add = [&](int row, double amount) {
    scratch_[row] += amount;
    touched_[row / 64] |= std::uint64_t{1} << (row % 64);
  };
  ForEachTerm(column, add);
  std::size_t count = 0;
  for (std::uint64_t word : touched_) count += std::popcount(word);
  LpColumn entries;
  entries.rows.reserve(count);
  entries.values.reserve(count);
  for (std::size_t i = 0; i < touched_.size(); ++i) {
    for (std::uint64_t& word = touched_[i]; word != 0; word &= word - 1) {
      const int row = static_cast<int>(64 * i) + std::countr_zero(word);
      entries.rows.push_back(row);
      entries.values.push_back(std::exchange(scratch_[row], 0));
    }
  }
  return entries;
}

double RestrictedLp::ReducedCost(const Column& column, std::span<const double> duals) const {
  double reduced = column.cost;
  ForEachTerm(column, [&](int row, double amount) { reduced -= duals[row] * amount; });
  return reduced;
}

// Gives lp_solve what it lacks. With `noise`, starts again and raises each cost by up to that
// share; but not those of the basis, so that it stays dual feasible.
void RestrictedLp::Fill(double noise) {
  if (!filled_ || noise > 0) {
    std::vector<double> rhs;
    rhs.reserve(state_.rows.size());
    for (const RowPtr& row : state_.rows) rhs.push_back(row->rhs);
    lp_->Reset(rhs);
    const double cost = workspace_.incumbent.cost();
    unit_ = cost > 0 ? cost / kScaledCost : 1;
    for (int i : branch_rows_) lp_->AddColumn({state_.penalty * kScaledCost, {i}, {1}});
    columns_in_lp_ = 0;
  }
  filled_ = noise == 0;
  Random random(workspace_.work);
  for (; columns_in_lp_ < entries_.size(); ++columns_in_lp_) {
    LpColumn& entries = entries_[columns_in_lp_];
    entries.cost = state_.columns[columns_in_lp_]->cost / unit_;
    if (!state_.column_basic[columns_in_lp_])
      entries.cost += noise * (1 + entries.cost) * random.Unit();
    lp_->AddColumn(entries);
  }
}

// It is the dual simplex that stalls, on the many equal costs, and it runs after a Load. Noise
// breaks the ties, and the primal simplex then finishes on the true costs.
bool RestrictedLp::Solve() {
  const auto attempt = [&](Effort effort) {
    return Attempt(effort.noise, effort.iterations_per_row);
  };
  const bool expect_stall = std::exchange(just_loaded_, false) && has_stalled_;
  if (!expect_stall && attempt(kFirstTry)) return true;
  has_stalled_ = true;
  if (!attempt(kAfterStall)) {
    state_.row_basic.assign(state_.rows.size(), LpState::kYes);
    state_.column_basic.assign(state_.columns.size(), LpState::kNo);
    if (!attempt(kFromFreshBasis) && !attempt(kLastResort)) return false;
  }
  attempt(kWithoutNoise);  // If this fails, the result with noise stands.
  return true;
}

bool RestrictedLp::Attempt(double noise, int iterations_per_row) {
  if (workspace_.deadline.Expired()) return false;
  Fill(noise);
  LpBasis basis;
  for (char basic : state_.row_basic) basis.rows.push_back(basic == LpState::kYes);
  for (int i : branch_rows_) basis.columns.push_back(state_.row_basic[i] == LpState::kPenalty);
  basis.columns.insert(basis.columns.end(), state_.column_basic.begin(), state_.column_basic.end());
  const auto rows = static_cast<std::int64_t>(state_.rows.size());
  const auto solution = lp_->Solve(basis, iterations_per_row * (rows + 100), workspace_.deadline);

  std::int64_t size = work::kLpEntriesPerRow * rows;
  for (const LpColumn& entries : entries_) size += static_cast<std::int64_t>(entries.rows.size());
  workspace_.stats.lp_iterations += lp_->iterations();
  workspace_.work += work::kLpCall + (lp_->iterations() + work::kLpSetUpIterations) * size /
                                         work::kLpEntriesPerUnit;
  return solution && Read(*solution);
}

bool RestrictedLp::Read(const LpSolution& solution) {
  const auto finite = [](double number) { return std::abs(number) < kLargestSaneNumber; };
  if (!std::all_of(solution.values.begin(), solution.values.end(), finite) ||
      !std::all_of(solution.duals.begin(), solution.duals.end(), finite)) {
    return false;
  }
  duals_.clear();
  slack_.clear();
  for (std::size_t i = 0; i < state_.rows.size(); ++i) {
    duals_.push_back(std::max(0.0, solution.duals[i]) * unit_);
    slack_.push_back(-state_.rows[i]->rhs);
    state_.row_basic[i] = solution.basis.rows[i] ? LpState::kYes : LpState::kNo;
  }
  value_ = 0;
  breaks_a_branch_ = false;
  std::size_t j = 0;
  for (int i : branch_rows_) {
    if (solution.basis.columns[j]) state_.row_basic[i] = LpState::kPenalty;
    breaks_a_branch_ = breaks_a_branch_ || solution.values[j] > kZero;
    value_ += solution.values[j++] * state_.penalty * kScaledCost * unit_;
  }
  solution_.clear();
  for (std::size_t c = 0; c < state_.columns.size(); ++c, ++j) {
    state_.column_basic[c] = solution.basis.columns[j];
    const double value = solution.values[j];
    if (value <= kZero) continue;
    solution_.push_back({state_.columns[c], value});
    workspace_.pool.Touch(*state_.columns[c]);
    value_ += value * state_.columns[c]->cost;
    const LpColumn& entries = entries_[c];
    for (std::size_t k = 0; k < entries.rows.size(); ++k) {
      slack_[entries.rows[k]] += value * entries.values[k];
    }
  }
  return true;
}

LpState RestrictedLp::WithFewerColumns(int spare) const {
  LpState state{.rows = state_.rows,
                .row_basic = state_.row_basic,
                .center = state_.center,
                .penalty = state_.penalty};
  std::vector<std::pair<double, int>> others;
  for (int c = 0; c < static_cast<int>(state_.columns.size()); ++c) {
    if (state_.column_basic[c]) {
      state.AddColumn(state_.columns[c]);
      state.column_basic.back() = LpState::kYes;
    } else {
      others.emplace_back(ReducedCost(*state_.columns[c], duals_), -c);
    }
  }
  std::sort(others.begin(), others.end());
  others.resize(std::min<std::size_t>(others.size(), spare));
  for (const auto& [reduced, newness] : others) state.AddColumn(state_.columns[-newness]);
  return state;
}

LpState RestrictedLp::Trimmed(int spare) const {
  LpState state = WithFewerColumns(spare);
  state.rows.clear();
  state.row_basic.clear();
  state.center.clear();
  for (std::size_t i = 0; i < state_.rows.size(); ++i) {
    const bool idle = state_.row_basic[i] == LpState::kYes && slack_[i] > kIdleSlack;
    if (idle && state_.rows[i]->kind == MasterRow::kCut) continue;
    state.rows.push_back(state_.rows[i]);
    state.row_basic.push_back(state_.row_basic[i]);
    state.center.push_back(state_.center[i]);
  }
  return state;
}

}  // namespace ringsmith::internal
