// The blocks of a network, and the translation of rings and nodes into and out of them.
#ifndef RINGSMITH_SOLVER_PLAN_PARTITION_H_
#define RINGSMITH_SOLVER_PLAN_PARTITION_H_

#include <optional>
#include <utility>
#include <vector>

#include "solver/graph/blocks.h"
#include "solver/plan/block_task.h"
#include "solver/plan/coverage.h"
#include "solver/plan/describe.h"
#include "solver/plan/indexed_topology.h"

namespace ringsmith::internal {

class Partition {
 public:
  struct Place {
    int block = -1;  // If the link is in none.
    int edge = 0;
  };

  // Keeps the blocks that have a link to cover, with their deployed rings and witnesses.
  Partition(const IndexedTopology& network, const Survivors& survivors, const Coverage& coverage);

  std::vector<BlockInput>& inputs() { return inputs_; }

  // A ring of the network as (block, ring of that block); nothing if it lies in no block.
  std::optional<std::pair<int, Cycle>> Lower(const Cycle& links) const;
  Place place(int link) const { return place_[link]; }

 private:
  std::vector<BlockInput> inputs_;
  std::vector<Place> place_;  // Of each link.
};

// A ring of a block as a ring of the network.
Cycle Lift(const Block& block, const Cycle& edges);

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_PLAN_PARTITION_H_
