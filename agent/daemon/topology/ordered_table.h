// Items by id, in the order in which their ids were first put.
#ifndef RINGSMITH_AGENT_DAEMON_TOPOLOGY_ORDERED_TABLE_H_
#define RINGSMITH_AGENT_DAEMON_TOPOLOGY_ORDERED_TABLE_H_

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <utility>

#include "absl/container/flat_hash_map.h"

namespace ringsmith {

// Copies of a table share the items that neither has changed.
template <typename Item>
class OrderedTable {
 public:
  using ItemPtr = std::shared_ptr<const Item>;

  // Null if there is none.
  ItemPtr Find(const std::string& id) const {
    const auto place = places_.find(id);
    return place == places_.end() ? nullptr : items_.at(place->second);
  }

  void Put(const std::string& id, ItemPtr item) {
    const std::uint64_t place = places_.try_emplace(id, next_place_++).first->second;
    items_.insert_or_assign(place, std::move(item));
  }

  void Remove(const std::string& id) {
    if (const auto place = places_.extract(id)) items_.erase(place.mapped());
  }

  std::size_t size() const { return items_.size(); }

  void ForEach(const auto& visit) const {
    for (const auto& [place, item] : items_) visit(*item);
  }

 private:
  absl::flat_hash_map<std::string, std::uint64_t> places_;
  std::map<std::uint64_t, ItemPtr> items_;
  std::uint64_t next_place_ = 0;
};

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_TOPOLOGY_ORDERED_TABLE_H_
