#include "platform/adm/node_config.h"

#include <algorithm>
#include <set>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"

namespace ringsmith {
namespace {

using LinkIndex = absl::flat_hash_map<std::string_view, const Link*>;

const std::string& PortAt(const Link* link, const std::string& node) {
  static const std::string none;
  if (link == nullptr) return none;
  return link->source == node ? link->source_port : link->target_port;
}

bool IsOwner(const Design& design, const Ring& ring, const std::string& link) {
  const auto owner = design.owners.find(link);
  return owner != design.owners.end() && owner->second == ring.id;
}

std::optional<double> ShareOf(const Ring& ring, std::size_t span) {
  return span < ring.working.size() ? std::optional(ring.working[span]) : std::nullopt;
}

RingSide SideOf(const Ring& ring, const std::string& node, std::size_t span, std::size_t neighbor,
                const LinkIndex& links, const Design& design) {
  const std::string& link = ring.links[span];
  return {.link = link,
          .neighbor = ring.nodes[neighbor],
          .port = PortAt(links.at(link), node),
          .owner = IsOwner(design, ring, link),
          .working = ShareOf(ring, span)};
}

// Calls `visit(old, new)` for each id of either list, with null on the side that lacks it. Two
// versions of a list are mostly in the same order, so only the items out of step are hashed.
template <typename Item>
void PairById(const std::vector<Item>& before, const std::vector<Item>& after, const auto& visit) {
  absl::flat_hash_map<std::string_view, std::pair<const Item*, const Item*>> strays;
  for (std::size_t i = 0; i < std::max(before.size(), after.size()); ++i) {
    if (i < before.size() && i < after.size() && before[i].id == after[i].id) {
      visit(&before[i], &after[i]);
      continue;
    }
    if (i < before.size()) strays[before[i].id].first = &before[i];
    if (i < after.size()) strays[after[i].id].second = &after[i];
  }
  for (const auto& [id, pair] : strays) visit(pair.first, pair.second);
}

using LinkPairs = absl::flat_hash_map<std::string_view, std::pair<const Link*, const Link*>>;

// The links whose ends or ports differ, as they were and are.
LinkPairs RewiredLinks(const Topology& before, const Topology& after) {
  LinkPairs rewired;
  PairById(before.links, after.links, [&](const Link* was, const Link* is) {
    if (was == nullptr || is == nullptr || was->source != is->source ||
        was->source_port != is->source_port || was->target_port != is->target_port) {
      rewired[(was != nullptr ? was : is)->id] = {was, is};
    }
  });
  return rewired;
}

absl::flat_hash_set<std::string_view> LinksWithAnotherOwner(const Design& before,
                                                            const Design& after) {
  absl::flat_hash_set<std::string_view> links;
  auto was = before.owners.begin();
  for (const auto& [link, owner] : after.owners) {
    for (; was != before.owners.end() && was->first < link; ++was) links.insert(was->first);
    const bool had_one = was != before.owners.end() && was->first == link;
    if (!had_one || was->second != owner) links.insert(link);
    if (had_one) ++was;
  }
  for (; was != before.owners.end(); ++was) links.insert(was->first);
  return links;
}

bool HasSameRings(const NodeConfig& config, const NetworkConfig& others) {
  const auto other = others.find(config.node);
  return other == others.end() ? config.rings.empty() : config.rings == other->second.rings;
}

}  // namespace

const std::vector<std::string>& RingMap::nodes() const {
  static const std::vector<std::string> none;
  return nodes_ == nullptr ? none : *nodes_;
}

const RingAssignment* NodeConfig::Find(std::string_view ring) const {
  const auto it = std::find_if(rings.begin(), rings.end(),
                               [&](const RingAssignment& held) { return held.id == ring; });
  return it == rings.end() ? nullptr : &*it;
}

void NodeConfig::Put(RingAssignment assignment) {
  const auto it = std::partition_point(rings.begin(), rings.end(), [&](const RingAssignment& held) {
    return RingIdLess(held.id, assignment.id);
  });
  if (it != rings.end() && it->id == assignment.id) {
    *it = std::move(assignment);
  } else {
    rings.insert(it, std::move(assignment));
  }
}

void NodeConfig::Remove(std::string_view ring) {
  std::erase_if(rings, [&](const RingAssignment& held) { return held.id == ring; });
}

bool RingIdLess(std::string_view a, std::string_view b) {
  return a.size() != b.size() ? a.size() < b.size() : a < b;
}

void ForEachAssignment(const Topology& topology, const Design& design,
                       const std::function<bool(const std::string& node)>& wanted,
                       const std::function<void(const std::string& node, RingAssignment)>& take) {
  std::vector<const Ring*> rings;
  LinkIndex links;
  for (const Ring& ring : design.rings) {
    if (std::none_of(ring.nodes.begin(), ring.nodes.end(), std::cref(wanted))) continue;
    rings.push_back(&ring);
    for (const std::string& link : ring.links) links[link] = nullptr;
  }
  if (rings.empty()) return;
  for (const Link& link : topology.links) {
    if (const auto entry = links.find(link.id); entry != links.end()) entry->second = &link;
  }
  for (const Ring* ring : rings) {
    const RingMap map(ring->nodes);
    const std::size_t size = ring->nodes.size();
    for (std::size_t i = 0; i < size; ++i) {
      const std::string& node = ring->nodes[i];
      if (!wanted(node)) continue;
      const std::size_t previous = (i + size - 1) % size;
      take(node, {.id = ring->id,
                  .position = static_cast<int>(i),
                  .capacity = ring->capacity,
                  .ring_map = map,
                  .east = SideOf(*ring, node, i, (i + 1) % size, links, design),
                  .west = SideOf(*ring, node, previous, previous, links, design)});
    }
  }
}

NetworkConfig ConfigureNetwork(const Topology& topology, const Design& design) {
  NetworkConfig network;
  for (const Node& node : topology.nodes) network[node.id].node = node.id;
  ForEachAssignment(
      topology, design, [](const std::string&) { return true; },
      [&](const std::string& node, RingAssignment ring) {
        NodeConfig& config = network[node];
        config.node = node;
        config.Put(std::move(ring));
      });
  return network;
}

NodeConfig ConfigureNode(const Topology& topology, const Design& design, const std::string& node) {
  NodeConfig config{.node = node};
  ForEachAssignment(
      topology, design, [&](const std::string& other) { return other == node; },
      [&](const std::string&, RingAssignment ring) { config.Put(std::move(ring)); });
  return config;
}

std::vector<std::string> TouchedNodes(const Topology& before_topology, const Design& before,
                                      const Topology& after_topology, const Design& after) {
  const LinkPairs rewired =
      before.rings.empty() ? LinkPairs() : RewiredLinks(before_topology, after_topology);
  const absl::flat_hash_set<std::string_view> moved = LinksWithAnotherOwner(before, after);
  absl::flat_hash_set<std::string_view> touched;
  const auto compare_span = [&](const Ring& was, const Ring& is, std::size_t i) {
    const std::string& link = is.links[i];
    const bool differs =
        was.links[i] != link || ShareOf(was, i) != ShareOf(is, i) ||
        (moved.contains(link) && IsOwner(before, was, link) != IsOwner(after, is, link));
    const auto ports = rewired.find(link);
    for (const std::string* end : {&is.nodes[i], &is.nodes[(i + 1) % is.nodes.size()]}) {
      if (differs || (ports != rewired.end() &&
                      PortAt(ports->second.first, *end) != PortAt(ports->second.second, *end))) {
        touched.insert(*end);
      }
    }
  };
  PairById(before.rings, after.rings, [&](const Ring* was, const Ring* is) {
    if (was != nullptr && is != nullptr && was->capacity == is->capacity &&
        was->nodes == is->nodes) {
      for (std::size_t i = 0; i < is->links.size(); ++i) compare_span(*was, *is, i);
      return;
    }
    if (was != nullptr) touched.insert(was->nodes.begin(), was->nodes.end());
    if (is != nullptr) touched.insert(is->nodes.begin(), is->nodes.end());
  });
  std::vector<std::string> nodes(touched.begin(), touched.end());
  std::sort(nodes.begin(), nodes.end());
  return nodes;
}

std::vector<std::string> TouchedNodes(const NetworkConfig& before, const NetworkConfig& after) {
  std::set<std::string> touched;
  for (const auto& [node, config] : before) {
    if (!HasSameRings(config, after)) touched.insert(node);
  }
  for (const auto& [node, config] : after) {
    if (!HasSameRings(config, before)) touched.insert(node);
  }
  return {touched.begin(), touched.end()};
}

}  // namespace ringsmith
