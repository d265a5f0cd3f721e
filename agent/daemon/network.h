// The agent's topology, in a form that takes a small change in a small time.
#ifndef RINGSMITH_AGENT_DAEMON_NETWORK_H_
#define RINGSMITH_AGENT_DAEMON_NETWORK_H_

#include <cstdint>
#include <map>
#include <string>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/time/time.h"
#include "platform/store/records.h"
#include "solver/base/quoting.h"
#include "solver/topology.h"

namespace ringsmith {

// Items by id, in the order in which their ids were first put.
template <typename Item>
class OrderedTable {
 public:
  // Null if there is none.
  const Item* Find(const std::string& id) const {
    const auto place = places_.find(id);
    return place == places_.end() ? nullptr : &items_.at(place->second);
  }
  void Put(const std::string& id, Item item) {
    const std::uint64_t place = places_.try_emplace(id, next_place_++).first->second;
    items_.insert_or_assign(place, std::move(item));
  }
  void Remove(const std::string& id) {
    if (const auto place = places_.extract(id)) items_.erase(place.mapped());
  }

  std::size_t size() const { return items_.size(); }
  void ForEach(const auto& visit) const {
    for (const auto& [place, item] : items_) visit(item);
  }

 private:
  absl::flat_hash_map<std::string, std::uint64_t> places_;
  std::map<std::uint64_t, Item> items_;
  std::uint64_t next_place_ = 0;
};

// Since when each down link has been down.
using DownLinks = std::map<std::string, absl::Time>;

// One version of the topology.
struct NetworkView {
  std::uint64_t version = 0;
  Topology topology{};
  DownLinks down{};
};

class Network {
 public:
  void Apply(const TopologyDelta& delta, std::uint64_t new_version);
  NetworkView View() const;

  std::uint64_t version() const { return version_; }
  const OrderedTable<Node>& nodes() const { return nodes_; }
  const OrderedTable<Link>& links() const { return links_; }
  const DownLinks& down() const { return down_; }

 private:
  std::uint64_t version_ = 0;
  OrderedTable<Node> nodes_;
  OrderedTable<Link> links_;
  DownLinks down_;
};

// True if the two links join the same nodes, either way round.
bool SameEnds(const Link& a, const Link& b);

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_NETWORK_H_
