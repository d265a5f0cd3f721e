// Who a client is, and what it may do.
#ifndef RINGSMITH_AGENT_DAEMON_RPC_ACCESS_H_
#define RINGSMITH_AGENT_DAEMON_RPC_ACCESS_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"

namespace grpc {
class ServerContext;
}

namespace ringsmith {

enum class Need { kRead, kWrite };

// The names of client certificates; "*" stands for all that the CA has signed.
struct Roles {
  std::vector<std::string> writers{};
  std::vector<std::string> readers{};
};

// The caller's name for the history, or PermissionDenied. Roles bind clients with TLS; whoever can
// reach the Unix socket or a plain TCP port may do everything.
absl::StatusOr<std::string> Authorize(const grpc::ServerContext& context, const Roles& roles,
                                      Need need);

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_RPC_ACCESS_H_
