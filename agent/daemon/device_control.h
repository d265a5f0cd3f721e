// Tells the pusher what is in service, which links are down, and whether it may write.
#ifndef RINGSMITH_AGENT_DAEMON_DEVICE_CONTROL_H_
#define RINGSMITH_AGENT_DAEMON_DEVICE_CONTROL_H_

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/synchronization/mutex.h"
#include "agent/daemon/announcer.h"
#include "agent/daemon/guard/start_guard.h"
#include "agent/daemon/planning/design_history.h"
#include "agent/daemon/topology/topology_log.h"
#include "agent/push/pusher.h"
#include "platform/store/store.h"
#include "platform/system/clock.h"

namespace ringsmith {

// Thread-safe.
class DeviceControl {
 public:
  // What it reads from. All must outlive it.
  struct Inputs {
    const TopologyLog& topology;
    const DesignHistory& designs;
    const StartGuard& start_guard;
    const Announcer& announcer;
    const Clock& clock;
  };

  DeviceControl(const Inputs& inputs, Store& store, Pusher& pusher);
  // Reads the stored pause.
  absl::Status Load();

  // Before this, the pusher is told nothing.
  void Start();
  // Passes on whatever has changed since the last call.
  void Sync();

  // As the API's PauseDevices and ResumeDevices.
  absl::StatusOr<Pause> PauseWrites(const std::string& actor, const Cancelled& cancelled);
  absl::StatusOr<bool> ResumeWrites(const std::string& actor);
  std::optional<Pause> pause() const;
  // Empty unless a pause or the guard holds all writes.
  std::string WhyPaused() const;

 private:
  void SyncLocked() ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void TellLinkStates() ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);

  const Inputs in_;
  Store& store_;
  Pusher& pusher_;

  absl::Mutex mutex_ ABSL_ACQUIRED_BEFORE(pause_mutex_);
  bool started_ ABSL_GUARDED_BY(mutex_) = false;
  // What the pusher was last told.
  DesignPtr told_design_ ABSL_GUARDED_BY(mutex_);
  std::shared_ptr<const LinkStates> told_states_ ABSL_GUARDED_BY(mutex_);
  std::string told_pause_ ABSL_GUARDED_BY(mutex_);

  mutable absl::Mutex pause_mutex_;  // So that a query waits for neither the disk nor the pusher.
  std::optional<Pause> pause_ ABSL_GUARDED_BY(pause_mutex_);
};

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_DEVICE_CONTROL_H_
