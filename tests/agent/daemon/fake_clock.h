// A clock that moves only when a test says so.
#ifndef RINGSMITH_TESTS_AGENT_DAEMON_FAKE_CLOCK_H_
#define RINGSMITH_TESTS_AGENT_DAEMON_FAKE_CLOCK_H_

#include <utility>

#include "absl/synchronization/mutex.h"
#include "platform/system/clock.h"

namespace ringsmith {

// For one waiting thread, whose mutex must outlive any call of Advance.
class FakeClock final : public Clock {
 public:
  absl::Time Now() const override {
    const absl::MutexLock lock(&mutex_);
    return now_;
  }
  absl::Time Steady() const override { return Now(); }

  void Wait(absl::CondVar& signal, absl::Mutex& mutex, absl::Time deadline) override {
    {
      const absl::MutexLock lock(&mutex_);
      if (now_ >= deadline) return;
      sleeper_ = {&signal, &mutex, deadline};
      changed_.SignalAll();
    }
    signal.Wait(&mutex);
    const absl::MutexLock lock(&mutex_);
    sleeper_ = {};
  }

  void Advance(absl::Duration by) {
    absl::ReleasableMutexLock lock(&mutex_);
    now_ += by;
    const Sleeper sleeper = std::exchange(sleeper_, {});
    lock.Release();
    if (sleeper.signal == nullptr) return;
    const absl::MutexLock theirs(sleeper.mutex);
    sleeper.signal->SignalAll();
  }

  // Blocks until the thread sleeps, to wake `after` from now. False if it has not within a minute.
  bool AwaitSleep(absl::Duration after) {
    const absl::MutexLock lock(&mutex_);
    while (sleeper_.signal == nullptr || sleeper_.deadline != now_ + after) {
      if (changed_.WaitWithTimeout(&mutex_, absl::Minutes(1))) return false;
    }
    return true;
  }

 private:
  struct Sleeper {
    absl::CondVar* signal = nullptr;
    absl::Mutex* mutex = nullptr;
    absl::Time deadline{};
  };

  mutable absl::Mutex mutex_;
  absl::CondVar changed_;
  absl::Time now_ ABSL_GUARDED_BY(mutex_) = absl::FromUnixSeconds(1'800'000'000);
  Sleeper sleeper_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace ringsmith

#endif  // RINGSMITH_TESTS_AGENT_DAEMON_FAKE_CLOCK_H_
