// Turns the rings that come with a snapshot into the design that the agent takes over.
#ifndef RINGSMITH_AGENT_DAEMON_PLANNING_ADOPTION_H_
#define RINGSMITH_AGENT_DAEMON_PLANNING_ADOPTION_H_

#include <cstdint>
#include <string>

#include "absl/status/statusor.h"
#include "agent/daemon/announcer.h"
#include "agent/daemon/planning/design_history.h"
#include "agent/daemon/topology/topology_log.h"
#include "agent/push/pusher.h"

namespace ringsmith {

// For an adoption, first reads the devices of the snapshot's nodes, and so may block.
absl::StatusOr<Submission> PrepareSubmission(Update update, std::string actor, Pusher& pusher,
                                             const Cancelled& cancelled);

// If `submission` is an adoption, puts its design into the orders of `record`. A ring whose route
// is in service already takes that ring's id and direction, so that no device is written for it.
// One whose id stands, or stood, for another route gets a new id.
absl::Status ResolveAdoption(const Submission& submission, const TopologyTable& before,
                             const Designs& designs, const RingRules& rules,
                             std::uint64_t highest_ring_number, UpdateRecord& record);

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_PLANNING_ADOPTION_H_
