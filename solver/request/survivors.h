// What a change has left of the deployed rings, and which of them a plan must keep.
#ifndef RINGSMITH_SOLVER_REQUEST_SURVIVORS_H_
#define RINGSMITH_SOLVER_REQUEST_SURVIVORS_H_

#include <string>
#include <string_view>
#include <vector>

#include "solver/design.h"
#include "solver/graph/cover.h"
#include "solver/request/indexed_topology.h"

namespace ringsmith::internal {

inline constexpr std::string_view kCapacityRule = "CAPACITY";
inline constexpr std::string_view kRateRule = "RATE";

struct Survivor {
  const Ring* ring = nullptr;  // In the deployed design.
  Cycle cycle{};  // If its capacity is none of the rates, it has the one that it is priced at.
  std::string_view broken_rule{};  // Only of one that is pinned or excused.
  bool degraded = false;
  bool fixed = false;  // It must stay: it is degraded, pinned, or excused from a rule.
  // With rates: what it has carried of each of `ring->links`, and whether it must go on so.
  std::vector<double> shares{};
  bool frozen = false;

  // Whether traffic that is moved onto it would not be protected.
  bool unsound() const { return degraded || broken_rule == kCapacityRule; }
};

struct Survivors {
  std::vector<Survivor> rings;      // Those that must or may stay, in their order.
  std::vector<const Ring*> broken;  // The others.
  Mask covered;                     // The links for which `rings` are enough.
  // The links that need no further ring: those of the fixed rings, except where that would move
  // traffic from another ring onto an unsound one.
  Mask settled;
  Needs needs;  // Beside the fixed rings.
};

// `excused` holds ring ids. The result points into `deployed`.
Survivors FindSurvivors(const IndexedTopology& network, const Design& deployed,
                        const std::vector<std::string>& excused);

// What each link needs beside those of `rings` that are fixed. A frozen ring gives only its share.
Needs NeedsBeside(const IndexedTopology& network, const std::vector<Survivor>& rings,
                  const Mask& settled);

// The ids of the rings that have a `broken_rule`.
std::vector<std::string> FlaggedRings(const Design& design);

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_REQUEST_SURVIVORS_H_
