// The locks on a device's datastores.
#ifndef RINGSMITH_PLATFORM_ADM_NETCONF_DEVICE_LOCK_H_
#define RINGSMITH_PLATFORM_ADM_NETCONF_DEVICE_LOCK_H_

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "platform/adm/netconf/protocol/session.h"
#include "platform/adm/netconf/session_notes.h"

namespace ringsmith::netconf {

// "candidate", "running" or both: all that somebody else could write to.
std::vector<std::string> DatastoresToLock(const Capabilities& capabilities);

// A device may keep the lock of a session whose line is lost. So a session is noted before it
// locks, and a later one kills it if it is in the way. Where the device lists its sessions, the
// login must match too, and the note can stay; elsewhere it is erased with each unlock, so that it
// does not come to mean a stranger's session after a restart. Not thread-safe.
class DeviceLock {
 public:
  // Both must outlive this.
  DeviceLock(NetconfSession& session, SessionNotes& notes);

  // Follow it with Release, even if it fails. It may be called again before that.
  absl::Status Acquire();
  // If the device refuses, this ends the session.
  void Release();

 private:
  absl::Status Lock(const std::string& datastore);
  // Returns whether it has killed `holder`.
  absl::StatusOr<bool> KillIfOurs(std::uint32_t holder);

  NetconfSession& session_;
  SessionNotes& notes_;
  const std::vector<std::string> datastores_;
  std::size_t locked_ = 0;  // The first so many of them.
};

}  // namespace ringsmith::netconf

#endif  // RINGSMITH_PLATFORM_ADM_NETCONF_DEVICE_LOCK_H_
