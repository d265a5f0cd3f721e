// What a limit on replaced rings means to an operator.
#ifndef RINGSMITH_AGENT_OPTIONS_REPLAN_STEP_H_
#define RINGSMITH_AGENT_OPTIONS_REPLAN_STEP_H_

#include "solver/planner.h"

namespace ringsmith {

// A plan drops every flagged ring that is not excused, on top of `max_replaced_rings`. This makes
// those count too: they go first, and the ones past the limit are excused.
void CountFlaggedRings(const Design& deployed, PlanOptions& options);

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_OPTIONS_REPLAN_STEP_H_
