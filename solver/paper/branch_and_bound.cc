#include "solver/paper/branch_and_bound.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "solver/paper/relaxation.h"

namespace ringsmith::paper {
namespace {

class Search {
 public:
  Search(SearchProblem problem, const Deadline& deadline)
      : problem_(std::move(problem)),
        relaxation_(std::move(problem_.model)),
        deadline_(deadline),
        best_cost_(problem_.known_cost),
        bound_(problem_.known_cost) {}

  double Run(SolveStats& stats) {
    open_.emplace_back();
    while (!open_.empty()) {
      const Branch branch = open_.back();
      open_.pop_back();
      if (deadline_.Expired() || Proves(branch.bound, best_cost_)) {
        Leave(branch.bound);
        continue;
      }
      MoveTo(branch);
      ++stats.branch_nodes;
      Explore(branch.bound);
    }
    stats.lp_iterations += relaxation_.iterations();
    return std::min(bound_, best_cost_);
  }

 private:
  struct Branch {
    double bound = 0;
    std::size_t parent_depth = 0;
    int variable = -1;  // None at the root.
    double value = 0;
  };

  // Every feasible branch that is not split, for whatever reason, ends here.
  void Leave(double bound) { bound_ = std::min(bound_, bound); }

  void MoveTo(const Branch& branch) {
    for (; fixed_.size() > branch.parent_depth; fixed_.pop_back())
      relaxation_.Release(fixed_.back());
    if (branch.variable < 0) return;
    relaxation_.Fix(branch.variable, branch.value);
    fixed_.push_back(branch.variable);
  }

  void Explore(double bound) {
    do {
      const Relaxation::Result result = relaxation_.Solve(deadline_);
      if (result == Relaxation::kInfeasible) return;
      if (result == Relaxation::kUnknown) return Leave(bound);
      bound = std::max(bound, RoundUp(relaxation_.ProvenBound() * problem_.cost_unit));
      if (Proves(bound, best_cost_)) return Leave(bound);
    } while (AddCuts());

    const std::optional<int> variable = ChooseVariable();
    if (!variable) {
      best_cost_ = problem_.accept(relaxation_.values());
      return Leave(bound);
    }
    open_.push_back({bound, fixed_.size(), *variable, 0});
    open_.push_back({bound, fixed_.size(), *variable, 1});
  }

  double RoundUp(double bound) const {
    constexpr double kRoundingError = 1e-9;
    const double step = problem_.cost_step;
    if (step == 0) return bound;
    return std::max(bound, step * std::ceil((bound - kRoundingError * problem_.known_cost) / step));
  }

  bool AddCuts() {
    if (!problem_.separate) return false;
    std::vector<LinearModel::Constraint> cuts = problem_.separate(relaxation_.values());
    for (LinearModel::Constraint& cut : cuts) relaxation_.AddRow(std::move(cut));
    return !cuts.empty();
  }

  // Of the fractional variables of the highest priority, the one nearest to 1.
  std::optional<int> ChooseVariable() const {
    constexpr double kWhole = 1e-7;
    const std::vector<double>& values = relaxation_.values();
    const std::vector<LinearModel::Variable>& variables = relaxation_.model().variables;
    const auto rank = [&](int i) { return std::pair(variables[i].priority, values[i]); };
    std::optional<int> chosen;
    for (int i = 0; std::cmp_less(i, values.size()); ++i) {
      if (!variables[i].binary || values[i] < kWhole || values[i] > 1 - kWhole) continue;
      if (chosen && rank(i) <= rank(*chosen)) continue;
      // An inexact solve may leave a fixed variable slightly off its value.
      if (std::find(fixed_.begin(), fixed_.end(), i) == fixed_.end()) chosen = i;
    }
    return chosen;
  }

  SearchProblem problem_;
  Relaxation relaxation_;
  const Deadline& deadline_;
  double best_cost_;
  double bound_;  // The least of the branches that were left.
  std::vector<Branch> open_;
  std::vector<int> fixed_;
};

}  // namespace

double BranchAndBound(SearchProblem problem, const Deadline& deadline, SolveStats& stats) {
  return Search(std::move(problem), deadline).Run(stats);
}

bool Proves(double bound, double cost) { return bound >= cost * (1 - kOptimalityTolerance / 2); }

}  // namespace ringsmith::paper
