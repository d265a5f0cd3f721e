#include "platform/system/clock.h"

#include <chrono>

#include "absl/time/clock.h"

namespace ringsmith {
namespace {

class RealClock final : public Clock {
 public:
  absl::Time Now() const override { return absl::Now(); }

  absl::Time Steady() const override {
    return absl::UnixEpoch() +
           absl::FromChrono(std::chrono::steady_clock::now().time_since_epoch());
  }

  void Wait(absl::CondVar& signal, absl::Mutex& mutex, absl::Time deadline) override {
    signal.WaitWithTimeout(&mutex, deadline - Steady());
  }
};

}  // namespace

Clock& SystemClock() {
  static auto* const clock = new RealClock();
  return *clock;
}

}  // namespace ringsmith
