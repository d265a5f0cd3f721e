#include "solver/plan/describe.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"

namespace ringsmith::internal {
namespace {

// One ring of the design under construction.
struct Member {
  Ring ring;
  Cycle cycle;
};

bool Owned(const IndexedTopology& network, const Design& deployed, const Ring& ring, int link) {
  const auto owner = deployed.owners.find(network.topology().links[link].id);
  return owner != deployed.owners.end() && owner->second == ring.id;
}

Ring NewRing(const IndexedTopology& network, const Cycle& cycle) {
  Ring ring;
  const std::vector<Arc> walk = network.graph().Walk(cycle);
  int node = walk.back().to;
  for (const Arc& arc : walk) {
    ring.nodes.push_back(network.topology().nodes[std::exchange(node, arc.to)].id);
    ring.links.push_back(network.topology().links[arc.edge].id);
  }
  return ring;
}

// Deployed rings in their old order, then new ones, the dearest first.
std::vector<Member> NameRings(const IndexedTopology& network, const std::vector<Cycle>& cycles,
                              const Design& deployed, std::uint64_t& next_number) {
  absl::flat_hash_set<Cycle> unnamed(cycles.begin(), cycles.end());
  std::vector<Member> members;
  for (const Ring& ring : deployed.rings) {
    std::optional<Cycle> cycle = network.Locate(ring);
    if (cycle && unnamed.erase(*cycle) > 0) members.push_back({ring, *std::move(cycle)});
  }
  std::vector<std::pair<double, Cycle>> fresh;
  fresh.reserve(unnamed.size());
  for (const Cycle& cycle : unnamed) fresh.emplace_back(-network.Cost(cycle), cycle);
  std::sort(fresh.begin(), fresh.end());
  for (auto& [rank, cycle] : fresh) {
    members.push_back({NewRing(network, cycle), std::move(cycle)});
    members.back().ring.id = absl::StrCat("R", next_number++);
  }
  return members;
}

// Traffic stays on its ring if it can. Otherwise it goes to the first healthy ring, which is a
// deployed one where there is a choice. Returns null for a link on no ring.
std::vector<const Ring*> ChooseOwners(const IndexedTopology& network,
                                      const std::vector<Member>& members, const Design& deployed) {
  std::vector<const Ring*> owners(network.graph().num_edges());
  std::vector<int> best_claim(owners.size());
  for (const Member& member : members) {
    for (int e : member.cycle) {
      const int claim = Owned(network, deployed, member.ring, e) ? 3 : member.ring.degraded ? 1 : 2;
      if (claim <= best_claim[e]) continue;
      best_claim[e] = claim;
      owners[e] = &member.ring;
    }
  }
  return owners;
}

}  // namespace

Survivors FindSurvivors(const IndexedTopology& network, const Design& deployed) {
  Survivors survivors;
  std::vector<int> owned_by_healthy;
  for (const Ring& ring : deployed.rings) {
    std::optional<Cycle> cycle = network.Locate(ring);
    if (!cycle) continue;
    if (network.HasDownLink(*cycle)) {
      survivors.degraded.push_back(*std::move(cycle));
    } else if (network.graph().Fits(*cycle)) {
      for (int e : *cycle) {
        if (Owned(network, deployed, ring, e)) owned_by_healthy.push_back(e);
      }
      survivors.healthy.push_back(*std::move(cycle));
    }
  }
  survivors.settled = EdgesOf(survivors.degraded, network.graph().num_edges());
  for (int e : owned_by_healthy) survivors.settled[e] = false;
  return survivors;
}

Design Describe(const IndexedTopology& network, const std::vector<Cycle>& cycles,
                const std::vector<UnprotectedReason>& reasons, double lower_bound,
                const Design& deployed) {
  Design design;
  design.next_ring_number = deployed.next_ring_number;
  std::vector<Member> members = NameRings(network, cycles, deployed, design.next_ring_number);
  for (auto& [ring, cycle] : members) {
    ring.cost = network.Cost(cycle);
    ring.degraded = network.HasDownLink(cycle);
    if (!ring.degraded) ring.capacity = ring.cost;
    design.cost += ring.cost;
    design.rings.push_back(ring);
  }
  const std::vector<const Ring*> owners = ChooseOwners(network, members, deployed);
  for (std::size_t e = 0; e < owners.size(); ++e) {
    const std::string& id = network.topology().links[e].id;
    if (owners[e] != nullptr) {
      design.owners.emplace(id, owners[e]->id);
    } else {
      design.unprotected.push_back({id, reasons[e]});
    }
  }
  // Sums taken in another order may differ in the last digits. A bound that is above the cost by
  // more than that is a false proof, and is left for the verifier to refuse.
  const bool same = std::abs(lower_bound - design.cost) <= 1e-11 * design.cost;
  design.lower_bound = same ? design.cost : lower_bound;
  design.optimal = design.lower_bound >= design.cost * (1 - kOptimalityTolerance);
  return design;
}

}  // namespace ringsmith::internal
