// A TCP connection that is cut when its time runs out.
#ifndef RINGSMITH_PLATFORM_ADM_NETCONF_PROTOCOL_LINE_H_
#define RINGSMITH_PLATFORM_ADM_NETCONF_PROTOCOL_LINE_H_

#include <condition_variable>
#include <cstdint>
#include <functional>
#include <mutex>
#include <string>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "absl/time/time.h"

namespace ringsmith::netconf {

// The timeouts of libssh start afresh with each packet. Shutting its socket down from another
// thread ends any of its waits at once, so that is how every deadline is kept.
class Line {
 public:
  Line() = default;
  ~Line() { Close(); }
  Line(const Line&) = delete;
  Line& operator=(const Line&) = delete;

  // Runs `work`. If that takes longer than `timeout`, cuts the line and returns DeadlineExceeded,
  // whatever `work` returns. A flood of bytes cuts it too, since libssh may keep them or its
  // answers.
  absl::Status Within(absl::Duration timeout, const std::function<absl::Status()>& work);
  // Only inside Within. The socket stays ours, and is open until the next Dial.
  absl::StatusOr<int> Dial(const std::string& host, int port);

  // These may be called from any thread. After Interrupt, no Dial succeeds.
  void Cut();
  void Interrupt();
  bool IsCut() const;

 private:
  void Close();
  void CutLocked();
  bool MustGiveUp() const;
  std::uint64_t BytesReceivedLocked() const;

  mutable std::mutex mutex_;
  std::condition_variable done_;
  int socket_ = -1;           // Guarded by mutex_.
  bool cut_ = true;           // Guarded by mutex_.
  bool expired_ = false;      // Guarded by mutex_.
  bool interrupted_ = false;  // Guarded by mutex_.
};

}  // namespace ringsmith::netconf

#endif  // RINGSMITH_PLATFORM_ADM_NETCONF_PROTOCOL_LINE_H_
