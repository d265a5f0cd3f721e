// Puts the agent's service on the network, with health checking and reflection.
#ifndef RINGSMITH_AGENT_DAEMON_RPC_SERVER_H_
#define RINGSMITH_AGENT_DAEMON_RPC_SERVER_H_

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "agent/daemon/agent.h"
#include "agent/daemon/config/address.h"
#include "agent/daemon/rpc/access.h"
#include "agent/daemon/rpc/tls_files.h"
#include "platform/system/unix_socket.h"

namespace grpc {
class Server;
class Service;
}  // namespace grpc

namespace ringsmith {

class Server {
 public:
  // `tls`, if given, guards every TCP address, and its files are read again when they change.
  // Fails if any address is taken.
  static absl::StatusOr<std::unique_ptr<Server>> Start(Agent& agent, Roles roles,
                                                       std::vector<ListenAddress> addresses,
                                                       const std::optional<TlsFiles>& tls);
  // Gives open calls a moment to finish, then cancels them.
  ~Server();

  // What the health service says.
  void SetHealthy(bool healthy);

  // With the port that was taken in place of port 0.
  const std::vector<ListenAddress>& addresses() const { return addresses_; }

 private:
  Server();

  std::vector<ListenAddress> addresses_;
  std::unique_ptr<grpc::Service> service_;
  std::unique_ptr<grpc::Server> server_;
  std::vector<std::unique_ptr<UnixListener>> listeners_;
};

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_RPC_SERVER_H_
