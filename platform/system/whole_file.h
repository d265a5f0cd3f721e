// Whole files, read and replaced.
#ifndef RINGSMITH_PLATFORM_SYSTEM_WHOLE_FILE_H_
#define RINGSMITH_PLATFORM_SYSTEM_WHOLE_FILE_H_

#include <sys/types.h>

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "absl/status/statusor.h"

namespace ringsmith {

// NotFound if there is no such file, and InvalidArgument if it has more than `most` bytes. It may
// be a pipe, but one that nobody has opened for writing counts as empty.
absl::StatusOr<std::string> ReadWholeFile(const std::filesystem::path& path,
                                          std::size_t most = std::string::npos);

// A regular file is replaced whole or not at all, and is on disk when this returns. It gets no
// permission beyond `mode`, the umask and what it had. A pipe, device or link is written through.
absl::Status WriteWholeFile(const std::filesystem::path& path, std::string_view bytes, mode_t mode);

// Replaces a file in two steps, so that a reader sees the old text or the new.
class StagedFile {
 public:
  explicit StagedFile(std::filesystem::path path);

  const std::filesystem::path& path() const { return path_; }
  // Writes a hidden file beside it, and makes the folder if need be. With `sync`, the text is on
  // disk when this returns.
  absl::Status Stage(const std::string& text, bool sync) const;
  absl::Status Publish() const;
  void Discard() const;
  absl::Status Remove() const;

 private:
  std::filesystem::path path_;
  std::filesystem::path staged_;
};

}  // namespace ringsmith

#endif  // RINGSMITH_PLATFORM_SYSTEM_WHOLE_FILE_H_
