#include "platform/formats/draft/demands.h"

#include <algorithm>
#include <functional>
#include <limits>
#include <map>
#include <queue>
#include <tuple>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_cat.h"
#include "platform/formats/syntax/scalars.h"

namespace ringsmith::formats {
namespace {

struct Arc {
  int head;
  Link* link;
};

// A demand, seen from the end whose id sorts first.
struct Flow {
  int target;
  const Demand* demand;
};

class Router {
 public:
  Router(Topology& topology, bool by_length) : by_length_(by_length) {
    std::vector<std::string> ids;
    ids.reserve(topology.nodes.size());
    for (const Node& node : topology.nodes) ids.push_back(node.id);
    std::sort(ids.begin(), ids.end());
    for (std::size_t i = 0; i < ids.size(); ++i) index_[ids[i]] = static_cast<int>(i);

    std::vector<Link*> links;
    links.reserve(topology.links.size());
    for (Link& link : topology.links) links.push_back(&link);
    std::sort(links.begin(), links.end(), [](Link* a, Link* b) { return a->id < b->id; });
    arcs_.resize(ids.size());
    for (Link* link : links) {
      link->weight = 0;
      const int a = index_.at(link->source);
      const int b = index_.at(link->target);
      arcs_[a].push_back({b, link});
      arcs_[b].push_back({a, link});
    }
  }

  std::optional<int> Find(const std::string& id) const {
    const auto entry = index_.find(id);
    return entry == index_.end() ? std::nullopt : std::optional(entry->second);
  }

  // Adds `flows` to the weights of the links, and those that have no path to `stranded`.
  void Route(int source, std::vector<Flow> flows, std::vector<const Demand*>& stranded) {
    GrowTree(source);
    // Sums must not depend on the order of the file.
    std::sort(flows.begin(), flows.end(),
              [](const Flow& a, const Flow& b) { return a.demand->value < b.demand->value; });
    std::vector<double> load(arcs_.size());
    for (const auto& [target, demand] : flows) {
      if (way_back_[target].link == nullptr) stranded.push_back(demand);
      load[target] += demand->value;
    }
    for (std::size_t i = reached_.size() - 1; i > 0; --i) {
      const auto [parent, link] = way_back_[reached_[i]];
      link->weight += load[reached_[i]];
      load[parent] += load[reached_[i]];
    }
  }

 private:
  // Dijkstra's algorithm. Of equally long paths, one with the fewest hops wins.
  void GrowTree(int source) {
    using Distance = std::pair<double, int>;
    using Entry = std::pair<Distance, int>;
    std::vector<Distance> best(arcs_.size(), {std::numeric_limits<double>::infinity(), 0});
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    way_back_.assign(arcs_.size(), {0, nullptr});
    reached_.clear();
    best[source] = {0, 0};
    queue.emplace(best[source], source);
    while (!queue.empty()) {
      const auto [distance, node] = queue.top();
      queue.pop();
      if (distance > best[node]) continue;
      reached_.push_back(node);
      for (const auto& [head, link] : arcs_[node]) {
        const Distance next = {distance.first + (by_length_ ? link->length_km.value_or(0) : 1),
                               distance.second + 1};
        if (next >= best[head]) continue;
        best[head] = next;
        way_back_[head] = {node, link};
        queue.emplace(next, head);
      }
    }
  }

  bool by_length_;
  absl::flat_hash_map<std::string, int> index_;
  std::vector<std::vector<Arc>> arcs_;
  std::vector<Arc> way_back_;  // For each node, the step towards the source.
  std::vector<int> reached_;   // Nearest first.
};

std::map<int, std::vector<Flow>> FlowsBySource(const std::vector<Demand>& demands,
                                               const Router& router, Diagnostics& log) {
  std::map<int, std::vector<Flow>> flows;
  for (const Demand& demand : demands) {
    const std::optional<int> a = router.Find(demand.source);
    const std::optional<int> b = router.Find(demand.target);
    for (const auto& [end, name] : {std::tie(a, demand.source), std::tie(b, demand.target)}) {
      if (end) continue;
      log.Fault(demand.line, absl::StrCat("a demand ends at unknown node ", Quote(name),
                                          "; use the names that ringctl convert shows"));
    }
    if (demand.value < 0 || demand.value > kMaxWeight) {
      log.Fault(demand.line, absl::StrCat("a demand is ", FormatNumber(demand.value),
                                          "; use a number from 0 to ", kMaxWeight));
    }
    if (a && b && a != b) flows[std::min(*a, *b)].push_back({std::max(*a, *b), &demand});
  }
  return flows;
}

}  // namespace

std::string RouteDemands(const std::vector<Demand>& demands, Topology& topology, Diagnostics& log) {
  const bool by_length = std::all_of(topology.links.begin(), topology.links.end(),
                                     [](const Link& link) { return link.length_km.has_value(); });
  Router router(topology, by_length);
  std::map<int, std::vector<Flow>> flows = FlowsBySource(demands, router, log);
  const auto size = static_cast<double>(topology.nodes.size() + topology.links.size());
  if (static_cast<double>(flows.size()) * size > kMaxRoutingSteps) {
    log.Fault(kWholeFile, absl::StrCat("demands start at ", flows.size(), " nodes, and the limit ",
                                       "for a network this large is ",
                                       static_cast<int>(kMaxRoutingSteps / size),
                                       "; give the links weights instead"));
  }
  if (log.failed()) return "";

  std::vector<const Demand*> stranded;
  for (auto& [source, outgoing] : flows) router.Route(source, std::move(outgoing), stranded);
  if (!stranded.empty()) {
    const Demand& first = *stranded.front();
    log.Warn(first.line, absl::StrCat("left out ", Count(stranded.size(), "demand"),
                                      " with no path, such as from ", Quote(first.source), " to ",
                                      Quote(first.target)));
  }
  return by_length ? "on shortest paths by length" : "on shortest paths by hops";
}

}  // namespace ringsmith::formats
