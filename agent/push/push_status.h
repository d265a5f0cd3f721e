// The settings of the push, and what it reports.
#ifndef RINGSMITH_AGENT_PUSH_PUSH_STATUS_H_
#define RINGSMITH_AGENT_PUSH_PUSH_STATUS_H_

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "absl/time/time.h"
#include "platform/adm/driver.h"

namespace ringsmith {

struct PushOptions {
  int parallelism = 16;                                   // Devices that are driven at once.
  absl::Duration step_timeout = absl::Seconds(10);        // For each step on a device.
  absl::Duration reconcile_interval = absl::Seconds(30);  // Between two readings of all devices.
  absl::Duration first_retry = absl::Milliseconds(250);   // Doubles with each failure...
  absl::Duration max_retry = absl::Seconds(30);           // ...up to this.
  // How long the others wait for a slow device, so that a node takes all its changes in one write.
  absl::Duration patience = absl::Milliseconds(250);
  // Gets one line for each new device error and each drift. Must not call the Pusher.
  std::function<void(const std::string&)> warn{};
  // Gets the ports of a device with `port-state` after each poll that succeeds, with no lock held.
  // Polls begin when the Pusher is made, and go on while it is paused. Calls may overlap.
  PortListener on_ports{};
};

enum class DeviceState {
  kUpdating,  // It is being read or written.
  kInSync,    // It holds the intended configuration.
  kWaiting,   // Its change needs another device, which has failed.
  kHeld,      // Its change would disturb a degraded ring, or writes are paused.
  kFailed,    // It refused or did not answer, and is retried.
};

struct DeviceStatus {
  std::string node{};
  std::string driver{};  // "file" or "netconf".
  DeviceState state = DeviceState::kUpdating;
  std::uint64_t applied_version = 0;  // The newest design that it was seen to hold; 0 if none.
  std::string last_error{};           // Why it is kFailed or kHeld; otherwise empty.
  std::string last_drift{};           // The latest change that the agent did not make.
  std::uint64_t drift_count = 0;      // How often one was found since the agent started.

  bool operator==(const DeviceStatus&) const = default;
};

// A wait for version V has succeeded once applied_version >= V. It has failed once
// stalled_version >= V, and StallReason() then says why. One of the two always comes.
struct PushStatus {
  std::uint64_t intended_version = 0;  // The newest design submitted.
  // The newest design that all devices were seen to hold; 0 if none since the agent started. A
  // device that has failed since, but has nothing to change, does not hold it back.
  std::uint64_t applied_version = 0;
  // The newest design that was pushed as far as it could be, if none as new is applied; otherwise
  // 0.
  std::uint64_t stalled_version = 0;
  // Devices that may hold rings from an earlier run, and have yet to answer or fail in this one.
  std::size_t unheard_devices = 0;
  std::uint64_t highest_ring_number = 0;  // Of all the ring ids that were read from a device.
  std::size_t committing = 0;             // Transactions that have begun to commit, and not ended.
  std::vector<std::string> failing_nodes{};  // Their last three tries have failed. Sorted.
  std::vector<DeviceStatus> devices{};       // Sorted by node.

  bool operator==(const PushStatus&) const = default;
};

// Names the devices that have failed or are held, each with its reason, one to a line.
std::string StallReason(const PushStatus& status);

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_PUSH_PUSH_STATUS_H_
