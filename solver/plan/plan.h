// PlanRings, with the tuning that tests change.
#ifndef RINGSMITH_SOLVER_PLAN_PLAN_H_
#define RINGSMITH_SOLVER_PLAN_PLAN_H_

#include "solver/master/tuning.h"
#include "solver/planner.h"

namespace ringsmith::internal {

absl::StatusOr<Design> Plan(const Topology& topology, const PlanOptions& options,
                            const Design& deployed, WarmStart* warm, const Tuning& tuning);

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_PLAN_PLAN_H_
