#include "agent/push/device_record.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "solver/base/quoting.h"

namespace ringsmith::push {

bool Trouble::Record(std::string message, absl::Time now, const PushOptions& options) {
  constexpr int kMaxDoublings = 30;
  retry_at = now + std::min(options.first_retry * (1 << failures), options.max_retry);
  failures = std::min(failures + 1, kMaxDoublings);
  const bool news = message != error;
  error = std::move(message);
  return news;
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

}  // namespace ringsmith::push
