#include "solver/request/survivors.h"

#include <optional>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "solver/graph/tolerances.h"

namespace ringsmith::internal {
namespace {

std::optional<Survivor> Judge(const IndexedTopology& network, const Ring& ring, bool excused) {
  std::optional<Cycle> cycle = network.Locate(ring);
  if (!cycle) return std::nullopt;
  Survivor survivor{.ring = &ring, .cycle = *std::move(cycle)};
  survivor.degraded = network.HasDownLink(survivor.cycle);
  const std::string_view broken = network.BrokenRule(survivor.cycle);
  // Too small a capacity is named first: the flag is all that tells it from a load that rose later.
  if (excused && ring.broken_rule == kCapacityRule &&
      ring.capacity < network.Cost(survivor.cycle) * (1 - kSumTolerance)) {
    survivor.broken_rule = kCapacityRule;
  } else if (excused || ring.pinned) {
    survivor.broken_rule = broken;
  }
  survivor.fixed = survivor.degraded || ring.pinned || !survivor.broken_rule.empty();
  if (!survivor.fixed && !broken.empty()) return std::nullopt;
  return survivor;
}

Mask SettledLinks(const IndexedTopology& network, const Design& deployed,
                  const std::vector<Survivor>& rings) {
  Mask settled(network.graph().num_edges());
  for (const Survivor& survivor : rings) {
    if (!survivor.unsound()) continue;
    for (int e : survivor.cycle) settled[e] = true;
  }
  for (const Survivor& survivor : rings) {
    for (int e : survivor.cycle) {
      if (survivor.fixed || !settled[e]) continue;
      const auto owner = deployed.owners.find(network.topology().links[e].id);
      settled[e] = owner == deployed.owners.end() || owner->second != survivor.ring->id;
    }
  }
  for (const Survivor& survivor : rings) {
    if (!survivor.fixed || survivor.unsound()) continue;
    for (int e : survivor.cycle) settled[e] = true;
  }
  return settled;
}

}  // namespace

Survivors FindSurvivors(const IndexedTopology& network, const Design& deployed,
                        const std::vector<std::string>& excused) {
  const absl::flat_hash_set<std::string_view> is_excused(excused.begin(), excused.end());
  Survivors survivors;
  survivors.covered.resize(network.graph().num_edges());
  for (const Ring& ring : deployed.rings) {
    if (std::optional<Survivor> survivor = Judge(network, ring, is_excused.contains(ring.id))) {
      for (int e : survivor->cycle) survivors.covered[e] = true;
      survivors.rings.push_back(*std::move(survivor));
    } else {
      survivors.broken.push_back(&ring);
    }
  }
  survivors.settled = SettledLinks(network, deployed, survivors.rings);
  return survivors;
}

std::vector<std::string> FlaggedRings(const Design& design) {
  std::vector<std::string> ids;
  for (const Ring& ring : design.rings) {
    if (!ring.broken_rule.empty()) ids.push_back(ring.id);
  }
  return ids;
}

}  // namespace ringsmith::internal
