// A lower bound from any duals y >= 0, however they were found.
//
// A design x that obeys the rows A x >= b costs  y A x + sum of rc(r) x(r)  >=  y b + sum of
// rc(r) x(r), where rc is the reduced cost. Pricing bounds rc for each level, and the sum is then
// bounded in two ways: a design without redundant rings has at most one ring per required edge
// (Lagrange), and rc(r) >= -p cost(r) for all its rings loses at most the share p (Farley).
// Under a rated tariff, each edge accounts for as many rings of a rate as could carry its need
// alone.
#ifndef RINGSMITH_SOLVER_MASTER_DUAL_BOUND_H_
#define RINGSMITH_SOLVER_MASTER_DUAL_BOUND_H_

#include <span>

#include "solver/master/problem.h"

namespace ringsmith::internal {

// `dual_value` is y b, plus the negative reduced costs of the rings that pricing skipped. `least`
// is Pricing::least. Holds for every design without a redundant ring.
double DualBound(const Problem& problem, const Mask& required, double dual_value,
                 std::span<const double> least);

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_MASTER_DUAL_BOUND_H_
