// Choices that users never make. Tests change them to reach, on small networks, the code that
// large ones and failures need.
#ifndef RINGSMITH_SOLVER_MASTER_TUNING_H_
#define RINGSMITH_SOLVER_MASTER_TUNING_H_

#include "solver/lp/linear_program.h"

namespace ringsmith::internal {

struct Tuning {
  LpFactory new_lp = NewLpSolveProgram;
  int max_diagram_nodes = 300'000;  // 128 bytes each while pricing.
  // A block with more edges than this gets its first bound without the LP.
  int max_lp_edges = 600;
  bool heuristics = true;
  bool branch_on_counts = true;            // If not, only on single rings.
  std::function<void()> on_ring_branch{};  // Called when the tree branches on one ring.
  bool rebuild_parts = true;               // Off within a part that is being rebuilt.
};

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_MASTER_TUNING_H_
