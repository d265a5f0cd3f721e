#include "agent/ctl/terminal.h"

#include <semaphore.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <chrono>
#include <condition_variable>
#include <csignal>
#include <cstdio>
#include <mutex>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_split.h"
#include "platform/system/posix.h"
#include "solver/base/quoting.h"

namespace ringsmith::ctl {
namespace {

constexpr std::chrono::milliseconds kRedrawPeriod{100};
constexpr std::chrono::milliseconds kRepeatGrace{1000};
constexpr char kEraseLine[] = "\r\x1b[K";

// A signal handler may post to a semaphore, but may not request a stop.
sem_t signalled;

void HandleSignals(void (*handler)(int)) {
  std::signal(SIGINT, handler);
  std::signal(SIGTERM, handler);
}

// False if a stop is requested first.
bool Sleep(std::chrono::milliseconds time, const std::stop_token& stop) {
  std::mutex unshared;
  std::unique_lock lock(unshared);
  return !std::condition_variable_any().wait_for(lock, stop, time,
                                                 [&] { return stop.stop_requested(); });
}

std::size_t WidthOf(int descriptor) {
  winsize size{};
  return ioctl(descriptor, TIOCGWINSZ, &size) == 0 ? size.ws_col : 0;
}

}  // namespace

absl::Status Print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0) {
    return absl::OkStatus();
  }
  return SystemError("cannot write to standard output");
}

void Note(std::string_view message, std::string_view prefix) {
  const std::vector<std::string> lines =
      absl::StrSplit(std::string(message), '\n', absl::SkipEmpty());
  for (const std::string& line : lines) {
    std::fputs(absl::StrCat(std::string(prefix), Printable(line), "\n").c_str(), stderr);
  }
}

void Warn(std::string_view message) { Note(message, "warning: "); }

std::size_t OutputWidth() { return WidthOf(STDOUT_FILENO); }

InterruptWatch::InterruptWatch() {
  sem_init(&signalled, 0, 0);
  HandleSignals([](int) { sem_post(&signalled); });
  relay_ = std::jthread([this](const std::stop_token& done) {
    const std::stop_callback wake(done, [] { sem_post(&signalled); });
    while (sem_wait(&signalled) != 0) {
    }
    if (!done.stop_requested()) {
      source_.request_stop();
      // One interruption may arrive twice: timeout(1) signals both the process and its group.
      if (!Sleep(kRepeatGrace, done)) return;
    }
    HandleSignals(SIG_DFL);
  });
}

ProgressLine::ProgressLine(std::string text) : text_(std::move(text)) {
  if (isatty(STDERR_FILENO) == 0) return;
  painter_ = std::jthread([this](const std::stop_token& done) { Draw(done); });
}

void ProgressLine::Set(std::string text) {
  const absl::MutexLock lock(&mutex_);
  text_ = std::move(text);
}

void ProgressLine::Draw(const std::stop_token& done) {
  const auto start = std::chrono::steady_clock::now();
  while (Sleep(kRedrawPeriod, done)) {
    absl::ReleasableMutexLock lock(&mutex_);
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    std::string line = absl::StrFormat("%5.1f s  %s", elapsed.count(), text_);
    lock.Release();
    // A line that wraps could not be erased.
    const std::size_t width = WidthOf(STDERR_FILENO);
    if (width > 0 && line.size() >= width) line.resize(width - 1);
    std::fputs((kEraseLine + line).c_str(), stderr);
  }
  std::fputs(kEraseLine, stderr);
}

}  // namespace ringsmith::ctl
