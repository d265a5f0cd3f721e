#include "agent/daemon/push_waiter.h"

#include "absl/strings/str_cat.h"
#include "solver/base/status_macros.h"

namespace ringsmith {
namespace {

absl::Status CheckReached(const char* what, std::uint64_t wanted, std::uint64_t present) {
  if (wanted <= present) return absl::OkStatus();
  return absl::InvalidArgumentError(
      absl::StrCat("there is no ", what, " version ", wanted, " yet; the newest is ", present));
}

}  // namespace

struct PushWaiter::Versions {
  std::uint64_t topology = 0;
  std::uint64_t design = 0;

  bool MetBy(const DesignPtr& record) const {
    return record->header.topology_version >= topology && record->header.version >= design;
  }
};

absl::StatusOr<Transition> PushWaiter::WaitForPush(const v1::WaitForPushRequest& request,
                                                   const Cancelled& cancelled) const {
  const Designs designs = in_.designs.current();
  Versions wanted{in_.topology.version(), designs.newest()->header.version};
  RINGSMITH_RETURN_IF_ERROR(CheckReached("topology", request.topology_version(), wanted.topology));
  RINGSMITH_RETURN_IF_ERROR(
      CheckReached("design", request.design_version(), designs.latest->header.version));
  if (request.topology_version() > 0 || request.design_version() > 0) {
    wanted = {request.topology_version(), request.design_version()};
  }
  // The first design that is seen to do stays the goal, however many follow it.
  RINGSMITH_ASSIGN_OR_RETURN(const DesignPtr goal, AwaitDesign(wanted, cancelled));
  Transition step{in_.designs.Predecessor(*goal).value_or(nullptr), goal};
  if (!goal->header.accepted) return step;
  RINGSMITH_ASSIGN_OR_RETURN(const std::uint64_t applied,
                             AwaitDevices(goal->header.version, cancelled));
  if (applied > goal->header.version) step.to = in_.designs.Find(applied).value_or(goal);
  return step;
}

absl::StatusOr<DesignPtr> PushWaiter::AwaitDesign(const Versions& wanted,
                                                  const Cancelled& cancelled) const {
  absl::StatusOr<DesignPtr> goal = DesignPtr();
  const auto decided = [&] {
    const Designs designs = in_.designs.current();
    const LoopState loop = in_.loop.state();
    // If the guard holds what the caller waits for, its proposal is the answer.
    const bool held = !designs.active->held_rings.empty() && wanted.design == 0 &&
                      wanted.topology == designs.active->held_since;
    if (wanted.MetBy(designs.active) && !(held && designs.proposal_due())) {
      goal = held ? designs.newest() : designs.active;
    } else if (wanted.MetBy(designs.latest) && designs.pending()) {
      goal = designs.latest;
    } else if (wanted.MetBy(designs.latest) && designs.latest->header.rejected()) {
      goal = absl::FailedPreconditionError(
          absl::StrCat("design ", designs.latest->header.version, " was rejected, so design ",
                       designs.active->header.version,
                       " stays in service; a replan or the next update makes a new proposal"));
    } else if (!loop.last_plan.ok() && loop.last_plan_topology_version >= wanted.topology) {
      goal = absl::FailedPreconditionError(
          absl::StrCat("the update is stored, but planning failed, so the last design stays: ",
                       loop.last_plan.message()));
    }
    return !goal.ok() || *goal != nullptr;
  };
  RINGSMITH_RETURN_IF_ERROR(in_.announcer.WaitUntil(decided, cancelled));
  return goal;
}

// Returns the version that they hold.
absl::StatusOr<std::uint64_t> PushWaiter::AwaitDevices(std::uint64_t version,
                                                       const Cancelled& cancelled) const {
  PushStatus push;
  const auto settled = [&] {
    push = in_.pusher.Summary();
    if (push.applied_version >= version) return true;
    return push.stalled_version >= version && !in_.loop.MayAnswerStall(push.stalled_version);
  };
  RINGSMITH_RETURN_IF_ERROR(in_.announcer.WaitUntil(settled, cancelled));
  if (push.applied_version >= version) return push.applied_version;
  if (const std::string why = in_.devices.WhyPaused(); !why.empty()) {
    return absl::AbortedError(
        absl::StrCat("design ", push.stalled_version, " has not reached every ADM: ", why));
  }
  return absl::AbortedError(absl::StrCat("design ", push.stalled_version,
                                         " has not reached every ADM; the agent keeps trying\n",
                                         StallReason(push)));
}

absl::StatusOr<DesignPtr> PushWaiter::WaitForNext(const DesignPtr& seen,
                                                  const Cancelled& cancelled) const {
  RINGSMITH_RETURN_IF_ERROR(
      in_.announcer.WaitUntil([&] { return in_.designs.current().newest() != seen; }, cancelled));
  return in_.designs.current().newest();
}

}  // namespace ringsmith
