// Owns the agent's parts and connects them. It has no logic of its own, and knows nothing of gRPC.
//
//   updates -> TopologyLog -> PlanningLoop -> DesignHistory -> DeviceControl -> Pusher -> ADMs
//                                  |  ^
//                                  v  |
//                            BackgroundSearch
#ifndef RINGSMITH_AGENT_DAEMON_AGENT_H_
#define RINGSMITH_AGENT_DAEMON_AGENT_H_

#include <atomic>
#include <functional>
#include <future>
#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "agent/daemon/agent_options.h"
#include "agent/daemon/announcer.h"
#include "agent/daemon/device_control.h"
#include "agent/daemon/guard/start_guard.h"
#include "agent/daemon/planning/planning_loop.h"
#include "agent/daemon/preview/previewer.h"
#include "agent/daemon/push_waiter.h"
#include "agent/daemon/topology/source_registry.h"
#include "agent/daemon/topology/topology_log.h"
#include "agent/push/pusher.h"
#include "platform/adm/device_notes.h"
#include "platform/store/store.h"
#include "platform/system/clock.h"

namespace ringsmith {

// What the agent takes from the world outside, and so what a test can replace.
struct AgentWorld {
  std::unique_ptr<Store> store{};
  std::function<absl::StatusOr<std::unique_ptr<AdmFleet>>(DeviceNotes&)> make_fleet{};
  Clock* clock = &SystemClock();
  Solver solver{};
};

// Thread-safe, as each part is. No query and no update waits for the solver or for a device, except
// that an adoption reads the devices.
class Agent {
 public:
  // Loads the state. Nothing is planned or pushed before Start.
  static absl::StatusOr<std::unique_ptr<Agent>> Open(AgentOptions options, AgentWorld world);
  ~Agent();

  void Start();
  // Cancels all searches and ends all waits with Unavailable. Does not block.
  void Stop() { announcer_.Stop(); }

  std::future<TopologyLog::Answer> Submit(Update update, std::string actor,
                                          const Cancelled& cancelled);

  // The parts that take commands.
  PlanningLoop& planning() { return loop_; }
  DeviceControl& devices() { return devices_; }
  SourceRegistry& sources() { return sources_; }
  std::vector<DeviceFinding> CheckDevice(const std::string& node) {
    return pusher_.CheckDevice(node);
  }
  absl::StatusOr<std::string> Backup() { return store_->Backup(); }
  absl::Status ProbeStorage() { return store_->Probe(); }

  // The parts as queries see them.
  const AgentOptions& options() const { return options_; }
  const Announcer& announcer() const { return announcer_; }
  const TopologyLog& topology() const { return topology_; }
  const DesignHistory& designs() const { return designs_; }
  const PlanningLoop& planning() const { return loop_; }
  const BackgroundSearch& search() const { return search_; }
  const StartGuard& start_guard() const { return start_guard_; }
  const DeviceControl& devices() const { return devices_; }
  const Pusher& pusher() const { return pusher_; }
  const SourceRegistry& sources() const { return sources_; }
  const Previewer& previewer() const { return previewer_; }
  const PushWaiter& waiter() const { return waiter_; }
  absl::Status storage_status() const { return store_->LastWrite(); }
  absl::Time start_time() const { return start_time_; }

 private:
  struct Loaded;

  Agent(AgentOptions options, AgentWorld world, Loaded loaded);

  absl::Status Review(const Submission& submission, const TopologyTable& before,
                      UpdateRecord& record) const;
  void OnTopologyChange();
  void OnDesignChange();
  PushOptions PushOptionsWithHooks();

  // Each part may use those above it. The topology's hooks lead the other way, so the destructor
  // closes it first.
  const AgentOptions options_;
  const Solver solver_;
  const absl::Time start_time_;
  const std::unique_ptr<Store> store_;
  const std::unique_ptr<DeviceNotes> device_notes_;
  std::atomic<bool> started_ = false;
  Announcer announcer_;
  TopologyLog topology_;
  DesignHistory designs_;
  StartGuard start_guard_;
  SourceRegistry sources_;
  Pusher pusher_;
  const std::vector<std::string> netconf_nodes_;
  DeviceControl devices_;
  BackgroundSearch search_;
  PlanningLoop loop_;
  const Previewer previewer_;
  const PushWaiter waiter_;
};

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_AGENT_H_
