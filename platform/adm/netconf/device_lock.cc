#include "platform/adm/netconf/device_lock.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "solver/base/status_macros.h"

namespace ringsmith::netconf {
namespace {

using Pace = NetconfSession::Pace;

constexpr std::size_t kMaxLockers = 8;

std::string Target(const std::string& datastore) {
  return absl::StrCat("<target><", datastore, "/></target>");
}

}  // namespace

// On netconfd, a lock on running defeats the rollback of a confirmed commit.
std::vector<std::string> DatastoresToLock(const Capabilities& capabilities) {
  if (!capabilities.candidate) return {"running"};
  if (!capabilities.writable_running || capabilities.is_netconfd) return {"candidate"};
  return {"candidate", "running"};
}

DeviceLock::DeviceLock(NetconfSession& session, SessionNotes& notes)
    : session_(session), notes_(notes), datastores_(DatastoresToLock(session.capabilities())) {}

absl::Status DeviceLock::Acquire() {
  std::vector<SessionIdentity>& lockers = notes_.leftovers().lockers;
  if (std::find(lockers.begin(), lockers.end(), session_.identity()) == lockers.end()) {
    lockers.resize(std::min(lockers.size(), kMaxLockers - 1));  // The oldest is the likeliest.
    lockers.push_back(session_.identity());
    notes_.Store().IgnoreError();  // A full disk must not keep a device from being read.
  }
  for (; locked_ < datastores_.size(); ++locked_) {
    RINGSMITH_RETURN_IF_ERROR(Lock(datastores_[locked_]));
  }
  lockers = {session_.identity()};
  return absl::OkStatus();
}

absl::Status DeviceLock::Lock(const std::string& datastore) {
  while (true) {
    RINGSMITH_ASSIGN_OR_RETURN(const Reply reply,
                               session_.Ask("lock", Target(datastore), Pace::kQuick));
    const std::optional<Refusal>& refusal = reply.refusal;
    if (!refusal) return absl::OkStatus();
    RINGSMITH_ASSIGN_OR_RETURN(const bool killed, KillIfOurs(refusal->holder));
    if (killed) continue;
    return absl::FailedPreconditionError(
        absl::StrCat(Refused("lock", *refusal).message(),
                     "; somebody has to unlock the device, or commit or discard their edits"));
  }
}

absl::StatusOr<bool> DeviceLock::KillIfOurs(std::uint32_t holder) {
  std::vector<SessionIdentity>& lockers = notes_.leftovers().lockers;
  const auto has_the_id = [&](const SessionIdentity& locker) { return locker.id == holder; };
  if (holder == 0 || holder == session_.identity().id ||
      std::none_of(lockers.begin(), lockers.end(), has_the_id)) {
    return false;
  }
  RINGSMITH_ASSIGN_OR_RETURN(const std::string login, session_.LoginOf(holder));
  const bool ours = std::count(lockers.begin(), lockers.end(), SessionIdentity{holder, login}) > 0;
  if (ours) {
    // The end of a session may bring a rollback with it.
    const absl::Status status =
        session_.Call("kill-session", Leaf("session-id", std::to_string(holder)), Pace::kCommit)
            .status();
    if (absl::IsFailedPrecondition(status)) return false;
    RINGSMITH_RETURN_IF_ERROR(status);
  }
  std::erase_if(lockers, has_the_id);
  return ours;
}

void DeviceLock::Release() {
  while (locked_ > 0) {
    if (!session_.Call("unlock", Target(datastores_[--locked_])).ok()) session_.End();
  }
  if (!session_.IsOpen()) return;
  if (session_.identity().login.empty())
    std::erase(notes_.leftovers().lockers, session_.identity());
  notes_.Store().IgnoreError();
}

}  // namespace ringsmith::netconf
