// Tells what an update does, for people to read.
#ifndef RINGSMITH_AGENT_DAEMON_TOPOLOGY_ITEM_CHANGES_H_
#define RINGSMITH_AGENT_DAEMON_TOPOLOGY_ITEM_CHANGES_H_

#include <cstddef>
#include <string>
#include <vector>

#include "agent/daemon/topology/topology_table.h"
#include "platform/store/records.h"

namespace ringsmith {

// The first `most` changes of `delta`, links before nodes, with their old and new values.
ItemChanges DescribeChanges(const TopologyTable& before, const TopologyDelta& delta,
                            std::size_t most);

// A sentence for each port that `delta` gives to a link while another link has it; only a few.
std::vector<std::string> SharedPortWarnings(const TopologyTable& before,
                                            const TopologyDelta& delta);

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_TOPOLOGY_ITEM_CHANGES_H_
