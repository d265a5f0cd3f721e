// The push as a state machine, with no threads, clock or I/O of its own.
#ifndef RINGSMITH_AGENT_PUSH_COORDINATOR_H_
#define RINGSMITH_AGENT_PUSH_COORDINATOR_H_

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "absl/time/time.h"
#include "agent/push/device_table.h"
#include "agent/push/dispatcher.h"
#include "agent/push/exposure.h"
#include "agent/push/inquiries.h"
#include "agent/push/intent.h"
#include "agent/push/outages.h"
#include "agent/push/push_status.h"
#include "agent/push/steps.h"
#include "platform/adm/driver.h"

namespace ringsmith::push {

// Whenever no call to a device is under way, or only slow ones are, it asks NextSteps what is safe
// and starts that. A *pass* lasts until nothing is left to start or to wait for. A change is made
// only on readings from the present pass. Not thread-safe.
class Coordinator {
 public:
  // `fleet` must outlive this. `known_nodes` are cleared of rings unless the design has them.
  Coordinator(AdmFleet& fleet, const std::vector<std::string>& known_nodes, PushOptions options);

  // Pusher describes these.
  void Submit(std::shared_ptr<const Intent> intent);
  void SetLinkStates(std::set<std::string> down,
                     const std::map<std::string, absl::Duration>& up_for, absl::Time now);
  void SetPaused(std::string reason);
  void Reconcile();
  void ReadUnheardDevices();
  std::shared_ptr<Inquiry> Inquire(const std::vector<std::string>& nodes);
  // The device may have restarted, so it is read again.
  void NoteLostSession(const std::string& node, absl::Time now);
  void Warn(const std::string& node, const std::string& message) const;

  // A job to Run and hand back to Finish. If there is none, ask again after the next call to any
  // other method, or at WakeTime().
  std::optional<Job> Take(absl::Time now);
  void Finish(const Job& job, absl::Time now);
  absl::Time WakeTime() const;

  // Lists only the devices that have failed or are held.
  const PushStatus& summary() const { return summary_; }
  // Lists all, in no order.
  PushStatus Status() const;
  // Whether Status() has changed since this was last asked.
  bool TakeStatusChange();
  Holdings KnownHoldings() const { return devices_.KnownHoldings(intent_); }
  void InterruptDevices() const { devices_.InterruptAll(); }

 private:
  struct BuildTrouble : Trouble {
    std::string culprit{};
  };

  void Plan(absl::Time now);
  void Adopt();
  void FreezeRemovedLinks(const Intent& newer);
  void TryAgain();
  void EndBackoff();
  bool StartReconcile(absl::Time now);
  bool ContinueSweep(std::size_t most);
  bool StartSteps(absl::Time now);
  void ForgetBuiltRings();
  DeviceView View(const std::string& node, absl::Time now) const;
  void StartUpkeep(absl::Time now);
  void StartChanges(std::vector<Change> changes, absl::Time now);
  absl::Duration ConfirmDelay(const Change& change, int commits) const;
  void StartRead(const std::string& node);
  void StartDueReads();
  void Doubt(DeviceRecord& device);

  void Publish(bool started, absl::Time now);
  std::map<std::string, std::string> Blame(bool quiet, absl::Time now);
  void PublishDevice(DeviceRecord& device, bool quiet, const std::string& blame);
  void WakeAt(absl::Time time, absl::Time now);
  void CountCommits();

  void NoteHeard(const Job& job);
  void OnRead(const Job& job, DeviceRecord& device);
  void OnFailure(const Job& job, const Change* change, DeviceRecord& device, absl::Time now);

  AdmFleet& fleet_;
  const PushOptions options_;
  Dispatcher dispatcher_;
  DeviceTable devices_;
  Inquiries inquiries_;
  Outages outages_;
  std::shared_ptr<const Intent> intent_ = std::make_shared<Intent>();  // Version 0 at first.
  std::shared_ptr<const Intent> next_intent_;  // Submitted, and waiting for its turn.
  std::string paused_;                         // Why, if writes are paused.
  std::set<std::string> unheard_;              // Known nodes that no job has ended on.
  std::set<std::string> due_reads_;            // Nodes to read as soon as they are idle.
  std::vector<std::string> sweep_;  // The nodes that the present reconciling has yet to read.
  std::set<std::string> unbuilt_;   // As in Situation.
  std::map<std::string, BuildTrouble> failed_builds_;  // By ring.
  std::map<std::string, std::string> held_;            // By node.

  std::uint64_t pass_ = 1;
  bool writing_ = false;        // This pass has begun to write `intent_`.
  bool sweep_at_once_ = false;  // Reconcile was called, so no design goes ahead of the sweep.
  absl::Time plan_at_ = absl::InfiniteFuture();
  absl::Time reconcile_at_ = absl::InfinitePast();
  absl::Time first_hold_ends_ = absl::InfiniteFuture();
  absl::Time last_activity_ = absl::InfinitePast();
  PushStatus summary_;
  bool status_changed_ = false;
};

}  // namespace ringsmith::push

#endif  // RINGSMITH_AGENT_PUSH_COORDINATOR_H_
