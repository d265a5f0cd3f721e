// What one ADM is told about its rings, as plain values.
#ifndef RINGSMITH_PLATFORM_ADM_NODE_CONFIG_H_
#define RINGSMITH_PLATFORM_ADM_NODE_CONFIG_H_

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "solver/design.h"
#include "solver/topology.h"

namespace ringsmith {

// The nodes of a ring, in order. Copies share storage, since each node of a ring holds the map.
class RingMap {
 public:
  RingMap() = default;
  explicit RingMap(std::vector<std::string> nodes)
      : nodes_(std::make_shared<const std::vector<std::string>>(std::move(nodes))) {}

  const std::vector<std::string>& nodes() const;
  bool operator==(const RingMap& other) const {
    return nodes_ == other.nodes_ || nodes() == other.nodes();
  }

 private:
  std::shared_ptr<const std::vector<std::string>> nodes_;
};

struct RingSide {
  std::string link{};
  std::string neighbor{};
  std::string port{};  // This node's port; empty if the topology names none.
  bool owner = false;  // This ring carries the link's working traffic.
  // Only under Objective::kEquipment: how much of the link's load this ring carries.
  std::optional<double> working{};

  bool operator==(const RingSide&) const = default;
};

// One node's part in one ring.
struct RingAssignment {
  std::string id{};
  int position = 0;  // This node's index in `ring_map`, from 0.
  double capacity = 0;
  RingMap ring_map{};
  RingSide east{};  // Toward the next node of the map.
  RingSide west{};  // Toward the previous one.
  // Only in what is read from a device: its entry differs from these values in a way that they
  // cannot express. There too, a name or map that the entry does not reveal is empty.
  bool altered = false;

  bool operator==(const RingAssignment&) const = default;
};

struct NodeConfig {
  std::string node{};
  std::vector<RingAssignment> rings{};  // In the order of RingIdLess.

  // Null if the node is not on that ring.
  const RingAssignment* Find(std::string_view ring) const;
  // Adds the assignment, or replaces the one with its id.
  void Put(RingAssignment assignment);
  void Remove(std::string_view ring);

  bool operator==(const NodeConfig&) const = default;
};

// "R2" comes before "R10".
bool RingIdLess(std::string_view a, std::string_view b);

using NetworkConfig = std::map<std::string, NodeConfig>;  // By node id.

// The configuration of every node of `topology`, also those on no ring.
NetworkConfig ConfigureNetwork(const Topology& topology, const Design& design);

// That of one node. Takes one pass over the rings and one over the links.
NodeConfig ConfigureNode(const Topology& topology, const Design& design, const std::string& node);

// Gives `take` each node's part in each ring, for the nodes that `wanted` picks.
void ForEachAssignment(const Topology& topology, const Design& design,
                       const std::function<bool(const std::string& node)>& wanted,
                       const std::function<void(const std::string& node, RingAssignment)>& take);

// The nodes that a push from `before` to `after` writes to, sorted. A node that is absent counts
// as one with no rings.
std::vector<std::string> TouchedNodes(const NetworkConfig& before, const NetworkConfig& after);
// The same for two designs, without making their configurations.
std::vector<std::string> TouchedNodes(const Topology& before_topology, const Design& before,
                                      const Topology& after_topology, const Design& after);

}  // namespace ringsmith

#endif  // RINGSMITH_PLATFORM_ADM_NODE_CONFIG_H_
