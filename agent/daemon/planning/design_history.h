// The record of designs: which is in service, which is proposed, and what came before.
#ifndef RINGSMITH_AGENT_DAEMON_PLANNING_DESIGN_HISTORY_H_
#define RINGSMITH_AGENT_DAEMON_PLANNING_DESIGN_HISTORY_H_

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/synchronization/mutex.h"
#include "platform/store/store.h"

namespace ringsmith {

// The designs that matter at one moment. None is null; before the first, each is empty, of version
// 0.
struct Designs {
  DesignPtr active{};  // In service.
  DesignPtr latest{};  // `active`, or a later proposal, which may have been rejected.

  bool pending() const { return !latest->header.accepted && !latest->header.rejected(); }
  // The proposal that awaits approval, or else the design in service.
  const DesignPtr& newest() const { return pending() ? latest : active; }
  // The guard keeps rings in service, and the design without them has yet to be proposed.
  bool proposal_due() const { return latest == active && !active->held_rings.empty(); }
};

// A design, and the one that it follows.
struct Transition {
  DesignPtr from{};  // Null if the history no longer holds it.
  DesignPtr to{};
};

// Any thread may read. Only the planning thread calls the methods that write, and each of those is
// on disk before anyone sees it.
class DesignHistory {
 public:
  // `on_change` runs after each write, with no lock held.
  DesignHistory(Store& store, const StoredState& stored, const RingRules& rules,
                std::function<void()> on_change);

  Designs current() const;
  // NotFound if it never was, or is no longer kept.
  absl::StatusOr<DesignPtr> Find(std::uint64_t version) const;
  // The design that was in service when `record` was made; the empty one if none was. If that has
  // left the history as a minor one, the last before it stands in, which has the same rings.
  absl::StatusOr<DesignPtr> Predecessor(const DesignRecord& record) const;
  // Newest first.
  absl::StatusOr<std::vector<DesignHeader>> List() const { return store_.History(); }

  // Gives `record` its version, its time, and as triggers the updates since the latest design and
  // then `request`, if that has an actor. `once_stored` runs before anyone can see the design.
  absl::StatusOr<DesignPtr> Append(DesignRecord record, const Trigger& request, absl::Time now,
                                   const std::function<void()>& once_stored);
  // Before the next design: so that no more than two versions of a large network are in memory.
  void MakeRoom();
  // These two act on the pending proposal.
  absl::Status Accept(const std::string& actor);
  absl::Status Reject(const std::string& actor);

 private:
  void Publish(const DesignPtr& record);

  Store& store_;
  const std::function<void()> on_change_;

  mutable absl::Mutex mutex_;
  Designs designs_ ABSL_GUARDED_BY(mutex_);
  // The last in service before `active`, so that the diff of a change needs no disk. May be null.
  DesignPtr replaced_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_PLANNING_DESIGN_HISTORY_H_
