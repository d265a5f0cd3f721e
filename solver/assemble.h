// Turns chosen routes into a whole design, without searching.
#ifndef RINGSMITH_SOLVER_ASSEMBLE_H_
#define RINGSMITH_SOLVER_ASSEMBLE_H_

#include <vector>

#include "absl/status/statusor.h"
#include "solver/design.h"
#include "solver/topology.h"

namespace ringsmith {

// For each link of `topology`, in order, a route through it that obeys the rules and uses no down
// link; empty where there is none. Fails on invalid input, as PlanRings does.
absl::StatusOr<std::vector<Route>> FindWitnessRoutes(const Topology& topology,
                                                     const RingRules& rules);

// The design made of exactly `routes`, whose links may come in any order: with costs, ids, owners,
// degraded marks and the unprotected links. A route that `deployed` has keeps its id, direction
// and owned links. `lower_bound` is the caller's proof (0 claims nothing); it decides `optimal`.
//
// Fails with FailedPrecondition, naming the route or link, if a route is not a ring of `topology`
// within the rules, a new route uses a down link, a degraded or pinned ring of `deployed` is
// missing, or a link that could be protected is not. A ring of `deployed` that is pinned or has a
// `broken_rule` is excused from the rules.
absl::StatusOr<Design> AssembleDesign(const Topology& topology, const RingRules& rules,
                                      const std::vector<Route>& routes, double lower_bound,
                                      const Design& deployed = {});

// The same for any objective. Under kEquipment a route may repeat, and a ring of `deployed` is kept
// only at its own rate.
absl::StatusOr<Design> AssembleRatedDesign(const Topology& topology, const RingRules& rules,
                                           const std::vector<RatedRoute>& rings, double lower_bound,
                                           const Design& deployed = {});

}  // namespace ringsmith

#endif  // RINGSMITH_SOLVER_ASSEMBLE_H_
