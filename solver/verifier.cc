#include "solver/verifier.h"

#include <algorithm>
#include <cmath>
#include <string_view>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "solver/verify/link_graph.h"

namespace ringsmith {
namespace {

using verify::kInfinity;
using verify::LinkGraph;

// Two sums of the same numbers, added in different orders, differ by less than this share.
constexpr double kRounding = 1e-10;

// False for NaN, as are the other comparisons that a design has to pass.
bool NearlyEqual(double claimed, double actual) {
  return std::abs(claimed - actual) <= kRounding * actual;
}

class Verifier {
 public:
  Verifier(const Topology& topology, const RingRules& rules, const Design& design)
      : graph_(topology), rules_(rules), design_(design), states_(topology.links.size()) {}

  absl::Status Run() {
    for (const auto& [id, owner] : design_.owners) {
      const int link = graph_.Find(id);
      if (link >= 0) states_[link].owner = &owner;
      if (link < 0) Fault("link '", id, "' is owned by ", owner, " but is on no ring");
    }
    for (const Ring& ring : design_.rings) CheckRing(ring);
    CheckTotals();
    CheckUnprotected();
    CheckEnoughLimits();
    CheckEveryLinkIsAccountedFor();
    if (rated()) CheckLoads();
    if (fault_count_ == 0) return absl::OkStatus();
    if (fault_count_ > faults_.size()) {
      faults_.push_back(absl::StrCat("and ", fault_count_ - faults_.size(), " more"));
    }
    return absl::InternalError("the design is invalid: " + absl::StrJoin(faults_, "; "));
  }

 private:
  struct LinkState {
    const std::string* owner = nullptr;
    bool on_ring = false;
    bool on_its_owner = false;
    bool listed = false;
    // Sums over its rings: of all shares, of those of degraded rings, and of what the others could
    // add.
    double carried = 0;
    double frozen = 0;
    double spare = 0;
    bool on_lawful_ring = false;  // On a healthy one within the rules, which could have a twin.
  };

  bool rated() const { return rules_.objective == Objective::kEquipment; }

  template <typename... Parts>
  void Fault(const Parts&... parts) {
    constexpr std::size_t kFaultsShown = 20;
    if (++fault_count_ <= kFaultsShown) faults_.push_back(absl::StrCat(parts...));
  }

  void CheckRing(const Ring& ring) {
    if (ring.id.empty()) Fault("a ring has no id");
    if (!ring_ids_.insert(ring.id).second) Fault("two rings have the id ", ring.id);
    std::vector<int> links;
    for (const std::string& id : ring.links) {
      const int link = graph_.Find(id);
      if (link < 0) return Fault("ring ", ring.id, " uses unknown link '", id, "'");
      links.push_back(link);
      states_[link].on_ring = true;
      states_[link].on_its_owner |=
          states_[link].owner != nullptr && *states_[link].owner == ring.id;
    }
    CheckShape(ring, links);
    rated() ? CheckEquipment(ring, links) : CheckCost(ring, links);
    const bool down =
        std::any_of(links.begin(), links.end(), [&](int link) { return graph_.link(link).down; });
    if (down && !ring.degraded) Fault("ring ", ring.id, " has a down link but is not degraded");
    if (!down && ring.degraded) Fault("ring ", ring.id, " is degraded but has no down link");
    CheckRules(ring, links);
    CheckLength(ring, links);
    std::sort(links.begin(), links.end());
    // Rings that were stacked under `equipment` may have to outlast it.
    const bool kept = ring.degraded || ring.pinned || !ring.broken_rule.empty();
    const auto [first, added] = routes_.try_emplace(std::move(links), kept);
    if (!added && !rated() && !(kept && first->second)) {
      Fault("ring ", ring.id, " repeats the route of another ring");
    }
  }

  void CheckRules(const Ring& ring, const std::vector<int>& links) {
    if (!ring.broken_rule.empty()) {
      if (design_.optimal) Fault("it claims to be optimal though ring ", ring.id, " breaks a rule");
      if (!Breaks(ring, links))
        Fault("ring ", ring.id, " is flagged with ", ring.broken_rule,
              " but does not break that rule");
    } else if (!ring.degraded) {
      const double most_km = rules_.max_ring_km * (1 + kRounding) + kLengthToleranceKm;
      const std::string broken = BrokenRule(links, most_km);
      if (!broken.empty()) Fault("ring ", ring.id, " ", broken);
    }
  }

  // Whether the ring breaks the rule that it is flagged with.
  bool Breaks(const Ring& ring, const std::vector<int>& links) const {
    if (ring.broken_rule == "RATE") return rated() && !HasRate(ring);
    if (ring.broken_rule == "CAPACITY")
      return !rated() && ring.capacity >= 0 && ring.capacity < ring.cost;
    if (ring.broken_rule == "SHARED_RISK") return SharedGroup(links) != nullptr;
    if (ring.broken_rule == "MAX_RING_NODES") return TooManyNodes(links);
    return ring.broken_rule == "MAX_RING_KM" && rules_.max_ring_km > 0 &&
           Kilometres(links) > rules_.max_ring_km * (1 - kRounding);
  }

  // A design may leave a length out.
  void CheckLength(const Ring& ring, const std::vector<int>& links) {
    if (!ring.length_km) return;
    const double km = Kilometres(links);
    if (km == kInfinity || !NearlyEqual(*ring.length_km, km))
      Fault("ring ", ring.id, " is ", km, " km long, not ", *ring.length_km);
  }

  void CheckShape(const Ring& ring, const std::vector<int>& links) {
    const std::size_t size = links.size();
    const absl::flat_hash_set<std::string_view> nodes(ring.nodes.begin(), ring.nodes.end());
    if (size < 2 || ring.nodes.size() != size || nodes.size() != size || links[0] == links[1]) {
      return Fault("ring ", ring.id, " is not an elementary cycle");
    }
    for (std::size_t i = 0; i < size; ++i) {
      const Link& link = graph_.link(links[i]);
      const std::string& from = ring.nodes[i];
      const std::string& to = ring.nodes[(i + 1) % size];
      if (std::minmax(from, to) != std::minmax(link.source, link.target)) {
        Fault("link '", link.id, "' of ring ", ring.id, " does not join '", from, "' to '", to,
              "'");
      }
    }
  }

  void CheckCost(const Ring& ring, const std::vector<int>& links) {
    double cost = 0;
    for (const int link : links) {
      const double weight = graph_.link(link).weight;
      cost = rules_.objective == Objective::kMax ? std::max(cost, weight) : cost + weight;
    }
    if (!NearlyEqual(ring.cost, cost))
      Fault("ring ", ring.id, " costs ", cost, ", not ", ring.cost);
    if (!ring.working.empty()) Fault("ring ", ring.id, " has shares, which only `equipment` knows");
    const double capacity = std::max(cost, ring.adopted_capacity);
    if (!ring.degraded && ring.broken_rule != "CAPACITY" && !NearlyEqual(ring.capacity, capacity)) {
      Fault("ring ", ring.id, " needs capacity ", capacity, ", not ", ring.capacity);
    }
    total_cost_ += cost;
  }

  bool HasRate(const Ring& ring) const {
    return std::any_of(rules_.rates.begin(), rules_.rates.end(),
                       [&](const RingRate& rate) { return rate.capacity == ring.capacity; });
  }

  // That of the smallest rate that holds the capacity, or else of the largest.
  double PricePerNode(double capacity) const {
    RingRate holding{kInfinity, 0}, largest;
    for (const RingRate& rate : rules_.rates) {
      if (rate.capacity >= capacity && rate.capacity < holding.capacity) holding = rate;
      if (rate.capacity > largest.capacity) largest = rate;
    }
    return holding.capacity < kInfinity ? holding.price : largest.price;
  }

  void CheckEquipment(const Ring& ring, const std::vector<int>& links) {
    double cost = PricePerNode(ring.capacity) * static_cast<double>(links.size());
    if (rules_.km_price > 0) cost += rules_.km_price * Kilometres(links);
    if (cost == kInfinity || !NearlyEqual(ring.cost, cost))
      Fault("ring ", ring.id, " costs ", cost, ", not ", ring.cost);
    total_cost_ += cost;
    if (!HasRate(ring) && !ring.degraded && ring.broken_rule.empty())
      Fault("ring ", ring.id, " has capacity ", ring.capacity, ", which is none of the rates");
    if (ring.working.size() != links.size())
      return Fault("ring ", ring.id, " does not have one share for each of its links");
    const bool lawful = !ring.degraded && ring.broken_rule.empty();
    for (std::size_t i = 0; i < links.size(); ++i) {
      const double share = ring.working[i];
      if (!(share >= 0 && share <= ring.capacity)) {
        Fault("ring ", ring.id, " of capacity ", ring.capacity, " carries ", share, " of link '",
              ring.links[i], "'");
      }
      LinkState& state = states_[links[i]];
      state.on_lawful_ring |= lawful;
      state.carried += share;
      ring.degraded ? state.frozen += share : state.spare += ring.capacity - share;
    }
  }

  // Only frozen shares may pass a load. Shares may fall short of it only where the healthy rings
  // are full, and no further ring fits.
  void CheckLoads() {
    for (int index = 0; index < graph_.size(); ++index) {
      const Link& link = graph_.link(index);
      const LinkState& state = states_[index];
      if (!state.on_ring) continue;
      const bool over = state.carried > std::max(link.weight, state.frozen) * (1 + kRounding);
      const bool under = state.carried < link.weight * (1 - kRounding) &&
                         (state.on_lawful_ring || state.spare > link.weight * kRounding ||
                          (!link.down && FitsSomeRing(index)));
      if (over || under) {
        Fault("the rings of link '", link.id, "' carry ", state.carried, " of its load of ",
              link.weight);
      }
    }
  }

  bool TooManyNodes(const std::vector<int>& links) const {
    return rules_.max_ring_nodes > 0 && std::cmp_greater(links.size(), rules_.max_ring_nodes);
  }

  // Infinite if a link has no length.
  double Kilometres(const std::vector<int>& links) const {
    double km = 0;
    for (const int link : links) km += graph_.link(link).length_km.value_or(kInfinity);
    return km;
  }

  // An SRLG that two of the links are in, or null.
  const std::string* SharedGroup(const std::vector<int>& links) const {
    absl::flat_hash_map<std::string_view, int> link_of_group;
    for (const int link : links) {
      for (const std::string& group : graph_.link(link).srlgs) {
        if (link_of_group.try_emplace(group, link).first->second != link) return &group;
      }
    }
    return nullptr;
  }

  // How a cycle breaks the limits or the SRLG rule; empty if it does not.
  std::string BrokenRule(const std::vector<int>& links, double most_km) const {
    if (TooManyNodes(links)) {
      return absl::StrCat("has ", links.size(), " nodes, over the limit of ",
                          rules_.max_ring_nodes);
    }
    if (const std::string* group = SharedGroup(links)) {
      return absl::StrCat("holds two links of SRLG '", *group, "'");
    }
    const double km = Kilometres(links);
    if (rules_.max_ring_km <= 0 || km <= most_km) return "";
    if (km == kInfinity) return "has a link of unknown length under a km limit";
    return absl::StrCat("is ", km, " km long, over the limit of ", rules_.max_ring_km);
  }

  void CheckTotals() {
    const double bound = design_.lower_bound;
    if (!NearlyEqual(design_.cost, total_cost_)) {
      Fault("the rings cost ", total_cost_, " in all, not ", design_.cost);
    }
    if (!(bound >= 0 && bound <= total_cost_ * (1 + kRounding))) {
      Fault("the lower bound ", bound, " is not between 0 and the cost ", total_cost_);
    }
    if (design_.optimal && !(bound >= total_cost_ * (1 - kOptimalityTolerance - kRounding))) {
      Fault("it claims to be optimal at cost ", total_cost_, " with a bound of ", bound);
    }
  }

  void CheckUnprotected() {
    if (design_.unprotected.empty()) return;
    const std::vector<bool> on_cycle = graph_.OnCycle(/*with_down_links=*/true);
    const std::vector<bool> on_live_cycle = graph_.OnCycle(/*with_down_links=*/false);
    for (const auto& [id, reason] : design_.unprotected) {
      const int link = graph_.Find(id);
      if (link < 0) {
        Fault("unknown link '", id, "' is listed as unprotected");
      } else if (std::exchange(states_[link].listed, true)) {
        Fault("link '", id, "' is listed as unprotected twice");
      } else if (states_[link].on_ring) {
        Fault("link '", id, "' is on a ring but listed as unprotected");
      } else if (on_live_cycle[link] && FitsSomeRing(link)) {
        Fault("link '", id, "' is listed as unprotected but fits a ring");
      } else if (!ReasonIsPossible(reason, graph_.link(link), on_cycle[link])) {
        Fault("link '", id, "' is not unprotected for the reason ",
              std::string(ReasonName(reason)));
      }
    }
  }

  void CheckEnoughLimits() {
    for (const auto& [id, enough] : design_.enough_limits) {
      const int link = graph_.Find(id);
      const bool more_nodes =
          rules_.max_ring_nodes > 0 && enough.max_ring_nodes > rules_.max_ring_nodes;
      const bool more_km = rules_.max_ring_km > 0 && enough.max_ring_km > rules_.max_ring_km;
      if (link < 0 || !states_[link].listed) {
        Fault("link '", id, "' has limits that would be enough, but is not unprotected");
      } else if (!more_nodes && !more_km) {
        Fault("the limits that would be enough for link '", id,
              "' are no higher than the present ones");
      }
    }
  }

  // True only with a ring in hand. Under both limits at once, or SRLGs, it can miss one.
  bool FitsSomeRing(int link) {
    const double most_km = rules_.max_ring_km * (1 - kRounding);
    const auto fits = [&](bool in_km, double limit) {
      if (!graph_.MaySearch()) return false;
      const std::vector<int> cycle = graph_.ShortestCycle(link, in_km, limit);
      return !cycle.empty() && BrokenRule(cycle, most_km).empty();
    };
    if (rules_.max_ring_km > 0 && fits(true, most_km)) return true;
    if (rules_.max_ring_nodes > 0) return fits(false, rules_.max_ring_nodes);
    return rules_.max_ring_km <= 0 && fits(false, kInfinity);
  }

  bool ReasonIsPossible(UnprotectedReason reason, const Link& link, bool on_cycle) const {
    switch (reason) {
      case UnprotectedReason::kBridge:
        return !on_cycle && link.source != link.target;
      case UnprotectedReason::kSelfLoop:
        return link.source == link.target;
      case UnprotectedReason::kRingLimits:
        return on_cycle && (rules_.max_ring_nodes > 0 || rules_.max_ring_km > 0);
      case UnprotectedReason::kSharedRisk:
        return on_cycle;
      case UnprotectedReason::kLinkDown:
        return on_cycle || link.down;
      case UnprotectedReason::kUnknown:
        break;
    }
    return false;
  }

  void CheckEveryLinkIsAccountedFor() {
    for (int link = 0; link < graph_.size(); ++link) {
      const std::string& id = graph_.link(link).id;
      const LinkState& state = states_[link];
      if (!state.on_ring && !state.listed) {
        Fault("link '", id, "' is on no ring and not listed as unprotected");
      } else if (state.on_ring && !state.on_its_owner) {
        Fault("link '", id, "' is not owned by one of its rings");
      }
      if (!state.on_ring && state.owner != nullptr) {
        Fault("link '", id, "' is owned by ", *state.owner, " but is on no ring");
      }
    }
  }

  LinkGraph graph_;
  const RingRules& rules_;
  const Design& design_;
  std::vector<LinkState> states_;
  absl::flat_hash_set<std::string_view> ring_ids_;
  absl::flat_hash_map<std::vector<int>, bool> routes_;  // Whether its first ring has to stay.
  double total_cost_ = 0;
  std::vector<std::string> faults_;
  std::size_t fault_count_ = 0;
};

}  // namespace

absl::Status VerifyDesign(const Topology& topology, const RingRules& rules, const Design& design) {
  return Verifier(topology, rules, design).Run();
}

}  // namespace ringsmith
