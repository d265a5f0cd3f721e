// The ADM driver that keeps one JSON file per node.
#ifndef RINGSMITH_PLATFORM_ADM_FILE_DRIVER_H_
#define RINGSMITH_PLATFORM_ADM_FILE_DRIVER_H_

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "platform/adm/driver.h"

namespace ringsmith {

// A commit renames the new file into place, and is final. Files are not synced: the stored design
// is the intent, and what a power cut spoils is mended at the next start.
std::unique_ptr<AdmDriver> MakeFileDriver(std::shared_ptr<const std::filesystem::path> dir,
                                          const std::string& node);

// The nodes that have a file in `dir`. Any other file is somebody else's.
std::vector<std::string> NodesWithFiles(const std::filesystem::path& dir);

}  // namespace ringsmith

#endif  // RINGSMITH_PLATFORM_ADM_FILE_DRIVER_H_
