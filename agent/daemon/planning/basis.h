// All that a design is made from, at one moment.
#ifndef RINGSMITH_AGENT_DAEMON_PLANNING_BASIS_H_
#define RINGSMITH_AGENT_DAEMON_PLANNING_BASIS_H_

#include <cstdint>
#include <string>
#include <vector>

#include "absl/time/time.h"
#include "agent/daemon/agent_options.h"
#include "agent/daemon/planning/background_search.h"
#include "agent/daemon/planning/design_history.h"
#include "agent/daemon/topology/topology_table.h"
#include "solver/planner.h"

namespace ringsmith {

struct Basis {
  TopologySnapshot snapshot{};
  std::vector<std::string> expired_links{};  // Sorted.
  Designs designs{};
  PlanOptions options{};
  GuardMode guard = GuardMode::kWarn;
  std::uint64_t highest_ring_number = 0;  // Of those seen on the devices.
  WarmStart warm{};
  SearchFindings search{};

  // True if the latest design was made for another topology or other rules.
  bool IsOutdated() const;
  // The topology version up to which orders are void, as their proposals were rejected.
  std::uint64_t RejectedThrough() const;
  // These two are null unless the order is still to be carried out.
  const Adoption* OpenAdoption() const;
  const Confirmation* OpenConfirmation() const;
  // The number in the id of the next new ring.
  std::uint64_t NextRingNumber() const;
};

// The links that have been down for `patience` at `now`, sorted.
std::vector<std::string> ExpiredLinks(const LinkStates& states, absl::Duration patience,
                                      absl::Time now);
// When the next link expires, if it stays down; InfiniteFuture if none will.
absl::Time NextExpiry(const LinkStates& states, absl::Duration patience, absl::Time now);

// True if, since `basis`, a link has gone down on a ring that `next` adds, drops or resizes, or one
// has gone down or been removed on a ring that `next` moves traffic to.
bool MissedCut(const Basis& basis, const Design& next, const TopologySnapshot& now);

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_PLANNING_BASIS_H_
