// ringctl's commands. Each prints its result; an error is for the caller to print.
#ifndef RINGSMITH_AGENT_CTL_COMMANDS_COMMANDS_H_
#define RINGSMITH_AGENT_CTL_COMMANDS_COMMANDS_H_

#include "absl/status/status.h"
#include "agent/ctl/arguments.h"

namespace ringsmith::ctl {

using Command = absl::Status (*)(const Arguments&);

// file_commands.cc: these need no agent.
absl::Status RunPlan(const Arguments& arguments);
absl::Status RunConvert(const Arguments& arguments);
absl::Status RunCompare(const Arguments& arguments);
absl::Status RunCompletion(const Arguments& arguments);

// report_command.cc
absl::Status RunReport(const Arguments& arguments);

// change_commands.cc
absl::Status RunLoad(const Arguments& arguments);
absl::Status RunLinkAdd(const Arguments& arguments);
absl::Status RunLinkSet(const Arguments& arguments);
absl::Status RunLinkRemove(const Arguments& arguments);
absl::Status RunLinkDown(const Arguments& arguments);
absl::Status RunLinkUp(const Arguments& arguments);
absl::Status RunNodeAdd(const Arguments& arguments);
absl::Status RunNodeSet(const Arguments& arguments);
absl::Status RunNodeRemove(const Arguments& arguments);
absl::Status RunRingPin(const Arguments& arguments);
absl::Status RunRingUnpin(const Arguments& arguments);
absl::Status RunReplan(const Arguments& arguments);
absl::Status RunApprove(const Arguments& arguments);
absl::Status RunReject(const Arguments& arguments);
absl::Status RunRollback(const Arguments& arguments);

// device_commands.cc
absl::Status RunPause(const Arguments& arguments);
absl::Status RunResume(const Arguments& arguments);
absl::Status RunDeviceCheck(const Arguments& arguments);

// follow_command.cc
absl::Status RunFollow(const Arguments& arguments);

// query_commands.cc
absl::Status RunDesign(const Arguments& arguments);
absl::Status RunTopology(const Arguments& arguments);
absl::Status RunStatus(const Arguments& arguments);
absl::Status RunWatch(const Arguments& arguments);
absl::Status RunHistory(const Arguments& arguments);
absl::Status RunDiff(const Arguments& arguments);
absl::Status RunAdm(const Arguments& arguments);
absl::Status RunBackup(const Arguments& arguments);

// suggest_command.cc
absl::Status RunSuggest(const Arguments& arguments);

}  // namespace ringsmith::ctl

#endif  // RINGSMITH_AGENT_CTL_COMMANDS_COMMANDS_H_
