#include "platform/report/scene.h"

#include <algorithm>

#include "absl/strings/str_format.h"
#include "platform/report/colours.h"

namespace ringsmith::report {
namespace {

constexpr char kKeptRingColour[] = "#b4bdc7";

std::optional<int> Find(const absl::flat_hash_map<std::string, int>& index, const std::string& id) {
  const auto entry = index.find(id);
  return entry == index.end() ? std::nullopt : std::optional(entry->second);
}

// Where the design and the caller disagree, the worse of the two holds.
std::vector<LinkCondition> ConditionsOf(const Scene& scene) {
  const std::vector<Link>& links = scene.topology.links;
  std::vector<LinkCondition> conditions(links.size());
  for (const Ring& ring : scene.design.rings) {
    if (!ring.degraded) continue;
    for (const std::string& id : ring.links) {
      const auto link = scene.FindLink(id);
      const auto owner = scene.design.owners.find(id);
      if (!link || owner == scene.design.owners.end() || owner->second != ring.id) continue;
      conditions[*link] = {LinkState::kExposed, "RING_DEGRADED", ring.id};
    }
  }
  for (const LinkAtRisk& risk : scene.options.at_risk) {
    const auto link = scene.FindLink(risk.link);
    if (!link) continue;
    const bool carried = links[*link].down && !risk.lost && !risk.ring.empty();
    conditions[*link] = {carried ? LinkState::kDown : LinkState::kExposed, risk.reason, risk.ring};
  }
  for (const auto& [id, reason] : scene.design.unprotected) {
    const auto link = scene.FindLink(id);
    if (!link || links[*link].down) continue;
    LinkCondition& condition = conditions[*link];
    condition.state = LinkState::kUnprotected;
    if (reason != UnprotectedReason::kUnknown || condition.reason.empty()) {
      condition.reason = ReasonName(reason);
    }
  }
  for (std::size_t i = 0; i < links.size(); ++i) {
    if (links[i].down && conditions[i].state != LinkState::kDown)
      conditions[i] = {LinkState::kLost};
  }
  return conditions;
}

}  // namespace

Scene::Scene(const Topology& topology, const Design& design, const ReportOptions& options)
    : topology(topology), design(design), options(options), drawn_rings(design.rings) {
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
  conditions = ConditionsOf(*this);

  const DesignDiff* difference = options.draw_difference && changes ? &*changes : nullptr;
  if (difference != nullptr) {
    for (const Ring* ring : difference->removed) drawn_rings.push_back(*ring);
  }
  ring_colours = RingColours(drawn_rings);
  for (std::size_t i = 0; difference != nullptr && i < design.rings.size(); ++i) {
    if (difference->earlier[i] != nullptr) ring_colours[i] = kKeptRingColour;
  }
}

std::optional<int> Scene::FindNode(const std::string& id) const { return Find(node_index, id); }

std::optional<int> Scene::FindLink(const std::string& id) const { return Find(link_index, id); }

std::size_t Scene::CountOf(LinkState state) const {
  return std::count_if(conditions.begin(), conditions.end(),
                       [state](const LinkCondition& link) { return link.state == state; });
}

std::size_t Scene::CountExposed() const {
  return conditions.size() - CountOf(LinkState::kProtected) - CountOf(LinkState::kLost);
}

bool Scene::IsAlarming() const {
  return CountOf(LinkState::kProtected) + CountOf(LinkState::kUnprotected) < conditions.size();
}

std::string Scene::Quality() const {
  if (design.optimal) return "proven optimal";
  if (design.lower_bound <= 0 || design.cost <= 0) return "not proven optimal";
  // Rounded up, so that an open gap never shows as none.
  const double percent = 100 * (design.cost - design.lower_bound) / design.cost;
  return absl::StrFormat("gap %.1f%%", std::max(1.0, std::ceil(percent * 10 - 1e-9)) / 10);
}

std::string RingName(const Ring& ring) {
  return ring.label.empty() ? ring.id : ring.id + " (" + ring.label + ")";
}

}  // namespace ringsmith::report
