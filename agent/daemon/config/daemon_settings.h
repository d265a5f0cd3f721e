// ringd's command line and config file.
#ifndef RINGSMITH_AGENT_DAEMON_CONFIG_DAEMON_SETTINGS_H_
#define RINGSMITH_AGENT_DAEMON_CONFIG_DAEMON_SETTINGS_H_

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "agent/daemon/agent_options.h"
#include "agent/daemon/config/address.h"
#include "agent/daemon/rpc/access.h"
#include "agent/daemon/rpc/tls_files.h"
#include "platform/adm/device_settings.h"
#include "platform/store/retention.h"
#include "platform/system/log.h"

namespace ringsmith {

inline constexpr int kExitFailed = 1;
inline constexpr int kExitUsage = 2;

struct DaemonSettings {
  std::string state_dir{};
  std::vector<ListenAddress> listen{};  // Empty: the default socket.
  TlsFiles tls{};                       // Paths; empty without TLS.
  Roles roles{};
  bool insecure = false;
  std::optional<ListenAddress> metrics = ListenAddress{.host = "127.0.0.1", .port = 9747};
  bool public_metrics = false;
  bool metrics_by_default = true;  // Then a port that is taken is only a warning.
  LogLevel log_level = LogLevel::kInfo;
  LogFormat log_format = LogFormat::kText;
  AgentOptions agent{};
  Retention retention{};
  std::vector<DeviceSettings> devices{};
  bool check_only = false;
};

// The settings; or an exit status, once the help, the version or the fault is printed.
std::variant<DaemonSettings, int> ReadSettings(int argc, const char* const* argv);

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_CONFIG_DAEMON_SETTINGS_H_
