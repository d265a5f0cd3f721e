#include "agent/daemon/device_control.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "absl/strings/str_cat.h"
#include "platform/store/codec.h"
#include "platform/system/log.h"
#include "solver/base/status_macros.h"

namespace ringsmith {
namespace {

constexpr char kPauseNote[] = "pause";

std::shared_ptr<const Design> DesignOf(const DesignPtr& record) {
  return {record, &record->design};
}

}  // namespace

DeviceControl::DeviceControl(const Inputs& inputs, Store& store, Pusher& pusher)
    : in_(inputs), store_(store), pusher_(pusher) {}

absl::Status DeviceControl::Load() {
  RINGSMITH_ASSIGN_OR_RETURN(const std::string note, store_.GetNote(kPauseNote));
  const absl::MutexLock lock(&pause_mutex_);
  return note.empty() ? absl::OkStatus() : DecodeNote(note, pause_.emplace());
}

void DeviceControl::Start() {
  const absl::MutexLock lock(&mutex_);
  const DesignPtr active = in_.designs.current().active;
  started_ = true;
  told_design_ = active;
  SyncLocked();
  // Without a design, the devices are left alone: the empty one would wipe them.
  if (active->header.version > 0)
    pusher_.Resume(active->header.version, active->topology, DesignOf(active));
}

void DeviceControl::Sync() {
  const absl::MutexLock lock(&mutex_);
  SyncLocked();
}

// Cuts go first and the end of a pause last, so that no write acts on what is out of date.
void DeviceControl::SyncLocked() {
  if (!started_) return;
  const std::string why_paused = WhyPaused();
  TellLinkStates();
  if (const DesignPtr active = in_.designs.current().active; active != told_design_) {
    pusher_.Submit(active->header.version, active->topology, DesignOf(active));
    if (active->expired_links != told_design_->expired_links) told_states_.reset();
    told_design_ = active;
    TellLinkStates();
  }
  if (why_paused != told_pause_) pusher_.SetPaused(told_pause_ = why_paused);
}

// The rings over an expired link are to go, so the pusher must not keep them frozen.
void DeviceControl::TellLinkStates() {
  const std::shared_ptr<const LinkStates> states = in_.topology.link_states();
  if (std::exchange(told_states_, states) == states) return;
  std::set<std::string> down;
  for (const auto& [link, stored] : states->down) down.insert(link);
  for (const std::string& link : told_design_->expired_links) down.erase(link);
  std::map<std::string, absl::Duration> up_for;
  const absl::Time now = in_.clock.Now();
  for (const auto& [link, stored] : states->mended)
    up_for[link] = std::max(now - stored->up_since, absl::ZeroDuration());
  pusher_.SetLinkStates(std::move(down), std::move(up_for));
}

std::string DeviceControl::WhyPaused() const {
  if (const std::optional<Pause> paused = pause()) {
    return absl::StrCat("writes are paused, by ", paused->actor, ", until they are resumed");
  }
  return in_.start_guard.held().empty() ? ""
                                        : "the guard holds all writes until a design is approved";
}

absl::StatusOr<Pause> DeviceControl::PauseWrites(const std::string& actor,
                                                 const Cancelled& cancelled) {
  absl::ReleasableMutexLock lock(&mutex_);
  const std::optional<Pause> earlier = pause();
  const Pause paused = earlier.value_or(Pause{in_.clock.Now(), actor});
  if (!earlier) {
    RINGSMITH_RETURN_IF_ERROR(store_.PutNote(kPauseNote, Encode(paused)));
    Log(LogLevel::kInfo, "paused", {{"actor", actor}});
    const absl::MutexLock pause_lock(&pause_mutex_);
    pause_ = paused;
  }
  SyncLocked();
  lock.Release();
  RINGSMITH_RETURN_IF_ERROR(
      in_.announcer.WaitUntil([&] { return pusher_.Summary().committing == 0; }, cancelled));
  return paused;
}

absl::StatusOr<bool> DeviceControl::ResumeWrites(const std::string& actor) {
  const absl::MutexLock lock(&mutex_);
  if (!pause()) return false;
  RINGSMITH_RETURN_IF_ERROR(store_.PutNote(kPauseNote, ""));
  Log(LogLevel::kInfo, "resumed", {{"actor", actor}});
  {
    const absl::MutexLock pause_lock(&pause_mutex_);
    pause_.reset();
  }
  SyncLocked();
  return true;
}

std::optional<Pause> DeviceControl::pause() const {
  const absl::MutexLock lock(&pause_mutex_);
  return pause_;
}

}  // namespace ringsmith
