#include "solver/plan/partition.h"

#include <algorithm>

namespace ringsmith::internal {

Partition::Partition(const IndexedTopology& network, const Survivors& survivors,
                     const Coverage& coverage)
    : place_(network.graph().num_edges()) {
  const Mask on_healthy_ring = EdgesOf(survivors.healthy, network.graph().num_edges());
  const auto required = [&](int link) {
    return !survivors.settled[link] && (on_healthy_ring[link] || coverage.witness[link] >= 0);
  };
  for (const std::vector<int>& links : FindBlocks(network.graph(), coverage.usable)) {
    if (std::none_of(links.begin(), links.end(), required)) continue;
    BlockInput input{.block = ReduceBlock(network.graph(), links, network.rules().objective)};
    for (const std::vector<int>& chain : input.block.links) {
      const Place place{static_cast<int>(inputs_.size()), static_cast<int>(input.required.size())};
      for (int link : chain) place_[link] = place;
      input.required.push_back(std::any_of(chain.begin(), chain.end(), required));
    }
    inputs_.push_back(std::move(input));
  }
  for (const Cycle& ring : survivors.healthy) {
    if (auto found = Lower(ring)) inputs_[found->first].deployed.push_back(found->second);
  }
  for (const Cycle& ring : coverage.rings) {
    if (auto found = Lower(ring)) inputs_[found->first].witnesses.push_back(found->second);
  }
}

std::optional<std::pair<int, Cycle>> Partition::Lower(const Cycle& links) const {
  const int block = place_[links.front()].block;
  Cycle edges;
  for (int link : links) {
    if (block < 0 || place_[link].block != block) return std::nullopt;
    edges.push_back(place_[link].edge);
  }
  std::sort(edges.begin(), edges.end());
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  return std::pair(block, std::move(edges));
}

Cycle Lift(const Block& block, const Cycle& edges) {
  Cycle links;
  for (int e : edges) links.insert(links.end(), block.links[e].begin(), block.links[e].end());
  std::sort(links.begin(), links.end());
  return links;
}

}  // namespace ringsmith::internal
