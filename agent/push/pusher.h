// Brings the ADMs to the newest design, make before break, and keeps them there.
#ifndef RINGSMITH_AGENT_PUSH_PUSHER_H_
#define RINGSMITH_AGENT_PUSH_PUSHER_H_

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "agent/push/exposure.h"
#include "agent/push/push_status.h"
#include "platform/adm/driver.h"
#include "solver/design.h"
#include "solver/topology.h"

namespace ringsmith {

// Works on its own threads. All methods are thread-safe, and only ReadDevices and CheckDevice wait
// for a device.
class Pusher {
 public:
  // Writes to no device before the first Submit. `on_change` runs on one of the pusher's threads,
  // with no lock held, after Status() has changed. Its calls may overlap.
  Pusher(std::unique_ptr<AdmFleet> fleet, PushOptions options, std::function<void()> on_change);
  // Breaks off the device calls under way and returns promptly. The next start finishes the push.
  ~Pusher();

  Pusher(const Pusher&) = delete;
  Pusher& operator=(const Pusher&) = delete;

  // Makes `design`, which was verified against `topology`, the intent. Versions start at 1; one
  // that is older than the intent is ignored. Devices whose configuration stays are not written.
  void Submit(std::uint64_t version, std::shared_ptr<const Topology> topology,
              std::shared_ptr<const Design> design);
  // Submit, for the design that was stored when the agent started: a device that differs from it is
  // reported as having drifted.
  void Resume(std::uint64_t version, std::shared_ptr<const Topology> topology,
              std::shared_ptr<const Design> design);

  // Names all the links that are down now, which may be newer than any design. Once this returns,
  // no transaction that would disturb a ring through one of them begins to commit. `up_for` names
  // all that came up within the last hour, and how long ago: their rings stay frozen for their
  // devices' wait-to-restore. Call it before submitting the design that follows from it.
  void SetLinkStates(std::set<std::string> down, std::map<std::string, absl::Duration> up_for);

  // Holds all writes for `reason`, which the devices with a change to make then show; an empty one
  // resumes. Once this returns no transaction begins to commit, but one that has begun runs to its
  // end: see PushStatus::committing. Reading goes on.
  void SetPaused(std::string reason);

  // Reads all devices now rather than at the next interval, and retries those that failed.
  void Reconcile();

  // Reads the devices that Status() counts as unheard, even before the first Submit.
  void ReadUnheardDevices();

  // What those devices hold, by readings that begin after this call, even before the first Submit.
  // It includes entries that look like rings but may be the operator's. Fails with
  // FailedPrecondition, naming the devices that could not be read, or with Cancelled.
  absl::StatusOr<NetworkConfig> ReadDevices(const std::vector<std::string>& nodes,
                                            const std::function<bool()>& cancelled);
  // Tries a device without changing it. The node need not be in any design.
  std::vector<DeviceFinding> CheckDevice(const std::string& node);

  PushStatus Status() const;
  // The same with only the devices that have failed or are held. It never waits for planning.
  PushStatus Summary() const;
  // By what the devices are known to hold. `now` may be newer than any design. Takes time in
  // proportion to the network, on the caller's thread.
  push::Exposure FindExposure(const Topology& now, const Design& in_service,
                              Objective objective = Objective::kMax) const;

  // "file" or "netconf".
  std::string DriverName(const std::string& node) const;
  // Those that the configuration names, sorted.
  std::vector<std::string> NetconfNodes() const;

 private:
  class Workers;
  std::unique_ptr<Workers> workers_;
};

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_PUSH_PUSHER_H_
