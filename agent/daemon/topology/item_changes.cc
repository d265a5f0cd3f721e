#include "agent/daemon/topology/item_changes.h"

#include <map>
#include <optional>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "solver/base/quoting.h"

namespace ringsmith {
namespace {

constexpr std::size_t kMaxValueBytes = 200;
constexpr std::size_t kMaxPortWarnings = 10;

using Fields = std::vector<std::pair<const char*, std::string>>;

std::string Amount(std::optional<double> value) {
  return value ? absl::StrFormat("%.15g", *value) : "";
}

Fields FieldsOf(const Link& link) {
  // Named one by one, so that a new field cannot be forgotten.
  const auto& [id, source, target, weight, length_km, srlgs, source_port, target_port, down] = link;
  return {{"source", source},
          {"target", target},
          {"weight", Amount(weight)},
          {"length_km", Amount(length_km)},
          {"srlgs", absl::StrJoin(srlgs, ", ")},
          {"source_port", source_port},
          {"target_port", target_port},
          {"down", down ? "true" : "false"}};
}

Fields FieldsOf(const Node& node) {
  const auto& [id, location] = node;
  return {{"location", location ? Amount(location->x) + ", " + Amount(location->y) : ""}};
}

std::string Outline(const Link& link) {
  return absl::StrCat(link.source, " - ", link.target, ", weight ", Amount(link.weight));
}
std::string Outline(const Node&) { return ""; }

class ChangeList {
 public:
  explicit ChangeList(std::size_t most) : most_(most) {}

  // One of the two may be null.
  template <typename Item>
  void Compare(const char* kind, const Item* before, const Item* after) {
    if (before == nullptr) return Add(kind, after->id, "added", "", Outline(*after));
    if (after == nullptr) return Add(kind, before->id, "removed", Outline(*before), "");
    const Fields old_fields = FieldsOf(*before);
    const Fields new_fields = FieldsOf(*after);
    for (std::size_t i = 0; i < new_fields.size(); ++i) {
      const auto& [field, value] = new_fields[i];
      if (value != old_fields[i].second) Add(kind, after->id, field, old_fields[i].second, value);
    }
  }

  ItemChanges Finish() { return std::move(changes_); }

 private:
  void Add(const char* kind, const std::string& id, const char* field, const std::string& old_value,
           const std::string& new_value) {
    if (changes_.items.size() == most_) {
      ++changes_.omitted;
      return;
    }
    changes_.items.push_back({kind, id, field, Printable(old_value, kMaxValueBytes),
                              Printable(new_value, kMaxValueBytes)});
  }

  const std::size_t most_;
  ItemChanges changes_;
};

using Port = std::pair<std::string_view, std::string_view>;  // A node, and a port of it.

std::vector<Port> PortsOf(const Link& link) {
  std::vector<Port> ports;
  if (!link.source_port.empty()) ports.emplace_back(link.source, link.source_port);
  if (!link.target_port.empty()) ports.emplace_back(link.target, link.target_port);
  return ports;
}

}  // namespace

ItemChanges DescribeChanges(const TopologyTable& before, const TopologyDelta& delta,
                            std::size_t most) {
  ChangeList list(most);
  for (const std::string& id : delta.removed_links) {
    list.Compare<Link>("link", &before.links().Find(id)->link, nullptr);
  }
  for (const StoredLink& stored : delta.links) {
    const auto old = before.links().Find(stored.link.id);
    list.Compare("link", old ? &old->link : nullptr, &stored.link);
  }
  for (const std::string& id : delta.removed_nodes) {
    list.Compare<Node>("node", before.nodes().Find(id).get(), nullptr);
  }
  for (const Node& node : delta.nodes)
    list.Compare("node", before.nodes().Find(node.id).get(), &node);
  return list.Finish();
}

std::vector<std::string> SharedPortWarnings(const TopologyTable& before,
                                            const TopologyDelta& delta) {
  std::map<Port, std::vector<std::string>> claims;  // Of the ports that `delta` gives out.
  absl::flat_hash_set<std::string_view> replaced(delta.removed_links.begin(),
                                                 delta.removed_links.end());
  for (const StoredLink& stored : delta.links) {
    replaced.insert(stored.link.id);
    const auto old = before.links().Find(stored.link.id);
    if (old && PortsOf(old->link) == PortsOf(stored.link)) continue;
    for (const Port& port : PortsOf(stored.link)) claims[port];
  }
  if (claims.empty()) return {};
  const auto claim = [&](const Link& link) {
    for (const Port& port : PortsOf(link)) {
      const auto entry = claims.find(port);
      if (entry == claims.end()) continue;
      if (entry->second.empty() || entry->second.back() != link.id)
        entry->second.push_back(link.id);
    }
  };
  before.links().ForEach([&](const StoredLink& stored) {
    if (!replaced.contains(stored.link.id)) claim(stored.link);
  });
  for (const StoredLink& stored : delta.links) claim(stored.link);

  std::vector<std::string> warnings;
  std::size_t shared = 0;
  for (const auto& [port, links] : claims) {
    if (links.size() < 2 || ++shared > kMaxPortWarnings) continue;
    warnings.push_back(absl::StrCat("links ", QuoteSome(links), " claim the same port ",
                                    Quote(port.second), " of node ", Quote(port.first),
                                    "; correct a port, or remove a link if they are one fibre"));
  }
  if (shared > kMaxPortWarnings) {
    warnings.push_back("and " + Count(shared - kMaxPortWarnings, "more shared port"));
  }
  return warnings;
}

}  // namespace ringsmith
