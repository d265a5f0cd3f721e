// Notices the two kinds of trouble that nobody may be asking about: lost traffic and a failing
// disk.
#ifndef RINGSMITH_AGENT_DAEMON_WATCHDOG_H_
#define RINGSMITH_AGENT_DAEMON_WATCHDOG_H_

#include <cstdint>
#include <functional>
#include <set>
#include <string>
#include <thread>

#include "absl/synchronization/notification.h"
#include "agent/daemon/agent.h"

namespace ringsmith {

// Logs an error when a link's traffic is lost. While the store fails, it tries a write now and
// then, since no client may send one to an agent that reports itself unhealthy.
class Watchdog {
 public:
  // `on_health` runs on the watchdog's thread, whenever the store begins to fail or to work again.
  Watchdog(Agent& agent, std::function<void(bool healthy)> on_health);
  ~Watchdog();

 private:
  void Watch();
  void CheckTraffic();

  Agent& agent_;
  const std::function<void(bool)> on_health_;
  absl::Notification stop_;

  // The thread's own.
  std::uint64_t announcements_seen_ = 0;
  std::set<std::string> lost_links_;

  std::thread thread_;
};

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_WATCHDOG_H_
