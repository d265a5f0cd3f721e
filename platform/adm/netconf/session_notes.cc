#include "platform/adm/netconf/session_notes.h"

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"

namespace ringsmith::netconf {
namespace {

// The note has a line for each flag that is set, and "ID LOGIN" for each session.
constexpr char kUnconfirmed[] = "unconfirmed";
constexpr char kUnsaved[] = "unsaved";

}  // namespace

// No node of a config file has a line break in its id.
SessionNotes::SessionNotes(DeviceNotes& notes, const std::string& node)
    : notes_(notes), key_(node + "\nsessions") {}

absl::Status SessionNotes::Load() {
  if (loaded_) return absl::OkStatus();
  const absl::StatusOr<std::string> text = notes_.Get(key_);
  if (!text.ok()) {
    return absl::FailedPreconditionError(
        absl::StrCat("cannot read the agent's notes: ", text.status().message()));
  }
  for (const absl::string_view line : absl::StrSplit(*text, '\n')) {
    now_.unconfirmed |= line == kUnconfirmed;
    now_.unsaved |= line == kUnsaved;
    const std::pair<std::string, std::string> words = absl::StrSplit(line, absl::MaxSplits(' ', 1));
    SessionIdentity session{.login = words.second};
    if (absl::SimpleAtoi(words.first, &session.id)) now_.lockers.push_back(session);
  }
  stored_ = now_;
  loaded_ = true;
  return absl::OkStatus();
}

absl::Status SessionNotes::Store() {
  if (now_ == stored_) return absl::OkStatus();
  std::string text;
  if (now_.unconfirmed) absl::StrAppend(&text, kUnconfirmed, "\n");
  if (now_.unsaved) absl::StrAppend(&text, kUnsaved, "\n");
  for (const SessionIdentity& session : now_.lockers) {
    absl::StrAppend(&text, session.id, " ", session.login, "\n");
  }
  if (const absl::Status status = notes_.Put(key_, text); !status.ok()) {
    return absl::FailedPreconditionError(
        absl::StrCat("cannot store the agent's notes: ", status.message()));
  }
  stored_ = now_;
  return absl::OkStatus();
}

}  // namespace ringsmith::netconf
