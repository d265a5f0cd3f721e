#include "agent/daemon/planning/planning_loop.h"

#include <future>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"
#include "agent/daemon/planning/approval.h"
#include "agent/daemon/planning/withdrawal.h"
#include "platform/system/log.h"
#include "platform/system/posix.h"
#include "solver/base/status_macros.h"

namespace ringsmith {
namespace {

// While updates keep coming, the columns are saved no more often than this.
constexpr absl::Duration kColumnSaveInterval = absl::Seconds(5);
// The first new ring waits for the devices to be read, until none has answered for this long.
constexpr absl::Duration kFirstReadingPatience = absl::Seconds(3);

// How often the loop looks whether the push of a design with an overtaken ring has stalled.
constexpr absl::Duration kStallPollInterval = absl::Milliseconds(100);

std::string SummaryOf(const ReplanChoices& choices) {
  if (!choices.offer.empty()) return "replan --offer " + choices.offer;
  std::string summary = choices.cold ? "replan --cold" : "replan";
  if (choices.max_replaced_rings)
    absl::StrAppend(&summary, " --max-replaced-rings ", *choices.max_replaced_rings);
  return summary;
}

}  // namespace

PlanningLoop::PlanningLoop(const Parts& parts, Hooks hooks, std::vector<Route> columns)
    : parts_(parts),
      hooks_(std::move(hooks)),
      scheduler_(parts.options, parts.clock),
      warm_(std::move(columns)) {}

PlanningLoop::~PlanningLoop() {
  scheduler_.Stop();
  if (thread_.joinable()) thread_.join();
}

void PlanningLoop::Start() {
  thread_ = std::thread([this] {
    scheduler_.Run([this] { return CatchUp(); });
    SaveColumns(/*now=*/true);
  });
}

void PlanningLoop::NoteUpdate() {
  parts_.search.GiveWay();
  scheduler_.NoteUpdate();
}

absl::StatusOr<DesignPtr> PlanningLoop::Replan(const ReplanChoices& choices,
                                               const std::string& actor) {
  return InTurn([&]() -> absl::StatusOr<DesignPtr> {
    const bool nothing_loaded = parts_.topology.version() == 0;
    if (nothing_loaded && choices.offer.empty()) return parts_.designs.current().newest();
    parts_.pusher.Reconcile();
    if (choices.offer.empty()) parts_.search.GiveWay();
    absl::StatusOr<DesignPtr> design =
        Make([&](Designer& designer) { return designer.Replan(choices); },
             {actor, SummaryOf(choices), parts_.clock.Now()});
    SaveColumns(/*now=*/true);
    return design;
  });
}

absl::StatusOr<DesignPtr> PlanningLoop::Rollback(std::uint64_t version, const std::string& actor) {
  RINGSMITH_ASSIGN_OR_RETURN(const DesignPtr earlier, parts_.designs.Find(version));
  return InTurn([&] {
    return Make([&](Designer& designer) { return designer.Rollback(*earlier); },
                {actor, absl::StrCat("rollback to ", version), parts_.clock.Now()});
  });
}

absl::StatusOr<DesignPtr> PlanningLoop::Pin(const std::string& ring, bool pinned,
                                            const std::string& actor) {
  return InTurn([&] {
    return Make(
        [&](Designer& designer) { return designer.Pin(ring, pinned); },
        {actor, absl::StrCat(pinned ? "ring pin " : "ring unpin ", ring), parts_.clock.Now()},
        /*may_propose=*/false);
  });
}

absl::StatusOr<DesignPtr> PlanningLoop::Approve(std::uint64_t version, const std::string& actor) {
  const auto check = [&] { return CheckApprovable(BasisFor(parts_.topology.Current()), version); };
  RINGSMITH_RETURN_IF_ERROR(check());  // Refuses without waiting for a search.
  return InTurn([&]() -> absl::StatusOr<DesignPtr> {
    RINGSMITH_RETURN_IF_ERROR(check());
    if (parts_.designs.current().pending()) RINGSMITH_RETURN_IF_ERROR(parts_.designs.Accept(actor));
    RINGSMITH_RETURN_IF_ERROR(parts_.start_guard.Confirm());
    hooks_.on_confirmed();
    return parts_.designs.current().active;
  });
}

absl::StatusOr<DesignPtr> PlanningLoop::Reject(std::uint64_t version, const std::string& actor) {
  return InTurn([&]() -> absl::StatusOr<DesignPtr> {
    const Designs designs = parts_.designs.current();
    RINGSMITH_RETURN_IF_ERROR(CheckRejectable(designs, version));
    if (designs.pending()) RINGSMITH_RETURN_IF_ERROR(parts_.designs.Reject(actor));
    return designs.active;
  });
}

Basis PlanningLoop::BasisFor(TopologySnapshot snapshot) const {
  PushStatus push = parts_.pusher.Summary();
  Basis basis{.expired_links = ExpiredLinks(*snapshot.states, parts_.options.remove_down_after,
                                            parts_.clock.Now()),
              .designs = parts_.designs.current(),
              .options = parts_.options.plan,
              .guard = parts_.options.guard,
              .highest_ring_number = push.highest_ring_number,
              .search = parts_.search.findings()};
  basis.snapshot = std::move(snapshot);
  basis.options.avoided_nodes = std::move(push.failing_nodes);
  basis.options.stop = parts_.announcer.stop_token();
  const absl::MutexLock lock(&mutex_);
  basis.warm = warm_;
  return basis;
}

LoopState PlanningLoop::state() const {
  const absl::MutexLock lock(&mutex_);
  return state_;
}

absl::StatusOr<DesignPtr> PlanningLoop::InTurn(
    const std::function<absl::StatusOr<DesignPtr>()>& command) {
  // Shared, since the loop's thread may still be inside it when the caller has its answer.
  const auto task = std::make_shared<std::packaged_task<absl::StatusOr<DesignPtr>()>>(command);
  std::future<absl::StatusOr<DesignPtr>> answer = task->get_future();
  if (!scheduler_.Post([task] { (*task)(); }))
    return absl::UnavailableError("the agent is stopping");
  return answer.get();
}

Scheduler::Outcome PlanningLoop::CatchUp() {
  const absl::Time began = parts_.clock.Now();
  absl::Status status;
  const std::uint64_t topology_version = parts_.topology.version();
  if (parts_.designs.current().latest->header.topology_version != topology_version)
    parts_.designs.MakeRoom();
  if (NeedsDesign()) status = Make(&Designer::Follow, {}).status();
  if (status.ok()) ReviewStall();
  if (status.ok() && parts_.designs.current().proposal_due())
    status = Make(&Designer::Release, {}).status();
  start_proposed_ = start_proposed_ || status.ok();
  if (!status.ok()) NoteFailure(status, topology_version);
  StartSearch();
  SaveColumns(/*now=*/false);
  const absl::Time expiry =
      NextExpiry(*parts_.topology.link_states(), parts_.options.remove_down_after, began);
  const absl::Duration sleep = expiry - parts_.clock.Now();
  const bool polls = HasOvertakenCandidate(*parts_.designs.current().active);
  return {status.ok(), polls ? std::min(sleep, kStallPollInterval) : sleep};
}

bool PlanningLoop::MayAnswerStall(std::uint64_t stalled_version) const {
  const bool has_candidate = HasOvertakenCandidate(*parts_.designs.current().active);
  const absl::MutexLock lock(&mutex_);
  return state_.last_plan.ok() && (has_candidate || stalled_version < stalls_void_below_);
}

bool PlanningLoop::HasOvertakenCandidate(const DesignRecord& active) const {
  if (parts_.pusher.Summary().applied_version >= active.header.version) return false;
  const absl::MutexLock lock(&mutex_);
  return first_unapplied_ring_ > 0 && stall_reviewed_ != active.header.version &&
         HasNewDegradedRing(active.design, first_unapplied_ring_);
}

// Only once the push has gone as far as it can is it known which new rings it has left out.
void PlanningLoop::ReviewStall() {
  const Designs designs = parts_.designs.current();
  const DesignRecord& active = *designs.active;
  const PushStatus push = parts_.pusher.Summary();
  if (!HasOvertakenCandidate(active) || push.stalled_version < active.header.version) return;
  const absl::StatusOr<DesignPtr> applied = parts_.designs.Find(push.applied_version);
  const push::Exposure exposure =
      parts_.pusher.FindExposure(*active.topology, active.design, active.rules.objective);
  const std::optional<Design> rest =
      applied.ok() ? WithoutOvertakenRings(active, (*applied)->design, exposure.degraded_rings)
                   : std::nullopt;
  const auto note = [&](std::uint64_t void_below) {
    const absl::MutexLock lock(&mutex_);
    stall_reviewed_ = active.header.version;
    stalls_void_below_ = void_below;
  };
  note(rest ? designs.latest->header.version + 1 : 0);
  if (rest) {
    const absl::StatusOr<DesignPtr> next =
        Make([&](Designer& designer) { return designer.FollowFrom(*rest); },
             {"ringd", "a cut came before new rings were built", parts_.clock.Now()});
    if (!next.ok() || !(*next)->header.accepted) note(0);
  }
  parts_.announcer.Announce();
}

bool PlanningLoop::NeedsDesign() const {
  const Basis basis = BasisFor(parts_.topology.Current());
  const Losses start_hold = parts_.start_guard.held();
  const bool start_unproposed = !start_proposed_ && !start_hold.empty() && !basis.designs.pending();
  return basis.IsOutdated() || start_unproposed ||
         IsNeedlessProposal(basis.designs, parts_.options, start_hold);
}

// Updates that arrive meanwhile do not void the design, so they cannot starve it; the loop follows
// up with another. Only a cut or a removal does, if the design would disturb or rely on a ring over
// that link. One that comes too late for this check is heeded by the pusher, which hears of it
// first.
absl::StatusOr<DesignPtr> PlanningLoop::Make(const Maker& make, const Trigger& request,
                                             bool may_propose) {
  SetMaking(true);
  const absl::Cleanup finish = [&] { SetMaking(false); };
  const absl::Time began = parts_.clock.Steady();
  for (double time_limit = parts_.options.plan.time_limit_seconds;;) {
    RINGSMITH_RETURN_IF_ERROR(parts_.announcer.CheckWanted());
    Basis basis = BasisFor(parts_.topology.Current());
    basis.options.time_limit_seconds = time_limit;
    const DesignRecord& active = *basis.designs.active;
    if (active.header.version > 0 &&
        parts_.pusher.Summary().applied_version == active.header.version) {
      const absl::MutexLock lock(&mutex_);
      first_unapplied_ring_ = active.design.next_ring_number;
    }
    Designer designer(parts_.solver, basis);
    RINGSMITH_ASSIGN_OR_RETURN(DesignRecord record, make(designer));
    if (ReusesRingId(basis, record.design)) continue;
    RINGSMITH_RETURN_IF_ERROR(
        parts_.announcer.CheckWanted());  // A search that was broken off is not pushed.
    DecideAcceptance(basis, parts_.options, parts_.start_guard.held(), record);
    if (!record.header.accepted && !may_propose) {
      return absl::FailedPreconditionError(
          "another change awaits approval, and this one would be lost with its proposal; approve "
          "or undo that change first");
    }
    if (MissedCut(basis, record.design, parts_.topology.Current())) {
      // While links keep failing, a shorter search is likelier to end before the next one does.
      time_limit /= 2;
      continue;
    }
    const std::size_t stripped = record.header.accepted ? record.losses.links.size() : 0;
    // The counts are in place before a waiter hears of the design.
    const auto note_success = [&] {
      const absl::MutexLock lock(&mutex_);
      columns_unsaved_ = columns_unsaved_ || &warm_.state() != &designer.warm().state();
      warm_ = designer.warm();
      state_.making = false;
      state_.last_plan = absl::OkStatus();
      state_.links_stripped += stripped;
      state_.replan_seconds.Observe(absl::ToDoubleSeconds(parts_.clock.Steady() - began));
    };
    if (designer.searched()) warm_is_news_ = columns_worth_saving_ = true;
    return parts_.designs.Append(std::move(record), request, parts_.clock.Now(), note_success);
  }
}

// After a restore or a loss of state, the devices hold rings that the store has never heard of. A
// new ring with one of their ids would be written over it, while it carries traffic.
bool PlanningLoop::ReusesRingId(const Basis& basis, const Design& design) {
  if (design.next_ring_number <= basis.NextRingNumber()) return false;
  if (!std::exchange(devices_awaited_, true)) AwaitUnheardDevices();
  return parts_.pusher.Summary().highest_ring_number >= basis.NextRingNumber();
}

void PlanningLoop::AwaitUnheardDevices() {
  Pusher& pusher = parts_.pusher;
  pusher.ReadUnheardDevices();
  while (const std::size_t unheard = pusher.Summary().unheard_devices) {
    const absl::Time deadline = parts_.clock.Steady() + kFirstReadingPatience;
    const auto one_more = [&] { return pusher.Summary().unheard_devices < unheard; };
    if (!parts_.announcer.WaitUntil(one_more, [&] { return parts_.clock.Steady() > deadline; })
             .ok())
      return;
  }
}

// Only a design in service that is made for the present topology is worth a search.
void PlanningLoop::StartSearch() {
  const DesignPtr active = parts_.designs.current().active;
  if (active->header.version == 0 || active->header.topology_version != parts_.topology.version() ||
      active->rules != parts_.options.plan.rules) {
    return parts_.search.GiveWay();
  }
  PlanOptions options = parts_.options.plan;
  options.time_limit_seconds = parts_.options.search_limit_seconds;
  options.threads = 1;
  options.max_replaced_rings.reset();
  options.avoided_nodes = parts_.pusher.Summary().failing_nodes;
  std::optional<WarmStart> warm;
  if (std::exchange(warm_is_news_, false)) {
    const absl::MutexLock lock(&mutex_);
    warm = warm_;
  }
  parts_.search.Start(active, std::move(options), std::move(warm));
  parts_.announcer.Announce();
}

// The pool only saves time, so it is written after the push has begun, and may fail. What repairs
// add to it is too little to write it all again, before the agent stops.
void PlanningLoop::SaveColumns(bool now) {
  if (!columns_unsaved_ || !(now || columns_worth_saving_)) return;
  const bool more_to_plan =
      parts_.designs.current().latest->header.topology_version != parts_.topology.version();
  if (!now && more_to_plan && parts_.clock.Steady() - columns_saved_at_ < kColumnSaveInterval)
    return;
  absl::ReleasableMutexLock lock(&mutex_);
  const WarmStart warm = warm_;
  lock.Release();
  columns_unsaved_ = columns_worth_saving_ = !hooks_.save_columns(warm.columns()).ok();
  columns_saved_at_ = parts_.clock.Steady();
  ReleaseFreeMemory();
}

void PlanningLoop::SetMaking(bool making) {
  const absl::MutexLock lock(&mutex_);
  state_.making = making;
}

void PlanningLoop::NoteFailure(const absl::Status& status, std::uint64_t topology_version) {
  if (!parts_.announcer.CheckWanted().ok()) return;
  Log(LogLevel::kError, "replan_failed",
      {{"topology_version", topology_version}, {"error", std::string(status.message())}});
  {
    const absl::MutexLock lock(&mutex_);
    ++state_.failures;
    state_.last_plan = status;
    state_.last_plan_topology_version = topology_version;
  }
  parts_.announcer.Announce();
}

}  // namespace ringsmith
