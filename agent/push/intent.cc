#include "agent/push/intent.h"

#include <algorithm>
#include <utility>
#include <vector>

namespace ringsmith::push {
namespace {

// The new configurations of the nodes that have changed, by keys that point into `touched`.
absl::flat_hash_map<std::string_view, NodeConfig> Configure(const std::vector<std::string>& touched,
                                                            const Intent& intent) {
  absl::flat_hash_map<std::string_view, NodeConfig> configs(touched.size());
  for (const std::string& node : touched) configs[node].node = node;
  if (configs.empty()) return configs;
  ForEachAssignment(
      *intent.topology, *intent.design,
      [&](const std::string& node) { return configs.contains(node); },
      [&](const std::string& node, RingAssignment ring) {
        NodeConfig& config = configs.at(node);
        config.rings.reserve(config.rings.size() + 1);  // No spare room in so many vectors.
        config.Put(std::move(ring));
      });
  return configs;
}

}  // namespace

const SharedConfig& Intent::Wanted(std::string_view node) const {
  static const SharedConfig none;
  const auto it = nodes.find(node);
  return it == nodes.end() ? none : it->second;
}

const Link* Intent::FindLink(std::string_view id) const {
  const auto it = links.find(id);
  return it == links.end() ? nullptr : it->second;
}

const Ring* Intent::FindRing(std::string_view id) const {
  const auto it = rings.find(id);
  return it == rings.end() ? nullptr : it->second;
}

bool Intent::Protects(const std::string& node, const std::string& link) const {
  const SharedConfig& config = Wanted(node);
  return config != nullptr &&
         std::any_of(config->rings.begin(), config->rings.end(),
                     [&](const RingAssignment& ring) { return Carries(ring, link); });
}

Intent MakeIntent(std::uint64_t version, std::shared_ptr<const Topology> topology,
                  std::shared_ptr<const Design> design, const Intent& previous) {
  Intent intent{.version = version, .topology = std::move(topology), .design = std::move(design)};
  const std::vector<std::string> touched =
      TouchedNodes(*previous.topology, *previous.design, *intent.topology, *intent.design);
  absl::flat_hash_map<std::string_view, NodeConfig> changed = Configure(touched, intent);
  intent.nodes.reserve(intent.topology->nodes.size());
  for (const Node& node : intent.topology->nodes) {
    const auto fresh = changed.find(node.id);
    SharedConfig config = fresh == changed.end()
                              ? previous.Wanted(node.id)
                              : std::make_shared<const NodeConfig>(std::move(fresh->second));
    if (config == nullptr) config = std::make_shared<const NodeConfig>(NodeConfig{.node = node.id});
    intent.nodes.emplace(node.id, std::move(config));
  }
  intent.links.reserve(intent.topology->links.size());
  for (const Link& link : intent.topology->links) {
    intent.links.emplace(link.id, &link);
    if (link.down) intent.down.insert(link.id);
  }
  intent.rings.reserve(intent.design->rings.size());
  for (const Ring& ring : intent.design->rings) intent.rings.emplace(ring.id, &ring);
  return intent;
}

bool Joins(const Link& link, const std::string& a, const std::string& b) {
  return (a == link.source && b == link.target) || (a == link.target && b == link.source);
}

bool Carries(const RingSide& side) { return side.owner || side.working > 0; }

bool Carries(const RingAssignment& assignment, const std::string& link) {
  return (Carries(assignment.east) && assignment.east.link == link) ||
         (Carries(assignment.west) && assignment.west.link == link);
}

double AmountOf(const RingSide& side, double load) {
  return side.working.value_or(side.owner ? load : 0);
}

const RingSide* SideOn(const RingAssignment* assignment, const std::string& link) {
  if (assignment == nullptr) return nullptr;
  if (assignment->west.link == link &&
      (assignment->east.link != link || Carries(assignment->west))) {
    return &assignment->west;
  }
  return assignment->east.link == link ? &assignment->east : nullptr;
}

}  // namespace ringsmith::push
