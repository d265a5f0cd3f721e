#include "solver/topology.h"

#include <cmath>
#include <string_view>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "solver/base/quoting.h"
#include "solver/base/utf8.h"

namespace ringsmith {
namespace {

using Faults = std::vector<std::string>;

// The end of a sentence that says what is wrong with `name`; empty if nothing is.
std::string NameFault(std::string_view name) {
  if (name.empty()) return "is empty; give it a name";
  if (name.size() > kMaxNameBytes) {
    return absl::StrCat("has ", name.size(), " bytes; shorten it to at most ", kMaxNameBytes);
  }
  while (!name.empty()) {
    const std::int32_t code = TakeCharacter(name);
    if (code == kNotUtf8) return "is not valid UTF-8; encode it as UTF-8";
    if (IsControl(code))
      return absl::StrFormat("holds the control character U+%04X; remove it", code);
  }
  return "";
}

// Written so that NaN is outside every range.
bool InRange(double value, double low, double high) { return value >= low && value <= high; }

std::string Describe(const Node& node) { return "node " + Quote(node.id); }

std::string Describe(const Link& link) {
  if (!link.id.empty()) return "link " + Quote(link.id);
  return absl::StrCat("link from ", Quote(link.source), " to ", Quote(link.target));
}

template <typename Item>
void CheckName(const Item& item, const char* field, std::string_view name, Faults& faults) {
  const std::string fault = NameFault(name);
  if (!fault.empty()) faults.push_back(absl::StrCat(Describe(item), ": its ", field, " ", fault));
}

void CheckAmount(const Link& link, const char* field, double value, double most, Faults& faults) {
  if (InRange(value, 0, most)) return;
  faults.push_back(absl::StrFormat("%s has %s %.15g; use a finite number from 0 to %g",
                                   Describe(link), field, value, most));
}

void CheckSrlgs(const Link& link, Faults& faults) {
  if (link.srlgs.size() > kMaxSrlgsPerLink) {
    faults.push_back(absl::StrCat(Describe(link), " is in ", link.srlgs.size(),
                                  " SRLGs; list at most ", kMaxSrlgsPerLink));
    return;
  }
  absl::flat_hash_map<std::string_view, int> mentions;
  for (const std::string& group : link.srlgs) {
    const int count = ++mentions[group];
    if (count == 1) CheckName(link, "SRLG name", group, faults);
    if (count == 2) {
      faults.push_back(absl::StrCat(Describe(link), " lists SRLG ", Quote(group),
                                    " more than once; list it once"));
    }
  }
}

void CheckSize(const char* items, std::size_t count, std::size_t most, Faults& faults) {
  if (count <= most) return;
  faults.push_back(absl::StrCat("the topology has ", count, " ", items, " and the limit is ", most,
                                "; plan it in separate parts"));
}

// Returns the ids. An id that is repeated is reported once.
template <typename Item>
absl::flat_hash_map<std::string_view, int> CheckItems(const std::vector<Item>& items,
                                                      Faults (*faults_of)(const Item&),
                                                      Faults& faults) {
  absl::flat_hash_map<std::string_view, int> uses;
  uses.reserve(items.size());
  for (const Item& item : items) {
    for (std::string& fault : faults_of(item)) faults.push_back(std::move(fault));
    if (!item.id.empty() && ++uses[item.id] == 2) {
      faults.push_back(Describe(item) + " has a duplicate id; give each its own id");
    }
  }
  return uses;
}

}  // namespace

std::vector<std::string> NodeFaults(const Node& node) {
  Faults faults;
  CheckName(node, "id", node.id, faults);
  if (!node.location) return faults;
  const auto [x, y, geographic] = *node.location;
  if (!std::isfinite(x) || !std::isfinite(y)) {
    faults.push_back(absl::StrFormat("%s lies at (%g, %g); use finite coordinates, or none",
                                     Describe(node), x, y));
  } else if (geographic && !(InRange(x, -360, 360) && InRange(y, -90, 90))) {
    faults.push_back(absl::StrFormat(
        "%s has longitude %g and latitude %g; use degrees, within 360 and 90 of zero",
        Describe(node), x, y));
  }
  return faults;
}

std::vector<std::string> LinkFaults(const Link& link) {
  Faults faults;
  CheckName(link, "id", link.id, faults);
  CheckName(link, "source", link.source, faults);
  CheckName(link, "target", link.target, faults);
  if (!link.source_port.empty()) CheckName(link, "source port", link.source_port, faults);
  if (!link.target_port.empty()) CheckName(link, "target port", link.target_port, faults);
  CheckAmount(link, "weight", link.weight, kMaxWeight, faults);
  if (link.length_km) CheckAmount(link, "length_km", *link.length_km, kMaxLengthKm, faults);
  CheckSrlgs(link, faults);
  return faults;
}

std::vector<std::string> TopologyFaults(const Topology& topology) {
  Faults faults;
  CheckSize("nodes", topology.nodes.size(), kMaxNodes, faults);
  CheckSize("links", topology.links.size(), kMaxLinks, faults);
  if (!faults.empty()) return faults;

  const auto nodes = CheckItems(topology.nodes, NodeFaults, faults);
  CheckItems(topology.links, LinkFaults, faults);
  const auto check_end = [&](const Link& link, const std::string& end) {
    if (end.empty() || nodes.contains(end)) return;
    faults.push_back(absl::StrCat(Describe(link), " ends at unknown node ", Quote(end),
                                  "; declare that node or correct the link"));
  };
  for (const Link& link : topology.links) {
    check_end(link, link.source);
    if (link.target != link.source) check_end(link, link.target);
  }
  return faults;
}

}  // namespace ringsmith
