// When a design is only a proposal, and when a proposal may be approved.
#ifndef RINGSMITH_AGENT_DAEMON_PLANNING_APPROVAL_H_
#define RINGSMITH_AGENT_DAEMON_PLANNING_APPROVAL_H_

#include <cstdint>

#include "absl/status/status.h"
#include "agent/daemon/agent_options.h"
#include "agent/daemon/planning/basis.h"
#include "platform/store/records.h"

namespace ringsmith {

// Sets `accepted` in the header of `record`. `start_hold` is what the start guard holds.
void DecideAcceptance(const Basis& basis, const AgentOptions& options, const Losses& start_hold,
                      DesignRecord& record);

// True if a proposal is pending that nothing, under these options, would now make one.
bool IsNeedlessProposal(const Designs& designs, const AgentOptions& options,
                        const Losses& start_hold);

// Why the guard holds the pending proposal back, or all writes. Empty if it does not.
Losses HeldLosses(const Designs& designs, const AgentOptions& options, const Losses& start_hold);

// OK for the pending proposal if nothing has outdated it, and for the newest design if it is in
// service.
absl::Status CheckApprovable(const Basis& basis, std::uint64_t version);
// OK only for the pending proposal, or one that was just rejected.
absl::Status CheckRejectable(const Designs& designs, std::uint64_t version);

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_PLANNING_APPROVAL_H_
