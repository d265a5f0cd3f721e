// Depth-first branch-and-bound over lp_solve's simplex.
//
// lp_solve's own search cannot add cuts as it goes, start from a known solution, or say what it had
// proven when it was stopped.
#ifndef RINGSMITH_SOLVER_PAPER_BRANCH_AND_BOUND_H_
#define RINGSMITH_SOLVER_PAPER_BRANCH_AND_BOUND_H_

#include <functional>
#include <vector>

#include "solver/design.h"
#include "solver/graph/deadline.h"
#include "solver/paper/linear_model.h"

namespace ringsmith::paper {

using internal::Deadline;

// Costs here are true ones; those in `model` are in `cost_unit`s.
struct SearchProblem {
  using Values = std::vector<double>;

  LinearModel model{};
  double cost_unit = 1;
  double cost_step = 0;   // If not 0, the optimum is a multiple of it.
  double known_cost = 0;  // Only cheaper solutions are looked for.
  // If set: rows that belong to the model, are not yet in it, and cut these values off.
  std::function<std::vector<LinearModel::Constraint>(const Values&)> separate{};
  // Takes a solution, and returns the best cost now known.
  std::function<double(const Values&)> accept{};
};

// Returns a lower bound on the model's optimum, at most the best cost known. Adds to `stats`.
double BranchAndBound(SearchProblem problem, const Deadline& deadline, SolveStats& stats);

// Whether `bound` is close enough to `cost` for the search to end, and for `optimal`.
bool Proves(double bound, double cost);

}  // namespace ringsmith::paper

#endif  // RINGSMITH_SOLVER_PAPER_BRANCH_AND_BOUND_H_
