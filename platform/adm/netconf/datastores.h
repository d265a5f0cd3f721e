// Writes to a device with the safest transaction that it offers.
#ifndef RINGSMITH_PLATFORM_ADM_NETCONF_DATASTORES_H_
#define RINGSMITH_PLATFORM_ADM_NETCONF_DATASTORES_H_

#include <string>

#include "absl/status/status.h"
#include "absl/time/time.h"
#include "platform/adm/netconf/device_lock.h"
#include "platform/adm/netconf/protocol/session.h"
#include "platform/adm/netconf/session_notes.h"

namespace ringsmith::netconf {

//            :confirmed-commit:1.1   :confirmed-commit:1.0    :candidate   :writable-running
//   Stage    edit, validate          the same                 the same     nothing
//   Commit   confirmed, persistent   confirmed                commit       edit
//   Confirm  commit by persist-id    commit                   nothing      nothing
//   LetGo    cancel-commit, unlock   close-session            unlock       unlock
//
// A write is Lock, Stage, Commit, Confirm. LetGo follows it, however far it came. Not thread-safe.
class Datastores {
 public:
  // The arguments must outlive this.
  Datastores(NetconfSession& session, SessionNotes& notes, const DeviceSettings& device);

  // Once this succeeds, nothing that an earlier session of ours did can change the device any more.
  absl::Status Settle();

  absl::Status Lock() { return lock_.Acquire(); }
  // `edit` is the content of an edit-config, and may be empty.
  absl::Status Stage(std::string edit);
  // The device waits for `delay` on top of `confirm-timeout`.
  absl::Status Commit(absl::Duration delay);
  // Saves to startup too, if the settings ask for that.
  absl::Status Confirm();
  void LetGo();

  // Whether a Confirm that succeeds may have come too late.
  bool confirms_blindly() const { return can_.confirmed_commit && !can_.confirmed_commit_1_1; }
  // Whether a write has yet to be saved to startup.
  bool unsaved() const { return saves_ && notes_.leftovers().unsaved; }

 private:
  absl::Status Edit();
  absl::Status Run(const std::string& name, const std::string& content = "");
  absl::Status Note(bool Leftovers::*flag, bool value);

  NetconfSession& session_;
  SessionNotes& notes_;
  const Capabilities can_;
  const bool saves_;
  const absl::Duration confirm_timeout_;
  DeviceLock lock_;
  std::string edit_;
  bool settled_ = false;
  bool unconfirmed_ = false;
};

// The above for one device, in plain words. An error if it cannot be written.
absl::StatusOr<std::string> DescribeTransaction(const Capabilities& capabilities);

}  // namespace ringsmith::netconf

#endif  // RINGSMITH_PLATFORM_ADM_NETCONF_DATASTORES_H_
