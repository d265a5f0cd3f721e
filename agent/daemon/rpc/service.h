// The gRPC face of the agent.
#ifndef RINGSMITH_AGENT_DAEMON_RPC_SERVICE_H_
#define RINGSMITH_AGENT_DAEMON_RPC_SERVICE_H_

#include <memory>

#include "agent/daemon/agent.h"
#include "agent/daemon/rpc/access.h"

namespace grpc {
class Service;
}

namespace ringsmith {

// Of each of these kinds, this many calls may be open at once: watchers; streams of updates; and
// waits and commands that make a design. So none can shut another out.
inline constexpr int kMaxLongCalls = 128;
// Previews, suggestions, device checks and backups that may be open at once, and how many of those
// run while the rest wait.
inline constexpr int kMaxHeavyCalls = 18;
inline constexpr int kHeavyCallsRunning = 2;

// `agent` must outlive the service.
std::unique_ptr<grpc::Service> MakeService(Agent& agent, Roles roles);

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_RPC_SERVICE_H_
