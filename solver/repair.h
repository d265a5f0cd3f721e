// Answers a change to a network in service with a small change to its rings.
#ifndef RINGSMITH_SOLVER_REPAIR_H_
#define RINGSMITH_SOLVER_REPAIR_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "solver/design.h"
#include "solver/planner.h"
#include "solver/topology.h"

namespace ringsmith {

// A lower bound, and what it rests on: it holds while `down_links` stay down, and `kept_rings`
// stay pinned or excused.
struct Proof {
  double lower_bound = 0;
  std::vector<std::string> down_links{};
  std::vector<std::string> kept_rings{};

  bool operator==(const Proof&) const = default;
};

// What is in service, and what it was made for.
struct Deployment {
  const Topology& topology;
  const RingRules& rules;
  const Design& design;
  const Proof& proof;
};

// For a design whose `lower_bound` PlanRings has just proven.
Proof ProofOf(const Topology& topology, const Design& design);

// What is left of `before.proof` in the network `now`; its bound is 0 if nothing is. A link that
// goes down and comes up again takes nothing from it.
Proof CarryProof(const Deployment& before, const Topology& now, const RingRules& rules);

// Whether the two have the same links, alike in all that matters to a plan but for being down.
bool SamePlanningProblem(const Topology& a, const Topology& b);

struct Repair {
  Design design{};
  Proof proof{};
};

// Covers the links that the change has left on no ring, by a search around them alone. Beyond the
// rings that the change broke, it drops at most `options.max_replaced_rings` for each link that
// was added, removed or left uncovered, and only for a saving that beats the change cost. If all
// rings are still valid and all links covered, no route changes and nothing is searched.
//
// The search is limited by counted work, so the same input gives the same repair. The time limit
// is only a ceiling, and 0 gives a quick cover. `before.design` may leave links uncovered and
// unlisted. `warm`, if given, supplies columns, and is left as it is. Fails as PlanRings does, and
// verifies its design.
absl::StatusOr<Repair> RepairRings(const Topology& now, const PlanOptions& options,
                                   const Deployment& before, WarmStart* warm);

}  // namespace ringsmith

#endif  // RINGSMITH_SOLVER_REPAIR_H_
