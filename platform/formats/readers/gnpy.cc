// GNPy's networks: one-way connections between elements. A ROADM is a node, and a chain of fibres,
// amplifiers and splices from one ROADM to the next is one direction of a link.
#include <algorithm>

#include "absl/container/flat_hash_set.h"
#include "absl/container/node_hash_map.h"
#include "absl/strings/str_cat.h"
#include "platform/formats/draft/attributes.h"
#include "platform/formats/readers/documents.h"
#include "platform/formats/syntax/scalars.h"

namespace ringsmith::formats {
namespace {

struct Equipment {
  const Element* item = nullptr;
  std::string uid{};
  bool is_node = false;
  bool is_transceiver = false;
  bool on_chain = false;
  std::vector<Equipment*> next{};
};

// The YANG form wraps the same lists in a container, and a request to GNPy's API wraps that.
const Element& Unwrap(const Element& document) {
  const Element& inner = document.Inside({"api", "topology"});
  return inner["elements"].present() ? inner : document;
}

bool HasType(const Element& element, std::string_view type) {
  return SameKey(element["type"].text, type);
}

class GnpyReader {
 public:
  explicit GnpyReader(const Context& context) : context_(context), log_(context.log) {}

  Draft Read(const Element& network) {
    ReadElements(network.Each("elements"));
    for (const Element* connection : network.Each("connections")) Connect(*connection);
    for (const DraftNode& node : draft_.nodes) {
      const Equipment& start = elements_.at(node.key);
      for (Equipment* first : start.next) FollowChain(start, first);
    }
    VetLocations(draft_.nodes, log_);
    ReadLinkValues(link_items_, {}, context_, draft_);
    return std::move(draft_);
  }

 private:
  void ReadElements(const Items& items) {
    // A line system with no ROADM runs from transceiver to transceiver.
    const bool has_roadm = std::any_of(items.begin(), items.end(),
                                       [](const Element* item) { return HasType(*item, "Roadm"); });
    for (const Element* item : items) {
      const std::string uid = ReadName((*item)["uid"]);
      const bool is_node = HasType(*item, has_roadm ? "Roadm" : "Transceiver");
      const auto [entry, is_new] =
          elements_.try_emplace(uid, Equipment{item, uid, is_node, HasType(*item, "Transceiver")});
      if (!is_new) {
        log_.Fault(item->line,
                   absl::StrCat("uid ", Quote(uid), " is a duplicate of line ",
                                entry->second.item->line, "; give each element its own uid"));
      } else if (is_node) {
        draft_.nodes.push_back({.key = uid,
                                .location = ReadDegrees((*item)["metadata"]["location"], log_),
                                .line = item->line});
      }
    }
  }

  Equipment* Find(const Element& connection, std::string_view end) {
    const std::string uid = ReadName(connection[end]);
    if (const auto entry = elements_.find(uid); entry != elements_.end()) return &entry->second;
    log_.Fault(connection.line, absl::StrCat("a connection names unknown element ", Quote(uid),
                                             "; declare that element or correct the connection"));
    return nullptr;
  }

  void Connect(const Element& connection) {
    Equipment* from = Find(connection, "from_node");
    Equipment* to = Find(connection, "to_node");
    if (from != nullptr && to != nullptr && connected_.insert({from, to}).second) {
      from->next.push_back(to);
    }
  }

  void AddFibre(const Equipment& fibre, DraftLink& link) {
    const Element& params = (*fibre.item)["params"];
    const std::string& unit = params["length_units"].text;
    const std::optional<double> km_per_unit = unit.empty() ? 1 : KilometresPer(unit);
    const std::optional<double> length = ReadNumber(params["length"], log_);
    if (!km_per_unit || length.value_or(-1) < 0) {
      log_.Fault(fibre.item->line, absl::StrCat("fibre ", Quote(fibre.uid), " needs a length of 0 ",
                                                "or more, with length_units km or m"));
      return;
    }
    const double km = link.length_km.value_or(0) + length.value_or(0) * *km_per_unit;
    link.length_km = RoundToMillionths(km);
  }

  void FollowChain(const Equipment& start, Equipment* element) {
    DraftLink link;
    link.source = start.uid;
    link.direction = Direction::kOneWay;
    const Element* item = element->item;
    for (; !element->is_node; element = element->next.front()) {
      if (element->is_transceiver) return;
      if (element->next.empty()) {
        log_.Warn(element->item->line, absl::StrCat("left out the line from ", Quote(start.uid),
                                                    " that stops at ", Quote(element->uid)));
        return;
      }
      if (std::exchange(element->on_chain, true) || element->next.size() > 1) {
        log_.Fault(element->item->line,
                   absl::StrCat("lines split or join at ", Quote(element->uid),
                                ", which is no ROADM; connect it to one element on each side"));
        return;
      }
      if (!HasType(*element->item, "Fiber") && !HasType(*element->item, "RamanFiber")) continue;
      if (link.id.empty()) {
        link.id = element->uid;
        item = element->item;
      }
      AddFibre(*element, link);
    }
    link.target = element->uid;
    link.line = item->line;
    draft_.links.push_back(std::move(link));
    link_items_.push_back(item);
  }

  const Context& context_;
  Diagnostics& log_;
  Draft draft_{.origin = Origin::kController, .length_source = "the fibres' lengths"};
  absl::node_hash_map<std::string, Equipment> elements_;
  absl::flat_hash_set<std::pair<Equipment*, Equipment*>> connected_;
  Items link_items_;  // The first fibre of each link.
};

}  // namespace

bool IsGnpy(const Element& document) {
  return Unwrap(document)["elements"].is_list && Unwrap(document)["connections"].is_list;
}

Draft ReadGnpy(const Element& document, const Context& context) {
  return GnpyReader(context).Read(Unwrap(document));
}

}  // namespace ringsmith::formats
