// Waits for designs to be made, and to reach the devices.
#ifndef RINGSMITH_AGENT_DAEMON_PUSH_WAITER_H_
#define RINGSMITH_AGENT_DAEMON_PUSH_WAITER_H_

#include "absl/status/statusor.h"
#include "agent/daemon/announcer.h"
#include "agent/daemon/device_control.h"
#include "agent/daemon/planning/design_history.h"
#include "agent/daemon/planning/planning_loop.h"
#include "agent/daemon/topology/topology_log.h"
#include "agent/push/pusher.h"
#include "ringsmith/v1/service.pb.h"

namespace ringsmith {

// Thread-safe.
class PushWaiter {
 public:
  // All must outlive it.
  struct Inputs {
    const Announcer& announcer;
    const TopologyLog& topology;
    const DesignHistory& designs;
    const PlanningLoop& loop;
    const DeviceControl& devices;
    const Pusher& pusher;
  };

  explicit PushWaiter(const Inputs& inputs) : in_(inputs) {}

  // As the API describes it.
  absl::StatusOr<Transition> WaitForPush(const v1::WaitForPushRequest& request,
                                         const Cancelled& cancelled) const;
  // Returns the newest design as soon as that is not `seen`.
  absl::StatusOr<DesignPtr> WaitForNext(const DesignPtr& seen, const Cancelled& cancelled) const;

 private:
  struct Versions;

  absl::StatusOr<DesignPtr> AwaitDesign(const Versions& wanted, const Cancelled& cancelled) const;
  absl::StatusOr<std::uint64_t> AwaitDevices(std::uint64_t version,
                                             const Cancelled& cancelled) const;

  const Inputs in_;
};

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_PUSH_WAITER_H_
