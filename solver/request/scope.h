// What one plan has to decide, over the links of the whole network.
#ifndef RINGSMITH_SOLVER_REQUEST_SCOPE_H_
#define RINGSMITH_SOLVER_REQUEST_SCOPE_H_

#include <optional>
#include <string>
#include <vector>

#include "solver/graph/deadline.h"
#include "solver/master/tuning.h"
#include "solver/request/coverage.h"
#include "solver/request/survivors.h"

namespace ringsmith::internal {

struct Scope {
  std::vector<Cycle> fixed{};      // They are in every design.
  std::vector<Cycle> healthy{};    // Deployed rings that may stay.
  std::vector<Cycle> witnesses{};  // With the healthy rings, they meet the needs.
  Needs needs{};                   // What rings besides the fixed ones must give each link.
  Mask usable{};                   // The links that those rings may use.
};

Scope MakeScope(const IndexedTopology& network, const Survivors& survivors,
                const Coverage& coverage);

// The narrower scope in which no ring passes these nodes, but for fixed ones: the deployed rings
// that do, and new rings for the links that have no other route. Nothing if no ring could pass one.
std::optional<Scope> KeepOff(const IndexedTopology& network, const Scope& scope,
                             const std::vector<std::string>& nodes, const Tuning& tuning,
                             const Deadline& deadline);

// The routes that are rings within the rules over usable links, each once at each rate.
std::vector<Cycle> UsableRings(const IndexedTopology& network, const Scope& scope,
                               const std::vector<Route>& routes);

// Those of `start` that are usable in the same way, are of use, and are not among the fixed rings.
std::vector<Cycle> StartingRings(const IndexedTopology& network, const Scope& scope,
                                 const std::vector<RatedRoute>& start);

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_REQUEST_SCOPE_H_
