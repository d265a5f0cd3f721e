// An address to listen on.
#ifndef RINGSMITH_AGENT_DAEMON_CONFIG_ADDRESS_H_
#define RINGSMITH_AGENT_DAEMON_CONFIG_ADDRESS_H_

#include <string>

#include "absl/status/statusor.h"

namespace ringsmith {

struct ListenAddress {
  std::string path{};  // Of a Unix socket; otherwise empty.
  std::string host{};  // An IPv6 address keeps its brackets.
  int port = 0;

  bool is_unix() const { return !path.empty(); }
  // Only this machine can connect. No name but "localhost" is trusted to mean that.
  bool IsLocal() const;
  std::string ToString() const;
};

// From "unix:PATH" or "HOST:PORT".
absl::StatusOr<ListenAddress> ParseListenAddress(const std::string& text);

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_CONFIG_ADDRESS_H_
