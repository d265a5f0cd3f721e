// The agent's condition at this moment.
#ifndef RINGSMITH_AGENT_DAEMON_REPLIES_STATUS_H_
#define RINGSMITH_AGENT_DAEMON_REPLIES_STATUS_H_

#include "agent/daemon/agent.h"
#include "ringsmith/v1/service.pb.h"

namespace ringsmith {

v1::GetStatusResponse StatusOf(const Agent& agent);

// By what the devices are known to hold.
v1::Exposure ExposureOf(const Agent& agent);

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_REPLIES_STATUS_H_
