// Notices when a session ends while nobody uses it.
#ifndef RINGSMITH_PLATFORM_ADM_NETCONF_SESSION_WATCH_H_
#define RINGSMITH_PLATFORM_ADM_NETCONF_SESSION_WATCH_H_

#include <functional>
#include <memory>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include "absl/base/thread_annotations.h"
#include "absl/synchronization/mutex.h"
#include "absl/synchronization/notification.h"
#include "platform/adm/netconf/protocol/line.h"
#include "platform/adm/netconf/protocol/session.h"

namespace ringsmith::netconf {

// A driver's way to its device.
struct Connection {
  std::string node;
  Line line;
  absl::Mutex mutex;                        // Whoever uses the session holds it.
  std::unique_ptr<NetconfSession> session;  // May be null.
};

// One thread looks at all idle sessions a few times a second, which also answers the keep-alives
// of SSH servers. Thread-safe.
class SessionWatch {
 public:
  // `on_lost` runs on that thread, with no lock held.
  explicit SessionWatch(std::function<void(const std::string& node)> on_lost);
  ~SessionWatch();

  // It is watched for as long as it exists.
  void Add(const std::shared_ptr<Connection>& connection);

 private:
  void Run();

  const std::function<void(const std::string&)> on_lost_;
  absl::Mutex mutex_;
  std::vector<std::weak_ptr<Connection>> connections_ ABSL_GUARDED_BY(mutex_);
  absl::Notification stop_;
  std::thread thread_;
};

}  // namespace ringsmith::netconf

#endif  // RINGSMITH_PLATFORM_ADM_NETCONF_SESSION_WATCH_H_
