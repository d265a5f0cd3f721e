#include "agent/push/push_status.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"

namespace ringsmith {

std::string StallReason(const PushStatus& status) {
  constexpr std::size_t kMaxNamed = 6;  // The text has to fit into the trailer of an RPC.
  std::vector<std::string> lines;
  for (const DeviceStatus& device : status.devices) {
    if (device.last_error.empty()) continue;
    lines.push_back(absl::StrCat("ADM '", device.node, "': ", device.last_error));
  }
  if (const std::size_t count = lines.size(); count > kMaxNamed) {
    lines.resize(kMaxNamed);
    lines.push_back(absl::StrCat("and ", count - kMaxNamed, " more"));
  }
  return absl::StrJoin(lines, "\n");
}

}  // namespace ringsmith
