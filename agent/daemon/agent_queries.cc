#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/time/clock.h"
#include "agent/daemon/agent.h"
#include "solver/base/status_macros.h"

namespace ringsmith {
namespace {

constexpr auto kCancellationPoll = std::chrono::milliseconds(250);

absl::StatusOr<PlanOptions> PreviewOptions(const v1::PreviewRequest& request, PlanOptions options) {
  if (request.has_time_limit_seconds()) {
    if (!(request.time_limit_seconds() > 0)) {
      return absl::InvalidArgumentError("time_limit_seconds must be above 0");
    }
    options.time_limit_seconds = std::min(options.time_limit_seconds, request.time_limit_seconds());
  }
  if (request.has_change_cost_percent()) {
    if (!std::isfinite(request.change_cost_percent()) || request.change_cost_percent() < 0) {
      return absl::InvalidArgumentError("change_cost_percent must be finite, and 0 or more");
    }
    options.change_cost_percent = request.change_cost_percent();
  }
  return options;
}

absl::Status CheckReached(const char* what, std::uint64_t wanted, std::uint64_t present) {
  if (wanted <= present) return absl::OkStatus();
  return absl::InvalidArgumentError(
      absl::StrCat("there is no ", what, " version ", wanted, " yet; the newest is ", present));
}

}  // namespace

LoopState Agent::state() const {
  const std::lock_guard lock(mutex_);
  return state_;
}

WarmStart Agent::warm_start() const {
  const std::lock_guard lock(mutex_);
  return warm_;
}

Basis Agent::BasisFor(std::shared_ptr<const NetworkView> network) const {
  LoopState loop = state();
  auto retired = RetiredLinks(network->down, options_.remove_down_after, absl::Now());
  const std::uint64_t next_ring_number =
      std::max(loop.newest->design.next_ring_number, pusher_->Status().highest_ring_number + 1);
  return {.network = std::move(network),
          .retired_links = std::move(retired),
          .rules = options_.plan.rules,
          .active = std::move(loop.active),
          .newest = std::move(loop.newest),
          .next_ring_number = next_ring_number};
}

absl::StatusOr<DesignPtr> Agent::FindDesign(std::uint64_t version) const {
  if (version == 0) return std::make_shared<const DesignRecord>();
  const LoopState loop = state();
  if (version == loop.newest->header.version) return loop.newest;
  if (version == loop.active->header.version) return loop.active;
  RINGSMITH_ASSIGN_OR_RETURN(DesignRecord record, store_->GetDesign(version));
  return std::make_shared<const DesignRecord>(std::move(record));
}

absl::Status Agent::CheckRunning() const {
  if (!stop_.stop_requested()) return absl::OkStatus();
  return absl::UnavailableError("the agent is stopping");
}

absl::Status Agent::CheckWanted(const Cancelled& cancelled) const {
  RINGSMITH_RETURN_IF_ERROR(CheckRunning());
  return cancelled() ? absl::CancelledError("the caller has gone away") : absl::OkStatus();
}

absl::Status Agent::CheckApprovable(std::uint64_t version) const {
  const Basis basis = BasisFor(ledger_->Current());
  const DesignHeader& newest = basis.newest->header;
  if (version == 0 || version > newest.version) {
    return absl::NotFoundError(
        absl::StrCat("there is no design ", version, "; the newest is ", newest.version));
  }
  if (version < newest.version) {
    return absl::FailedPreconditionError(
        absl::StrCat("design ", version, " is outdated: design ", newest.version,
                     " has followed it, for topology version ", newest.topology_version,
                     "; review that one instead"));
  }
  if (newest.accepted || !IsOutdated(basis)) return absl::OkStatus();
  return absl::FailedPreconditionError(
      absl::StrCat("design ", version, " is outdated: the topology (version ",
                   newest.topology_version, " then, ", basis.network->version,
                   " now) or the settings have changed; ", "review the next design instead"));
}

absl::StatusOr<Transition> Agent::Preview(const v1::PreviewRequest& request,
                                          const Cancelled& cancelled) {
  RINGSMITH_RETURN_IF_ERROR(CheckWanted(cancelled));  // It may have waited long for its turn.
  RINGSMITH_ASSIGN_OR_RETURN(PlanOptions options, PreviewOptions(request, options_.plan));
  std::stop_source stop;
  const std::stop_callback stop_with_agent(stop_.get_token(), [&] { stop.request_stop(); });
  options.stop = stop.get_token();
  options.on_progress = [&](const PlanProgress&) {
    if (cancelled()) stop.request_stop();
  };

  std::shared_ptr<const NetworkView> network = ledger_->Current();
  if (request.has_apply_changes() || request.has_replace_topology()) {
    const Update update = request.has_apply_changes() ? Update(request.apply_changes())
                                                      : Update(request.replace_topology());
    RINGSMITH_ASSIGN_OR_RETURN(NetworkView changed, ledger_->Try(update));
    network = std::make_shared<NetworkView>(std::move(changed));
  }
  const Basis basis = BasisFor(std::move(network));
  RINGSMITH_ASSIGN_OR_RETURN(DesignRecord record, PreviewRecord(request, options, basis));
  RINGSMITH_RETURN_IF_ERROR(CheckRunning());
  return Transition{basis.active, std::make_shared<DesignRecord>(std::move(record))};
}

absl::StatusOr<DesignRecord> Agent::PreviewRecord(const v1::PreviewRequest& request,
                                                  const PlanOptions& options,
                                                  const Basis& basis) const {
  switch (request.request_case()) {
    case v1::PreviewRequest::kApplyChanges:
    case v1::PreviewRequest::kReplaceTopology:
      if (std::optional<DesignRecord> kept = KeepRoutes(basis)) return *std::move(kept);
      [[fallthrough]];
    case v1::PreviewRequest::kReplan: {
      WarmStart warm = request.replan().cold() ? WarmStart() : warm_start();
      return SearchRoutes(basis, plan_, options, warm);
    }
    case v1::PreviewRequest::kRollbackDesign: {
      RINGSMITH_ASSIGN_OR_RETURN(const DesignRecord earlier,
                                 store_->GetDesign(request.rollback_design().version()));
      return RestoreRoutes(basis, earlier);
    }
    case v1::PreviewRequest::kApproveDesign: {
      const std::uint64_t version = request.approve_design().version();
      RINGSMITH_RETURN_IF_ERROR(CheckApprovable(version));
      RINGSMITH_ASSIGN_OR_RETURN(DesignRecord record, store_->GetDesign(version));
      record.header.accepted = true;
      return record;
    }
    default:
      break;
  }
  return absl::InvalidArgumentError("the preview names no request; set one");
}

absl::StatusOr<Transition> Agent::WaitForPush(const v1::WaitForPushRequest& request,
                                              const Cancelled& cancelled) {
  std::uint64_t design_version = state().newest->header.version;
  std::uint64_t topology_version = ledger_->version();
  RINGSMITH_RETURN_IF_ERROR(CheckReached("topology", request.topology_version(), topology_version));
  RINGSMITH_RETURN_IF_ERROR(CheckReached("design", request.design_version(), design_version));
  if (request.topology_version() > 0 || request.design_version() > 0) {
    topology_version = request.topology_version();
    design_version = request.design_version();
  }
  const auto new_enough = [&](const DesignPtr& design) {
    return design->header.topology_version >= topology_version &&
           design->header.version >= design_version;
  };

  // The first design that is seen to do stays the goal, however many follow it.
  DesignPtr goal;
  absl::Status failure;
  const auto planned = [&] {
    const LoopState loop = state();
    if (new_enough(loop.newest)) {
      goal = new_enough(loop.active) ? loop.active : loop.newest;
    } else if (!loop.last_plan.ok() && loop.last_plan_topology_version >= topology_version) {
      failure = absl::FailedPreconditionError(
          absl::StrCat("the update is stored, but planning failed, so the last design stays: ",
                       loop.last_plan.message()));
    }
    return goal != nullptr || !failure.ok();
  };
  RINGSMITH_RETURN_IF_ERROR(WaitUntil(planned, cancelled));
  RINGSMITH_RETURN_IF_ERROR(failure);

  std::uint64_t applied = 0;
  const auto pushed = [&] {
    const PushStatus push = pusher_->Status();
    applied = push.applied_version;
    if (applied < goal->header.version && push.stalled_version >= goal->header.version) {
      failure = absl::AbortedError(
          absl::StrCat("design ", push.stalled_version,
                       " has not reached every ADM; the agent keeps trying\n", StallReason(push)));
    }
    return applied >= goal->header.version || !failure.ok();
  };
  if (goal->header.accepted) RINGSMITH_RETURN_IF_ERROR(WaitUntil(pushed, cancelled));
  RINGSMITH_RETURN_IF_ERROR(failure);
  return Transition{FindDesign(goal->header.previous_version).value_or(nullptr),
                    applied > goal->header.version ? FindDesign(applied).value_or(goal) : goal};
}

absl::StatusOr<DesignPtr> Agent::WaitForNext(const DesignPtr& seen, const Cancelled& cancelled) {
  RINGSMITH_RETURN_IF_ERROR(WaitUntil([&] { return state().newest != seen; }, cancelled));
  return state().newest;
}

// `done` runs with no lock held, at first and after each announcement.
absl::Status Agent::WaitUntil(const std::function<bool()>& done, const Cancelled& cancelled) {
  std::optional<std::uint64_t> seen;
  while (true) {
    std::unique_lock lock(mutex_);
    const bool news =
        announced_.wait_for(lock, kCancellationPoll, [&] { return seen != announcements_; });
    seen = announcements_;
    lock.unlock();
    if (news && done()) return absl::OkStatus();
    RINGSMITH_RETURN_IF_ERROR(CheckWanted(cancelled));
  }
}

void Agent::Announce() {
  const std::lock_guard lock(mutex_);
  ++announcements_;
  announced_.notify_all();
}

}  // namespace ringsmith
