// The blocks of a network, and the translation of rings and nodes into them.
#ifndef RINGSMITH_SOLVER_PLAN_PARTITION_H_
#define RINGSMITH_SOLVER_PLAN_PARTITION_H_

#include <optional>
#include <utility>
#include <vector>

#include "solver/graph/blocks.h"
#include "solver/plan/block_task.h"
#include "solver/request/scope.h"

namespace ringsmith::internal {

class Partition {
 public:
  // Keeps the blocks that have a link to cover. `start` is empty, or covers the required links.
  Partition(const IndexedTopology& network, const Scope& scope, const std::vector<Cycle>& start);

  std::vector<BlockInput>& inputs() { return inputs_; }
  const std::vector<Place>& places() const { return places_; }

 private:
  std::vector<BlockInput> inputs_;
  std::vector<Place> places_;  // Of each link.
};

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_PLAN_PARTITION_H_
