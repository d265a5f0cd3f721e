#include "agent/push/coordinator.h"

#include <algorithm>
#include <utility>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "solver/base/quoting.h"

namespace ringsmith::push {
namespace {

using Step = Job::Step;

std::string Lookup(const std::map<std::string, std::string>& texts, const std::string& node) {
  const auto it = texts.find(node);
  return it == texts.end() ? "" : it->second;
}

// 7 for "R7"; 0 for an id that no agent has given.
std::uint32_t RingNumber(const std::string& id) {
  std::uint32_t number = 0;
  return id.starts_with('R') && absl::SimpleAtoi(id.substr(1), &number) ? number : 0;
}

}  // namespace

Coordinator::Coordinator(AdmFleet& fleet, const std::vector<std::string>& known_nodes,
                         PushOptions options)
    : fleet_(fleet),
      options_(std::move(options)),
      dispatcher_(options_.parallelism),
      unheard_(known_nodes.begin(), known_nodes.end()) {
  for (const std::string& node : known_nodes) Track(node);
  status_.unheard_devices = unheard_.size();
  status_changed_ = !unheard_.empty();
}

void Coordinator::Submit(Intent intent) {
  if (intent.version <= status_.intended_version) return;
  status_.intended_version = intent.version;
  status_changed_ = true;
  FreezeLostLinks(intent);
  next_intent_ = std::move(intent);
  plan_at_ = absl::InfinitePast();
}

// The present push may go on for a while, but must not move traffic to a ring that is broken.
void Coordinator::FreezeLostLinks(const Intent& newer) {
  for (const auto& [id, link] : intent_.links) {
    const auto now = newer.links.find(id);
    if (now != newer.links.end() && now->second.Joins(link.source, link.target)) continue;
    if (intent_.down.insert(id).second) dispatcher_.CancelAround(id);
  }
}

void Coordinator::SetDownLinks(std::set<std::string> links) {
  if (links == down_) return;
  for (const std::string& link : links) {
    if (!down_.contains(link)) dispatcher_.CancelAround(link);
  }
  down_ = std::move(links);
  plan_at_ = absl::InfinitePast();
}

void Coordinator::Reconcile() {
  EndBackoff();
  for (auto& [node, device] : devices_) device.tried_version = 0;
  status_changed_ |= std::exchange(status_.stalled_version, 0) != 0;
  plan_at_ = reconcile_at_ = absl::InfinitePast();
}

void Coordinator::ReadUnheardDevices() {
  if (status_.intended_version > 0) return;  // The push reads them.
  for (const std::string& node : unheard_) StartRead(node);
}

void Coordinator::EndBackoff() {
  for (auto& [node, device] : devices_) {
    device.contact.retry_at = device.refusal.retry_at = absl::InfinitePast();
  }
  for (auto& [ring, trouble] : failed_builds_) trouble.retry_at = absl::InfinitePast();
}

std::optional<Job> Coordinator::Take(absl::Time now) {
  std::optional<Job> job = dispatcher_.HasQueued() ? dispatcher_.Take() : std::nullopt;
  if (!job && now >= WakeTime()) Plan(now);
  if (!job) job = dispatcher_.Take();
  if (!job) return job;
  if (!job->probe) last_activity_ = now;
  if (job->step == Step::kPrepare) devices_.at(job->node).attempted = job->config;
  return job;
}

absl::Time Coordinator::WakeTime() const {
  if (status_.intended_version == 0 || dispatcher_.HasQueued()) return absl::InfiniteFuture();
  return dispatcher_.IsQuiet() ? plan_at_ : std::max(plan_at_, last_activity_ + options_.patience);
}

void Coordinator::Finish(const Job& job, absl::Time now) {
  const std::shared_ptr<const Change> change = dispatcher_.Finish(job);
  DeviceRecord& device = devices_.at(job.node);
  device.tried_version = intent_.version;
  NoteHeard(job);
  plan_at_ = absl::InfinitePast();
  if (!job.probe) last_activity_ = now;
  if (!job.status.ok()) {
    OnFailure(job, change.get(), device, now);
  } else if (job.step == Step::kRead) {
    OnRead(job, device);
  } else if (job.step == Step::kConfirm) {
    device.config = change->writes.at(job.node);
    device.attempted.reset();
    device.needs_rewrite = false;
    device.refusal = {};
  } else if (job.step == Step::kRelease) {
    devices_.erase(job.node);
    if (Wanted(job.node) != nullptr) Track(job.node);
  }
}

void Coordinator::NoteHeard(const Job& job) {
  status_changed_ |= unheard_.erase(job.node) > 0;
  status_.unheard_devices = unheard_.size();
  for (const RingAssignment& ring : job.reading.config.rings) {
    if (RingNumber(ring.id) <= status_.highest_ring_number) continue;
    status_.highest_ring_number = RingNumber(ring.id);
    status_changed_ = true;
  }
}

void Coordinator::OnRead(const Job& job, DeviceRecord& device) {
  const NodeConfig* wanted = Wanted(job.node);
  const Reading& reading = job.reading;
  const bool as_wanted = wanted != nullptr && reading.config.rings == wanted->rings;
  const NodeConfig* expected = device.config ? &*device.config : intent_.resumed ? wanted : nullptr;
  if (expected != nullptr && !device.attempted &&
      ((!as_wanted && reading.config.rings != expected->rings) ||
       (reading.needs_rewrite && !device.needs_rewrite))) {
    device.status.last_drift = DescribeDrift(*expected, reading);
    ++device.status.drift_count;
    Warn(job.node, absl::StrCat("drift: ", device.status.last_drift));
  }
  device.config = as_wanted ? *wanted : reading.config;  // The former shares its ring maps.
  device.needs_rewrite = reading.needs_rewrite;
  device.attempted.reset();
  device.contact = {};
  device.seen_in_pass = pass_;
}

void Coordinator::OnFailure(const Job& job, const Change* change, DeviceRecord& device,
                            absl::Time now) {
  if (job.step == Step::kAbort) return;  // The reading that follows tells how things stand.
  const std::string error = OneLine(std::string(job.status.message()));
  bool news = false;
  if (change == nullptr || absl::IsUnavailable(job.status) ||
      absl::IsDeadlineExceeded(job.status)) {
    news |= device.contact.Record(error, now, options_);
  }
  if (change != nullptr && change->new_rings.empty()) {
    news = device.refusal.Record(error, now, options_);
  } else if (change != nullptr) {
    for (const std::string& ring : change->new_rings) {
      BuildTrouble& trouble = failed_builds_[ring];
      if (change->writes.at(job.node).Find(ring) == nullptr) continue;
      news |= trouble.Record(error, now, options_);
      trouble.culprit = job.node;
    }
  }
  if (news) Warn(job.node, error);
}

// A push that has begun to write is not cut short while it advances, so that a stream of designs
// cannot keep old rings in place for ever.
void Coordinator::Plan(absl::Time now) {
  plan_at_ = absl::InfiniteFuture();
  if (next_intent_ && !writing_) Adopt();
  if (StartReconcile(now)) return;
  bool started = StartSteps(now);
  Publish(started, now);
  if (!started && next_intent_) {
    Adopt();
    started = StartSteps(now);
    Publish(started, now);
  }
}

// A new design is a reason to try again at once.
void Coordinator::Adopt() {
  if (next_intent_) intent_ = *std::exchange(next_intent_, std::nullopt);
  writing_ = false;
  for (const auto& [node, config] : intent_.nodes) Track(node);
  std::erase_if(failed_builds_, [&](const auto& entry) {
    return std::none_of(intent_.rings.begin(), intent_.rings.end(),
                        [&](const Ring& ring) { return ring.id == entry.first; });
  });
  EndBackoff();
}

bool Coordinator::StartReconcile(absl::Time now) {
  if (now < reconcile_at_) return false;
  reconcile_at_ = now + options_.reconcile_interval;
  for (const auto& [node, device] : devices_) {
    if (!device.unreachable()) StartRead(node);
  }
  return dispatcher_.HasQueued();
}

// Returns whether it started anything that is worth waiting for.
bool Coordinator::StartSteps(absl::Time now) {
  StartUpkeep(now);
  if (dispatcher_.HasQueued()) return true;
  held_.clear();
  if (failed_builds_.empty() && AllHoldTheIntent()) return false;

  DeviceViews views;
  for (const auto& [node, device] : devices_) {
    const bool current =
        device.config && !device.attempted && !device.unreachable() && dispatcher_.IsIdle(node);
    views[node] = {.config = device.config ? &*device.config : nullptr,
                   .attempted = device.attempted ? &*device.attempted : nullptr,
                   .current = current,
                   .unreachable = device.unreachable(),
                   .may_write = current && now >= device.refusal.retry_at,
                   .needs_rewrite = device.needs_rewrite};
  }
  std::map<std::string, FailedBuild> failed;
  for (const auto& [ring, trouble] : failed_builds_) {
    failed[ring] = {.failures = trouble.failures, .backing_off = now < trouble.retry_at};
  }
  Steps steps = NextSteps(intent_, down_, views, failed);
  held_ = std::move(steps.held);
  std::erase_if(failed_builds_,
                [&](const auto& entry) { return steps.ready.contains(entry.first); });
  StartChanges(std::move(steps.changes));
  return dispatcher_.HasQueued();
}

bool Coordinator::AllHoldTheIntent() const {
  return std::all_of(devices_.begin(), devices_.end(), [&](const auto& entry) {
    const NodeConfig* wanted = Wanted(entry.first);
    return wanted != nullptr && entry.second.Holds(*wanted);
  });
}

// Reads the devices whose state is unknown, and lets go of those that have left the network.
void Coordinator::StartUpkeep(absl::Time now) {
  for (const auto& [node, device] : devices_) {
    if (!dispatcher_.IsIdle(node)) continue;
    if (!device.config || device.attempted || device.unreachable()) {
      if (now >= device.contact.retry_at) StartRead(node);
    } else if (Wanted(node) == nullptr && device.config->rings.empty()) {
      dispatcher_.Start({.node = node, .step = Step::kRelease, .driver = device.driver});
    }
  }
}

// If any of them rests on an old reading, all wait for the new ones, which may change the plan.
void Coordinator::StartChanges(std::vector<Change> changes) {
  const auto refresh = [&](const std::string& node) {
    const auto device = devices_.find(node);
    if (device != devices_.end() && device->second.seen_in_pass != pass_ &&
        !device->second.unreachable()) {
      StartRead(node);
    }
  };
  for (const Change& change : changes) {
    for (const auto& [node, config] : change.writes) refresh(node);
    for (const std::string& node : change.witnesses) refresh(node);
  }
  if (dispatcher_.HasQueued()) return;
  for (Change& change : changes) {
    std::map<std::string, std::shared_ptr<AdmDriver>> drivers;
    for (const auto& [node, config] : change.writes) drivers[node] = devices_.at(node).driver;
    dispatcher_.Begin(std::move(change), drivers);
    writing_ = true;
  }
}

void Coordinator::StartRead(const std::string& node) {
  if (!dispatcher_.IsIdle(node)) return;
  const DeviceRecord& device = devices_.at(node);
  const NodeConfig* wanted = Wanted(node);
  dispatcher_.Start({.node = node,
                     .driver = device.driver,
                     .config = wanted != nullptr ? *wanted : NodeConfig{.node = node},
                     .probe = device.unreachable()});
}

void Coordinator::Publish(bool started, absl::Time now) {
  const bool quiet = dispatcher_.IsQuiet();
  if (quiet) {
    ++pass_;
    writing_ = false;
  }
  plan_at_ = reconcile_at_;
  const auto wake_for = [&](const Trouble& trouble) {
    if (trouble.retry_at > now) plan_at_ = std::min(plan_at_, trouble.retry_at);
  };
  std::map<std::string, std::string> blamed;
  for (const auto& [ring, trouble] : failed_builds_) {
    wake_for(trouble);
    if (trouble.retry_at > now || !quiet) blamed[trouble.culprit] = trouble.error;
  }

  PushStatus status{.intended_version = status_.intended_version,
                    .applied_version = status_.applied_version,
                    .stalled_version = status_.stalled_version,
                    .unheard_devices = status_.unheard_devices,
                    .highest_ring_number = status_.highest_ring_number};
  bool applied = !started;
  bool any_failed = false;
  std::uint64_t tried_by_all = intent_.version;
  for (auto& [node, device] : devices_) {
    const NodeConfig* wanted = Wanted(node);
    const bool in_sync = wanted != nullptr && device.Holds(*wanted);
    if (in_sync) {
      device.status.applied_version = intent_.version;
      device.refusal = {};
    }
    // A node that has left the network may be gone for good.
    applied &= in_sync || (wanted == nullptr && device.unreachable());
    if (device.unreachable()) tried_by_all = std::min(tried_by_all, device.tried_version);
    wake_for(device.contact);
    wake_for(device.refusal);
    device.UpdateState(in_sync, quiet, Lookup(blamed, node), Lookup(held_, node));
    any_failed |= device.status.state == DeviceState::kFailed;
    status.devices.push_back(device.status);
  }
  if (applied) status.applied_version = intent_.version;
  // A stall outlasts its design, or a stream of designs would hide it from those who wait. But what
  // is merely held is left to the design that is queued, which may lift the hold.
  if (quiet && (any_failed || !next_intent_)) {
    status.stalled_version = std::max(status.stalled_version, tried_by_all);
  }
  if (status.stalled_version <= status.applied_version) status.stalled_version = 0;
  status_changed_ |= status != status_;
  status_ = std::move(status);
}

bool Coordinator::TakeStatusChange() { return std::exchange(status_changed_, false); }

void Coordinator::InterruptDevices() {
  for (const auto& [node, device] : devices_) device.driver->Interrupt();
}

void Coordinator::Warn(const std::string& node, const std::string& message) const {
  if (options_.warn) options_.warn(absl::StrCat("ADM '", node, "': ", message));
}

void Coordinator::Track(const std::string& node) {
  if (devices_.contains(node)) return;
  devices_[node] = {.driver = fleet_.Open(node),
                    .status = {.node = node, .driver = fleet_.DriverName(node)}};
}

const NodeConfig* Coordinator::Wanted(const std::string& node) const {
  const auto it = intent_.nodes.find(node);
  return it == intent_.nodes.end() ? nullptr : &it->second;
}

}  // namespace ringsmith::push
