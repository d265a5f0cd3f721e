// Finds what an update would take away, before it is stored.
#ifndef RINGSMITH_AGENT_DAEMON_GUARD_UPDATE_GUARD_H_
#define RINGSMITH_AGENT_DAEMON_GUARD_UPDATE_GUARD_H_

#include <string>
#include <vector>

#include "absl/status/status.h"
#include "agent/daemon/agent_options.h"
#include "agent/daemon/topology/topology_table.h"
#include "agent/daemon/topology/update.h"
#include "platform/store/records.h"

namespace ringsmith {

// What an update is judged against.
struct LiveNetwork {
  const TopologyTable& topology;
  const DesignRecord& active;
  const std::vector<std::string>& netconf_nodes;  // As configured.
};

// Puts the losses into the receipt of `record`. Under `hold`, a snapshot with losses is refused
// with FailedPrecondition unless it is forced, and then `record` carries the confirmation. A batch
// is never refused: the Designer keeps the rings that it would take out of service.
absl::Status GuardUpdate(const Update& update, const LiveNetwork& live, const AgentOptions& options,
                         UpdateRecord& record);

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_GUARD_UPDATE_GUARD_H_
