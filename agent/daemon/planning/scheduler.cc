#include "agent/daemon/planning/scheduler.h"

#include <algorithm>
#include <utility>

namespace ringsmith {
namespace {

constexpr absl::Duration kLongestRetry = absl::Minutes(1);
// What is due by the calendar is looked at again this often, since the date may be set.
constexpr absl::Duration kLongestSleep = absl::Hours(1);

}  // namespace

Scheduler::Scheduler(const AgentOptions& options, Clock& clock)
    : merge_window_(options.merge_window),
      merge_limit_(options.merge_limit),
      first_retry_(options.first_retry),
      clock_(clock) {}

void Scheduler::NoteUpdate() {
  const absl::MutexLock lock(&mutex_);
  burst_end_ = clock_.Steady();
  if (burst_start_) return;
  burst_start_ = burst_end_;
  changed_.Signal();
}

bool Scheduler::Post(Command command) {
  const absl::MutexLock lock(&mutex_);
  if (stopped_) return false;
  commands_.push_back(std::move(command));
  changed_.Signal();
  return true;
}

void Scheduler::Stop() {
  const absl::MutexLock lock(&mutex_);
  stopped_ = true;
  changed_.Signal();
}

void Scheduler::Run(const std::function<Outcome()>& catch_up) {
  absl::Duration retry = first_retry_;
  absl::Time wake_at = absl::InfinitePast();
  for (Turn turn = Turn::kCommand; turn != Turn::kStop;) {
    Command command;
    turn = AwaitTurn(wake_at, /*commands_first=*/turn == Turn::kCatchUp, command);
    if (turn == Turn::kCommand) {
      command();
      wake_at = absl::InfinitePast();
    } else if (turn == Turn::kCatchUp) {
      const Outcome outcome = catch_up();
      wake_at = clock_.Steady() + std::min(outcome.again_after, outcome.ok ? kLongestSleep : retry);
      retry = outcome.ok ? first_retry_ : std::min(2 * retry, kLongestRetry);
    }
  }
}

Scheduler::Turn Scheduler::AwaitTurn(absl::Time wake_at, bool commands_first, Command& command) {
  const absl::MutexLock lock(&mutex_);
  while (true) {
    const absl::Time due_at =
        burst_start_ ? std::min(burst_end_ + merge_window_, *burst_start_ + merge_limit_) : wake_at;
    const bool due = !stopped_ && clock_.Steady() >= due_at;
    if (!commands_.empty() && (commands_first || !due)) {
      command = std::move(commands_.front());
      commands_.pop_front();
      return Turn::kCommand;
    }
    if (stopped_) return Turn::kStop;
    if (due) {
      burst_start_.reset();
      return Turn::kCatchUp;
    }
    clock_.Wait(changed_, mutex_, due_at);
  }
}

}  // namespace ringsmith
