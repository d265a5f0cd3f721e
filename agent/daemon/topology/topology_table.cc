#include "agent/daemon/topology/topology_table.h"

#include <algorithm>
#include <utility>

namespace ringsmith {
namespace {

// No device waits longer than this to restore its traffic after a repair.
constexpr absl::Duration kLongestWaitToRestore = absl::Hours(1);

template <typename Item>
void Put(const std::string& id, const Item& item, const OrderedTable<Item>* other,
         OrderedTable<Item>& table) {
  std::shared_ptr<const Item> same = other != nullptr ? other->Find(id) : nullptr;
  table.Put(id, same && *same == item ? std::move(same) : std::make_shared<Item>(item));
}

}  // namespace

void TopologyTable::Apply(const UpdateRecord& record, const TopologyTable* same_items) {
  const TopologyDelta& delta = record.delta;
  version_ = record.receipt.topology_version;
  for (const std::string& id : delta.removed_nodes) nodes_.Remove(id);
  for (const std::string& id : delta.removed_links) links_.Remove(id);
  for (const Node& node : delta.nodes) {
    Put(node.id, node, same_items != nullptr ? &same_items->nodes_ : nullptr, nodes_);
  }
  for (const StoredLink& stored : delta.links) {
    Put(stored.link.id, stored, same_items != nullptr ? &same_items->links_ : nullptr, links_);
  }
  if (record.orders.adoption) orders_.adoption = record.orders.adoption;
  if (record.orders.confirmation) orders_.confirmation = record.orders.confirmation;
  IndexStates(record);
}

void TopologyTable::IndexStates(const UpdateRecord& record) {
  const absl::Time long_ago = record.trigger.time - kLongestWaitToRestore;
  std::shared_ptr<LinkStates> next;  // Copied only if it changes, since snapshots share it.
  const auto index = [&](const std::string& id) {
    const std::shared_ptr<const StoredLink> stored = links_.Find(id);
    const bool down = stored && stored->link.down;
    const bool mended = stored && stored->up_since > std::max(long_ago, absl::UnixEpoch());
    if (!down && !mended && !states_->down.contains(id) && !states_->mended.contains(id)) return;
    if (!next) next = std::make_shared<LinkStates>(*states_);
    next->down.erase(id);
    next->mended.erase(id);
    if (down || mended) (down ? next->down : next->mended)[id] = stored;
  };
  for (const std::string& id : record.delta.removed_links) index(id);
  for (const StoredLink& stored : record.delta.links) index(stored.link.id);
  if (!next) return;
  std::erase_if(next->mended,
                [&](const auto& entry) { return entry.second->up_since <= long_ago; });
  states_ = std::move(next);
}

TopologySnapshot TopologyTable::Snapshot(std::shared_ptr<const Topology> topology) const {
  if (!topology) {
    auto made = std::make_shared<Topology>();
    made->nodes.reserve(nodes_.size());
    made->links.reserve(links_.size());
    nodes_.ForEach([&](const Node& node) { made->nodes.push_back(node); });
    links_.ForEach([&](const StoredLink& stored) { made->links.push_back(stored.link); });
    topology = std::move(made);
  }
  return {version_, std::move(topology), states_, orders_};
}

TopologySnapshot TopologyTable::SnapshotAfter(const UpdateRecord& record) const {
  TopologyTable after = *this;
  after.Apply(record);
  return after.Snapshot();
}

bool SameEnds(const Link& a, const Link& b) {
  return std::minmax(a.source, a.target) == std::minmax(b.source, b.target);
}

}  // namespace ringsmith
