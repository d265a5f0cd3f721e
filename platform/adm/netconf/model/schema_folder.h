// The YANG modules in a device's `schema-dir`, and in the folders under it.
#ifndef RINGSMITH_PLATFORM_ADM_NETCONF_MODEL_SCHEMA_FOLDER_H_
#define RINGSMITH_PLATFORM_ADM_NETCONF_MODEL_SCHEMA_FOLDER_H_

#include <filesystem>
#include <map>
#include <optional>
#include <string>

#include "platform/adm/netconf/model/yang_source.h"

namespace ringsmith::netconf {

// Files are named NAME.yang or NAME@REVISION.yang, or end in .yin. Not thread-safe.
class SchemaFolder {
 public:
  // An empty path stands for an empty folder.
  explicit SchemaFolder(const std::filesystem::path& dir);

  // That revision if it is there, and otherwise the newest.
  std::optional<YangSource> Read(const std::string& name, const std::string& revision) const;
  // The module of a namespace, or "".
  std::string NameOf(const std::string& xml_namespace);

 private:
  std::multimap<std::string, std::filesystem::path> files_;  // By module.
  std::map<std::string, std::string> names_;                 // By namespace; made when needed.
};

}  // namespace ringsmith::netconf

#endif  // RINGSMITH_PLATFORM_ADM_NETCONF_MODEL_SCHEMA_FOLDER_H_
