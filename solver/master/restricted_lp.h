// The LP over the rows and columns that the search holds at the moment.
//
// A branch row may be broken at a penalty, so the LP is feasible whenever its columns hold a cover.
#ifndef RINGSMITH_SOLVER_MASTER_RESTRICTED_LP_H_
#define RINGSMITH_SOLVER_MASTER_RESTRICTED_LP_H_

#include <memory>
#include <span>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "solver/master/lp_state.h"
#include "solver/master/workspace.h"

namespace ringsmith::internal {

class RestrictedLp {
 public:
  explicit RestrictedLp(Workspace& workspace);

  void Load(LpState state);
  const LpState& state() const { return state_; }
  std::span<const RowPtr> rows() const { return state_.rows; }
  void SetCenter(const std::vector<double>& duals) { state_.center = duals; }
  bool Has(const Column& column) const { return present_.contains(&column); }
  void AddColumn(const ColumnPtr& column);  // Unless it has it.

  // Retries a stall or failure with perturbed costs, then from a fresh basis. False if that fails
  // too.
  bool Solve();

  // These speak of the last Solve that succeeded since Load.
  double value() const { return value_; }
  bool breaks_a_branch() const { return breaks_a_branch_; }
  const std::vector<Share>& solution() const { return solution_; }
  const std::vector<double>& duals() const { return duals_; }  // Finite, and not negative.
  // The state with the basic columns and the `spare` others of least reduced cost.
  LpState WithFewerColumns(int spare) const;
  // The same, and without the cuts that have slack.
  LpState Trimmed(int spare) const;

  double ReducedCost(const Column& column, std::span<const double> duals) const;

 private:
  struct Term {
    int row;
    int level;
    double amount;
  };

  // Calls `visit(row, amount)` for each part of the column's coefficients.
  template <typename Visit>
  void ForEachTerm(const Column& column, Visit visit) const;
  LpColumn Entries(const Column& column);
  bool Attempt(double noise, int iterations_per_row);
  void Fill(double noise);
  bool Read(const LpSolution& solution);

  Workspace& workspace_;
  std::unique_ptr<LinearProgram> lp_;
  int rates_;
  LpState state_;
  absl::flat_hash_set<const Column*> present_;
  std::vector<std::vector<Term>> terms_of_edge_;  // By edge, then rate.
  std::vector<int> branch_rows_;   // Their penalty variables are the LP's first columns.
  std::vector<LpColumn> entries_;  // Parallel to the state's columns.
  std::size_t columns_in_lp_ = 0;
  bool filled_ = false;
  bool just_loaded_ = false;
  bool has_stalled_ = false;
  double unit_ = 1;              // Of cost, in the LP.
  std::vector<double> scratch_;  // Per row; all zero between calls, as is the next.
  std::vector<std::uint64_t> touched_;

  double value_ = 0;
  bool breaks_a_branch_ = false;
  std::vector<Share> solution_;
  std::vector<double> duals_;
  std::vector<double> slack_;
};

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_MASTER_RESTRICTED_LP_H_
