// The agent's view of ADMs, whatever protocol they speak.
#ifndef RINGSMITH_PLATFORM_ADM_DRIVER_H_
#define RINGSMITH_PLATFORM_ADM_DRIVER_H_

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "platform/adm/node_config.h"

namespace ringsmith {

struct Reading {
  NodeConfig config{};
  // The device needs a write even if its rings are right: its file is missing, say.
  bool needs_rewrite = false;
  // What is amiss, where the driver can say more than `config` does.
  std::string remark{};
  // Some ring was worked out from its entry alone, and may read otherwise once it is intended.
  bool guessed = false;
  // Entries that look like rings of ours, but may be the operator's. No write touches them.
  std::vector<RingAssignment> unclaimed{};
};

// One device. One call at a time, from any thread. The device has `timeout` for the login and for
// each request, or DeviceTimes::commit if that is longer and the request changes or validates it.
//
// A write is Prepare, Commit, Confirm, and needs a Read at some time before. Abort may follow a
// successful Prepare or Commit. After an error or an Abort the write may or may not have taken
// effect, and the next call is Read.
class AdmDriver {
 public:
  virtual ~AdmDriver() = default;

  // The rings on the device, in a state that no earlier write, even by a killed agent, will still
  // change. `intended` helps a driver whose device stores only some of the values.
  virtual absl::StatusOr<Reading> Read(const NodeConfig& intended, absl::Duration timeout) = 0;
  // Locks the device and has it validate `config`. Changes nothing that is running.
  virtual absl::Status Prepare(const NodeConfig& config, absl::Duration timeout) = 0;
  // Puts the prepared configuration into effect and checks that it is. A device that is able to
  // undoes it unless Confirm follows, which the rest of the transaction may put off by `delay`.
  virtual absl::Status Commit(absl::Duration timeout, absl::Duration delay) = 0;
  // Makes the commit final, and unlocks.
  virtual absl::Status Confirm(absl::Duration timeout) = 0;
  // Undoes what can be undone, and unlocks.
  virtual absl::Status Abort(absl::Duration timeout) = 0;
  // The node has left the network and holds no rings: drops whatever is kept for it.
  virtual absl::Status Release() = 0;

  // Makes the call under way and all later ones fail at once. May be called during another call.
  virtual void Interrupt() {}
};

struct DeviceTimes {
  absl::Duration wait_to_restore{};  // Until traffic returns to a link that is up again.
  absl::Duration commit{};           // The most that a commit may take; 0 for a file.
};

// One result of trying a device.
struct DeviceFinding {
  std::string topic{};
  bool ok = false;
  std::string text{};  // What works, or what to set.
};

// What the design asks of one device.
struct DeviceDuty {
  NodeConfig config{};
  std::multimap<std::string, std::string> link_ports{};  // By link; "" where it names none.
};

// Leaves out the ports whose state is unknown.
using PortListener =
    std::function<void(const std::string& node, const std::map<std::string, bool>& up_by_port)>;

// What devices tell unasked. Each is called on a thread of the fleet's, with no lock held.
struct FleetListener {
  // A driver's session has ended between two calls, so the device may have restarted.
  std::function<void(const std::string& node)> on_session_lost{};
  PortListener on_ports{};  // After each poll that succeeds. If empty, no port is polled.
  std::function<void(const std::string& node, const std::string& error)> on_poll_error{};
  absl::Duration poll_timeout = absl::Seconds(10);
};

// Hands out the driver of each node. Thread-safe.
class AdmFleet {
 public:
  virtual ~AdmFleet() = default;

  // Does no I/O.
  virtual std::unique_ptr<AdmDriver> Open(const std::string& node) = 0;
  // "file" or "netconf".
  virtual std::string DriverName(const std::string& node) const = 0;
  // The nodes that may hold rings from an earlier run, whether or not the topology still has them.
  virtual std::vector<std::string> KnownNodes() const = 0;
  // Those that the configuration names, sorted.
  virtual std::vector<std::string> NetconfNodes() const { return {}; }
  virtual DeviceTimes Times(const std::string& /*node*/) const { return {}; }
  // Tries the device over a session of its own, and changes nothing.
  virtual std::vector<DeviceFinding> Check(const std::string& /*node*/, const DeviceDuty& /*duty*/,
                                           absl::Duration /*timeout*/) {
    return {};
  }

  // Call it at most once, before the first Open. Calls to the listener end when the fleet and its
  // drivers have been destroyed.
  virtual void Listen(const FleetListener& /*listener*/) {}
};

}  // namespace ringsmith

#endif  // RINGSMITH_PLATFORM_ADM_DRIVER_H_
