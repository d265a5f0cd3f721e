// Solves CBRCP or FBRCP. A model of K rings says nothing of designs with more, so the bound is the
// lesser of its own and of what such designs must cost.
#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "solver/base/status_macros.h"
#include "solver/paper/algorithms.h"
#include "solver/paper/branch_and_bound.h"

namespace ringsmith::paper {
namespace {

// Past this, lp_solve does not solve one relaxation in minutes.
constexpr std::int64_t kMostRows = 60'000;

double SolveModel(const Instance& instance, SlotModel::Kind kind, int rings,
                  const Deadline& deadline, Outcome& outcome) {
  const SlotModel slots(instance, kind, rings, instance.cost_unit());
  SearchProblem problem{.model = slots.model(),
                        .cost_unit = instance.cost_unit(),
                        .cost_step = instance.cost_step(),
                        .known_cost = instance.TotalCost(outcome.rings)};
  problem.accept = [&](const std::vector<double>& values) {
    return KeepIfCheaper(instance, slots.Rings(values), outcome.rings);
  };
  if (kind == SlotModel::kCut) {
    problem.separate = [&](const std::vector<double>& values) { return slots.SubtourCuts(values); };
  }
  return BranchAndBound(std::move(problem), deadline, outcome.stats);
}

}  // namespace

absl::StatusOr<Outcome> RunMip(const Instance& instance, SlotModel::Kind kind, int max_rings,
                               const Deadline& deadline) {
  const RingCount count(instance);
  RINGSMITH_ASSIGN_OR_RETURN(const int first, count.Choose(max_rings, count.fewest()));
  if (const std::int64_t rows = SlotModel::EstimateRows(instance, kind, first); rows > kMostRows) {
    return absl::FailedPreconditionError(
        absl::StrCat("a model of ", first, " rings would have about ", rows, " rows, and ",
                     kMostRows, " is the most that is tried on lp_solve; use exact"));
  }

  Outcome outcome{.rings = RunDfs(instance, deadline).rings};
  const double first_cost = instance.TotalCost(outcome.rings);
  for (int rings = first;; ++rings) {
    const double bound = SolveModel(instance, kind, rings, deadline, outcome);
    const double cost = instance.TotalCost(outcome.rings);
    outcome.lower_bound =
        std::min(cost, std::max(outcome.lower_bound, std::min(bound, count.CostOfMoreThan(rings))));
    if (Proves(outcome.lower_bound, cost)) return outcome;

    if (deadline.Expired()) {
      outcome.notes.push_back(absl::StrCat("time ran out at K = ", rings));
    } else if (!Proves(bound, cost)) {
      outcome.notes.push_back(absl::StrCat("lp_solve failed on some branches at K = ", rings));
    } else if (max_rings > 0 || SlotModel::EstimateRows(instance, kind, rings + 1) > kMostRows) {
      outcome.notes.push_back(absl::StrCat("K = ", rings, " may be too few rings for the optimum; ",
                                           count.Enough(cost), " are enough"));
    } else {
      continue;
    }
    if (cost == first_cost) outcome.notes.emplace_back("the design is the one that dfs gave it");
    return outcome;
  }
}

}  // namespace ringsmith::paper
