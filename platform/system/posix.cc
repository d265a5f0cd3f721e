#include "platform/system/posix.h"

#include <fcntl.h>
#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <filesystem>
#include <system_error>

namespace ringsmith {

FileDescriptor::~FileDescriptor() {
  if (valid()) close(number_);
}

bool FileDescriptor::Close() { return close(std::exchange(number_, -1)) == 0; }

std::optional<std::string> FileDescriptor::ReadAll(std::size_t most) const {
  if (!valid()) return std::nullopt;
  std::string text;
  std::array<char, 8192> piece;
  while (text.size() <= most) {
    const ssize_t count = read(number_, piece.data(), piece.size());
    if (count == 0) break;
    if (count < 0 && errno != EINTR) return std::nullopt;
    if (count > 0) text.append(piece.data(), count);
  }
  return text;
}

bool FileDescriptor::WriteAll(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t written = write(number_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes.remove_prefix(written);
  }
  return true;
}

absl::Status SystemError(const std::string& what) {
  const std::string cause = std::generic_category().message(errno);
  return absl::UnavailableError(what + ": " + cause);
}

absl::Status MakeFolders(const std::string& path) {
  std::error_code error;
  std::filesystem::create_directories(path, error);
  if (!error) return absl::OkStatus();
  return absl::UnavailableError("cannot create the folder " + path + ": " + error.message());
}

// On Linux, each thread has a nice value of its own.
void LowerThreadPriority() { setpriority(PRIO_PROCESS, gettid(), PRIO_MAX - 1); }

void ReleaseFreeMemory() { malloc_trim(0); }

}  // namespace ringsmith
