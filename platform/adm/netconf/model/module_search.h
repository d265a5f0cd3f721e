// Finds the few YANG modules that a template needs, among the many that a device may have.
#ifndef RINGSMITH_PLATFORM_ADM_NETCONF_MODEL_MODULE_SEARCH_H_
#define RINGSMITH_PLATFORM_ADM_NETCONF_MODEL_MODULE_SEARCH_H_

#include <filesystem>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "platform/adm/netconf/model/yang_source.h"
#include "platform/adm/netconf/protocol/session.h"

namespace ringsmith::netconf {

struct ModuleSet {
  std::vector<AdvertisedModule> wanted{};  // Those of the namespaces. Each is among `sources`.
  std::vector<YangSource> sources{};       // With all that they import and include.
  bool from_device = false;                // Some source is not from `schema-dir`.
};

// A module comes from `schema_dir` if that has the device's revision, else by get-schema, else
// from `schema_dir` in any revision. A namespace that has no module is passed over, and so is a
// deviation that cannot be had.
absl::StatusOr<ModuleSet> FindModules(NetconfSession& session,
                                      const std::vector<std::string>& namespaces,
                                      const std::filesystem::path& schema_dir);

}  // namespace ringsmith::netconf

#endif  // RINGSMITH_PLATFORM_ADM_NETCONF_MODEL_MODULE_SEARCH_H_
