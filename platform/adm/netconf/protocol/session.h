// A NETCONF session over SSH.
//
// The protocol is spoken here, and not through libnetconf2, which loads every module that a device
// advertises, lets those modules overrule the hello, and ends a session over a reply that departs
// from its schema in any way.
#ifndef RINGSMITH_PLATFORM_ADM_NETCONF_PROTOCOL_SESSION_H_
#define RINGSMITH_PLATFORM_ADM_NETCONF_PROTOCOL_SESSION_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "platform/adm/device_settings.h"
#include "platform/adm/netconf/protocol/framing.h"
#include "platform/adm/netconf/protocol/line.h"
#include "platform/adm/netconf/protocol/messages.h"
#include "platform/adm/netconf/protocol/ssh_channel.h"
#include "platform/adm/netconf/protocol/xml.h"

namespace ringsmith::netconf {

struct SessionIdentity {
  std::uint32_t id = 0;
  // Who logged in and when, by the device's list of sessions; empty if it keeps none. A device that
  // restarts uses the same ids again.
  std::string login{};

  bool operator==(const SessionIdentity&) const = default;
};

struct Reply {
  XmlDocument document;
  std::optional<Refusal> refusal{};

  pugi::xml_node data() const { return Child(document.root(), "data"); }
};

// A refusal by the device is FailedPrecondition. Any other failure cuts the line, and the session
// is then of no more use. Not thread-safe.
class NetconfSession {
 public:
  // How long the device has for a request: the timeout, or `commit-timeout` if that is longer.
  enum class Pace { kQuick, kCommit };

  // The login and the hello have `timeout` together. `line` must outlive the session.
  static absl::StatusOr<std::unique_ptr<NetconfSession>> Open(Line& line,
                                                              const DeviceSettings& device,
                                                              absl::Duration timeout,
                                                              LoginTrace* trace = nullptr);

  const Capabilities& capabilities() const { return hello_.capabilities; }
  const SessionIdentity& identity() const { return identity_; }
  // There may be thousands, so only the first caller gets them.
  std::vector<AdvertisedModule> TakeModules() { return std::exchange(hello_.modules, {}); }
  void set_timeout(absl::Duration timeout) { timeout_ = timeout; }
  absl::Duration Limit(Pace pace) const;
  bool IsOpen() const { return !line_.IsCut(); }
  void End() { line_.Cut(); }

  // Sends <name>content</name>, which may declare a namespace after the name.
  absl::StatusOr<Reply> Call(const std::string& name, const std::string& content = "",
                             Pace pace = Pace::kQuick);
  // The same, but a refusal is in the reply, and no error.
  absl::StatusOr<Reply> Ask(const std::string& name, const std::string& content, Pace pace);
  // Each takes a subtree filter. The reply has data.
  absl::StatusOr<Reply> Get(const std::string& filter);
  absl::StatusOr<Reply> GetRunning(const std::string& filter);
  // SessionIdentity::login of any session.
  absl::StatusOr<std::string> LoginOf(std::uint32_t id);

  // Takes in what the device sends unasked. Returns once the session has ended, a notification has
  // come or `wait` has passed; and whether one has come since the last call.
  bool Listen(absl::Duration wait);

 private:
  NetconfSession(Line& line, const DeviceSettings& device);

  absl::Status Greet(const DeviceSettings& device, LoginTrace& trace);
  absl::Status LearnIdentity();
  absl::StatusOr<Reply> Fetch(const std::string& name, const std::string& content);
  absl::StatusOr<XmlDocument> AwaitReply();
  absl::StatusOr<XmlDocument> AwaitMessage();

  Line& line_;
  const absl::Duration commit_timeout_;
  absl::Duration timeout_;
  MessageReader reader_;
  SshChannel channel_;
  Framing framing_ = Framing::kEndMarker;
  Hello hello_;
  SessionIdentity identity_;
  std::uint64_t message_id_ = 0;
  bool notified_ = false;
};

// The error of a request that the device has refused.
absl::Status Refused(const std::string& name, const Refusal& refusal);

}  // namespace ringsmith::netconf

#endif  // RINGSMITH_PLATFORM_ADM_NETCONF_PROTOCOL_SESSION_H_
