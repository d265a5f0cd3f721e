// Sends a change to the agent, as --wait and --dry-run ask, and tells what came of it.
#ifndef RINGSMITH_AGENT_CTL_COMMANDS_CHANGE_SENDER_H_
#define RINGSMITH_AGENT_CTL_COMMANDS_CHANGE_SENDER_H_

#include "absl/status/status.h"
#include "agent/ctl/arguments.h"
#include "ringsmith/v1/service.pb.h"

namespace ringsmith::ctl {

// These change the topology.
absl::Status SendChange(const Arguments& arguments, v1::ApplyChangesRequest request);
absl::Status SendChange(const Arguments& arguments, v1::ReplaceTopologyRequest request);

// These make a design, or put one into service.
absl::Status SendChange(const Arguments& arguments, const v1::ReplanRequest& request);
absl::Status SendChange(const Arguments& arguments, const v1::ApproveDesignRequest& request);
absl::Status SendChange(const Arguments& arguments, const v1::RollbackDesignRequest& request);
absl::Status SendChange(const Arguments& arguments, const v1::PinRingRequest& request);

}  // namespace ringsmith::ctl

#endif  // RINGSMITH_AGENT_CTL_COMMANDS_CHANGE_SENDER_H_
