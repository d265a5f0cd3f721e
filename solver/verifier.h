// Checks a design against its topology. Shares no code with the search.
#ifndef RINGSMITH_SOLVER_VERIFIER_H_
#define RINGSMITH_SOLVER_VERIFIER_H_

#include "absl/status/status.h"
#include "solver/design.h"
#include "solver/topology.h"

namespace ringsmith {

// OK, or an Internal error that lists the faults. Checks that
//  - rings have distinct ids and routes, are elementary cycles, and obey the limits and SRLGs
//    (a degraded ring stays as deployed, so it is excused from limits and SRLGs; so is a ring
//    with a `broken_rule`, which it must really break, and the design is then not `optimal`);
//  - capacities and lengths are right;
//  - a ring is marked degraded exactly if one of its links is down;
//  - costs add up, the bound is not above the cost, and `optimal` is backed by the bound;
//  - each link is either on a ring and owned by one of its rings, or listed as unprotected;
//  - under kEquipment, capacities are rates, shares fit them and add up to each link's weight, and
//    routes may repeat, as otherwise only those of degraded, pinned or flagged rings may;
//  - no unprotected link fits a ring, as far as shortest paths can tell.
absl::Status VerifyDesign(const Topology& topology, const RingRules& rules, const Design& design);

}  // namespace ringsmith

#endif  // RINGSMITH_SOLVER_VERIFIER_H_
