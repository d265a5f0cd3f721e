// Which bounds survive a change.
//
// A Proof claims that some links, all of which the deployed design covers, cannot be covered for
// less by rings that keep the rules and use none of its down links, beside the rings that had to
// stay. To carry it, turn any design of the new network into such a cover, and bound the extra
// cost:
//
//  - A link goes down, a ring is pinned, or a weight rises: the design is such a cover as it is.
//  - Links are removed, or rules tighten: add the deployed rings that this broke, at their old
//    cost. All other deployed rings are still valid, so every design covers their links.
//  - A weight falls from w: a ring through that link now costs at least some c (LeastRingCost), so
//    no ring's cost, and no design's, has fallen below the share c / w of what it was.
//    With rates, add the deployed rings through that link instead; or nothing, if the same rings
//    carry the old load as the new one.
//  - Links are added that are down, or share no cycle with an old one: they are of no help.
//
// Any other change allows new rings, and voids the proof.
#ifndef RINGSMITH_SOLVER_REQUEST_PROOF_H_
#define RINGSMITH_SOLVER_REQUEST_PROOF_H_

#include "solver/repair.h"
#include "solver/request/indexed_topology.h"

namespace ringsmith::internal {

// CarryProof. `indexed` is `now` under `rules`, or null to have it indexed if the need arises.
Proof Carry(const Deployment& before, const Topology& now, const RingRules& rules,
            const IndexedTopology* indexed);

// Whether `design` keeps the rings that the proof rests on, and no other that breaks a rule.
bool KeepsSameRings(const Proof& proof, const Design& design);

// For each link of `now`, the link of `before` with the same id and ends, or null.
std::vector<const Link*> MatchLinks(const Topology& before, const Topology& now);

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_REQUEST_PROOF_H_
