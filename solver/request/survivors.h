// What a change has left of the deployed rings, and which of them a plan must keep.
#ifndef RINGSMITH_SOLVER_REQUEST_SURVIVORS_H_
#define RINGSMITH_SOLVER_REQUEST_SURVIVORS_H_

#include <string>
#include <string_view>
#include <vector>

#include "solver/design.h"
#include "solver/request/indexed_topology.h"

namespace ringsmith::internal {

inline constexpr std::string_view kCapacityRule = "CAPACITY";

struct Survivor {
  const Ring* ring = nullptr;  // In the deployed design.
  Cycle cycle{};
  std::string_view broken_rule{};  // Only of one that is pinned or excused.
  bool degraded = false;
  bool fixed = false;  // It must stay: it is degraded, pinned, or excused from a rule.

  // Whether traffic that is moved onto it would not be protected.
  bool unsound() const { return degraded || broken_rule == kCapacityRule; }
};

struct Survivors {
  std::vector<Survivor> rings;      // Those that must or may stay, in their order.
  std::vector<const Ring*> broken;  // The others.
  Mask covered;                     // The links of `rings`.
  // The links that need no further ring: those of the fixed rings, except where that would move
  // traffic from another ring onto an unsound one.
  Mask settled;
};

// `excused` holds ring ids. The result points into `deployed`.
Survivors FindSurvivors(const IndexedTopology& network, const Design& deployed,
                        const std::vector<std::string>& excused);

// The ids of the rings that have a `broken_rule`.
std::vector<std::string> FlaggedRings(const Design& design);

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_REQUEST_SURVIVORS_H_
