#include "solver/request/survivors.h"

#include <algorithm>
#include <limits>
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
  std::string_view broken = network.BrokenRule(survivor.cycle);
  const Tariff& tariff = network.tariff();
  if (tariff.rated()) {
    survivor.cycle.rate = tariff.RateFor(ring.capacity);
    survivor.frozen = survivor.degraded;
    if (broken.empty() && !tariff.Offers(ring.capacity)) broken = kRateRule;
  }
  // Too small a capacity is named first: the flag is all that tells it from a load that rose later.
  if (excused && !tariff.rated() && ring.broken_rule == kCapacityRule &&
      ring.capacity < network.Cost(survivor.cycle) * (1 - kSumTolerance)) {
    survivor.broken_rule = kCapacityRule;
  } else if (excused || ring.pinned) {
    survivor.broken_rule = broken;
  }
  survivor.fixed = survivor.degraded || ring.pinned || !survivor.broken_rule.empty();
  if (!survivor.fixed && !broken.empty()) return std::nullopt;
  return survivor;
}

// A ring that was made under another objective has carried the whole of the links that it owns.
std::vector<double> SharesOf(const IndexedTopology& network, const Design& deployed,
                             const Ring& ring) {
  std::vector<double> shares = ring.working;
  if (shares.size() != ring.links.size()) {
    shares.clear();
    for (const std::string& id : ring.links) {
      const auto owner = deployed.owners.find(id);
      const bool owns = owner != deployed.owners.end() && owner->second == ring.id;
      shares.push_back(owns ? network.graph().edge(network.FindLink(id).value_or(0)).weight : 0);
    }
  }
  for (double& share : shares) share = share > 0 ? std::min(share, ring.capacity) : 0;
  return shares;
}

// Without rates, a route serves once. Of rings that were stacked on one, the fixed ones stay, or
// else the first.
void Unstack(Survivors& survivors) {
  absl::flat_hash_set<Cycle> taken;
  int tag = 0;
  for (Survivor& survivor : survivors.rings) {
    if (survivor.fixed && !taken.insert(survivor.cycle).second) survivor.cycle.tag = ++tag;
  }
  std::erase_if(survivors.rings, [&](const Survivor& survivor) {
    if (survivor.fixed || taken.insert(survivor.cycle).second) return false;
    survivors.broken.push_back(survivor.ring);
    return true;
  });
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
  const bool rated = network.tariff().rated();
  if (!rated) Unstack(survivors);
  for (int i = 0; rated && i < std::ssize(survivors.rings); ++i) {
    survivors.rings[i].cycle.tag = i + 1;
    survivors.rings[i].shares = SharesOf(network, deployed, *survivors.rings[i].ring);
  }
  survivors.settled = SettledLinks(network, deployed, survivors.rings);
  survivors.needs = NeedsBeside(network, survivors.rings, survivors.settled);
  if (!rated) return survivors;
  Cover cover(network.tariff(), survivors.needs);
  for (const Survivor& survivor : survivors.rings) {
    if (!survivor.fixed) cover.Add(survivor.cycle);
  }
  for (int e = 0; e < network.graph().num_edges(); ++e) survivors.covered[e] = !cover.Open(e);
  return survivors;
}

Needs NeedsBeside(const IndexedTopology& network, const std::vector<Survivor>& rings,
                  const Mask& settled) {
  Needs needs(settled.size());
  if (!network.tariff().rated()) {
    for (std::size_t e = 0; e < needs.size(); ++e) needs[e] = settled[e] ? 0 : 1;
    return needs;
  }
  std::vector<double> given(settled.size());
  for (const Survivor& survivor : rings) {
    for (std::size_t i = 0; survivor.fixed && i < survivor.shares.size(); ++i) {
      given[network.FindLink(survivor.ring->links[i]).value_or(0)] +=
          survivor.frozen ? survivor.shares[i] : survivor.ring->capacity;
    }
  }
  for (int e = 0; e < std::ssize(needs); ++e) {
    const double weight = network.graph().edge(e).weight;
    // A link of no weight still needs a ring.
    const double least = weight == 0 && !settled[e] ? std::numeric_limits<double>::min() : 0;
    needs[e] = std::max(least, weight * (1 - kLoadTolerance) - given[e]);
  }
  return needs;
}

std::vector<std::string> FlaggedRings(const Design& design) {
  std::vector<std::string> ids;
  for (const Ring& ring : design.rings) {
    if (!ring.broken_rule.empty()) ids.push_back(ring.id);
  }
  return ids;
}

}  // namespace ringsmith::internal
