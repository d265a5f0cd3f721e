#include "platform/adm/rings_on_devices.h"

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "solver/base/quoting.h"

namespace ringsmith {
namespace {

constexpr std::size_t kMaxFaults = 10;

using Parts = std::map<std::string, const RingAssignment*>;  // One ring's entries, by node.

const RingAssignment* PartAt(const Parts& parts, const std::string& node) {
  const auto part = parts.find(node);
  return part == parts.end() ? nullptr : part->second;
}

bool CarriesTraffic(const Parts& parts) {
  return std::any_of(parts.begin(), parts.end(), [](const auto& part) {
    const RingAssignment& ring = *part.second;
    return ring.east.owner || ring.west.owner || ring.east.working > 0 || ring.west.working > 0;
  });
}

// The ring's nodes as an entry lists them, or else by going east. Empty if that leads nowhere.
std::vector<std::string> NodesOf(const Parts& parts) {
  for (const auto& [node, part] : parts) {
    if (!part->ring_map.nodes().empty()) return part->ring_map.nodes();
  }
  const auto first = std::min_element(parts.begin(), parts.end(), [](const auto& a, const auto& b) {
    return a.second->position < b.second->position;
  });
  std::vector<std::string> nodes = {first->first};
  for (const RingAssignment* part = first->second; part != nullptr && nodes.size() <= parts.size();
       part = PartAt(parts, nodes.back())) {
    if (part->east.neighbor == nodes.front()) return nodes;
    nodes.push_back(part->east.neighbor);
  }
  return {};
}

class Gatherer {
 public:
  explicit Gatherer(const Topology& topology) {
    for (const Link& link : topology.links) {
      links_between_[std::minmax(link.source, link.target)].push_back(&link);
    }
  }

  void Add(const std::string& id, const Parts& parts) {
    GivenRing ring{
        .name = id,
        .nodes = NodesOf(parts),
        .place = absl::StrCat("ring ", Printable(id), " on ADM ", Quote(parts.begin()->first))};
    if (ring.nodes.size() < 2) return Fault(ring, "its entries do not reveal its route");
    if (!PartsAgree(ring, parts)) return;
    if (parts.size() < ring.nodes.size() && !CarriesTraffic(parts)) return;
    for (std::size_t i = 0; i < ring.nodes.size(); ++i) AddSpan(i, parts, ring);
    if (std::find(ring.links.begin(), ring.links.end(), "") != ring.links.end()) ring.links.clear();
    const auto has_shares = [](const auto& part) { return part.second->east.working.has_value(); };
    if (std::none_of(parts.begin(), parts.end(), has_shares)) ring.working.clear();
    for (const auto& [node, part] : parts) {
      if (part->capacity > 0)
        ring.capacity = std::min(ring.capacity.value_or(part->capacity), part->capacity);
    }
    rings_.push_back(std::move(ring));
  }

  absl::StatusOr<std::vector<GivenRing>> Finish() && {
    if (faults_.empty()) return std::move(rings_);
    if (const std::size_t count = faults_.size(); count > kMaxFaults) {
      faults_.resize(kMaxFaults);
      faults_.push_back(absl::StrCat("and ", count - kMaxFaults, " more"));
    }
    return absl::FailedPreconditionError(
        absl::StrCat(absl::StrJoin(faults_, "\n"),
                     "\ncorrect those entries on the devices, or give the rings in a file"));
  }

 private:
  void Fault(const GivenRing& ring, const std::string& what) {
    faults_.push_back(absl::StrCat(ring.place, ": ", what));
  }

  bool PartsAgree(const GivenRing& ring, const Parts& parts) {
    const std::size_t size = ring.nodes.size();
    for (const auto& [node, part] : parts) {
      const std::size_t i =
          std::find(ring.nodes.begin(), ring.nodes.end(), node) - ring.nodes.begin();
      const auto fits = [&](const RingSide& side, std::size_t step) {
        return side.neighbor.empty() || side.neighbor == ring.nodes[(i + step) % size];
      };
      const std::vector<std::string>& map = part->ring_map.nodes();
      if (i < size && (map.empty() || map == ring.nodes) && fits(part->east, 1) &&
          fits(part->west, size - 1)) {
        continue;
      }
      Fault(ring, absl::StrCat("the entry on ADM ", Quote(node), " does not fit the route ",
                               QuoteSome(ring.nodes)));
      return false;
    }
    return true;
  }

  // The id of the link that `side` leaves `node` by, toward `far_end`; "" if it is not known.
  std::string LinkOf(const RingSide* side, const std::string& node,
                     const std::string& far_end) const {
    if (side != nullptr && !side->link.empty()) return side->link;
    const auto links = links_between_.find(std::minmax(node, far_end));
    if (links == links_between_.end()) return "";
    if (links->second.size() == 1) return links->second.front()->id;
    for (const Link* link : links->second) {
      const std::string& port = link->source == node ? link->source_port : link->target_port;
      if (side != nullptr && !port.empty() && port == side->port) return link->id;
    }
    return "";
  }

  void AddSpan(std::size_t i, const Parts& parts, GivenRing& ring) {
    const std::string& from = ring.nodes[i];
    const std::string& to = ring.nodes[(i + 1) % ring.nodes.size()];
    const RingSide* east = parts.contains(from) ? &parts.at(from)->east : nullptr;
    const RingSide* west = parts.contains(to) ? &parts.at(to)->west : nullptr;
    // Ends differ only after a move that failed half way. Either has a whole split.
    const RingSide* lead = east != nullptr && (west == nullptr || from < to) ? east : west;
    ring.working.push_back(lead != nullptr ? lead->working.value_or(0) : 0);
    const std::string here = east == nullptr ? "" : LinkOf(east, from, to);
    const std::string there = west == nullptr ? "" : LinkOf(west, to, from);
    if (!here.empty() && !there.empty() && here != there) {
      Fault(ring, absl::StrCat("ADM ", Quote(from), " has it on link ", Quote(here), ", and ADM ",
                               Quote(to), " on link ", Quote(there)));
    }
    const std::string& link = ring.links.emplace_back(!here.empty()    ? here
                                                      : !there.empty() ? there
                                                                       : LinkOf(nullptr, from, to));
    if (link.empty() || !((east != nullptr && east->owner) || (west != nullptr && west->owner)))
      return;
    const auto [owner, first] = owners_.emplace(link, ring.name);
    if (first) return ring.owned_links.push_back(link);
    Fault(ring, absl::StrCat("both it and ring ", Printable(owner->second),
                             " carry the traffic of link ", Quote(link)));
  }

  std::map<std::pair<std::string, std::string>, std::vector<const Link*>> links_between_;
  std::map<std::string, std::string> owners_;  // By link.
  std::vector<GivenRing> rings_;
  std::vector<std::string> faults_;
};

}  // namespace

absl::StatusOr<std::vector<GivenRing>> RingsOnDevices(const NetworkConfig& devices,
                                                      const Topology& topology) {
  std::map<std::string, Parts, decltype(&RingIdLess)> rings(&RingIdLess);
  for (const auto& [node, config] : devices) {
    for (const RingAssignment& part : config.rings) rings[part.id][node] = &part;
  }
  Gatherer gatherer(topology);
  for (const auto& [id, parts] : rings) gatherer.Add(id, parts);
  return std::move(gatherer).Finish();
}

}  // namespace ringsmith
