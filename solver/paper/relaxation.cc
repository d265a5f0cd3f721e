#include "solver/paper/relaxation.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <new>
#include <utility>

// Last, since its macros would spoil other headers.
#include "lp_lib.h"

namespace ringsmith::paper {

// lp_solve counts rows and columns from 1; row 0 is the objective.
struct Relaxation::Lp {
  explicit Lp(int columns) : handle(make_lp(0, columns)) {
    if (handle == nullptr) throw std::bad_alloc();
    set_verbose(handle, NEUTRAL);
    // Factors are already near 1, and scaling would go stale as rows and columns are added.
    set_scaling(handle, SCALE_NONE);
    put_abortfunc(
        handle,
        [](lprec*, void* self) -> int { return static_cast<Lp*>(self)->deadline->Expired(); },
        this);
  }
  Lp(const Lp&) = delete;
  Lp& operator=(const Lp&) = delete;
  ~Lp() { delete_lp(handle); }

  void AddRow(const LinearModel::Constraint& row) const {
    constexpr int kSenses[] = {LE, EQ, GE};
    // lp_solve fails on smaller factors. ProvenBound still counts them.
    constexpr double kTiny = 1e-7;
    std::vector<int> columns;
    std::vector<double> factors;
    for (const auto [variable, factor] : row.terms) {
      if (std::abs(factor) < kTiny) continue;
      columns.push_back(variable + 1);
      factors.push_back(factor);
    }
    if (!add_constraintex(handle, static_cast<int>(columns.size()), factors.data(), columns.data(),
                          kSenses[row.sense], row.rhs)) {
      throw std::bad_alloc();
    }
  }

  lprec* const handle;
  const Deadline* deadline = nullptr;  // Of the solve that is running.
};

Relaxation::Relaxation(LinearModel model)
    : model_(std::move(model)),
      lp_(std::make_unique<Lp>(static_cast<int>(model_.variables.size()))),
      lower_(model_.variables.size()),
      upper_(model_.variables.size()) {
  std::vector<double> costs = {0};
  for (const LinearModel::Variable& variable : model_.variables) costs.push_back(variable.cost);
  set_add_rowmode(lp_->handle, TRUE);
  set_obj_fn(lp_->handle, costs.data());
  for (const LinearModel::Constraint& row : model_.rows) lp_->AddRow(row);
  set_add_rowmode(lp_->handle, FALSE);
  for (int variable = 0; std::cmp_less(variable, upper_.size()); ++variable) Release(variable);
}

Relaxation::~Relaxation() = default;

void Relaxation::AddRow(LinearModel::Constraint row) {
  lp_->AddRow(row);
  model_.rows.push_back(std::move(row));
}

void Relaxation::AddColumn(double cost, const std::vector<int>& rows) {
  constexpr double kUnbounded = std::numeric_limits<double>::infinity();
  const int variable = model_.Add({.cost = cost, .upper = kUnbounded});
  lower_.push_back(0);
  upper_.push_back(kUnbounded);
  std::vector<int> indices = {0};
  std::vector<double> factors = {cost};
  for (const int row : rows) {
    model_.rows[row].terms.push_back({variable, 1});
    indices.push_back(row + 1);
    factors.push_back(1);
  }
  if (!add_columnex(lp_->handle, static_cast<int>(indices.size()), factors.data(),
                    indices.data())) {
    throw std::bad_alloc();
  }
}

void Relaxation::SetBounds(int variable, double lower, double upper) {
  lower_[variable] = lower;
  upper_[variable] = upper;
  set_bounds(lp_->handle, variable + 1, lower, std::min(upper, get_infinite(lp_->handle)));
}

Relaxation::Result Relaxation::Solve(const Deadline& deadline) {
  lp_->deadline = &deadline;
  if (deadline.Expired()) return kUnknown;
  if (SolveOnce() == kSolved) return kSolved;
  if (deadline.Expired()) return kUnknown;
  default_basis(lp_->handle);
  const Result result = SolveOnce();
  // An interrupted solve proves nothing, whatever it reports.
  return result == kInfeasible && deadline.Expired() ? kUnknown : result;
}

Relaxation::Result Relaxation::SolveOnce() {
  const int status = solve(lp_->handle);
  iterations_ += get_total_iter(lp_->handle);
  if (status == INFEASIBLE) return kInfeasible;
  double* values = nullptr;
  double* duals = nullptr;
  if (status != OPTIMAL || !get_ptr_variables(lp_->handle, &values) ||
      !get_ptr_sensitivity_rhs(lp_->handle, &duals, nullptr, nullptr)) {
    return kUnknown;
  }
  objective_ = get_objective(lp_->handle);
  values_.assign(values, values + model_.variables.size());
  duals_.assign(duals, duals + model_.rows.size());
  const auto finite = [](double number) { return std::isfinite(number); };
  const bool sane = std::all_of(values_.begin(), values_.end(), finite) &&
                    std::all_of(duals_.begin(), duals_.end(), finite);
  return sane ? kSolved : kUnknown;
}

double Relaxation::ProvenBound() const {
  std::vector<long double> reduced_costs;
  reduced_costs.reserve(model_.variables.size());
  for (const LinearModel::Variable& variable : model_.variables) {
    reduced_costs.push_back(variable.cost);
  }
  long double bound = 0;
  for (std::size_t index = 0; index < duals_.size(); ++index) {
    const LinearModel::Constraint& row = model_.rows[index];
    const long double dual = duals_[index];
    // A dual of the wrong sign counts as 0.
    if (row.sense == (dual > 0 ? LinearModel::kAtMost : LinearModel::kAtLeast)) continue;
    bound += dual * row.rhs;
    for (const auto [variable, factor] : row.terms) reduced_costs[variable] -= dual * factor;
  }
  for (std::size_t variable = 0; variable < reduced_costs.size(); ++variable) {
    bound += reduced_costs[variable] * (reduced_costs[variable] < 0 ? upper_ : lower_)[variable];
  }
  return static_cast<double>(bound);
}

}  // namespace ringsmith::paper
