// Turns cycles into the rings of a design, keeping what it can of the deployed one.
#ifndef RINGSMITH_SOLVER_REQUEST_DESCRIBE_H_
#define RINGSMITH_SOLVER_REQUEST_DESCRIBE_H_

#include <vector>

#include "solver/design.h"
#include "solver/request/survivors.h"

namespace ringsmith::internal {

// `reasons` is read for the links on none of the `cycles`; if it is empty, they are not listed.
// `survivors` are those of `deployed`.
Design Describe(const IndexedTopology& network, const std::vector<Cycle>& cycles,
                const std::vector<UnprotectedReason>& reasons, double lower_bound,
                const Design& deployed, const Survivors& survivors);

// A bound that is within this share of the cost is the same sum, taken in another order.
inline constexpr double kSameSum = 1e-11;

// Sets `lower_bound` and `optimal`.
void SetBound(double lower_bound, Design& design);

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_REQUEST_DESCRIBE_H_
