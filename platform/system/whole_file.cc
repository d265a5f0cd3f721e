#include "platform/system/whole_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <system_error>
#include <utility>

#include "absl/strings/str_cat.h"
#include "platform/system/posix.h"

namespace ringsmith {
namespace {

absl::Status FileError(const char* action, const std::filesystem::path& path) {
  const int error = errno;
  return {error == ENOENT ? absl::StatusCode::kNotFound : absl::StatusCode::kFailedPrecondition,
          absl::StrCat("cannot ", action, " ", path.string(), ": ",
                       std::generic_category().message(error))};
}

absl::Status WriteInPlace(const std::filesystem::path& path, std::string_view bytes, mode_t mode) {
  const FileDescriptor file(open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, mode));
  return file.valid() && file.WriteAll(bytes) ? absl::OkStatus() : FileError("write", path);
}

absl::Status WriteAndRename(const std::filesystem::path& path, std::string_view bytes,
                            mode_t mode) {
  const std::string draft = path.parent_path() / absl::StrCat(".ringsmith-", getpid());
  const FileDescriptor file(open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode));
  if (file.valid() && file.WriteAll(bytes) && fsync(file.get()) == 0 &&
      rename(draft.c_str(), path.c_str()) == 0) {
    return absl::OkStatus();
  }
  absl::Status error = FileError("write", path);
  if (file.valid()) unlink(draft.c_str());
  return error;
}

}  // namespace

absl::StatusOr<std::string> ReadWholeFile(const std::filesystem::path& path, std::size_t most) {
  const FileDescriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  if (file.valid()) fcntl(file.get(), F_SETFL, 0);  // Only the opening must not block.
  std::optional<std::string> text = file.ReadAll(most);
  if (!text) return FileError("read", path);
  if (text->size() <= most) return *std::move(text);
  return absl::InvalidArgumentError(
      absl::StrCat(path.string(), " has more than ", most, " bytes; is it the right file?"));
}

absl::Status WriteWholeFile(const std::filesystem::path& path, std::string_view bytes,
                            mode_t mode) {
  struct stat old {};
  if (lstat(path.c_str(), &old) != 0) return WriteAndRename(path, bytes, mode);
  return S_ISREG(old.st_mode) ? WriteAndRename(path, bytes, old.st_mode & mode)
                              : WriteInPlace(path, bytes, mode);
}

StagedFile::StagedFile(std::filesystem::path path)
    : path_(std::move(path)),
      staged_(path_.parent_path() / ("." + path_.stem().string() + ".new")) {}

absl::Status StagedFile::Stage(const std::string& text, bool sync) const {
  const auto create = [&] {
    return open(staged_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  };
  int fd = create();
  if (fd < 0 && errno == EEXIST) {
    Discard();  // It may be the file before last, which a reader still has open.
    fd = create();
  }
  if (fd < 0 && errno == ENOENT) {
    std::error_code ignored;  // The second try reports it.
    std::filesystem::create_directories(path_.parent_path(), ignored);
    fd = create();
  }
  if (fd < 0) return FileError("write", path_);
  FileDescriptor file(fd);
  absl::Status status;
  if (!file.WriteAll(text) || (sync && fsync(fd) != 0) || !file.Close()) {
    status = FileError("write", path_);
  }
  if (!status.ok()) Discard();
  return status;
}

// A rename over an existing file makes ext4 write the data out first; an exchange does not.
absl::Status StagedFile::Publish() const {
  if (renameat2(AT_FDCWD, staged_.c_str(), AT_FDCWD, path_.c_str(), RENAME_EXCHANGE) == 0) {
    Discard();
  } else if (std::rename(staged_.c_str(), path_.c_str()) != 0) {
    return FileError("replace", path_);
  }
  return absl::OkStatus();
}

void StagedFile::Discard() const { unlink(staged_.c_str()); }

absl::Status StagedFile::Remove() const {
  Discard();
  return unlink(path_.c_str()) == 0 || errno == ENOENT ? absl::OkStatus()
                                                       : FileError("remove", path_);
}

}  // namespace ringsmith
