#include "platform/adm/netconf/protocol/line.h"

#include <linux/tcp.h>
#include <netdb.h>
#include <netinet/in.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <future>
#include <memory>
#include <system_error>
#include <thread>
#include <utility>

#include "absl/strings/str_cat.h"

namespace ringsmith::netconf {
namespace {

constexpr int kPollMilliseconds = 20;
constexpr auto kFloodCheckInterval = std::chrono::milliseconds(100);
constexpr std::uint64_t kFloodBytes = 48 << 20;  // Well above the largest message.

using Addresses = std::shared_ptr<addrinfo>;
using GiveUp = std::function<bool()>;

// A lookup cannot be interrupted, so it gets a thread that we can walk away from.
absl::StatusOr<Addresses> Resolve(const std::string& host, int port, const GiveUp& give_up) {
  std::packaged_task<absl::StatusOr<Addresses>()> lookup(
      [host, port]() -> absl::StatusOr<Addresses> {
        addrinfo hints{};
        hints.ai_socktype = SOCK_STREAM;
        addrinfo* first = nullptr;
        const int error = getaddrinfo(host.c_str(), std::to_string(port).c_str(), &hints, &first);
        if (error == 0) return Addresses(first, freeaddrinfo);
        return absl::UnavailableError(absl::StrCat("cannot find the host: ", gai_strerror(error)));
      });
  std::future<absl::StatusOr<Addresses>> result = lookup.get_future();
  std::thread(std::move(lookup)).detach();
  while (result.wait_for(std::chrono::milliseconds(kPollMilliseconds)) !=
         std::future_status::ready) {
    if (give_up()) return absl::UnavailableError("the name lookup did not finish");
  }
  return result.get();
}

// A device that loses power closes nothing. Probes of an idle line find that out within seconds of
// its return, or after 20 s of silence.
void Tune(int socket) {
  const auto set = [&](int level, int option, int value) {
    setsockopt(socket, level, option, &value, sizeof value);
  };
  set(IPPROTO_TCP, TCP_NODELAY, 1);
  set(SOL_SOCKET, SO_KEEPALIVE, 1);
  set(IPPROTO_TCP, TCP_KEEPIDLE, 4);
  set(IPPROTO_TCP, TCP_KEEPINTVL, 2);
  set(IPPROTO_TCP, TCP_KEEPCNT, 8);
}

// Returns 0 or an errno.
int ConnectSocket(int socket, const addrinfo& address, const GiveUp& give_up) {
  if (connect(socket, address.ai_addr, address.ai_addrlen) != 0 && errno != EINPROGRESS) {
    return errno;
  }
  pollfd wait{.fd = socket, .events = POLLOUT, .revents = 0};
  while (poll(&wait, 1, kPollMilliseconds) <= 0) {
    if (give_up()) return ETIMEDOUT;
  }
  Tune(socket);
  int error = 0;
  socklen_t size = sizeof error;
  return getsockopt(socket, SOL_SOCKET, SO_ERROR, &error, &size) == 0 ? error : errno;
}

}  // namespace

absl::Status Line::Within(absl::Duration timeout, const std::function<absl::Status()>& work) {
  using Clock = std::chrono::steady_clock;
  const Clock::time_point deadline = Clock::now() + absl::ToChronoMilliseconds(timeout);
  bool finished = false;  // Guarded by mutex_.
  bool flooded = false;   // Likewise.
  std::thread watchdog([&] {
    std::unique_lock lock(mutex_);
    const std::uint64_t most = BytesReceivedLocked() + kFloodBytes;
    do {
      const Clock::time_point next = std::min(deadline, Clock::now() + kFloodCheckInterval);
      if (done_.wait_until(lock, next, [&] { return finished; })) return;
      flooded = BytesReceivedLocked() > most;
    } while (!flooded && Clock::now() < deadline);
    expired_ = true;
    CutLocked();
  });
  absl::Status status = work();
  std::unique_lock lock(mutex_);
  finished = true;
  if (std::exchange(expired_, false)) {
    status = flooded
                 ? absl::UnavailableError(absl::StrCat("the device sent over ", kFloodBytes >> 20,
                                                       " MiB, and no answer"))
                 : absl::DeadlineExceededError("no answer within " + absl::FormatDuration(timeout));
  }
  lock.unlock();
  done_.notify_one();
  watchdog.join();
  return status;
}

absl::StatusOr<int> Line::Dial(const std::string& host, int port) {
  Close();
  const GiveUp give_up = [this] { return MustGiveUp(); };
  const absl::StatusOr<Addresses> addresses = Resolve(host, port, give_up);
  if (!addresses.ok()) return addresses.status();
  int error = ETIMEDOUT;
  for (const addrinfo* address = addresses->get(); address != nullptr && !give_up();
       address = address->ai_next) {
    const int fd = socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    error = fd < 0 ? errno : ConnectSocket(fd, *address, give_up);
    const std::lock_guard lock(mutex_);
    if (error == 0 && !expired_ && !interrupted_) {
      cut_ = false;
      return socket_ = fd;
    }
    if (fd >= 0) close(fd);
  }
  return absl::UnavailableError("cannot connect: " + std::generic_category().message(error));
}

void Line::Cut() {
  const std::lock_guard lock(mutex_);
  CutLocked();
}

void Line::Interrupt() {
  const std::lock_guard lock(mutex_);
  interrupted_ = true;
  CutLocked();
}

bool Line::IsCut() const {
  const std::lock_guard lock(mutex_);
  return cut_;
}

void Line::Close() {
  const std::lock_guard lock(mutex_);
  CutLocked();
  if (socket_ >= 0) close(std::exchange(socket_, -1));
}

void Line::CutLocked() {
  cut_ = true;
  if (socket_ >= 0) shutdown(socket_, SHUT_RDWR);
}

std::uint64_t Line::BytesReceivedLocked() const {
  tcp_info info{};
  socklen_t size = sizeof info;
  if (!cut_) getsockopt(socket_, IPPROTO_TCP, TCP_INFO, &info, &size);
  return info.tcpi_bytes_received;
}

bool Line::MustGiveUp() const {
  const std::lock_guard lock(mutex_);
  return expired_ || interrupted_;
}

}  // namespace ringsmith::netconf
