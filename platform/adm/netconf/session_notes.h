// What a session of ours may have left behind on a device, for the next one to clear up.
#ifndef RINGSMITH_PLATFORM_ADM_NETCONF_SESSION_NOTES_H_
#define RINGSMITH_PLATFORM_ADM_NETCONF_SESSION_NOTES_H_

#include <string>
#include <vector>

#include "absl/status/status.h"
#include "platform/adm/device_notes.h"
#include "platform/adm/netconf/protocol/session.h"

namespace ringsmith::netconf {

struct Leftovers {
  std::vector<SessionIdentity> lockers{};  // Sessions that may hold a lock.
  bool unconfirmed = false;  // A commit that no later session can cancel may still roll back.
  bool unsaved = false;      // Running may be newer than startup.

  bool operator==(const Leftovers&) const = default;
};

// They outlast the agent. Not thread-safe.
class SessionNotes {
 public:
  // `notes` must outlive this.
  SessionNotes(DeviceNotes& notes, const std::string& node);

  // Must succeed before the other calls.
  absl::Status Load();
  Leftovers& leftovers() { return now_; }
  // Stores them if they have changed.
  absl::Status Store();

 private:
  DeviceNotes& notes_;
  const std::string key_;
  Leftovers now_;
  Leftovers stored_;
  bool loaded_ = false;
};

}  // namespace ringsmith::netconf

#endif  // RINGSMITH_PLATFORM_ADM_NETCONF_SESSION_NOTES_H_
