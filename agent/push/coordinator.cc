#include "agent/push/coordinator.h"

#include <algorithm>
#include <utility>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "solver/base/quoting.h"

namespace ringsmith::push {
namespace {

using Step = Job::Step;

// The periodic reading goes in batches, so that a design waits for one batch and not for all.
constexpr std::size_t kSweepBatch = 512;
constexpr absl::Duration kLongestConfirmDelay = absl::Hours(1);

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
      devices_(fleet),
      unheard_(known_nodes.begin(), known_nodes.end()) {
  for (const std::string& node : known_nodes) devices_.Watch(node);
  summary_.unheard_devices = unheard_.size();
  status_changed_ = !unheard_.empty();
}

void Coordinator::Submit(std::shared_ptr<const Intent> intent) {
  if (intent->version <= summary_.intended_version) return;
  summary_.intended_version = intent->version;
  status_changed_ = true;
  const Intent& previous = next_intent_ != nullptr ? *next_intent_ : *intent_;
  for (const Ring& ring : intent->design->rings) {
    if (!intent->resumed && !ring.degraded && previous.FindRing(ring.id) == nullptr) {
      unbuilt_.insert(ring.id);
    }
  }
  if (writing_ || !dispatcher_.IsQuiet()) FreezeRemovedLinks(*intent);
  next_intent_ = std::move(intent);
  plan_at_ = absl::InfinitePast();
}

// The present push may go on for a while, but must not move traffic to a ring that is broken.
void Coordinator::FreezeRemovedLinks(const Intent& newer) {
  std::vector<std::string> removed;
  for (const Link& link : intent_->topology->links) {
    const Link* now = newer.FindLink(link.id);
    if (now != nullptr && Joins(*now, link.source, link.target)) continue;
    if (outages_.IsDown(link.id)) continue;
    outages_.NoteRemoved(link.id);
    removed.push_back(link.id);
  }
  dispatcher_.CancelAround(removed);
}

void Coordinator::SetLinkStates(std::set<std::string> down,
                                const std::map<std::string, absl::Duration>& up_for,
                                absl::Time now) {
  dispatcher_.CancelAround(outages_.Set(std::move(down), up_for, now));
  plan_at_ = absl::InfinitePast();
}

void Coordinator::SetPaused(std::string reason) {
  if (reason == paused_) return;
  paused_ = std::move(reason);
  if (paused_.empty()) {
    for (const auto& [node, device] : devices_.watched()) status_changed_ |= device->EndHold();
    return TryAgain();
  }
  dispatcher_.CancelWrites();
  plan_at_ = absl::InfinitePast();
}

void Coordinator::Reconcile() {
  TryAgain();
  sweep_.clear();
  sweep_at_once_ = true;
  reconcile_at_ = absl::InfinitePast();
}

// Waits start afresh too.
void Coordinator::TryAgain() {
  EndBackoff();
  for (const auto& [node, device] : devices_.watched()) device->tried_version = 0;
  status_changed_ |= std::exchange(summary_.stalled_version, 0) != 0;
  plan_at_ = absl::InfinitePast();
}

void Coordinator::EndBackoff() {
  for (const auto& [node, device] : devices_.watched()) {
    device->contact.retry_at = device->refusal.retry_at = absl::InfinitePast();
  }
  for (auto& [ring, trouble] : failed_builds_) trouble.retry_at = absl::InfinitePast();
}

void Coordinator::ReadUnheardDevices() {
  if (summary_.intended_version > 0) return;  // The push reads them.
  for (const std::string& node : unheard_) StartRead(node);
}

std::shared_ptr<Inquiry> Coordinator::Inquire(const std::vector<std::string>& nodes) {
  due_reads_.insert(nodes.begin(), nodes.end());
  return inquiries_.Add(nodes, dispatcher_.last_serial());
}

void Coordinator::NoteLostSession(const std::string& node, absl::Time now) {
  if (devices_.Find(node) == nullptr) return;
  DeviceRecord& device = devices_.Watch(node);
  Doubt(device);
  device.NoteLostSession(now, options_);
  if (device.status.state == DeviceState::kInSync) device.status.state = DeviceState::kUpdating;
  status_changed_ = true;
  plan_at_ = absl::InfinitePast();
}

void Coordinator::Doubt(DeviceRecord& device) {
  device.doubted_until = dispatcher_.last_serial() + 1;
}

std::optional<Job> Coordinator::Take(absl::Time now) {
  std::optional<Job> job = dispatcher_.HasQueued() ? dispatcher_.Take() : std::nullopt;
  if (!job) StartDueReads();
  if (!job && now >= WakeTime()) Plan(now);
  if (!job) job = dispatcher_.Take();
  if (!job) return job;
  if (!job->probe) last_activity_ = now;
  if (job->step == Step::kPrepare) devices_.Watch(job->node).attempted = job->config;
  CountCommits();
  return job;
}

absl::Time Coordinator::WakeTime() const {
  if (summary_.intended_version == 0 || dispatcher_.HasQueued()) return absl::InfiniteFuture();
  return dispatcher_.IsQuiet() ? plan_at_ : std::max(plan_at_, last_activity_ + options_.patience);
}

void Coordinator::Finish(const Job& job, absl::Time now) {
  const std::shared_ptr<const Change> change = dispatcher_.Finish(job);
  CountCommits();
  DeviceRecord& device = devices_.Watch(job.node);
  device.tried_version = intent_->version;
  NoteHeard(job);
  plan_at_ = absl::InfinitePast();
  if (!job.probe) last_activity_ = now;
  if (job.step == Step::kRead) inquiries_.Answer(job);
  if (!job.status.ok()) {
    OnFailure(job, change.get(), device, now);
  } else if (job.step == Step::kRead) {
    OnRead(job, device);
  } else if (job.step == Step::kConfirm) {
    device.config = std::exchange(device.attempted, nullptr);
    device.needs_rewrite = false;
    device.refusal = {};
    device.failed_writes = 0;
  } else if (job.step == Step::kRelease) {
    devices_.Forget(job.node);
    status_changed_ = true;
    if (intent_->Wanted(job.node) != nullptr) devices_.Watch(job.node);
  }
}

void Coordinator::NoteHeard(const Job& job) {
  status_changed_ |= unheard_.erase(job.node) > 0;
  summary_.unheard_devices = unheard_.size();
  if (job.reading == nullptr) return;
  for (const auto* rings : {&job.reading->config.rings, &job.reading->unclaimed}) {
    for (const RingAssignment& ring : *rings) {
      if (RingNumber(ring.id) <= summary_.highest_ring_number) continue;
      summary_.highest_ring_number = RingNumber(ring.id);
      status_changed_ = true;
    }
  }
}

void Coordinator::OnRead(const Job& job, DeviceRecord& device) {
  const SharedConfig& wanted = intent_->Wanted(job.node);
  const std::string drift = device.NoteReading(std::move(*job.reading), wanted, intent_->resumed);
  if (!drift.empty()) {
    Warn(job.node, absl::StrCat("drift: ", drift));
    status_changed_ = true;
  }
  device.seen_in_pass = pass_;
  if (job.serial >= device.doubted_until) device.doubted_until = 0;
  if (device.guessed && job.config != wanted) Doubt(device);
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
  if (change != nullptr) ++device.failed_writes;
  if (change != nullptr && change->new_rings.empty()) {
    news = device.refusal.Record(error, now, options_);
  } else if (change != nullptr) {
    for (const std::string& ring : change->new_rings) {
      BuildTrouble& trouble = failed_builds_[ring];
      if (change->writes.at(job.node)->Find(ring) == nullptr) continue;
      news |= trouble.Record(error, now, options_);
      trouble.culprit = job.node;
    }
  }
  if (news) Warn(job.node, error);
}

// A push that has begun to write is not broken off while it advances, so that a stream of designs
// cannot keep old rings in place for ever.
void Coordinator::Plan(absl::Time now) {
  plan_at_ = absl::InfiniteFuture();
  if (next_intent_ != nullptr && !writing_) Adopt();
  if (StartReconcile(now)) return;
  bool started = StartSteps(now);
  Publish(started, now);
  if (!started && next_intent_ != nullptr) {
    Adopt();
    started = StartSteps(now);
    Publish(started, now);
  }
  // Each batch costs a look at all watched devices, so it is at least as large.
  if (!started) ContinueSweep(std::max(kSweepBatch, devices_.watched().size()));
}

// A new design is a reason to try again at once.
void Coordinator::Adopt() {
  const std::shared_ptr<const Intent> previous =
      std::exchange(intent_, std::exchange(next_intent_, nullptr));
  if (previous->version == 0) ++pass_;  // What was read before any design may be old.
  writing_ = false;
  outages_.ForgetRemoved();
  devices_.WatchChanges(*previous, *intent_);
  for (const auto& [node, device] : devices_.watched()) {
    if (device->guessed && previous->Wanted(node) != intent_->Wanted(node)) Doubt(*device);
  }
  std::erase_if(failed_builds_,
                [&](const auto& entry) { return intent_->FindRing(entry.first) == nullptr; });
  EndBackoff();
}

bool Coordinator::StartReconcile(absl::Time now) {
  if (now < reconcile_at_) return false;
  const bool first = reconcile_at_ == absl::InfinitePast() && !sweep_at_once_;
  reconcile_at_ = now + options_.reconcile_interval;
  if (sweep_.empty()) {
    sweep_ = devices_.Nodes();
    std::reverse(sweep_.begin(), sweep_.end());
  }
  return ContinueSweep(std::exchange(sweep_at_once_, false) || first ? sweep_.size() : kSweepBatch);
}

bool Coordinator::ContinueSweep(std::size_t most) {
  for (std::size_t read = 0; read < most && !sweep_.empty(); sweep_.pop_back()) {
    const DeviceRecord* device = devices_.Find(sweep_.back());
    if (device == nullptr || device->unreachable() || !dispatcher_.IsIdle(sweep_.back())) continue;
    StartRead(sweep_.back());
    ++read;
  }
  if (sweep_.empty()) sweep_.shrink_to_fit();
  return dispatcher_.HasQueued();
}

// Returns whether it started anything that is worth waiting for.
bool Coordinator::StartSteps(absl::Time now) {
  StartUpkeep(now);
  if (dispatcher_.HasQueued()) return true;
  held_.clear();
  first_hold_ends_ = absl::InfiniteFuture();
  ForgetBuiltRings();
  if (!paused_.empty()) return false;

  Situation situation{
      .intent = *intent_,
      .outages = outages_,
      .unbuilt = unbuilt_,
      .device = [&](const std::string& node) { return View(node, now); },
      .wait_to_restore =
          [&](const std::string& node) { return fleet_.Times(node).wait_to_restore; },
      .now = now};
  for (const auto& [node, device] : devices_.watched()) {
    if (!device->Holds(intent_->Wanted(node))) situation.unsettled.push_back(node);
  }
  for (const auto& [ring, trouble] : failed_builds_) {
    situation.failed_builds[ring] = {.failures = trouble.failures,
                                     .backing_off = now < trouble.retry_at};
  }
  Steps steps = NextSteps(situation);
  held_ = std::move(steps.held);
  first_hold_ends_ = steps.first_hold_ends;
  for (const std::string& ring : steps.ready) failed_builds_.erase(ring);
  StartChanges(std::move(steps.changes), now);
  return dispatcher_.HasQueued();
}

void Coordinator::ForgetBuiltRings() {
  std::erase_if(unbuilt_, [&](const std::string& id) {
    const Ring* ring = intent_->FindRing(id);
    if (ring == nullptr) return next_intent_ == nullptr;
    return std::all_of(ring->nodes.begin(), ring->nodes.end(), [&](const std::string& node) {
      const SharedConfig& config = devices_.Find(node)->config;
      return config != nullptr && config->Find(id) != nullptr;
    });
  });
}

DeviceView Coordinator::View(const std::string& node, absl::Time now) const {
  const DeviceRecord* device = devices_.Find(node);
  if (device == nullptr) return {.current = true};
  const bool current = !device->needs_reading() && dispatcher_.IsIdle(node);
  return {.config = device->config.get(),
          .attempted = device->attempted.get(),
          .current = current,
          .unreachable = device->unreachable(),
          .may_write = current && now >= device->refusal.retry_at,
          .needs_rewrite = device->needs_rewrite};
}

// Reads the devices whose state is unknown, and lets go of those that have left the network.
void Coordinator::StartUpkeep(absl::Time now) {
  for (const auto& [node, device] : devices_.watched()) {
    if (!dispatcher_.IsIdle(node)) continue;
    if (device->needs_reading()) {
      if (now >= device->contact.retry_at) StartRead(node);
    } else if (paused_.empty() && intent_->Wanted(node) == nullptr &&
               device->config->rings.empty()) {
      dispatcher_.Start({.node = node, .step = Step::kRelease, .driver = device->driver});
    }
  }
}

// If any of them rests on an old reading, all wait for the new ones, which may change the plan.
void Coordinator::StartChanges(std::vector<Change> changes, absl::Time now) {
  const auto refresh = [&](const std::string& node) {
    const DeviceRecord* device = devices_.Find(node);
    if (device != nullptr && device->seen_in_pass != pass_ && !device->unreachable())
      StartRead(node);
  };
  int commits = 0;  // Those that take time.
  for (const Change& change : changes) {
    for (const auto& [node, config] : change.writes) {
      refresh(node);
      commits += fleet_.Times(node).commit > absl::ZeroDuration() ? 1 : 0;
    }
    for (const std::string& node : change.relies_on) refresh(node);
  }
  if (dispatcher_.HasQueued()) return;
  for (Change& change : changes) {
    for (const std::string& ring : change.new_rings) outages_.NoteBuild(ring, now);
    const absl::Duration delay = ConfirmDelay(change, commits);
    dispatcher_.Begin(std::move(change), delay,
                      [&](const std::string& node) { return devices_.Find(node)->driver; });
    writing_ = true;
  }
}

// The node that commits first may have to wait while all others commit, and while all others
// confirm. They do so in waves, as the bound on parallelism allows. Even a lone node may count the
// time of its own commit.
absl::Duration Coordinator::ConfirmDelay(const Change& change, int commits) const {
  if (commits == 0) return absl::ZeroDuration();
  absl::Duration slowest = options_.step_timeout;
  for (const auto& [node, config] : change.writes)
    slowest = std::max(slowest, fleet_.Times(node).commit);
  const int waves = (commits + options_.parallelism - 1) / options_.parallelism;
  return std::min((2 * waves - 1) * slowest, kLongestConfirmDelay);
}

void Coordinator::StartRead(const std::string& node) {
  if (!dispatcher_.IsIdle(node)) return;
  const DeviceRecord* device = devices_.Find(node);
  if (device == nullptr) device = &devices_.Watch(node);
  dispatcher_.Start({.node = node,
                     .driver = device->driver,
                     .config = intent_->Wanted(node),
                     .probe = device->unreachable()});
}

void Coordinator::StartDueReads() {
  std::erase_if(due_reads_, [&](const std::string& node) {
    const bool idle = dispatcher_.IsIdle(node);
    StartRead(node);
    return idle;
  });
}

void Coordinator::Warn(const std::string& node, const std::string& message) const {
  if (options_.warn) options_.warn(absl::StrCat("ADM '", node, "': ", message));
}

}  // namespace ringsmith::push
