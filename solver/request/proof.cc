#include "solver/request/proof.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <string_view>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "solver/graph/blocks.h"
#include "solver/graph/tolerances.h"
#include "solver/request/link_terms.h"

namespace ringsmith::internal {
namespace {

using Names = absl::flat_hash_set<std::string_view>;

// Of the old bound; above the rounding error of the sums that made it.
constexpr double kMargin = 1e-10;

bool Looser(double before, double now) { return before > 0 && (now == 0 || now > before); }

struct Difference {
  bool voids = false;
  bool tightened = false;
  std::vector<int> added;  // These two are links of the new topology.
  std::vector<int> lighter;
  bool any_removed = false;
  std::vector<std::string> down_links;  // What the proof rests on from now on.
};

void CompareTerms(const Link& before, const Link& now, bool km_counted, int index,
                  Difference& difference) {
  const auto [old_ends, old_weight, old_km, old_srlgs] = TermsOf(before);
  const auto [ends, weight, km, srlgs] = TermsOf(now);
  if (weight < old_weight) difference.lighter.push_back(index);
  if (km_counted && km != old_km) (km > old_km ? difference.tightened : difference.voids) = true;
  if (srlgs == old_srlgs) return;
  difference.tightened = true;
  for (const std::string& srlg : old_srlgs) {
    if (std::find(srlgs.begin(), srlgs.end(), srlg) == srlgs.end()) difference.voids = true;
  }
}

Difference Compare(const Deployment& before, const Topology& now, const RingRules& rules,
                   const std::vector<const Link*>& earlier) {
  const auto& [objective, max_nodes, max_km, rates, km_price] = before.rules;
  Difference difference;
  difference.voids = objective != rules.objective || Looser(max_nodes, rules.max_ring_nodes) ||
                     Looser(max_km, rules.max_ring_km) || rates != rules.rates ||
                     km_price != rules.km_price;
  difference.tightened = before.rules != rules;
  const Names must_be_down(before.proof.down_links.begin(), before.proof.down_links.end());
  std::size_t matched = 0;
  for (int e = 0; e < std::ssize(now.links); ++e) {
    const Link& link = now.links[e];
    if (earlier[e] == nullptr) {
      link.down ? difference.down_links.push_back(link.id) : difference.added.push_back(e);
      continue;
    }
    ++matched;
    CompareTerms(*earlier[e], link, max_km > 0 || km_price > 0, e, difference);
    if (!must_be_down.contains(link.id)) continue;
    difference.down_links.push_back(link.id);
    difference.voids = difference.voids || !link.down;
  }
  difference.any_removed = matched < before.topology.links.size();
  std::sort(difference.down_links.begin(), difference.down_links.end());
  return difference;
}

bool AddsRingsOverOldLinks(const IndexedTopology& network, const Difference& difference) {
  if (difference.added.empty()) return false;
  const int num_links = network.graph().num_edges();
  const Mask added = EdgesOf({difference.added}, num_links);
  Mask usable(num_links, true);
  for (const std::string& id : difference.down_links) {
    if (const std::optional<int> link = network.FindLink(id)) usable[*link] = false;
  }
  const std::vector<std::vector<int>> blocks = FindBlocks(network.graph(), usable);
  return std::any_of(blocks.begin(), blocks.end(), [&](const std::vector<int>& block) {
    return std::any_of(block.begin(), block.end(),
                       [&](int e) { return added[e] != added[block.front()]; });
  });
}

// Under `max`, a ring through the link also holds another link at each of its ends.
double LeastRingCost(const IndexedTopology& network, int link) {
  const Graph& graph = network.graph();
  double least = graph.edge(link).weight;
  if (network.rules().objective != Objective::kMax) return least;
  for (int node : {graph.edge(link).u, graph.edge(link).v}) {
    double lightest = kInfinity;
    for (const Arc& arc : graph.arcs(node)) {
      if (arc.edge != link) lightest = std::min(lightest, graph.edge(arc.edge).weight);
    }
    least = std::max(least, lightest);
  }
  return least;
}

// The old cost of the deployed rings that the change broke. They leave `kept_rings`.
double CostOfBroken(const IndexedTopology& network, const Design& deployed,
                    std::vector<std::string>& kept_rings) {
  double cost = 0;
  Names broken;
  for (const Ring& ring : deployed.rings) {
    const std::optional<Cycle> cycle = network.Locate(ring);
    // A ring that was flagged before is not newly broken: it is among the proof's kept rings.
    if (cycle && (!ring.broken_rule.empty() || network.graph().Fits(*cycle))) continue;
    cost += ring.cost;
    broken.insert(ring.id);
  }
  std::erase_if(kept_rings, [&](const std::string& id) { return broken.contains(id); });
  return cost;
}

// With rates: the old cost of the deployed rings through the links that now need less. Frozen
// shares and capacities that are no rate do not round, so a proof that rests on any gains nothing
// from that.
double CostOfRelieved(const IndexedTopology& network, const Deployment& before,
                      const std::vector<const Link*>& earlier, const std::vector<int>& lighter) {
  const bool rounds = before.proof.down_links.empty() && before.proof.kept_rings.empty();
  const auto need = [&](double weight) {
    return network.tariff().RoundUp(std::max(kTinyDivisor, weight * (1 - kLoadTolerance)));
  };
  Names relieved;
  for (int e : lighter) {
    if (!rounds || need(network.graph().edge(e).weight) < need(earlier[e]->weight))
      relieved.insert(earlier[e]->id);
  }
  double cost = 0;
  for (const Ring& ring : before.design.rings) {
    const auto is_relieved = [&](const std::string& link) { return relieved.contains(link); };
    if (std::any_of(ring.links.begin(), ring.links.end(), is_relieved)) cost += ring.cost;
  }
  return cost;
}

bool HasIntegralWeights(const Topology& topology) {
  return std::all_of(topology.links.begin(), topology.links.end(),
                     [](const Link& link) { return link.weight == std::floor(link.weight); });
}

}  // namespace

std::vector<const Link*> MatchLinks(const Topology& before, const Topology& now) {
  absl::flat_hash_map<std::string_view, const Link*> by_id;
  std::vector<const Link*> matches(now.links.size());
  for (std::size_t e = 0; e < now.links.size(); ++e) {
    const Link& link = now.links[e];
    const Link* match = e < before.links.size() ? &before.links[e] : nullptr;
    if (match == nullptr || match->id != link.id) {
      if (by_id.empty()) {
        by_id.reserve(before.links.size());
        for (const Link& other : before.links) by_id.emplace(other.id, &other);
      }
      const auto found = by_id.find(link.id);
      match = found == by_id.end() ? nullptr : found->second;
    }
    if (match != nullptr && TermsOf(*match).ends == TermsOf(link).ends) matches[e] = match;
  }
  return matches;
}

bool KeepsSameRings(const Proof& proof, const Design& design) {
  Names missing(proof.kept_rings.begin(), proof.kept_rings.end());
  for (const Ring& ring : design.rings) {
    const bool flagged = !ring.broken_rule.empty();
    const bool listed = (flagged || ring.pinned) && missing.erase(ring.id) > 0;
    if (flagged && !listed) return false;
  }
  return missing.empty();
}

Proof Carry(const Deployment& before, const Topology& now, const RingRules& rules,
            const IndexedTopology* indexed) {
  const double old_bound = before.proof.lower_bound;
  if (!(old_bound > 0) || !KeepsSameRings(before.proof, before.design)) return {};
  const std::vector<const Link*> earlier = MatchLinks(before.topology, now);
  Difference difference = Compare(before, now, rules, earlier);
  if (difference.voids) return {};
  Proof proof{old_bound, difference.down_links, before.proof.kept_rings};
  const bool may_break_rings = difference.any_removed || difference.tightened;
  if (!may_break_rings && difference.added.empty() && difference.lighter.empty()) return proof;

  absl::StatusOr<IndexedTopology> own;
  if (indexed == nullptr) {
    own = IndexedTopology::Create(now, rules);
    if (!own.ok()) return {};
    indexed = &*own;
  }
  if (AddsRingsOverOldLinks(*indexed, difference)) return {};
  double bound = old_bound;
  if (may_break_rings) bound -= CostOfBroken(*indexed, before.design, proof.kept_rings);
  double factor = 1;
  const bool rated = indexed->tariff().rated();
  if (rated) {
    bound -= CostOfRelieved(*indexed, before, earlier, difference.lighter);
  } else {
    for (int e : difference.lighter)
      factor = std::min(factor, LeastRingCost(*indexed, e) / earlier[e]->weight);
  }
  if (bound == old_bound && factor == 1) return proof;
  proof.lower_bound = (bound - kMargin * old_bound) * factor;
  if (!rated && HasIntegralWeights(now)) proof.lower_bound = std::ceil(proof.lower_bound);
  return proof.lower_bound > 0 ? proof : Proof();
}

}  // namespace ringsmith::internal
