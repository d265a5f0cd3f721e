// What one search passes to the next of a similar problem: its columns, and its root LP's cuts,
// basis and duals. Hints only save time; each cut is derived anew for the problem at hand.
// Under a rated tariff, only the columns are passed on.
#ifndef RINGSMITH_SOLVER_SEARCH_HINTS_H_
#define RINGSMITH_SOLVER_SEARCH_HINTS_H_

#include <cstdint>
#include <vector>

#include "solver/master/lp_state.h"
#include "solver/master/workspace.h"
#include "solver/search/branching.h"

namespace ringsmith::internal {

struct Hints {
  // A row that was tight at the root.
  struct TightRow {
    int edge = 0;               // Of a cover row.
    std::vector<int> inside{};  // Of a cut; empty for a cover row.
    double weight = 0;          // Of the lightest required edge that a cut counts.
    double dual = 0;
    bool basic = false;  // Its slack variable was in the basis, at the value 0.
  };

  // How many searches came before. It seeds the heuristics, so that they do not repeat themselves.
  std::uint64_t generation = 0;
  std::vector<Cycle> columns{};  // Within the limits; the most useful first.
  CycleSet basic{};              // Those of them that were in the basis.
  std::vector<TightRow> rows{};
  std::vector<PseudoCosts::LevelCost> pseudo_costs{};
};

// The root LP of a search. It also puts the hinted columns into the pool.
LpState RootState(const Hints& hints, Workspace& workspace);

Hints MakeHints(const LpState& root, const Workspace& workspace);

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_SEARCH_HINTS_H_
