// Where a device keeps the state of its ports, and what its words for that mean.
#ifndef RINGSMITH_PLATFORM_ADM_PORT_PATH_H_
#define RINGSMITH_PLATFORM_ADM_PORT_PATH_H_

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"

namespace ringsmith {

// From the top of the device's data to the leaf that has a port's state.
struct PortPath {
  struct Step {
    std::string xml_namespace{};
    std::string name{};
  };

  std::vector<Step> steps{};
  std::size_t list = 0;  // The step that has an entry for each port.
  std::string key{};     // The leaf of that entry with the port's name.
};

// The value of `port-state`: "ietf-interfaces", "openconfig-interfaces", "off", or a path such as
// /{urn:example}shelf/port[name]/state. Gives the paths to try, in order.
absl::StatusOr<std::vector<PortPath>> ParsePortPaths(const std::string& text);

struct PortWords {
  std::vector<std::string> up = {"up", "in-service", "enabled"};
  std::vector<std::string> down = {"down", "lower-layer-down", "not-present", "out-of-service",
                                   "disabled"};

  // None if `value` is neither. Case, `-`, `_` and a module's prefix do not count.
  std::optional<bool> IsUp(const std::string& value) const;
};

}  // namespace ringsmith

#endif  // RINGSMITH_PLATFORM_ADM_PORT_PATH_H_
