// The settings of the agent.
#ifndef RINGSMITH_AGENT_DAEMON_AGENT_OPTIONS_H_
#define RINGSMITH_AGENT_DAEMON_AGENT_OPTIONS_H_

#include "absl/time/time.h"
#include "agent/push/push_status.h"
#include "solver/planner.h"

namespace ringsmith {

// What a change that would take protection away gets.
enum class GuardMode { kWarn, kHold };

struct AgentOptions {
  // With no `max_replaced_rings`, an update gets a search of the whole network in place of a
  // repair.
  PlanOptions plan{.time_limit_seconds = 2, .change_cost_percent = 5, .max_replaced_rings = 2};
  double search_limit_seconds = 60;  // In the background, after a change.
  PushOptions push{};
  GuardMode guard = GuardMode::kWarn;
  bool require_approval = false;
  // A link that is down for this long has expired: it is planned as if it were removed.
  absl::Duration remove_down_after = absl::InfiniteDuration();
  // A repair starts once updates pause for `merge_window`, or `merge_limit` after the first.
  absl::Duration merge_window = absl::Milliseconds(10);
  absl::Duration merge_limit = absl::Milliseconds(500);
  // The wait after planning has failed. It doubles with each failure, up to a minute.
  absl::Duration first_retry = absl::Seconds(1);
};

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_AGENT_OPTIONS_H_
