// The verifier's own view of a topology. It shares no code with the search.
#ifndef RINGSMITH_SOLVER_VERIFY_LINK_GRAPH_H_
#define RINGSMITH_SOLVER_VERIFY_LINK_GRAPH_H_

#include <algorithm>
#include <cstdint>
#include <functional>
#include <limits>
#include <queue>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "solver/topology.h"

namespace ringsmith::verify {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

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

}  // namespace ringsmith::verify

#endif  // RINGSMITH_SOLVER_VERIFY_LINK_GRAPH_H_
