// Checks a device's SSH host key.
#ifndef RINGSMITH_PLATFORM_ADM_NETCONF_PROTOCOL_HOST_KEY_H_
#define RINGSMITH_PLATFORM_ADM_NETCONF_PROTOCOL_HOST_KEY_H_

#include "absl/status/status.h"
#include "platform/adm/device_settings.h"
#include "platform/adm/netconf/protocol/ssh_login.h"

namespace ringsmith::netconf {

// Accepts a key that `known-hosts` lists for the device, unless a line there marks it as @revoked,
// for whichever host. Fills in what `trace` has on the host key.
absl::Status CheckHostKey(ssh_session_struct* ssh, const DeviceSettings& device, LoginTrace& trace);

}  // namespace ringsmith::netconf

#endif  // RINGSMITH_PLATFORM_ADM_NETCONF_PROTOCOL_HOST_KEY_H_
