// Plans a file in this process, with progress on the terminal. Ctrl-C ends a search early.
#ifndef RINGSMITH_AGENT_CTL_COMMANDS_FILE_PLANNING_H_
#define RINGSMITH_AGENT_CTL_COMMANDS_FILE_PLANNING_H_

#include <functional>

#include "absl/status/statusor.h"
#include "agent/ctl/arguments.h"

namespace ringsmith::ctl {

// Calls `search` with `options`, to which it has added the progress line and the stop.
void Supervise(MethodOptions options, const std::function<void(const MethodOptions&)>& search);

// Remarks on the design go to standard error.
absl::StatusOr<Design> PlanFile(const Topology& topology, const PlanningArguments& planning);

}  // namespace ringsmith::ctl

#endif  // RINGSMITH_AGENT_CTL_COMMANDS_FILE_PLANNING_H_
