#include "agent/daemon/agent.h"

#include <algorithm>
#include <map>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"
#include "absl/time/clock.h"
#include "agent/daemon/views.h"
#include "platform/system/log.h"
#include "platform/system/posix.h"
#include "solver/base/status_macros.h"

namespace ringsmith {
namespace {

constexpr char kSelf[] = "ringd";
constexpr absl::Duration kLongestRetry = absl::Minutes(1);
constexpr absl::Duration kLongestSleep = absl::Hours(1);
// While updates keep coming, the columns are saved no more often than this.
constexpr auto kColumnSaveInterval = std::chrono::seconds(5);
// The first new ring waits for the devices to be read, until none has answered for this long.
constexpr auto kFirstReadingPatience = std::chrono::seconds(3);
constexpr std::size_t kTriggersListed = 20;

// Sums up the tail of a long list, in one entry per actor.
void Condense(std::vector<Trigger>& triggers) {
  if (triggers.size() <= kTriggersListed) return;
  std::map<std::string, std::pair<int, absl::Time>> tails;
  for (std::size_t i = kTriggersListed; i < triggers.size(); ++i) {
    auto& [count, last] = tails[triggers[i].actor];
    ++count;
    last = triggers[i].time;
  }
  triggers.resize(kTriggersListed);
  triggers.shrink_to_fit();
  for (const auto& [actor, tail] : tails) {
    const auto& [count, last] = tail;
    triggers.push_back({actor, absl::StrCat(count, " more update", count > 1 ? "s" : ""), last});
  }
}

void LogDesign(const DesignRecord& record) {
  const DesignHeader& header = record.header;
  Log(LogLevel::kInfo, "design",
      {{"version", header.version},
       {"topology_version", header.topology_version},
       {"cost", header.cost},
       {"lower_bound", header.lower_bound},
       {"rings", record.design.rings.size()},
       {"unprotected", record.design.unprotected.size() + record.retired_links.size()},
       {"solve_seconds", record.design.stats.solve_seconds},
       {"pending_approval", !header.accepted},
       {"actor", header.triggers.back().actor},
       {"trigger", header.triggers.back().summary}});
}

}  // namespace

absl::StatusOr<std::unique_ptr<Agent>> Agent::Open(AgentOptions options,
                                                   std::unique_ptr<Store> store,
                                                   std::unique_ptr<AdmFleet> fleet,
                                                   PlanFunction plan) {
  RINGSMITH_ASSIGN_OR_RETURN(StoredState stored, store->Load());
  return std::unique_ptr<Agent>(new Agent(std::move(options), std::move(store), std::move(fleet),
                                          std::move(plan), std::move(stored)));
}

Agent::Agent(AgentOptions options, std::unique_ptr<Store> store, std::unique_ptr<AdmFleet> fleet,
             PlanFunction plan, StoredState stored)
    : options_(std::move(options)),
      start_time_(absl::Now()),
      store_(std::move(store)),
      plan_(std::move(plan)),
      warm_(std::move(stored.columns)) {
  state_.active = std::make_shared<DesignRecord>(
      std::move(stored.active).value_or(DesignRecord{.rules = options_.plan.rules}));
  state_.newest =
      stored.proposal ? std::make_shared<DesignRecord>(*std::move(stored.proposal)) : state_.active;
  Network network;
  network.Apply(stored.topology, stored.topology_version);
  pusher_ = std::make_unique<Pusher>(std::move(fleet), options_.push, [this] { Announce(); });
  TellDownLinks(network.down());
  ledger_ = std::make_unique<Ledger>(*store_, std::move(network), options_.plan.rules,
                                     [this](const DownLinks& down) { OnTopologyChange(down); });
}

Agent::~Agent() {
  Stop();
  if (loop_.joinable()) loop_.join();
}

void Agent::Start() {
  // Without a design, the devices are left alone: the empty one would wipe them.
  if (const DesignPtr active = state().active; active->header.version > 0) {
    pusher_->Resume(active->header.version, active->topology, active->design);
  }
  loop_ = std::thread([this] { Loop(); });
}

void Agent::Stop() {
  stop_.request_stop();
  Announce();
  work_arrived_.notify_all();
}

void Agent::OnTopologyChange(const DownLinks& down) {
  TellDownLinks(down);
  const std::lock_guard lock(mutex_);
  burst_end_ = Clock::now();
  if (burst_start_) return;
  burst_start_ = burst_end_;
  work_arrived_.notify_all();
}

void Agent::TellDownLinks(const DownLinks& down) {
  std::set<std::string> links;
  for (const auto& [link, since] : down) links.insert(link);
  const DesignPtr active = state().active;
  for (const std::string& link : active->retired_links) links.erase(link);
  if (links == told_down_) return;
  told_down_ = links;
  pusher_->SetDownLinks(std::move(links));
}

void Agent::Loop() {
  absl::Duration retry = options_.first_retry;
  absl::Duration sleep = absl::ZeroDuration();
  while (AwaitWork(sleep)) {
    const absl::Time began = absl::Now();
    const absl::Status status = CatchUp();
    sleep = TimeToNextRetirement(began);
    if (!status.ok()) sleep = std::min(sleep, retry);
    retry = status.ok() ? options_.first_retry : std::min(2 * retry, kLongestRetry);
  }
  const std::lock_guard turn(plan_mutex_);
  SaveColumns(/*now=*/true);
}

// Returns false if the agent stops.
bool Agent::AwaitWork(absl::Duration at_most) {
  std::unique_lock lock(mutex_);
  work_arrived_.wait_for(lock, absl::ToChronoNanoseconds(std::min(at_most, kLongestSleep)),
                         [&] { return burst_start_ || stop_.stop_requested(); });
  while (burst_start_ && !stop_.stop_requested()) {
    const Clock::time_point due =
        std::min(burst_end_ + absl::ToChronoNanoseconds(options_.merge_window),
                 *burst_start_ + absl::ToChronoNanoseconds(options_.merge_limit));
    if (Clock::now() >= due) break;
    work_arrived_.wait_until(lock, due);
  }
  burst_start_.reset();
  return !stop_.stop_requested();
}

// To the first that falls after `seen_until`; it may be past already.
absl::Duration Agent::TimeToNextRetirement(absl::Time seen_until) const {
  absl::Time next = absl::InfiniteFuture();
  if (options_.remove_down_after != absl::InfiniteDuration()) {
    const std::shared_ptr<const NetworkView> network = ledger_->Current();
    for (const auto& [link, since] : network->down) {
      const absl::Time due = since + options_.remove_down_after;
      if (due > seen_until) next = std::min(next, due);
    }
  }
  return next - absl::Now();
}

absl::Status Agent::CatchUp() {
  const std::lock_guard turn(plan_mutex_);
  const Basis present = BasisFor(ledger_->Current());
  const bool approval_dropped = !present.newest->header.accepted && !options_.require_approval;
  absl::Status status;
  if (IsOutdated(present) || approval_dropped) {
    const auto make = [&](const Basis& basis, const PlanOptions& options) {
      std::optional<DesignRecord> kept = KeepRoutes(basis);
      return kept ? *std::move(kept) : Search(basis, options, /*cold=*/false);
    };
    status = MakeDesign(make, std::nullopt).status();
    if (!status.ok()) NoteFailure(status, present.network->version);
  }
  SaveColumns(/*now=*/false);
  return status;
}

absl::StatusOr<DesignPtr> Agent::Replan(bool cold, const std::string& actor) {
  const std::lock_guard turn(plan_mutex_);
  if (ledger_->version() == 0) return state().newest;  // Nothing was ever loaded.
  pusher_->Reconcile();
  const auto make = [&](const Basis& basis, const PlanOptions& options) {
    return Search(basis, options, cold);
  };
  absl::StatusOr<DesignPtr> design =
      MakeDesign(make, Trigger{actor, cold ? "replan --cold" : "replan", absl::Now()});
  SaveColumns(/*now=*/true);
  return design;
}

absl::StatusOr<DesignPtr> Agent::Rollback(std::uint64_t version, const std::string& actor) {
  RINGSMITH_ASSIGN_OR_RETURN(const DesignRecord earlier, store_->GetDesign(version));
  const std::lock_guard turn(plan_mutex_);
  const auto make = [&](const Basis& basis, const PlanOptions&) {
    return RestoreRoutes(basis, earlier);
  };
  return MakeDesign(make, Trigger{actor, absl::StrCat("rollback to ", version), absl::Now()});
}

absl::StatusOr<DesignPtr> Agent::Approve(std::uint64_t version, const std::string& actor) {
  RINGSMITH_RETURN_IF_ERROR(CheckApprovable(version));  // Refuses without waiting for a replan.
  const std::lock_guard turn(plan_mutex_);
  RINGSMITH_RETURN_IF_ERROR(ledger_->WhileStill([&](const DownLinks& down) {
    RINGSMITH_RETURN_IF_ERROR(CheckApprovable(version));
    DesignRecord record = *state().newest;
    if (record.header.accepted) return absl::OkStatus();
    RINGSMITH_RETURN_IF_ERROR(store_->AcceptDesign(version, actor));
    record.header.accepted = true;
    record.header.approved_by = actor;
    Log(LogLevel::kInfo, "approved", {{"version", version}, {"actor", actor}});
    Publish(std::make_shared<DesignRecord>(std::move(record)), down);
    return absl::OkStatus();
  }));
  return state().newest;
}

absl::StatusOr<DesignRecord> Agent::Search(const Basis& basis, const PlanOptions& options,
                                           bool cold) {
  WarmStart warm = cold ? WarmStart() : warm_start();
  absl::StatusOr<DesignRecord> record = SearchRoutes(basis, plan_, options, warm);
  if (!record.ok()) return record;
  columns_unsaved_ = true;
  const std::lock_guard lock(mutex_);
  std::swap(warm_, warm);
  return record;
}

// Updates that arrive meanwhile do not void the design, so they cannot starve it; the loop follows
// up with another. Only a lost link does, if the design would disturb or rely on a ring over it.
absl::StatusOr<DesignPtr> Agent::MakeDesign(const Maker& make,
                                            const std::optional<Trigger>& request) {
  SetMaking(true);
  const absl::Cleanup finish = [&] { SetMaking(false); };
  const Clock::time_point began = Clock::now();
  PlanOptions options = options_.plan;
  options.stop = stop_.get_token();
  DesignPtr design;
  while (design == nullptr) {
    RINGSMITH_RETURN_IF_ERROR(CheckRunning());
    const Basis basis = BasisFor(ledger_->Current());
    RINGSMITH_ASSIGN_OR_RETURN(DesignRecord record, make(basis, options));
    if (ReusesRingId(basis, record.design)) continue;
    RINGSMITH_RETURN_IF_ERROR(CheckRunning());  // A search that was cut short is not pushed.
    RINGSMITH_RETURN_IF_ERROR(Stamp(basis, request, record));
    RINGSMITH_RETURN_IF_ERROR(ledger_->WhileStill([&](const DownLinks& down) {
      if (MissedCut(basis, record.design, *ledger_->Current())) return absl::OkStatus();
      RINGSMITH_RETURN_IF_ERROR(store_->AddDesign(record));
      design = std::make_shared<DesignRecord>(std::move(record));
      NoteSuccess(std::chrono::duration<double>(Clock::now() - began).count());
      LogDesign(*design);
      Publish(design, down);
      return absl::OkStatus();
    }));
    // Ever shorter tries fit between two cuts at last.
    options.time_limit_seconds /= 2;
  }
  return design;
}

// After a restore or a loss of state, the devices hold rings that the store has never heard of. A
// new ring with one of their ids would be written over it, while it carries traffic.
bool Agent::ReusesRingId(const Basis& basis, const Design& design) {
  if (design.next_ring_number <= basis.next_ring_number) return false;
  if (!std::exchange(devices_awaited_, true)) AwaitUnheardDevices();
  return pusher_->Status().highest_ring_number >= basis.next_ring_number;
}

void Agent::AwaitUnheardDevices() {
  pusher_->ReadUnheardDevices();
  while (const std::size_t unheard = pusher_->Status().unheard_devices) {
    const Clock::time_point deadline = Clock::now() + kFirstReadingPatience;
    const auto one_more = [&] { return pusher_->Status().unheard_devices < unheard; };
    if (!WaitUntil(one_more, [&] { return Clock::now() > deadline; }).ok()) return;
  }
}

absl::Status Agent::Stamp(const Basis& basis, const std::optional<Trigger>& request,
                          DesignRecord& record) const {
  const DesignRecord& newest = *basis.newest;
  DesignHeader& header = record.header;
  header.version = newest.header.version + 1;
  header.time = absl::Now();
  // The first design replaces whatever the devices hold, even if it has no rings.
  header.accepted = !options_.require_approval || (basis.active->header.version > 0 &&
                                                   TouchedNodes(*basis.active, record).empty());

  RINGSMITH_ASSIGN_OR_RETURN(
      header.triggers, store_->Triggers(newest.header.topology_version, header.topology_version));
  for (const std::string& link : record.retired_links) {
    if (!std::binary_search(newest.retired_links.begin(), newest.retired_links.end(), link)) {
      header.triggers.push_back({kSelf, absl::StrCat("link ", link, " stayed down"), header.time});
    }
  }
  Condense(header.triggers);
  if (request) header.triggers.push_back(*request);
  if (header.triggers.empty()) header.triggers.push_back({kSelf, "new settings", header.time});
  return absl::OkStatus();
}

// Runs in the ledger's WhileStill.
void Agent::Publish(const DesignPtr& record, const DownLinks& down) {
  {
    const std::lock_guard lock(mutex_);
    state_.newest = record;
    if (record->header.accepted) state_.active = record;
  }
  if (record->header.accepted) {
    pusher_->Submit(record->header.version, record->topology, record->design);
    TellDownLinks(down);
  }
  Announce();
}

// The pool only saves time, so it is written after the push has begun, and may fail.
void Agent::SaveColumns(bool now) {
  if (!columns_unsaved_) return;
  const bool more_to_plan = state().newest->header.topology_version != ledger_->version();
  if (!now && more_to_plan && Clock::now() - columns_saved_at_ < kColumnSaveInterval) return;
  columns_unsaved_ = !store_->ReplaceColumns(warm_start().columns()).ok();
  columns_saved_at_ = Clock::now();
  ReleaseFreeMemory();
}

void Agent::SetMaking(bool making) {
  const std::lock_guard lock(mutex_);
  state_.making = making;
}

void Agent::NoteSuccess(double seconds) {
  const std::lock_guard lock(mutex_);
  state_.replan_seconds.Observe(seconds);
  state_.last_plan = absl::OkStatus();
}

void Agent::NoteFailure(const absl::Status& status, std::uint64_t topology_version) {
  if (stop_.stop_requested()) return;
  Log(LogLevel::kError, "replan_failed",
      {{"topology_version", topology_version}, {"error", std::string(status.message())}});
  {
    const std::lock_guard lock(mutex_);
    ++state_.failures;
    state_.last_plan = status;
    state_.last_plan_topology_version = topology_version;
  }
  Announce();
}

}  // namespace ringsmith
