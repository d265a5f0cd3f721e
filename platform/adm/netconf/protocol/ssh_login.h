// Logs in to a device whose host key is known.
#ifndef RINGSMITH_PLATFORM_ADM_NETCONF_PROTOCOL_SSH_LOGIN_H_
#define RINGSMITH_PLATFORM_ADM_NETCONF_PROTOCOL_SSH_LOGIN_H_

#include <string>

#include "absl/status/status.h"
#include "platform/adm/device_settings.h"

struct ssh_session_struct;

namespace ringsmith::netconf {

// How far a login came. The fields are set in this order.
struct LoginTrace {
  std::string fingerprint{};
  std::string known_hosts_line{};  // The one that admits the device; empty if its key is revoked.
  bool host_key_accepted = false;
  std::string credential{};  // What let us in, as a phrase.
};

// Runs SSH on the connected `socket`. Offers a key or password only after the host's key has been
// checked. Reads no SSH configuration, agent or key but those in `device`, and keeps no secret
// once it returns.
absl::Status SshLogin(ssh_session_struct* ssh, int socket, const DeviceSettings& device,
                      LoginTrace& trace);

}  // namespace ringsmith::netconf

#endif  // RINGSMITH_PLATFORM_ADM_NETCONF_PROTOCOL_SSH_LOGIN_H_
