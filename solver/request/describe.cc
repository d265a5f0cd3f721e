#include "solver/request/describe.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "solver/request/coverage.h"
#include "solver/request/shares.h"

namespace ringsmith::internal {
namespace {

// Deployed rings in their old order, then new ones, the dearest first. Adds them to `design`, and
// returns what is known of each.
std::vector<Survivor> NameRings(const IndexedTopology& network, const std::vector<Cycle>& cycles,
                                const Survivors& survivors, Design& design) {
  absl::flat_hash_set<Cycle> unnamed(cycles.begin(), cycles.end());
  std::vector<Survivor> members;
  design.rings.reserve(unnamed.size());
  for (const Survivor& survivor : survivors.rings) {
    if (unnamed.erase(survivor.cycle) == 0) continue;
    members.push_back(survivor);
    design.rings.push_back(*survivor.ring);
  }
  std::vector<std::pair<double, Cycle>> fresh;
  fresh.reserve(unnamed.size());
  for (const Cycle& cycle : cycles) {
    const bool is_new =
        network.tariff().rated() ? unnamed.contains(cycle) : unnamed.erase(cycle) > 0;
    if (is_new) fresh.emplace_back(-network.Cost(cycle), cycle);
  }
  std::sort(fresh.begin(), fresh.end());
  for (auto& [rank, cycle] : fresh) {
    network.SetRoute(network.graph().Walk(cycle), design.rings.emplace_back());
    design.rings.back().id = absl::StrCat("R", design.next_ring_number++);
    members.push_back({.cycle = std::move(cycle)});
  }
  return members;
}

std::optional<double> LengthKm(const IndexedTopology& network, const Cycle& cycle) {
  double km = 0;
  for (int e : cycle) {
    const std::optional<double>& length = network.topology().links[e].length_km;
    if (!length) return std::nullopt;
    km += *length;
  }
  return km;
}

void Measure(const IndexedTopology& network, const Survivor& member, Ring& ring) {
  ring.cost = network.Cost(member.cycle);
  ring.length_km = LengthKm(network, member.cycle);
  ring.degraded = member.degraded;
  ring.broken_rule = member.broken_rule;
  ring.working.clear();
  if (network.tariff().rated()) {
    if (member.ring == nullptr) ring.capacity = network.tariff().capacity(member.cycle.rate);
  } else if (!member.unsound()) {
    ring.capacity = std::max(ring.cost, ring.adopted_capacity);
  }
}

// Traffic stays on its ring if it can. Otherwise it goes to the first sound ring, which is a
// deployed one where there is a choice. Returns null for a link on no ring.
std::vector<const Ring*> ChooseOwners(const IndexedTopology& network,
                                      const std::vector<Survivor>& members, const Design& design,
                                      const Design& deployed) {
  enum Claim : char { kNone, kUnsound, kSound, kOwner };
  std::vector<const std::string*> before(network.graph().num_edges());
  for (const auto& [link, owner] : deployed.owners) {
    if (const std::optional<int> e = network.FindLink(link)) before[*e] = &owner;
  }
  std::vector<const Ring*> owners(before.size());
  std::vector<Claim> best(before.size(), kNone);
  for (std::size_t i = 0; i < members.size(); ++i) {
    const Ring& ring = design.rings[i];
    for (int e : members[i].cycle) {
      const bool owns = before[e] != nullptr && *before[e] == ring.id;
      const Claim claim = owns ? kOwner : members[i].unsound() ? kUnsound : kSound;
      if (claim <= best[e]) continue;
      best[e] = claim;
      owners[e] = &ring;
    }
  }
  return owners;
}

}  // namespace

Design Describe(const IndexedTopology& network, const std::vector<Cycle>& cycles,
                const std::vector<UnprotectedReason>& reasons, double lower_bound,
                const Design& deployed, const Survivors& survivors) {
  Design design;
  design.next_ring_number = deployed.next_ring_number;
  const std::vector<Survivor> members = NameRings(network, cycles, survivors, design);
  for (std::size_t i = 0; i < members.size(); ++i) {
    Measure(network, members[i], design.rings[i]);
    design.cost += design.rings[i].cost;
  }
  std::vector<const Ring*> owners = ChooseOwners(network, members, design, deployed);
  if (network.tariff().rated()) ShareLoads(network, members, design.rings, owners);
  std::vector<int> beyond_limits;
  for (int e = 0; e < std::ssize(owners); ++e) {
    const std::string& id = network.topology().links[e].id;
    if (owners[e] != nullptr) {
      design.owners.emplace_hint(design.owners.end(), id, owners[e]->id);
    } else if (!reasons.empty()) {
      design.unprotected.push_back({id, reasons[e]});
      if (reasons[e] == UnprotectedReason::kRingLimits) beyond_limits.push_back(e);
    }
  }
  design.enough_limits = FindEnoughLimits(network, beyond_limits);
  SetBound(lower_bound, design);
  return design;
}

// A ring that breaks a rule can undercut a true bound. Otherwise a bound above the cost is a false
// proof, and is left for the verifier to refuse.
void SetBound(double lower_bound, Design& design) {
  const bool flagged = !FlaggedRings(design).empty();
  const bool same = std::abs(lower_bound - design.cost) <= kSameSum * design.cost;
  design.lower_bound = same || (flagged && lower_bound > design.cost) ? design.cost : lower_bound;
  design.optimal = !flagged && design.lower_bound >= design.cost * (1 - kOptimalityTolerance);
}

}  // namespace ringsmith::internal
