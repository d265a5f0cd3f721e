// The text of a YANG module or submodule, and what its header says.
#ifndef RINGSMITH_PLATFORM_ADM_NETCONF_MODEL_YANG_SOURCE_H_
#define RINGSMITH_PLATFORM_ADM_NETCONF_MODEL_YANG_SOURCE_H_

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace ringsmith::netconf {

// An import or an include.
struct YangLink {
  std::string name{};
  std::string revision{};  // Empty for any.
  std::size_t begin = 0;   // Where the statement stands in the text; both 0 in YIN.
  std::size_t end = 0;
};

struct YangSource {
  std::string text{};
  bool is_yin = false;
  bool is_submodule = false;
  std::string name{};  // Empty if the text is no module.
  std::string xml_namespace{};
  std::string revision{};  // The newest.
  std::vector<YangLink> imports{};
  std::vector<YangLink> includes{};
};

// Reads as far as the header goes or makes sense, and leaves the faults to libyang.
YangSource ScanYang(std::string text);

// The first with that name and, unless it is empty, that revision; or null.
const YangSource* FindSource(const std::vector<YangSource>& sources, std::string_view name,
                             std::string_view revision);

// libyang 2.1 frees a submodule that is still in use if a module includes it after another that
// includes it too. This moves each include ahead of those that need it.
void OrderIncludes(std::vector<YangSource>& sources);

}  // namespace ringsmith::netconf

#endif  // RINGSMITH_PLATFORM_ADM_NETCONF_MODEL_YANG_SOURCE_H_
