#include "solver/plan/partition.h"

#include <algorithm>

namespace ringsmith::internal {

Partition::Partition(const IndexedTopology& network, const Scope& scope,
                     const std::vector<Cycle>& start)
    : places_(network.graph().num_edges()) {
  const auto greatest_need = [&](const std::vector<int>& links) {
    double need = 0;
    for (int link : links) need = std::max(need, scope.needs[link]);
    return need;
  };
  for (const std::vector<int>& links : FindBlocks(network.graph(), scope.usable)) {
    if (greatest_need(links) == 0) continue;
    BlockInput input{.block = ReduceBlock(network.graph(), links, network.rules().objective)};
    for (const std::vector<int>& chain : input.block.links) {
      const Place place{static_cast<int>(inputs_.size()), static_cast<int>(input.needs.size())};
      for (int link : chain) places_[link] = place;
      input.needs.push_back(greatest_need(chain));
    }
    inputs_.push_back(std::move(input));
  }
  const auto deal = [&](const std::vector<Cycle>& rings, std::vector<Cycle> BlockInput::*list) {
    for (const Cycle& ring : rings) {
      if (auto found = Lower(places_, ring))
        (inputs_[found->first].*list).push_back(std::move(found->second));
    }
  };
  deal(scope.healthy, &BlockInput::deployed);
  deal(scope.witnesses, &BlockInput::witnesses);
  deal(start, &BlockInput::start);
}

}  // namespace ringsmith::internal
