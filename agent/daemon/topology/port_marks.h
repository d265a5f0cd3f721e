// Turns what devices say of their ports into marks on links.
#ifndef RINGSMITH_AGENT_DAEMON_TOPOLOGY_PORT_MARKS_H_
#define RINGSMITH_AGENT_DAEMON_TOPOLOGY_PORT_MARKS_H_

#include <map>
#include <string>

#include "agent/daemon/topology/topology_log.h"

namespace ringsmith {

// Sets or clears the mark of `node` on each of its links whose port is in `up_by_port`. Does not
// wait for the disk: if the update fails, the next poll makes it again.
void MarkPorts(const std::string& node, const std::map<std::string, bool>& up_by_port,
               TopologyLog& log);

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_TOPOLOGY_PORT_MARKS_H_
