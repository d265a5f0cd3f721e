// A LinearModel without its integrality, held in lp_solve.
#ifndef RINGSMITH_SOLVER_PAPER_RELAXATION_H_
#define RINGSMITH_SOLVER_PAPER_RELAXATION_H_

#include <cstdint>
#include <memory>
#include <vector>

#include "solver/graph/deadline.h"
#include "solver/paper/linear_model.h"

namespace ringsmith::paper {

using internal::Deadline;

// Each solve starts from the basis that the last one left.
class Relaxation {
 public:
  enum Result { kSolved, kInfeasible, kUnknown };

  explicit Relaxation(LinearModel model);
  ~Relaxation();

  const LinearModel& model() const { return model_; }

  void AddRow(LinearModel::Constraint row);
  // A variable with no upper bound, and a factor of 1 in each of `rows`.
  void AddColumn(double cost, const std::vector<int>& rows);
  void Fix(int variable, double value) { SetBounds(variable, value, value); }
  void Release(int variable) { SetBounds(variable, 0, model_.variables[variable].upper); }

  // kUnknown if the deadline passed or lp_solve failed. A verdict of infeasible is confirmed from a
  // fresh basis.
  Result Solve(const Deadline& deadline);

  // These four speak of the last solve, if that was kSolved.
  double objective() const { return objective_; }
  const std::vector<double>& values() const { return values_; }
  const std::vector<double>& duals() const { return duals_; }
  // The Lagrangian bound of the duals, which holds however inexact they are.
  double ProvenBound() const;

  std::int64_t iterations() const { return iterations_; }

 private:
  struct Lp;

  void SetBounds(int variable, double lower, double upper);
  Result SolveOnce();

  LinearModel model_;
  std::unique_ptr<Lp> lp_;
  std::vector<double> lower_, upper_;
  double objective_ = 0;
  std::vector<double> values_, duals_;
  std::int64_t iterations_ = 0;
};

}  // namespace ringsmith::paper

#endif  // RINGSMITH_SOLVER_PAPER_RELAXATION_H_
