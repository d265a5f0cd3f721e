// The part of the coordinator that works out what it reports, and when it is next needed.
#include <algorithm>
#include <utility>

#include "agent/push/coordinator.h"

namespace ringsmith::push {
namespace {

const std::string& Lookup(const std::map<std::string, std::string>& texts,
                          const std::string& node) {
  static const std::string none;
  const auto it = texts.find(node);
  return it == texts.end() ? none : it->second;
}

}  // namespace

void Coordinator::Publish(bool started, absl::Time now) {
  const bool quiet = dispatcher_.IsQuiet();
  if (quiet) {
    ++pass_;
    writing_ = false;
  }
  plan_at_ = reconcile_at_;
  WakeAt(first_hold_ends_, now);
  const std::map<std::string, std::string> blamed = Blame(quiet, now);

  PushStatus summary = summary_;
  summary.devices.clear();
  summary.failing_nodes.clear();
  bool applied = !started;
  bool any_failed = false;
  std::uint64_t tried_by_all = intent_->version;
  for (const auto& [node, device] : devices_.watched()) {
    PublishDevice(*device, quiet, Lookup(blamed, node));
    const SharedConfig& wanted = intent_->Wanted(node);
    // A node that has left the network may be gone for good.
    applied &= device->Holds(wanted) || (wanted == nullptr && device->unreachable());
    if (device->unreachable()) tried_by_all = std::min(tried_by_all, device->tried_version);
    WakeAt(device->contact.retry_at, now);
    WakeAt(device->refusal.retry_at, now);
    any_failed |= device->status.state == DeviceState::kFailed;
    if (!device->status.last_error.empty()) summary.devices.push_back(device->status);
    if (device->failing()) summary.failing_nodes.push_back(node);
  }
  devices_.Rest(intent_->version);
  if (applied) summary.applied_version = intent_->version;
  // A stall outlasts its design, or a stream of designs would hide it from those who wait. But what
  // is merely held is left to the design that is queued, which may lift the hold.
  if (quiet && (any_failed || next_intent_ == nullptr)) {
    summary.stalled_version = std::max(summary.stalled_version, tried_by_all);
  }
  if (summary.stalled_version <= summary.applied_version) summary.stalled_version = 0;
  status_changed_ |= summary != summary_;
  summary_ = std::move(summary);
}

// By node, the error with which it made a new ring fail.
std::map<std::string, std::string> Coordinator::Blame(bool quiet, absl::Time now) {
  std::map<std::string, std::string> blamed;
  for (const auto& [ring, trouble] : failed_builds_) {
    WakeAt(trouble.retry_at, now);
    if ((trouble.retry_at <= now && quiet) || devices_.Find(trouble.culprit) == nullptr) continue;
    devices_.Watch(trouble.culprit);
    blamed[trouble.culprit] = trouble.error;
  }
  return blamed;
}

void Coordinator::PublishDevice(DeviceRecord& device, bool quiet, const std::string& blame) {
  const DeviceStatus before = device.status;
  const SharedConfig& wanted = intent_->Wanted(before.node);
  const bool holds = device.Holds(wanted);
  if (holds) {
    device.config = wanted;  // Lets go of an equal copy.
    device.status.applied_version = intent_->version;
    device.refusal = {};
    if (blame.empty()) device.failed_writes = 0;
  }
  const bool paused = !paused_.empty() && !device.needs_reading();
  device.UpdateState(holds && device.doubted_until == 0, quiet, blame,
                     paused ? paused_ : Lookup(held_, before.node));
  status_changed_ |= device.status != before;
}

void Coordinator::WakeAt(absl::Time time, absl::Time now) {
  if (time > now) plan_at_ = std::min(plan_at_, time);
}

void Coordinator::CountCommits() {
  status_changed_ |=
      std::exchange(summary_.committing, dispatcher_.committing()) != dispatcher_.committing();
}

PushStatus Coordinator::Status() const {
  PushStatus status = summary_;
  if (intent_->version > 0) status.devices = devices_.Statuses();
  return status;
}

bool Coordinator::TakeStatusChange() { return std::exchange(status_changed_, false); }

}  // namespace ringsmith::push
