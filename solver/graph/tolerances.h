// The tolerances that several parts of the search share.
#ifndef RINGSMITH_SOLVER_GRAPH_TOLERANCES_H_
#define RINGSMITH_SOLVER_GRAPH_TOLERANCES_H_

namespace ringsmith::internal {

// Two sums of the same costs, added in different orders, differ by less than this share.
inline constexpr double kSumTolerance = 1e-12;
// A value of the LP that is this near to an integer counts as integral.
inline constexpr double kIntegralityTolerance = 1e-4;
// Stands in for a divisor of 0.
inline constexpr double kTinyDivisor = 1e-300;

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_GRAPH_TOLERANCES_H_
