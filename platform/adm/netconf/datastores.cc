#include "platform/adm/netconf/datastores.h"

#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/time/clock.h"
#include "solver/base/status_macros.h"

namespace ringsmith::netconf {
namespace {

// Fixed, so that a restarted agent can cancel what it left unconfirmed.
constexpr char kPersist[] = "<persist>ringsmith</persist>";
constexpr char kPersistId[] = "<persist-id>ringsmith</persist-id>";

}  // namespace

Datastores::Datastores(NetconfSession& session, SessionNotes& notes, const DeviceSettings& device)
    : session_(session),
      notes_(notes),
      can_(session.capabilities()),
      saves_(device.save_to_startup && can_.startup),
      confirm_timeout_(absl::Seconds(device.confirm_timeout_seconds)),
      lock_(session, notes) {}

// Whoever has had the lock knows that no earlier session can still write. The device may need a
// moment to notice that such a session has ended.
absl::Status Datastores::Settle() {
  constexpr int kTries = 10;
  if (settled_) return absl::OkStatus();
  RINGSMITH_RETURN_IF_ERROR(DescribeTransaction(can_).status());
  for (int i = 1;; ++i) {
    absl::Status status = Lock();
    // Usually refused, as there is nothing to cancel.
    if (can_.confirmed_commit_1_1) Run("cancel-commit", kPersistId).IgnoreError();
    if (status.ok()) break;
    if (i == kTries || !absl::IsFailedPrecondition(status)) return status;
    absl::SleepFor(i * absl::Milliseconds(10));
  }
  // Some devices roll back when the session ends, and others only when the time is up. An empty
  // commit makes final whatever is running now.
  if (notes_.leftovers().unconfirmed && can_.candidate) {
    RINGSMITH_RETURN_IF_ERROR(Run("discard-changes"));
    RINGSMITH_RETURN_IF_ERROR(Run("commit"));
  }
  RINGSMITH_RETURN_IF_ERROR(Note(&Leftovers::unconfirmed, false));
  LetGo();
  settled_ = true;
  return absl::OkStatus();
}

absl::Status Datastores::Stage(std::string edit) {
  edit_ = std::move(edit);
  if (!can_.candidate) return absl::OkStatus();
  RINGSMITH_RETURN_IF_ERROR(Edit());
  if (!can_.validate) return absl::OkStatus();
  RINGSMITH_RETURN_IF_ERROR(Run("validate", "<source><candidate/></source>"));
  // netconfd 2.13 silently drops new data from a commit that follows a validate.
  return can_.is_netconfd ? Edit() : absl::OkStatus();
}

// The candidate starts afresh each time: if others can write to running it may lag, and a commit
// would undo their work.
absl::Status Datastores::Edit() {
  if (can_.candidate) RINGSMITH_RETURN_IF_ERROR(Run("discard-changes"));
  if (edit_.empty()) return absl::OkStatus();
  const char* options =
      can_.candidate ? "<target><candidate/></target>"
      : can_.rollback_on_error
          ? "<target><running/></target><error-option>rollback-on-error</error-option>"
          : "<target><running/></target>";
  return Run("edit-config", absl::StrCat(options, "<config>", edit_, "</config>"));
}

absl::Status Datastores::Commit(absl::Duration delay) {
  if (saves_) RINGSMITH_RETURN_IF_ERROR(Note(&Leftovers::unsaved, true));
  if (!can_.candidate) return Edit();
  if (!can_.confirmed_commit) return Run("commit");
  if (confirms_blindly()) RINGSMITH_RETURN_IF_ERROR(Note(&Leftovers::unconfirmed, true));
  const std::string seconds = std::to_string(absl::ToInt64Seconds(confirm_timeout_ + delay));
  absl::Status status = Run("commit", absl::StrCat("<confirmed/>", Leaf("confirm-timeout", seconds),
                                                   can_.confirmed_commit_1_1 ? kPersist : ""));
  unconfirmed_ = !absl::IsFailedPrecondition(status);
  if (!unconfirmed_) status.Update(Note(&Leftovers::unconfirmed, false));
  return status;
}

absl::Status Datastores::Confirm() {
  if (unconfirmed_) {
    // With the id, this fails if the device has rolled back meanwhile.
    RINGSMITH_RETURN_IF_ERROR(Run("commit", can_.confirmed_commit_1_1 ? kPersistId : ""));
    unconfirmed_ = false;
    RINGSMITH_RETURN_IF_ERROR(Note(&Leftovers::unconfirmed, false));
  }
  if (!saves_) return absl::OkStatus();
  const absl::Status saved =
      Run("copy-config", "<target><startup/></target><source><running/></source>");
  if (saved.ok()) return Note(&Leftovers::unsaved, false);
  return {saved.code(), absl::StrCat("cannot save to startup: ", saved.message())};
}

// What fails here ends the session, and the next one clears up.
void Datastores::LetGo() {
  edit_.clear();
  if (std::exchange(unconfirmed_, false)) {
    if (confirms_blindly()) Run("close-session").IgnoreError();
    if (confirms_blindly() || !Run("cancel-commit", kPersistId).ok()) session_.End();
  }
  lock_.Release();
}

// Any of these may have to check or change the whole configuration.
absl::Status Datastores::Run(const std::string& name, const std::string& content) {
  return session_.Call(name, content, NetconfSession::Pace::kCommit).status();
}

// A flag that stays set in the notes costs one needless commit at most.
absl::Status Datastores::Note(bool Leftovers::*flag, bool value) {
  notes_.leftovers().*flag = value;
  const absl::Status status = notes_.Store();
  return value ? status : absl::OkStatus();
}

absl::StatusOr<std::string> DescribeTransaction(const Capabilities& capabilities) {
  if (!capabilities.candidate && !capabilities.writable_running) {
    return absl::FailedPreconditionError(
        "the device has neither :candidate nor :writable-running; turn one on there");
  }
  const std::string start =
      absl::StrCat("lock ", absl::StrJoin(DatastoresToLock(capabilities), " and "), ", edit, ",
                   capabilities.candidate && capabilities.validate ? "validate, " : "");
  if (capabilities.confirmed_commit) {
    return start + "confirmed commit, read back, confirm; after a failure elsewhere it rolls back";
  }
  return absl::StrCat(start, capabilities.candidate ? "commit, " : "",
                      "read back; after a failure elsewhere a second write withdraws the ring");
}

}  // namespace ringsmith::netconf
