#include "agent/daemon/network.h"

#include <algorithm>

namespace ringsmith {

void Network::Apply(const TopologyDelta& delta, std::uint64_t new_version) {
  version_ = new_version;
  for (const std::string& id : delta.removed_nodes) nodes_.Remove(id);
  for (const std::string& id : delta.removed_links) {
    links_.Remove(id);
    down_.erase(id);
  }
  for (const Node& node : delta.nodes) nodes_.Put(node.id, node);
  for (const auto& [link, down_since] : delta.links) {
    links_.Put(link.id, link);
    if (link.down) {
      down_[link.id] = down_since;
    } else {
      down_.erase(link.id);
    }
  }
}

NetworkView Network::View() const {
  NetworkView view{.version = version_, .down = down_};
  view.topology.nodes.reserve(nodes_.size());
  view.topology.links.reserve(links_.size());
  nodes_.ForEach([&](const Node& node) { view.topology.nodes.push_back(node); });
  links_.ForEach([&](const Link& link) { view.topology.links.push_back(link); });
  return view;
}

bool SameEnds(const Link& a, const Link& b) {
  return std::minmax(a.source, a.target) == std::minmax(b.source, b.target);
}

}  // namespace ringsmith
