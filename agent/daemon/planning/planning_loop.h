// Makes the designs, one at a time, on a thread of its own.
#ifndef RINGSMITH_AGENT_DAEMON_PLANNING_PLANNING_LOOP_H_
#define RINGSMITH_AGENT_DAEMON_PLANNING_PLANNING_LOOP_H_

#include <cstdint>
#include <functional>
#include <string>
#include <thread>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/synchronization/mutex.h"
#include "agent/daemon/agent_options.h"
#include "agent/daemon/announcer.h"
#include "agent/daemon/guard/start_guard.h"
#include "agent/daemon/planning/background_search.h"
#include "agent/daemon/planning/design_history.h"
#include "agent/daemon/planning/designer.h"
#include "agent/daemon/planning/scheduler.h"
#include "agent/daemon/topology/topology_log.h"
#include "agent/push/pusher.h"
#include "platform/system/clock.h"
#include "platform/system/metrics.h"

namespace ringsmith {

struct LoopState {
  bool making = false;  // A design is being made.
  absl::Status last_plan{};
  std::uint64_t last_plan_topology_version = 0;
  std::uint64_t failures = 0;
  std::uint64_t links_stripped = 0;  // Of protection, by designs that went into service unasked.
  DurationHistogram replan_seconds{};
};

// Reads the topology, and writes to the history. Thread-safe.
class PlanningLoop {
 public:
  // All must outlive the loop.
  struct Parts {
    const AgentOptions& options;
    const Solver& solver;
    Clock& clock;
    Announcer& announcer;
    const TopologyLog& topology;
    DesignHistory& designs;
    BackgroundSearch& search;
    StartGuard& start_guard;
    Pusher& pusher;  // Only to learn of the devices.
  };

  // `save_columns` stores the pool. `on_confirmed` runs after an approval has ended a hold on
  // writes.
  struct Hooks {
    std::function<absl::Status(const std::vector<Route>&)> save_columns;
    std::function<void()> on_confirmed;
  };

  PlanningLoop(const Parts& parts, Hooks hooks, std::vector<Route> columns);
  // The announcer must have stopped, or this waits for the search under way.
  ~PlanningLoop();

  void Start();
  void NoteUpdate();

  // Each returns once its design is stored. Reject returns the design in service.
  absl::StatusOr<DesignPtr> Replan(const ReplanChoices& choices, const std::string& actor);
  absl::StatusOr<DesignPtr> Rollback(std::uint64_t version, const std::string& actor);
  absl::StatusOr<DesignPtr> Pin(const std::string& ring, bool pinned, const std::string& actor);
  absl::StatusOr<DesignPtr> Approve(std::uint64_t version, const std::string& actor);
  absl::StatusOr<DesignPtr> Reject(std::uint64_t version, const std::string& actor);

  // What a design for `snapshot` would start from now.
  Basis BasisFor(TopologySnapshot snapshot) const;
  LoopState state() const;
  // True if the loop may yet answer that stall of the push with another design.
  bool MayAnswerStall(std::uint64_t stalled_version) const;

 private:
  using Maker = std::function<absl::StatusOr<DesignRecord>(Designer&)>;

  absl::StatusOr<DesignPtr> InTurn(const std::function<absl::StatusOr<DesignPtr>()>& command);

  // These run on the loop's thread.
  Scheduler::Outcome CatchUp();
  bool NeedsDesign() const;
  absl::StatusOr<DesignPtr> Make(const Maker& make, const Trigger& request,
                                 bool may_propose = true);
  bool ReusesRingId(const Basis& basis, const Design& design);
  bool HasOvertakenCandidate(const DesignRecord& active) const;
  void ReviewStall();
  void AwaitUnheardDevices();
  void StartSearch();
  void SaveColumns(bool now);
  void SetMaking(bool making);
  void NoteFailure(const absl::Status& status, std::uint64_t topology_version);

  const Parts parts_;
  const Hooks hooks_;
  Scheduler scheduler_;

  // The thread's own.
  bool start_proposed_ = false;  // What the start guard holds has had its proposal.
  bool devices_awaited_ = false;
  bool warm_is_news_ = true;  // To the background search.
  bool columns_unsaved_ = false;
  bool columns_worth_saving_ = false;  // A search has changed them, not just a repair.
  absl::Time columns_saved_at_ = absl::InfinitePast();

  mutable absl::Mutex mutex_;
  LoopState state_ ABSL_GUARDED_BY(mutex_);
  WarmStart warm_ ABSL_GUARDED_BY(mutex_);
  // Rings from this number on may not have reached the devices. 0 until some design has.
  std::uint64_t first_unapplied_ring_ ABSL_GUARDED_BY(mutex_) = 0;
  std::uint64_t stall_reviewed_ ABSL_GUARDED_BY(mutex_) = 0;     // The last design whose stall was.
  std::uint64_t stalls_void_below_ ABSL_GUARDED_BY(mutex_) = 0;  // That design has answered them.

  std::thread thread_;
};

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_PLANNING_PLANNING_LOOP_H_
