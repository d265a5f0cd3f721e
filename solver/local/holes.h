// Covers the links that no live ring covers, by a search around them that counted work limits. A
// hole is a group of such links that lie close together.
#ifndef RINGSMITH_SOLVER_LOCAL_HOLES_H_
#define RINGSMITH_SOLVER_LOCAL_HOLES_H_

#include <optional>
#include <vector>

#include "solver/local/draft.h"

namespace ringsmith::internal {

// Replaces the witnesses of a fresh draft by better rings. For each link that needed one, it may
// drop `most_dropped` live rings near it; none means any that a small neighbourhood holds.
// `remnants` are the links that are left of each broken ring: its replacement is looked for there.
void FillHoles(Draft& draft, const std::vector<std::vector<int>>& remnants,
               std::optional<int> most_dropped);

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_LOCAL_HOLES_H_
