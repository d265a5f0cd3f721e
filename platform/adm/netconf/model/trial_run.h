// Tries work in a child process, where it can do no harm.
#ifndef RINGSMITH_PLATFORM_ADM_NETCONF_MODEL_TRIAL_RUN_H_
#define RINGSMITH_PLATFORM_ADM_NETCONF_MODEL_TRIAL_RUN_H_

#include <cstddef>
#include <functional>

#include "absl/status/status.h"
#include "absl/time/time.h"

namespace ringsmith::netconf {

struct TrialLimits {
  std::size_t memory_bytes = 0;  // On top of what the process has.
  absl::Duration processor_time{};
};

// Fails, with a phrase such as "crashes", unless `work` returns within the limits and before
// `give_up` says so. `work` must only compute: a child that blocks is started again.
absl::Status RunTrial(const std::function<void()>& work, const TrialLimits& limits,
                      const std::function<bool()>& give_up);

}  // namespace ringsmith::netconf

#endif  // RINGSMITH_PLATFORM_ADM_NETCONF_MODEL_TRIAL_RUN_H_
