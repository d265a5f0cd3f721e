// The agent's topology, in a form that takes a small change in a small time.
#ifndef RINGSMITH_AGENT_DAEMON_TOPOLOGY_TOPOLOGY_TABLE_H_
#define RINGSMITH_AGENT_DAEMON_TOPOLOGY_TOPOLOGY_TABLE_H_

#include <cstdint>
#include <map>
#include <memory>
#include <string>

#include "agent/daemon/topology/ordered_table.h"
#include "platform/store/records.h"
#include "solver/topology.h"

namespace ringsmith {

// The links that are down, and those that came up in the last hour, by id. The entries are the
// table's own, so this is an index and no second record.
struct LinkStates {
  std::map<std::string, std::shared_ptr<const StoredLink>> down{};
  std::map<std::string, std::shared_ptr<const StoredLink>> mended{};
};

// One version of the topology. No pointer is null, but for those of `orders`.
struct TopologySnapshot {
  std::uint64_t version = 0;
  std::shared_ptr<const Topology> topology{};
  std::shared_ptr<const LinkStates> states{};
  Orders orders{};
};

// Not thread-safe.
class TopologyTable {
 public:
  // `same_items`, if given, is a table that has taken `record` already, and whose items this one
  // then shares.
  void Apply(const UpdateRecord& record, const TopologyTable* same_items = nullptr);

  // Takes time in proportion to the topology, unless `topology` gives its nodes and links.
  TopologySnapshot Snapshot(std::shared_ptr<const Topology> topology = nullptr) const;
  // The snapshot that Apply(record) would lead to.
  TopologySnapshot SnapshotAfter(const UpdateRecord& record) const;

  std::uint64_t version() const { return version_; }
  const OrderedTable<Node>& nodes() const { return nodes_; }
  const OrderedTable<StoredLink>& links() const { return links_; }
  const std::shared_ptr<const LinkStates>& states() const { return states_; }

 private:
  void IndexStates(const UpdateRecord& record);

  std::uint64_t version_ = 0;
  OrderedTable<Node> nodes_;
  OrderedTable<StoredLink> links_;
  std::shared_ptr<const LinkStates> states_ = std::make_shared<LinkStates>();
  Orders orders_;
};

// True if the two links join the same nodes, either way round.
bool SameEnds(const Link& a, const Link& b);

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_TOPOLOGY_TOPOLOGY_TABLE_H_
