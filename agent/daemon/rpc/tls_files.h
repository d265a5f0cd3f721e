// The server's certificate, its key, and the CA of its clients.
#ifndef RINGSMITH_AGENT_DAEMON_RPC_TLS_FILES_H_
#define RINGSMITH_AGENT_DAEMON_RPC_TLS_FILES_H_

#include <string>

#include "absl/status/status.h"
#include "absl/time/time.h"

namespace ringsmith {

// Paths of PEM files; all empty without TLS.
struct TlsFiles {
  std::string cert{};
  std::string key{};
  std::string client_ca{};
};

// InvalidArgument unless the files parse and the key fits the certificate. Otherwise OutOfRange if,
// at `now`, the certificate or all those of the CA are expired or not yet valid.
absl::Status CheckTlsFiles(const TlsFiles& paths, absl::Time now);

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_RPC_TLS_FILES_H_
