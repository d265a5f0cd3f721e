#include "agent/daemon/announcer.h"

#include <utility>

#include "solver/base/status_macros.h"

namespace ringsmith {
namespace {

constexpr absl::Duration kCancellationPoll = absl::Milliseconds(250);

}  // namespace

void Announcer::Announce() {
  const absl::MutexLock lock(&mutex_);
  ++announcements_;
  announced_.SignalAll();
}

void Announcer::Stop() {
  stop_.request_stop();
  Announce();
}

absl::Status Announcer::WaitUntil(const std::function<bool()>& done,
                                  const Cancelled& cancelled) const {
  for (std::uint64_t seen = 0;;) {
    absl::ReleasableMutexLock lock(&mutex_);
    if (seen == announcements_) announced_.WaitWithTimeout(&mutex_, kCancellationPoll);
    const bool news = std::exchange(seen, announcements_) != announcements_;
    lock.Release();
    if (news && done()) return absl::OkStatus();
    RINGSMITH_RETURN_IF_ERROR(CheckWanted(cancelled));
  }
}

std::uint64_t Announcer::count() const {
  const absl::MutexLock lock(&mutex_);
  return announcements_;
}

absl::Status Announcer::CheckWanted(const Cancelled& cancelled) const {
  if (stop_.stop_requested()) return absl::UnavailableError("the agent is stopping");
  return cancelled && cancelled() ? absl::CancelledError("the caller has gone away")
                                  : absl::OkStatus();
}

}  // namespace ringsmith
