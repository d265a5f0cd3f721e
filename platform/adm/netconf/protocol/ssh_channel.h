// The bytes of an SSH connection's `netconf` subsystem.
#ifndef RINGSMITH_PLATFORM_ADM_NETCONF_PROTOCOL_SSH_CHANNEL_H_
#define RINGSMITH_PLATFORM_ADM_NETCONF_PROTOCOL_SSH_CHANNEL_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "absl/time/time.h"
#include "platform/adm/device_settings.h"
#include "platform/adm/netconf/protocol/line.h"
#include "platform/adm/netconf/protocol/ssh_login.h"

namespace ringsmith::netconf {

// Not thread-safe.
class SshChannel {
 public:
  enum class Traffic { kNone, kSome, kEnded };

  // `line` must outlive this. `on_data` gets what the device sends, during any of the calls.
  SshChannel(Line& line, std::function<void(std::string_view)> on_data);
  ~SshChannel();  // Cuts the line.
  SshChannel(const SshChannel&) = delete;
  SshChannel& operator=(const SshChannel&) = delete;

  // These two may wait for ever, so call them inside Line::Within.
  absl::Status Open(const DeviceSettings& device, LoginTrace& trace);
  bool Write(const std::string& bytes);
  // Takes in a little of what has come, or comes within `wait`.
  Traffic Receive(absl::Duration wait);

 private:
  struct Handles;

  Line& line_;
  std::function<void(std::string_view)> on_data_;
  int lent_socket_ = -1;      // A duplicate of the line's, for libssh.
  std::uint64_t cookie_ = 0;  // Tells that socket from a later one with the same descriptor.
  std::unique_ptr<Handles> handles_;
};

}  // namespace ringsmith::netconf

#endif  // RINGSMITH_PLATFORM_ADM_NETCONF_PROTOCOL_SSH_CHANNEL_H_
