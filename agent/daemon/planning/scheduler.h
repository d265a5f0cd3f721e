// Decides when the planning thread does what.
#ifndef RINGSMITH_AGENT_DAEMON_PLANNING_SCHEDULER_H_
#define RINGSMITH_AGENT_DAEMON_PLANNING_SCHEDULER_H_

#include <deque>
#include <functional>
#include <optional>

#include "absl/synchronization/mutex.h"
#include "absl/time/time.h"
#include "agent/daemon/agent_options.h"
#include "platform/system/clock.h"

namespace ringsmith {

// The thread alternates between two kinds of work, so that neither can starve the other: operators'
// commands, in order, and *catching up* with the topology. It catches up at first, after a burst of
// updates, after each command, when it has asked to, and after a growing pause if it failed.
// Thread-safe.
class Scheduler {
 public:
  using Command = std::function<void()>;

  struct Outcome {
    bool ok = true;
    absl::Duration again_after = absl::InfiniteDuration();
  };

  Scheduler(const AgentOptions& options, Clock& clock);

  void NoteUpdate();
  // False, and `command` will not run, once the scheduler has stopped.
  bool Post(Command command);
  void Stop();

  // Does the work on the calling thread. Returns after Stop, once every posted command has run.
  void Run(const std::function<Outcome()>& catch_up);

 private:
  enum class Turn { kCatchUp, kCommand, kStop };

  // For kCommand, sets `command`.
  Turn AwaitTurn(absl::Time wake_at, bool commands_first, Command& command);

  const absl::Duration merge_window_;
  const absl::Duration merge_limit_;
  const absl::Duration first_retry_;
  Clock& clock_;

  absl::Mutex mutex_;
  absl::CondVar changed_;
  // Of the updates that the thread has yet to take.
  std::optional<absl::Time> burst_start_ ABSL_GUARDED_BY(mutex_);
  absl::Time burst_end_ ABSL_GUARDED_BY(mutex_);
  std::deque<Command> commands_ ABSL_GUARDED_BY(mutex_);
  bool stopped_ ABSL_GUARDED_BY(mutex_) = false;
};

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_PLANNING_SCHEDULER_H_
