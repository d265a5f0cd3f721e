// Pending changes to a table, which stays as it is.
#ifndef RINGSMITH_AGENT_DAEMON_TOPOLOGY_OVERLAY_H_
#define RINGSMITH_AGENT_DAEMON_TOPOLOGY_OVERLAY_H_

#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "agent/daemon/topology/ordered_table.h"
#include "platform/store/records.h"

namespace ringsmith {

inline const std::string& IdOf(const Node& node) { return node.id; }
inline const std::string& IdOf(const StoredLink& stored) { return stored.link.id; }

// `Item` is Node or StoredLink. The table must outlive the overlay.
template <typename Item>
class Overlay {
 public:
  explicit Overlay(const OrderedTable<Item>& base) : base_(base) {}

  // Null if there is none. Valid until the next change of that item.
  const Item* Find(const std::string& id) const {
    const auto edit = edits_.Find(id);
    if (edit == nullptr) return base_.Find(id).get();
    return edit->item ? &*edit->item : nullptr;
  }

  void Put(Item item) {
    // A snapshot puts every item, and few of them differ.
    if (const Item* present = Find(IdOf(item)); present != nullptr && *present == item) return;
    const std::string id = IdOf(item);
    edits_.Put(id, std::make_shared<Edit>(Edit{id, std::move(item)}));
  }
  void Remove(const std::string& id) { edits_.Put(id, std::make_shared<Edit>(Edit{id, {}})); }

  void ForEach(const auto& visit) const {
    base_.ForEach([&](const Item& item) {
      if (edits_.Find(IdOf(item)) == nullptr) visit(item);
    });
    edits_.ForEach([&](const Edit& edit) {
      if (edit.item) visit(*edit.item);
    });
  }

  // The net effect: an item that ends up as it was goes into neither list.
  void NetEffect(std::vector<Item>& put, std::vector<std::string>& removed) const {
    edits_.ForEach([&](const Edit& edit) {
      const auto before = base_.Find(edit.id);
      if (edit.item && (before == nullptr || *before != *edit.item)) {
        put.push_back(*edit.item);
      } else if (!edit.item && before != nullptr) {
        removed.push_back(edit.id);
      }
    });
  }

 private:
  struct Edit {
    std::string id;
    std::optional<Item> item;  // None: removed.
  };

  const OrderedTable<Item>& base_;
  OrderedTable<Edit> edits_;
};

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_TOPOLOGY_OVERLAY_H_
