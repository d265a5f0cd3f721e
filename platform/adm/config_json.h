// A node's configuration as the JSON of the file driver.
#ifndef RINGSMITH_PLATFORM_ADM_CONFIG_JSON_H_
#define RINGSMITH_PLATFORM_ADM_CONFIG_JSON_H_

#include <set>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "platform/adm/node_config.h"

namespace ringsmith {

std::string ConfigToJson(const NodeConfig& config);

// Keeps the rings as the text has them: in its order, and with any repeated id.
absl::StatusOr<NodeConfig> ConfigFromJson(std::string_view text);

// What a driver has sent to its device.
struct SentRecord {
  NodeConfig recent{};            // The entries that the device may hold. An id may be repeated.
  std::set<std::string> every{};  // The id of each ring that was ever sent.

  bool operator==(const SentRecord&) const = default;
};

// The JSON of `recent`, with one more key. The text of a configuration alone is read too.
std::string SentRecordToJson(const SentRecord& record);
absl::StatusOr<SentRecord> SentRecordFromJson(std::string_view text);

}  // namespace ringsmith

#endif  // RINGSMITH_PLATFORM_ADM_CONFIG_JSON_H_
