// Lets calls wait for the state of the agent to change.
#ifndef RINGSMITH_AGENT_DAEMON_ANNOUNCER_H_
#define RINGSMITH_AGENT_DAEMON_ANNOUNCER_H_

#include <cstdint>
#include <functional>
#include <stop_token>

#include "absl/status/status.h"
#include "absl/synchronization/mutex.h"

namespace ringsmith {

// Polled by calls that wait; true once the caller has gone away.
using Cancelled = std::function<bool()>;

// Thread-safe. It holds its lock over no call, so any part may announce under its own.
class Announcer {
 public:
  // Something that a waiter may look at has changed.
  void Announce();
  // Ends all waits, present and future, and fires stop_token().
  void Stop();

  // `done` runs at first and after each announcement. Fails as CheckWanted does.
  absl::Status WaitUntil(const std::function<bool()>& done, const Cancelled& cancelled) const;

  // Unavailable once the agent stops; Cancelled once the caller, if there is one, has gone.
  absl::Status CheckWanted(const Cancelled& cancelled = nullptr) const;
  // Rises with each announcement.
  std::uint64_t count() const;
  std::stop_token stop_token() const { return stop_.get_token(); }

 private:
  std::stop_source stop_;
  mutable absl::Mutex mutex_;
  mutable absl::CondVar announced_;
  std::uint64_t announcements_ ABSL_GUARDED_BY(mutex_) = 1;
};

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_ANNOUNCER_H_
