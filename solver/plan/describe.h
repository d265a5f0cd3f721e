// Turns cycles into the rings of a design, keeping what it can of the deployed one.
#ifndef RINGSMITH_SOLVER_PLAN_DESCRIBE_H_
#define RINGSMITH_SOLVER_PLAN_DESCRIBE_H_

#include <vector>

#include "solver/design.h"
#include "solver/graph/graph.h"
#include "solver/plan/indexed_topology.h"

namespace ringsmith::internal {

// The deployed rings that the network still has.
struct Survivors {
  std::vector<Cycle> degraded;  // They have a down link, and must stay.
  std::vector<Cycle> healthy;   // They are within the rules, and may stay.
  // The links that need no further ring: those of the degraded rings, except where a healthy ring
  // owns them, since moving traffic onto a degraded ring would expose it.
  Mask settled;
};
Survivors FindSurvivors(const IndexedTopology& network, const Design& deployed);

// `reasons` is read for the links on none of the `cycles`.
Design Describe(const IndexedTopology& network, const std::vector<Cycle>& cycles,
                const std::vector<UnprotectedReason>& reasons, double lower_bound,
                const Design& deployed);

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_PLAN_DESCRIBE_H_
