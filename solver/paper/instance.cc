#include "solver/paper/instance.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "solver/assemble.h"
#include "solver/base/status_macros.h"

namespace ringsmith::paper {

absl::StatusOr<Instance> Instance::Create(const Topology& topology, const RingRules& rules) {
  if (topology.links.size() > kMostLinks) {
    RINGSMITH_RETURN_IF_ERROR(internal::IndexedTopology::Create(topology, rules).status());
    return absl::FailedPreconditionError(
        absl::StrCat("the paper's methods and models take at most ", kMostLinks,
                     " links, and this network has ", topology.links.size(), "; use exact"));
  }
  RINGSMITH_ASSIGN_OR_RETURN(const std::vector<Route> witnesses,
                             FindWitnessRoutes(topology, rules));

  std::vector<int> order(topology.links.size());
  std::iota(order.begin(), order.end(), 0);
  std::erase_if(order, [&](int link) { return witnesses[link].empty(); });
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) {
    return topology.links[a].weight > topology.links[b].weight;
  });
  auto coverable = std::make_unique<Topology>();
  absl::flat_hash_set<std::string> nodes;
  for (const int index : order) {
    const Link& link = coverable->links.emplace_back(topology.links[index]);
    for (const std::string& end : {link.source, link.target}) {
      if (nodes.insert(end).second) coverable->nodes.push_back({.id = end});
    }
  }

  RINGSMITH_ASSIGN_OR_RETURN(internal::IndexedTopology network,
                             internal::IndexedTopology::Create(*coverable, rules));
  Instance instance(std::move(coverable), std::move(network));
  for (const int index : order) {
    std::optional<Cycle> witness = instance.network().ToCycle(witnesses[index]);
    if (!witness) return absl::InternalError("a witness ring passes a link that has no witness");
    instance.weights_.push_back(topology.links[index].weight);
    instance.witnesses_.push_back(*std::move(witness));
  }
  return instance;
}

double Instance::TotalCost(const std::vector<Cycle>& rings) const {
  double total = 0;
  for (const Cycle& ring : rings) total += Cost(ring);
  return total;
}

double Instance::cost_unit() const {
  return num_links() == 0 || weight(0) == 0 ? 1 : std::ldexp(1.0, std::ilogb(weight(0)));
}

double Instance::cost_step() const {
  std::int64_t step = 0;
  for (int link = 0; link < num_links(); ++link) {
    if (weight(link) != std::floor(weight(link))) return 0;
    step = std::gcd(step, static_cast<std::int64_t>(weight(link)));
  }
  return static_cast<double>(step);
}

std::vector<Cycle> WithoutRedundantRings(const Instance& instance, std::vector<Cycle> rings) {
  std::vector<int> covers(instance.num_links());
  for (const Cycle& ring : rings) {
    for (const int link : ring) ++covers[link];
  }
  std::stable_sort(rings.begin(), rings.end(), [&](const Cycle& a, const Cycle& b) {
    return instance.Cost(a) > instance.Cost(b);
  });
  std::vector<Cycle> kept;
  for (Cycle& ring : rings) {
    if (std::any_of(ring.begin(), ring.end(), [&](int link) { return covers[link] == 1; })) {
      kept.push_back(std::move(ring));
    } else {
      for (const int link : ring) --covers[link];
    }
  }
  return kept;
}

double KeepIfCheaper(const Instance& instance, std::vector<Cycle> rings, std::vector<Cycle>& best) {
  const Graph& graph = instance.graph();
  const auto is_ring = [&](const Cycle& ring) {
    return !graph.Walk(ring).empty() && graph.Fits(ring);
  };
  const Mask covered = internal::EdgesOf(rings, instance.num_links());
  if (std::all_of(rings.begin(), rings.end(), is_ring) &&
      std::count(covered.begin(), covered.end(), false) == 0) {
    rings = WithoutRedundantRings(instance, std::move(rings));
    if (best.empty() || instance.TotalCost(rings) < instance.TotalCost(best)) {
      best = std::move(rings);
    }
  }
  return instance.TotalCost(best);
}

}  // namespace ringsmith::paper
