#include "platform/report/scene.h"

#include "absl/strings/str_format.h"
#include "platform/report/colours.h"

namespace ringsmith::report {
namespace {

std::optional<int> Find(const absl::flat_hash_map<std::string, int>& index, const std::string& id) {
  const auto entry = index.find(id);
  return entry == index.end() ? std::nullopt : std::optional(entry->second);
}

}  // namespace

Scene::Scene(const Topology& topology, const Design& design, const ReportOptions& options)
    : topology(topology),
      design(design),
      options(options),
      ring_colours(RingColours(design.rings)) {
  for (int i = 0; i < std::ssize(topology.nodes); ++i) node_index.emplace(topology.nodes[i].id, i);
  Adjacency graph(topology.nodes.size());
  for (int i = 0; i < std::ssize(topology.links); ++i) {
    const std::optional<int> a = FindNode(topology.links[i].source);
    const std::optional<int> b = FindNode(topology.links[i].target);
    if (!a || !b) continue;
    link_index.emplace(topology.links[i].id, i);
    if (a == b) continue;
    graph[*a].push_back(*b);
    graph[*b].push_back(*a);
  }
  for (std::vector<int>& neighbours : graph) {
    std::sort(neighbours.begin(), neighbours.end());
    neighbours.erase(std::unique(neighbours.begin(), neighbours.end()), neighbours.end());
  }
  layout = LayOut(topology.nodes, graph);
  if (options.previous) changes = CompareDesigns(*options.previous, design, RingIdentity::kRoute);
}

std::optional<int> Scene::FindNode(const std::string& id) const { return Find(node_index, id); }

std::optional<int> Scene::FindLink(const std::string& id) const { return Find(link_index, id); }

std::string Scene::Quality() const {
  if (design.optimal) return "proven optimal";
  if (design.lower_bound <= 0 || design.cost <= 0) return "not proven optimal";
  // Rounded up, so that an open gap never shows as none.
  const double percent = 100 * (design.cost - design.lower_bound) / design.cost;
  return absl::StrFormat("gap %.1f%%", std::max(1.0, std::ceil(percent * 10 - 1e-9)) / 10);
}

}  // namespace ringsmith::report
