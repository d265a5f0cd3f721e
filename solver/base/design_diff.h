// What differs between two designs.
#ifndef RINGSMITH_SOLVER_BASE_DESIGN_DIFF_H_
#define RINGSMITH_SOLVER_BASE_DESIGN_DIFF_H_

#include <string>
#include <vector>

#include "solver/design.h"

namespace ringsmith {

// What makes a ring of one design the same as a ring of another.
enum class RingIdentity {
  kId,     // As the ADMs see it.
  kRoute,  // As a map shows it: the same links and nodes in any direction, and the same rate.
};

// Points into the two designs, which must outlive it.
struct DesignDiff {
  std::vector<const Ring*> earlier{};  // For each ring of the new design, itself before, or null.
  std::vector<const Ring*> removed{};
  std::vector<std::string> newly_protected{};    // Links that were listed as unprotected.
  std::vector<std::string> newly_unprotected{};  // Links that were not.
};

DesignDiff CompareDesigns(const Design& previous, const Design& design, RingIdentity identity);

}  // namespace ringsmith

#endif  // RINGSMITH_SOLVER_BASE_DESIGN_DIFF_H_
