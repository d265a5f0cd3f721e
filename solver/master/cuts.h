// Level cuts. A ring crosses the boundary of a node set an even number of times. So if k required
// edges of some level or higher cross it, and k is odd, the rings of that level or higher cross it
// at least k + 1 times.
#ifndef RINGSMITH_SOLVER_MASTER_CUTS_H_
#define RINGSMITH_SOLVER_MASTER_CUTS_H_

#include <limits>
#include <span>
#include <vector>

#include "solver/master/master_row.h"

namespace ringsmith::internal {

// The cut of a node set and level. Null where cover rows imply it: if k is even, or 1.
RowPtr LevelCut(const Problem& problem, const Mask& required, std::vector<int> inside, int level,
                bool even_if_implied = false);

// The cuts of every single node; where a node has very many, a few of evenly spread levels.
std::vector<RowPtr> NodeCuts(const Problem& problem, const Mask& required);

// At most `count` cuts that the solution violates, of sets of at most `most_nodes`, the most
// violated first. At the deadline, those found so far.
std::vector<RowPtr> SeparateCuts(const Problem& problem, const Mask& required,
                                 std::span<const Share> solution, int count,
                                 const Deadline& deadline,
                                 int most_nodes = std::numeric_limits<int>::max());

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_MASTER_CUTS_H_
