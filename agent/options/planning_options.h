// The planning options of both programs.
#ifndef RINGSMITH_AGENT_OPTIONS_PLANNING_OPTIONS_H_
#define RINGSMITH_AGENT_OPTIONS_PLANNING_OPTIONS_H_

#include <vector>

#include "agent/options/option.h"
#include "solver/planner.h"

namespace ringsmith {

// Each row writes to `options`, whose present values the help gives as the defaults.
std::vector<Option> PlanningOptionTable(PlanOptions& options);

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_OPTIONS_PLANNING_OPTIONS_H_
