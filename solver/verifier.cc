#include "solver/verifier.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <limits>
#include <queue>
#include <string_view>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"

namespace ringsmith {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
// Two sums of the same numbers, added in different orders, differ by less than this share.
constexpr double kRounding = 1e-10;

// False for NaN, as are the other comparisons that a design has to pass.
bool NearlyEqual(double claimed, double actual) {
  return std::abs(claimed - actual) <= kRounding * actual;
}

// The topology by index, with the searches that judge unprotected links.
class LinkGraph {
 public:
  explicit LinkGraph(const Topology& topology) : links_(topology.links) {
    absl::flat_hash_map<std::string_view, int> nodes;
    nodes.reserve(topology.nodes.size());
    index_.reserve(links_.size());
    const auto node = [&](const std::string& id) {
      return nodes.try_emplace(id, static_cast<int>(nodes.size())).first->second;
    };
    for (const Link& link : links_) {
      index_.emplace(link.id, static_cast<int>(ends_.size()));
      const int source = node(link.source);
      ends_.emplace_back(source, node(link.target));
    }
    incident_.resize(nodes.size());
    for (int link = 0; link < size(); ++link) {
      incident_[ends_[link].first].push_back(link);
      incident_[ends_[link].second].push_back(link);
    }
    distance_.assign(nodes.size(), kInfinity);
    reached_by_.resize(nodes.size());
  }

  int size() const { return static_cast<int>(links_.size()); }
  const Link& link(int index) const { return links_[index]; }

  // -1 if there is no such link.
  int Find(std::string_view id) const {
    const auto found = index_.find(id);
    return found == index_.end() ? -1 : found->second;
  }

  // For each link, whether it lies on a cycle: Tarjan's low points, without recursion.
  std::vector<bool> OnCycle(bool with_down_links) const {
    struct Visit {
      int node, via;
      std::size_t next = 0;
    };
    std::vector<bool> on_cycle(size(), false);
    std::vector<int> depth(incident_.size(), -1), low(incident_.size());
    std::vector<Visit> path;
    const auto enter = [&](int node, int via) {
      depth[node] = low[node] = static_cast<int>(path.size());
      path.push_back({node, via});
    };
    for (int root = 0; root < static_cast<int>(incident_.size()); ++root) {
      if (depth[root] < 0) enter(root, -1);
      while (!path.empty()) {
        const auto [node, via, next] = path.back();
        if (next == incident_[node].size()) {
          path.pop_back();
          if (via < 0) continue;
          on_cycle[via] = low[node] < depth[node];
          low[path.back().node] = std::min(low[path.back().node], low[node]);
          continue;
        }
        const int link = incident_[node][path.back().next++];
        const int other = OtherEnd(link, node);
        if (link == via || other == node || (links_[link].down && !with_down_links)) continue;
        if (depth[other] < 0) {
          enter(other, link);
        } else {
          on_cycle[link] = true;
          low[node] = std::min(low[node], depth[other]);
        }
      }
    }
    return on_cycle;
  }

  // The shortest cycle through `link` that is no longer than `limit`, or none. It uses no down link
  // and none that shares a risk with `link`.
  std::vector<int> ShortestCycle(int link, bool in_km, double limit) {
    const auto length = [&](int l) { return in_km ? links_[l].length_km.value_or(kInfinity) : 1; };
    const absl::flat_hash_set<std::string_view> risks(links_[link].srlgs.begin(),
                                                      links_[link].srlgs.end());
    const auto shares_risk = [&](const Link& other) {
      steps_ += static_cast<std::int64_t>(other.srlgs.size());
      return std::any_of(other.srlgs.begin(), other.srlgs.end(),
                         [&](const std::string& group) { return risks.contains(group); });
    };
    using Entry = std::pair<double, int>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    std::vector<int> touched;
    const auto reach = [&](int node, int via, double distance) {
      if (distance > limit || distance >= distance_[node]) return;
      distance_[node] = distance;
      reached_by_[node] = via;
      touched.push_back(node);
      queue.emplace(distance, node);
    };
    const auto [start, goal] = ends_[link];
    reach(start, link, length(link));
    while (!queue.empty() && queue.top().second != goal) {
      const auto [distance, node] = queue.top();
      queue.pop();
      if (distance > distance_[node]) continue;
      for (const int next : incident_[node]) {
        ++steps_;
        if (next == link || links_[next].down || shares_risk(links_[next])) continue;
        reach(OtherEnd(next, node), next, distance + length(next));
      }
    }
    for (const int node : touched) distance_[node] = kInfinity;
    if (queue.empty()) return {};
    std::vector<int> cycle = {link};
    for (int node = goal; node != start; node = OtherEnd(cycle.back(), node)) {
      cycle.push_back(reached_by_[node]);
    }
    return cycle;
  }

  // One search per unprotected link could take quadratic time, so all share an allowance.
  bool MaySearch() const { return steps_ < 1'000'000 + std::int64_t{30} * size(); }

 private:
  int OtherEnd(int link, int node) const { return ends_[link].first + ends_[link].second - node; }

  const std::vector<Link>& links_;
  absl::flat_hash_map<std::string_view, int> index_;
  std::vector<std::pair<int, int>> ends_;
  std::vector<std::vector<int>> incident_;
  std::vector<double> distance_;  // Infinite between searches.
  std::vector<int> reached_by_;
  std::int64_t steps_ = 0;
};

class Verifier {
 public:
  Verifier(const Topology& topology, const RingRules& rules, const Design& design)
      : graph_(topology), rules_(rules), design_(design), states_(topology.links.size()) {}

  absl::Status Run() {
    for (const Ring& ring : design_.rings) CheckRing(ring);
    CheckTotals();
    CheckUnprotected();
    CheckEveryLinkIsAccountedFor();
    if (fault_count_ == 0) return absl::OkStatus();
    if (fault_count_ > faults_.size()) {
      faults_.push_back(absl::StrCat("and ", fault_count_ - faults_.size(), " more"));
    }
    return absl::InternalError("the design is invalid: " + absl::StrJoin(faults_, "; "));
  }

 private:
  struct LinkState {
    bool on_ring = false;
    bool on_its_owner = false;
    bool listed = false;
  };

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
      const auto owner = design_.owners.find(id);
      states_[link].on_its_owner |= owner != design_.owners.end() && owner->second == ring.id;
    }
    CheckShape(ring, links);
    CheckCost(ring, links);
    const bool down =
        std::any_of(links.begin(), links.end(), [&](int link) { return graph_.link(link).down; });
    if (down && !ring.degraded) Fault("ring ", ring.id, " has a down link but is not degraded");
    if (!down && ring.degraded) Fault("ring ", ring.id, " is degraded but has no down link");
    if (!down) {
      const double most_km = rules_.max_ring_km * (1 + kRounding) + kLengthToleranceKm;
      const std::string broken = BrokenRule(links, most_km);
      if (!broken.empty()) Fault("ring ", ring.id, " ", broken);
    }
    std::sort(links.begin(), links.end());
    if (!routes_.insert(std::move(links)).second) {
      Fault("ring ", ring.id, " repeats the route of another ring");
    }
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
    if (!ring.degraded && !NearlyEqual(ring.capacity, cost)) {
      Fault("ring ", ring.id, " needs capacity ", cost, ", not ", ring.capacity);
    }
    total_cost_ += cost;
  }

  // How a cycle breaks the limits or the SRLG rule; empty if it does not.
  std::string BrokenRule(const std::vector<int>& links, double most_km) const {
    if (rules_.max_ring_nodes > 0 && std::cmp_greater(links.size(), rules_.max_ring_nodes)) {
      return absl::StrCat("has ", links.size(), " nodes, over the limit of ",
                          rules_.max_ring_nodes);
    }
    double km = 0;
    absl::flat_hash_map<std::string_view, int> link_of_group;
    for (const int link : links) {
      km += graph_.link(link).length_km.value_or(kInfinity);
      for (const std::string& group : graph_.link(link).srlgs) {
        if (link_of_group.try_emplace(group, link).first->second != link) {
          return absl::StrCat("holds two links of SRLG '", group, "'");
        }
      }
    }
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
    }
    for (const auto& [id, owner] : design_.owners) {
      const int link = graph_.Find(id);
      if (link < 0 || !states_[link].on_ring) {
        Fault("link '", id, "' is owned by ", owner, " but is on no ring");
      }
    }
  }

  LinkGraph graph_;
  const RingRules& rules_;
  const Design& design_;
  std::vector<LinkState> states_;
  absl::flat_hash_set<std::string_view> ring_ids_;
  absl::flat_hash_set<std::vector<int>> routes_;
  double total_cost_ = 0;
  std::vector<std::string> faults_;
  std::size_t fault_count_ = 0;
};

}  // namespace

absl::Status VerifyDesign(const Topology& topology, const RingRules& rules, const Design& design) {
  return Verifier(topology, rules, design).Run();
}

}  // namespace ringsmith
