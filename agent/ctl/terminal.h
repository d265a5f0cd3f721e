// Standard output for results, standard error for everything else, and Ctrl-C.
#ifndef RINGSMITH_AGENT_CTL_TERMINAL_H_
#define RINGSMITH_AGENT_CTL_TERMINAL_H_

#include <cstddef>
#include <stop_token>
#include <string>
#include <string_view>
#include <thread>

#include "absl/status/status.h"
#include "absl/synchronization/mutex.h"

namespace ringsmith::ctl {

// Writes a result as it is, at once. Fails if standard output does not take it.
absl::Status Print(std::string_view text);

// Writes each line of `message` to standard error, made printable and after `prefix`.
void Note(std::string_view message, std::string_view prefix = "");
void Warn(std::string_view message);

// The width of the terminal on standard output; 0 if it is none.
std::size_t OutputWidth();

// While it lives, SIGINT and SIGTERM request a stop instead of ending the process; a second
// later they end it again, in case the stop is stuck. At most one may exist at a time.
class InterruptWatch {
 public:
  InterruptWatch();

  std::stop_token token() const { return source_.get_token(); }
  bool interrupted() const { return source_.stop_requested(); }

 private:
  std::stop_source source_;
  std::jthread relay_;
};

// A line on standard error with a running clock, erased at the end. Shown only on a terminal, and
// only for work that takes a while.
class ProgressLine {
 public:
  explicit ProgressLine(std::string text);

  // Any thread may call this.
  void Set(std::string text);

 private:
  void Draw(const std::stop_token& done);

  absl::Mutex mutex_;
  std::string text_ ABSL_GUARDED_BY(mutex_);
  std::jthread painter_;
};

}  // namespace ringsmith::ctl

#endif  // RINGSMITH_AGENT_CTL_TERMINAL_H_
