// Time, behind an interface so that tests can set it.
#ifndef RINGSMITH_PLATFORM_SYSTEM_CLOCK_H_
#define RINGSMITH_PLATFORM_SYSTEM_CLOCK_H_

#include "absl/synchronization/mutex.h"
#include "absl/time/time.h"

namespace ringsmith {

// Thread-safe.
class Clock {
 public:
  virtual ~Clock() = default;

  // The date and time. It may be set, and so may jump.
  virtual absl::Time Now() const = 0;
  // For timers: it never jumps, and only its differences have a meaning.
  virtual absl::Time Steady() const = 0;
  // As `signal.Wait(&mutex)`, but returns at the Steady() time `deadline` at the latest.
  virtual void Wait(absl::CondVar& signal, absl::Mutex& mutex, absl::Time deadline) = 0;
};

Clock& SystemClock();

}  // namespace ringsmith

#endif  // RINGSMITH_PLATFORM_SYSTEM_CLOCK_H_
