// Small helpers around system calls.
#ifndef RINGSMITH_PLATFORM_SYSTEM_POSIX_H_
#define RINGSMITH_PLATFORM_SYSTEM_POSIX_H_

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "absl/status/status.h"
#include "absl/status/statusor.h"

namespace ringsmith {

// Owns a descriptor, or none (-1).
class FileDescriptor {
 public:
  explicit FileDescriptor(int number = -1) : number_(number) {}
  FileDescriptor(FileDescriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  FileDescriptor& operator=(FileDescriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~FileDescriptor();

  bool valid() const { return number_ >= 0; }
  int get() const { return number_; }

  // After a failure of one of these three, errno has the cause.
  // Reads to the end of the file, or until there are more than `most` bytes.
  std::optional<std::string> ReadAll(std::size_t most = std::string::npos) const;
  bool WriteAll(std::string_view bytes) const;
  bool Close();  // Some file systems report a failed write only here.

 private:
  int number_;
};

// An Unavailable error: `what`, then the text of errno.
absl::Status SystemError(const std::string& what);

// Creates the folder and its parents where they are missing.
absl::Status MakeFolders(const std::string& path);

// From now on the calling thread, and those that it starts, get only the time that others leave.
void LowerThreadPriority();

// Hands the heap's free pages back to the system.
void ReleaseFreeMemory();

}  // namespace ringsmith

#endif  // RINGSMITH_PLATFORM_SYSTEM_POSIX_H_
