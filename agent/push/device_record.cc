#include "agent/push/device_record.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "solver/base/quoting.h"

namespace ringsmith::push {
namespace {

constexpr int kFailuresInARow = 3;  // Fewer are a hiccup.
constexpr int kMaxDoublings = 30;

// Says in one line how `found` departs from `expected`.
std::string DescribeDrift(const NodeConfig& expected, const Reading& found) {
  std::vector<std::string> parts;
  for (const RingAssignment& ring : expected.rings) {
    const RingAssignment* held = found.config.Find(ring.id);
    if (held == nullptr || *held != ring) {
      parts.push_back(absl::StrCat("ring ", ring.id, held ? " differs" : " is missing"));
    }
  }
  for (const RingAssignment& ring : found.config.rings) {
    if (expected.Find(ring.id) == nullptr) {
      parts.push_back(absl::StrCat("ring ", ring.id, " does not belong here"));
    }
  }
  if (!found.remark.empty()) parts.insert(parts.begin(), found.remark);
  return OneLine(absl::StrJoin(parts, "; "));
}

}  // namespace

bool Trouble::Record(std::string message, absl::Time now, const PushOptions& options) {
  retry_at = now + std::min(options.first_retry * (1 << failures), options.max_retry);
  failures = std::min(failures + 1, kMaxDoublings);
  const bool news = message != error;
  error = std::move(message);
  return news;
}

bool DeviceRecord::failing() const {
  return std::max(contact.failures, failed_writes) >= kFailuresInARow;
}

bool DeviceRecord::Holds(const SharedConfig& wanted) const {
  return wanted != nullptr && config != nullptr && attempted == nullptr && !needs_rewrite &&
         (config == wanted || config->rings == wanted->rings);
}

std::string DeviceRecord::NoteReading(Reading reading, const SharedConfig& wanted, bool resumed) {
  const bool as_wanted = wanted != nullptr && reading.config.rings == wanted->rings;
  const SharedConfig expected = config == nullptr && resumed ? wanted : config;
  const bool as_expected = expected != nullptr && reading.config.rings == expected->rings;
  std::string drift;
  if (expected != nullptr && attempted == nullptr &&
      ((!as_wanted && !as_expected && !(guessed && doubted_until > 0)) ||
       (reading.needs_rewrite && !needs_rewrite))) {
    drift = status.last_drift = DescribeDrift(*expected, reading);
    ++status.drift_count;
  }
  config = as_wanted     ? wanted
           : as_expected ? expected
                         : std::make_shared<const NodeConfig>(std::move(reading.config));
  needs_rewrite = reading.needs_rewrite;
  guessed = reading.guessed;
  attempted.reset();
  contact = {};
  return drift;
}

void DeviceRecord::NoteLostSession(absl::Time now, const PushOptions& options) {
  if (now - std::exchange(session_lost_at, now) > 4 * options.first_retry) lost_sessions = 0;
  if (++lost_sessions < kFailuresInARow) return;
  contact = {.failures = std::min(lost_sessions, kMaxDoublings)};
  contact.Record("it ends each session as soon as it has been read", now, options);
  session_lost_at = contact.retry_at;
}

bool DeviceRecord::EndHold() {
  if (status.state != DeviceState::kHeld) return false;
  status.state = DeviceState::kUpdating;
  status.last_error.clear();
  return true;
}

void DeviceRecord::UpdateState(bool in_sync, bool quiet, const std::string& blame,
                               const std::string& hold) {
  status.last_error = unreachable()            ? contact.error
                      : !refusal.error.empty() ? refusal.error
                                               : blame;
  if (!status.last_error.empty()) {
    status.state = DeviceState::kFailed;
  } else if (in_sync) {
    status.state = DeviceState::kInSync;
  } else if (!hold.empty()) {
    status.state = DeviceState::kHeld;
    status.last_error = hold;
  } else {
    status.state = quiet ? DeviceState::kWaiting : DeviceState::kUpdating;
  }
}

}  // namespace ringsmith::push
