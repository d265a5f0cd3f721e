#include "platform/system/unix_socket.h"

#include <pwd.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <chrono>
#include <cstddef>
#include <cstdlib>

#include "absl/strings/str_cat.h"
#include "platform/system/paths.h"
#include "solver/base/status_macros.h"

namespace ringsmith {
namespace {

constexpr mode_t kOwnerAndGroup = 0660;
constexpr auto kPauseAfterFailedAccept = std::chrono::milliseconds(20);

class Address {
 public:
  explicit Address(const std::string& path) {
    address_.sun_family = AF_UNIX;
    size_ = offsetof(sockaddr_un, sun_path) + path.copy(address_.sun_path, kMaxSocketPathBytes);
  }

  const sockaddr* get() const { return reinterpret_cast<const sockaddr*>(&address_); }
  socklen_t size() const { return size_; }

 private:
  sockaddr_un address_{};
  socklen_t size_;
};

absl::Status RemoveIfStale(const std::string& path) {
  struct stat info {};
  if (lstat(path.c_str(), &info) != 0) return absl::OkStatus();
  if (!S_ISSOCK(info.st_mode)) {
    return absl::FailedPreconditionError(absl::StrCat(
        "cannot listen on unix:", path, ": it exists and is not a socket; give another --listen"));
  }
  const FileDescriptor probe(socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
  const Address address(path);
  if (connect(probe.get(), address.get(), address.size()) == 0 || errno == EAGAIN) {
    return absl::FailedPreconditionError(
        absl::StrCat("cannot listen on unix:", path,
                     ": it is in use, probably by another ringd; stop that one, or give another "
                     "--listen"));
  }
  if (errno == ECONNREFUSED && unlink(path.c_str()) == 0) return absl::OkStatus();
  return SystemError(absl::StrCat("cannot take over the socket ", path));
}

}  // namespace

absl::StatusOr<std::unique_ptr<UnixListener>> UnixListener::Bind(const std::string& path) {
  if (path.size() > kMaxSocketPathBytes) {
    return absl::InvalidArgumentError(absl::StrCat("the socket path ", path, " has ", path.size(),
                                                   " bytes; use one of at most ",
                                                   kMaxSocketPathBytes));
  }
  RINGSMITH_RETURN_IF_ERROR(RemoveIfStale(path));
  FileDescriptor handle(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
  const Address address(path);
  // Nobody can connect before listen(), so the mode is never too wide.
  if (!handle.valid() || bind(handle.get(), address.get(), address.size()) != 0 ||
      chmod(path.c_str(), kOwnerAndGroup) != 0 || listen(handle.get(), SOMAXCONN) != 0) {
    return SystemError(absl::StrCat("cannot listen on unix:", path));
  }
  return std::unique_ptr<UnixListener>(new UnixListener(path, std::move(handle)));
}

UnixListener::~UnixListener() {
  unlink(path_.c_str());
  thread_.request_stop();
  shutdown(socket_.get(), SHUT_RDWR);  // Wakes accept().
}

void UnixListener::Start(std::function<void(int)> on_connection) {
  thread_ = std::jthread([this, hand_over = std::move(on_connection)](const std::stop_token& stop) {
    while (!stop.stop_requested()) {
      const int connection = accept4(socket_.get(), nullptr, nullptr, SOCK_NONBLOCK | SOCK_CLOEXEC);
      if (connection >= 0) {
        hand_over(connection);
      } else if (!stop.stop_requested()) {
        std::this_thread::sleep_for(kPauseAfterFailedAccept);  // Out of descriptors, say.
      }
    }
  });
}

std::optional<std::string> PeerUser(int connection) {
  ucred peer{};
  socklen_t size = sizeof(peer);
  if (getsockopt(connection, SOL_SOCKET, SO_PEERCRED, &peer, &size) != 0) return std::nullopt;
  passwd entry{};
  passwd* found = nullptr;
  std::array<char, 4096> text{};
  getpwuid_r(peer.uid, &entry, text.data(), text.size(), &found);
  return found != nullptr ? std::string(found->pw_name) : absl::StrCat("uid ", peer.uid);
}

void NotifyServiceManager(const std::string& state) {
  const char* variable = std::getenv("NOTIFY_SOCKET");
  if (variable == nullptr) return;
  std::string path = variable;
  if (path.starts_with('@')) path[0] = '\0';  // The abstract namespace.
  const FileDescriptor sender(socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0));
  const Address address(path);
  sendto(sender.get(), state.data(), state.size(), MSG_NOSIGNAL | MSG_DONTWAIT, address.get(),
         address.size());
}

}  // namespace ringsmith
