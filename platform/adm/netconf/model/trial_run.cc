#include "platform/adm/netconf/model/trial_run.h"

#include <malloc.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <ctime>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/time/clock.h"
#include "platform/system/posix.h"

namespace ringsmith::netconf {
namespace {

enum ExitStatus { kFinished = 0, kOutOfMemory = 10, kOutOfTime = 11 };

constexpr absl::Duration kTick = absl::Milliseconds(10);
constexpr absl::Duration kPollInterval = absl::Milliseconds(2);
constexpr int kMostIdlePolls = 250;
constexpr int kMostTries = 10;

// Only the child uses these.
long most_kilobytes = 0;
long ticks_left = 0;

long PeakKilobytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return usage.ru_maxrss;
}

void OnTick(int) {
  if (PeakKilobytes() > most_kilobytes) _exit(kOutOfMemory);
  if (--ticks_left < 0) _exit(kOutOfTime);
}

[[noreturn]] void BeChild(const std::function<void()>& work, const TrialLimits& limits) {
  close_range(0, ~0U, 0);  // Or the parent's sockets and locks would outlive their use.
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  prctl(PR_SET_DUMPABLE, 0);
  mallopt(M_PERTURB, 0x5a);  // So that a use of freed memory shows here, and not only later.
  for (const int fault : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT}) std::signal(fault, SIG_DFL);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);

  most_kilobytes = PeakKilobytes() + static_cast<long>(limits.memory_bytes >> 10);
  ticks_left = limits.processor_time / kTick;
  std::signal(SIGPROF, OnTick);  // NOLINT(bugprone-signal-handler): getrusage is a system call.
  const itimerval timer{absl::ToTimeval(kTick), absl::ToTimeval(kTick)};
  setitimer(ITIMER_PROF, &timer, nullptr);
  work();
  _exit(kFinished);
}

absl::Duration ProcessorTimeOf(pid_t child) {
  clockid_t clock{};
  timespec used{};
  if (clock_getcpuclockid(child, &clock) == 0) clock_gettime(clock, &used);
  return absl::DurationFromTimespec(used);
}

enum class Ending { kByItself, kAbandoned, kStuck };

// The work only computes. So a child that uses no processor time waits for a lock of some library,
// which another thread held at the fork and nobody will release.
Ending Await(pid_t child, const std::function<bool()>& give_up, int& status) {
  absl::Duration used;
  int idle_polls = 0;
  while (waitpid(child, &status, WNOHANG) == 0) {
    const absl::Duration now_used = ProcessorTimeOf(child);
    idle_polls = std::exchange(used, now_used) == now_used ? idle_polls + 1 : 0;
    const bool abandoned = give_up();
    if (abandoned || idle_polls > kMostIdlePolls) {
      kill(child, SIGKILL);
      waitpid(child, &status, 0);
      return abandoned ? Ending::kAbandoned : Ending::kStuck;
    }
    absl::SleepFor(kPollInterval);
  }
  return Ending::kByItself;
}

}  // namespace

absl::Status RunTrial(const std::function<void()>& work, const TrialLimits& limits,
                      const std::function<bool()>& give_up) {
  std::signal(SIGCHLD, SIG_DFL);  // If it was ignored when we started, no status would be kept.
  int status = 0;
  Ending ending = Ending::kStuck;
  for (int tries = 0; ending == Ending::kStuck && tries < kMostTries; ++tries) {
    const pid_t child = fork();
    if (child < 0) return SystemError("cannot be tried in a process of its own");
    if (child == 0) BeChild(work, limits);
    ending = Await(child, give_up, status);
  }
  const int exit_status = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  if (exit_status == kFinished) return absl::OkStatus();
  if (ending != Ending::kByItself || exit_status == kOutOfTime)
    return absl::FailedPreconditionError("takes too long");
  return absl::FailedPreconditionError(
      exit_status == kOutOfMemory ? absl::StrCat("takes over ", limits.memory_bytes >> 20, " MiB")
                                  : "crashes");
}

}  // namespace ringsmith::netconf
