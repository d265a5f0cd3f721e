// Keeps reading the state of one device's ports.
#ifndef RINGSMITH_PLATFORM_ADM_NETCONF_PORT_WATCH_H_
#define RINGSMITH_PLATFORM_ADM_NETCONF_PORT_WATCH_H_

#include <memory>
#include <string>
#include <thread>

#include "absl/status/status.h"
#include "absl/synchronization/notification.h"
#include "absl/time/time.h"
#include "platform/adm/device_settings.h"
#include "platform/adm/driver.h"
#include "platform/adm/netconf/protocol/session.h"

namespace ringsmith::netconf {

// Polls every `port-poll` seconds, and on any notification: what one says differs by maker, so it
// only means "read again". It has a thread and a session of its own, so that no commit delays the
// news of a cut, and a second session if the device takes no requests on one that has subscribed.
class PortWatch {
 public:
  PortWatch(DeviceSettings device, FleetListener listener);
  ~PortWatch();

 private:
  void Run();
  // Returns when the session has ended.
  absl::Status Follow();
  absl::Status Poll(NetconfSession& session);
  void Report(const absl::Status& status);
  // Returns false if the watch is to stop.
  bool Rest(absl::Duration time) { return !stop_.WaitForNotificationWithTimeout(time); }

  DeviceSettings device_;
  const FleetListener listener_;
  Line line_;
  Line second_line_;
  std::string reported_;  // The error since the last good poll.
  absl::Duration backoff_;
  absl::Notification stop_;
  std::thread thread_;
};

}  // namespace ringsmith::netconf

#endif  // RINGSMITH_PLATFORM_ADM_NETCONF_PORT_WATCH_H_
