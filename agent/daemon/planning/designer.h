// The ways to get from the design in service to the next one. No threads, no I/O.
#ifndef RINGSMITH_AGENT_DAEMON_PLANNING_DESIGNER_H_
#define RINGSMITH_AGENT_DAEMON_PLANNING_DESIGNER_H_

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "agent/daemon/planning/basis.h"
#include "platform/store/records.h"
#include "solver/planner.h"
#include "solver/repair.h"

namespace ringsmith {

// The solver's two entry points, which tests replace.
struct Solver {
  PlanFunction plan = PlanRings;
  std::function<decltype(RepairRings)> repair = RepairRings;
};

struct ReplanChoices {
  bool cold = false;
  std::optional<int> max_replaced_rings{};
  std::string offer{};  // The id of the offer to take as it is, if any.
};

// Makes one design from a basis, for the planning loop and for dry runs alike. A record that it
// returns is verified, and has no version, time or triggers yet. Its header says `guarded` if it
// must not go into service unasked.
class Designer {
 public:
  // Both must outlive it.
  Designer(const Solver& solver, const Basis& basis);

  // The answer to what has changed: a repair, or a search where no ring is left to repair. If that
  // would take protection from a link, the guard `hold` keeps the rings that now break a rule.
  absl::StatusOr<DesignRecord> Follow();
  // Follow, but without the rings that the guard keeps in the design in service.
  absl::StatusOr<DesignRecord> Release();
  absl::StatusOr<DesignRecord> Replan(const ReplanChoices& choices);
  // Fails with FailedPrecondition and the reason if the topology no longer allows those routes.
  absl::StatusOr<DesignRecord> Rollback(const DesignRecord& earlier);
  // Follow, from `design` in place of the one in service, whose proof then says nothing.
  absl::StatusOr<DesignRecord> FollowFrom(Design design);
  // `ring` is an id or a label.
  absl::StatusOr<DesignRecord> Pin(const std::string& ring, bool pinned);

  const WarmStart& warm() const { return warm_; }
  // It has searched the whole network.
  bool searched() const { return searched_; }

 private:
  using RingIds = std::vector<std::string>;

  const Design& deployed() const { return altered_ ? *altered_ : basis_.designs.active->design; }
  bool HasSearchOfActive() const;
  Proof KnownProof() const;
  Proof CarriedProof() const;
  RingIds HeldRings() const;

  absl::StatusOr<DesignRecord> Update(const RingIds& excused);
  absl::StatusOr<DesignRecord> Repair(const PlanOptions& options);
  absl::StatusOr<DesignRecord> Search(const PlanOptions& options);
  absl::StatusOr<DesignRecord> Assemble(const std::vector<RatedRoute>& routes, Proof proof);
  absl::StatusOr<DesignRecord> TakeOffer(const std::string& id);
  DesignRecord Finish(Design design, Proof proof) const;

  const Solver& solver_;
  const Basis& basis_;
  const std::shared_ptr<const Topology> topology_;  // Without the expired links.
  std::optional<Design>
      altered_;  // What counts as deployed, if not the design in service as it is.
  WarmStart warm_;
  bool searched_ = false;
  bool proof_void_ = false;
};

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_PLANNING_DESIGNER_H_
