#include "platform/adm/netconf/model/schema_folder.h"

#include <fcntl.h>

#include <system_error>
#include <utility>

#include "platform/system/posix.h"

namespace ringsmith::netconf {
namespace {

namespace fs = std::filesystem;

// A vendor's folder has hundreds of megabytes, and a namespace stands near the top of its file.
constexpr std::size_t kHeadBytes = 16 << 10;

YangSource ScanFile(const fs::path& path, std::size_t most) {
  const FileDescriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  return ScanYang(file.ReadAll(most).value_or(""));
}

}  // namespace

SchemaFolder::SchemaFolder(const fs::path& dir) {
  constexpr auto kOptions = fs::directory_options::follow_directory_symlink |
                            fs::directory_options::skip_permission_denied;
  std::error_code error;
  for (fs::recursive_directory_iterator it(dir, kOptions, error), end; !error && it != end;
       it.increment(error)) {
    const fs::path& path = it->path();
    std::error_code ignored;
    if ((path.extension() == ".yang" || path.extension() == ".yin") &&
        it->is_regular_file(ignored)) {
      const std::string stem = path.stem().string();
      files_.emplace(stem.substr(0, stem.find('@')), path);
    }
  }
}

std::optional<YangSource> SchemaFolder::Read(const std::string& name,
                                             const std::string& revision) const {
  std::optional<YangSource> newest;
  for (auto [file, end] = files_.equal_range(name); file != end; ++file) {
    YangSource source = ScanFile(file->second, std::string::npos);
    if (source.name != name) continue;
    if (!revision.empty() && source.revision == revision) return source;
    if (!newest || source.revision > newest->revision) newest = std::move(source);
  }
  return newest;
}

std::string SchemaFolder::NameOf(const std::string& xml_namespace) {
  if (names_.empty()) {
    for (const auto& [name, path] : files_) {
      const std::size_t most = path.extension() == ".yin" ? std::string::npos : kHeadBytes;
      names_.emplace(ScanFile(path, most).xml_namespace, name);
    }
  }
  const auto found = names_.find(xml_namespace);
  return found == names_.end() ? "" : found->second;
}

}  // namespace ringsmith::netconf
