// Designs for dense blocks, where a short path search always finds a long ring.
//
// A pass takes the heaviest uncovered edge, and covers with it the most urgent uncovered edges that
// one ring can; and so on. An edge that had to start a ring is more urgent in the next pass.
#ifndef RINGSMITH_SOLVER_HEURISTICS_GREEDY_H_
#define RINGSMITH_SOLVER_HEURISTICS_GREEDY_H_

#include <cstdint>
#include <vector>

#include "solver/graph/random.h"
#include "solver/master/workspace.h"
#include "solver/pricing/path_search.h"

namespace ringsmith::internal {

class Greedy {
 public:
  Greedy(Workspace& workspace, std::uint64_t seed);

  // Adds one ring, or ends a pass.
  void Step();

 private:
  void StartPass();

  Workspace& workspace_;
  PathSearch search_;
  Random random_;
  std::vector<double> urgency_;
  std::vector<int> uncovered_;  // The heaviest last.
  std::vector<Cycle> rings_;
};

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_HEURISTICS_GREEDY_H_
