#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <mutex>

#include "solver/lp/linear_program.h"

// Last, and only here: it defines macros such as TRUE, REAL, GE and OPTIMAL.
#include "lp_lib.h"

namespace ringsmith::internal {
namespace {

// make_lp and delete_lp write lp_solve's global table of BLAS functions.
std::mutex& LifeCycleMutex() {
  static std::mutex mutex;
  return mutex;
}

struct LpDeleter {
  void operator()(lprec* lp) const {
    const std::scoped_lock lock(LifeCycleMutex());
    delete_lp(lp);
  }
};

struct Watch {
  const Deadline* deadline;
  std::int64_t max_iterations;
  std::int64_t polls = 0;
};

// lp_solve can loop without counting an iteration, so the number of these calls has a limit too.
int __WINAPI ShouldAbort(lprec* lp, void* handle) {
  Watch& watch = *static_cast<Watch*>(handle);
  return get_total_iter(lp) >= watch.max_iterations || ++watch.polls > 10 * watch.max_iterations ||
         watch.deadline->Expired();
}

class LpSolveProgram final : public LinearProgram {
 public:
  void Reset(std::span<const double> right_hand_sides) override {
    rows_ = static_cast<int>(right_hand_sides.size());
    columns_ = 0;
    lp_.reset();
    {
      const std::scoped_lock lock(LifeCycleMutex());
      lp_.reset(make_lp(rows_, 0));
    }
    if (!lp_) return;
    lprec* lp = lp_.get();
    set_verbose(lp, NEUTRAL);
    set_scaling(lp, SCALE_NONE);         // Entries are small multiples of one half.
    set_anti_degen(lp, ANTIDEGEN_NONE);  // Its perturbations are seeded by the clock.
    set_improve(lp, IMPROVE_NONE);
    set_pivoting(lp, PRICER_DEVEX | PRICE_ADAPTIVE);
    resize_lp(lp, rows_, 3 * rows_ + 100);
    // Rows stay "<=", as lp_solve holds them, with both sides negated.
    for (int i = 0; i < rows_; ++i) set_rh(lp, i + 1, -right_hand_sides[i]);
  }

  void AddColumn(const LpColumn& column) override {
    ++columns_;
    indices_.assign(1, 0);
    values_.assign(1, column.cost);
    for (int row : column.rows) indices_.push_back(row + 1);
    for (double value : column.values) values_.push_back(-value);
    const int count = static_cast<int>(indices_.size());
    if (lp_ && !add_columnex(lp_.get(), count, values_.data(), indices_.data())) lp_.reset();
  }

  std::optional<LpSolution> Solve(const LpBasis& basis, std::int64_t max_iterations,
                                  const Deadline& deadline) override {
    iterations_ = 0;
    if (!lp_) return std::nullopt;
    lprec* lp = lp_.get();
    SetBasis(basis);
    Watch watch{&deadline, max_iterations};
    put_abortfunc(lp, ShouldAbort, &watch);
    const int status = solve(lp);
    put_abortfunc(lp, nullptr, nullptr);
    iterations_ = get_total_iter(lp);
    if (status != OPTIMAL) return std::nullopt;
    return ReadSolution();
  }

  std::int64_t iterations() const override { return iterations_; }

 private:
  // lp_solve numbers rows from 1, then columns; a minus sign stands for "at its lower bound".
  void SetBasis(const LpBasis& basis) {
    indices_.assign(1, 0);
    for (int i = 0; i < std::min<int>(rows_, basis.rows.size()); ++i) {
      if (basis.rows[i]) indices_.push_back(-(i + 1));
    }
    for (int j = 0; j < std::min<int>(columns_, basis.columns.size()); ++j) {
      if (basis.columns[j]) indices_.push_back(-(rows_ + j + 1));
    }
    if (static_cast<int>(indices_.size()) != rows_ + 1 ||
        !set_basis(lp_.get(), indices_.data(), FALSE)) {
      default_basis(lp_.get());
    }
  }

  std::optional<LpSolution> ReadSolution() {
    lprec* lp = lp_.get();
    REAL* values = nullptr;
    REAL* duals = nullptr;
    indices_.resize(rows_ + 1);
    if (!get_ptr_variables(lp, &values) || !get_ptr_sensitivity_rhs(lp, &duals, nullptr, nullptr) ||
        !get_basis(lp, indices_.data(), FALSE)) {
      return std::nullopt;
    }
    LpSolution solution{.values = {values, values + columns_}, .duals = {duals, duals + rows_}};
    for (double& dual : solution.duals) dual = -dual;
    solution.basis = {std::vector<char>(rows_), std::vector<char>(columns_)};
    for (int i = 1; i <= rows_; ++i) {
      const int index = std::abs(indices_[i]) - 1;
      if (index < 0 || index >= rows_ + columns_) return std::nullopt;
      (index < rows_ ? solution.basis.rows[index] : solution.basis.columns[index - rows_]) = true;
    }
    return solution;
  }

  std::unique_ptr<lprec, LpDeleter> lp_;  // Null after a failed allocation.
  int rows_ = 0;
  int columns_ = 0;
  std::int64_t iterations_ = 0;
  std::vector<int> indices_;
  std::vector<REAL> values_;
};

}  // namespace

std::unique_ptr<LinearProgram> NewLpSolveProgram() { return std::make_unique<LpSolveProgram>(); }

}  // namespace ringsmith::internal
