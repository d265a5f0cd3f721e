// Finds what a start of the agent would do to the devices that nobody has asked for.
#ifndef RINGSMITH_AGENT_DAEMON_GUARD_START_GUARD_H_
#define RINGSMITH_AGENT_DAEMON_GUARD_START_GUARD_H_

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/synchronization/mutex.h"
#include "agent/daemon/agent_options.h"
#include "agent/daemon/planning/design_history.h"
#include "platform/store/store.h"

namespace ringsmith {

// Its findings rest on notes in the store, so they return at each start until an operator confirms
// them or undoes their cause. Thread-safe.
class StartGuard {
 public:
  explicit StartGuard(Store& store) : store_(store) {}

  // Call once, before any design is pushed. Under `warn` it logs what it finds, and holds nothing.
  absl::Status Judge(const Designs& designs, std::vector<std::string> netconf_nodes,
                     const AgentOptions& options);

  // While this is not empty, no device may be written, and each design is a proposal.
  Losses held() const;
  absl::Status Confirm();

  // Whether it found something, and let it pass.
  bool warned() const;

 private:
  absl::Status ForgetFindings() ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);

  Store& store_;

  mutable absl::Mutex mutex_;
  std::vector<std::string> netconf_nodes_ ABSL_GUARDED_BY(mutex_);  // Sorted.
  Losses held_ ABSL_GUARDED_BY(mutex_);
  bool warned_ ABSL_GUARDED_BY(mutex_) = false;
};

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_GUARD_START_GUARD_H_
