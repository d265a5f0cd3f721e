// ONOS: the links of its REST API, its network configuration (netcfg), and its topology files.
// ONOS gives links no ids, so they are named after their devices and ports.
#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "platform/formats/draft/attributes.h"
#include "platform/formats/draft/kinds.h"
#include "platform/formats/readers/documents.h"
#include "platform/formats/syntax/scalars.h"
#include "platform/formats/syntax/unicode.h"

namespace ringsmith::formats {
namespace {

// Splits "of:0001/7" at its last slash; or, for a named port as in "of:0001/[1/1](7)", before that.
void SplitConnectPoint(const std::string& point, std::string& device, std::string& port) {
  const std::size_t named = point.find("/[");
  const std::size_t slash = named == std::string::npos ? point.rfind('/') : named;
  device = point.substr(0, slash);
  port = slash == std::string::npos ? "" : point.substr(slash + 1);
}

void ReadEnd(const Element& end, std::string& device, std::string& port) {
  if (end.children.empty()) {
    SplitConnectPoint(ReadName(end), device, port);
  } else {
    device = ReadName(end["device"]);
    port = ReadName(end["port"]);
  }
}

bool StartsWithScheme(std::string_view text) {
  const auto end = std::find_if_not(text.begin(), text.end(), absl::ascii_isalnum);
  return end != text.begin() && end != text.end() && *end == ':';
}

// The dash between the two ends of a key such as "netconf:site-a:830/1-netconf:site-b:830/2".
// Devices and ports may hold dashes too, but a device's id is a URI, so a scheme follows this one.
std::size_t FindJoiningDash(std::string_view key) {
  const std::size_t first = key.find('-', key.find('/'));
  const std::size_t last_slash = key.rfind('/');
  for (std::size_t dash = first; dash < last_slash; dash = key.find('-', dash + 1)) {
    if (StartsWithScheme(key.substr(dash + 1))) return dash;
  }
  return first < last_slash ? first : std::string_view::npos;
}

const char* ReadKind(const Element& details, Diagnostics& log) {
  if (!ReadBool(details["allowed"], log).value_or(true)) return "not allowed";
  const std::string& type = details["type"].text;
  if (SameKey(type, "EDGE") || details["annotations"]["optical.type"].text == "cross-connect") {
    return "edge";
  }
  return SameKey(type, "INDIRECT") ? "indirect" : NoFibreKind(type);
}

// An entry of netcfg's "links", whose key names its ends.
std::optional<DraftLink> ReadConfiguredLink(const Element& entry, Diagnostics& log) {
  const std::size_t dash = FindJoiningDash(entry.key);
  if (dash == std::string_view::npos) {
    log.Fault(entry.line, Quote(entry.key) + " is not a link; write DEVICE/PORT-DEVICE/PORT");
    return std::nullopt;
  }
  DraftLink link;
  SplitConnectPoint(CleanName(entry.key.substr(0, dash)), link.source, link.source_port);
  SplitConnectPoint(CleanName(entry.key.substr(dash + 1)), link.target, link.target_port);
  const bool two_way = ReadBool(entry["basic"]["bidirectional"], log).value_or(true);
  link.direction = two_way ? Direction::kTwoWay : Direction::kOneWay;
  link.left_out = ReadKind(entry["basic"], log);
  return link;
}

DraftLink ReadListedLink(const Element& item, Diagnostics& log, StatedFields& stated) {
  DraftLink link;
  // The REST API lists each direction. A topology file, whose ends are strings, lists each fibre.
  link.direction = item["src"].children.empty() ? Direction::kDirected : Direction::kReported;
  link.left_out = ReadKind(item, log);
  ReadEnd(item["src"], link.source, link.source_port);
  ReadEnd(item["dst"], link.target, link.target_port);
  if (const Element& state = item["state"]; !state.text.empty()) {
    const std::optional<bool> down = ParseDownState(state.text);
    if (!down) log.Fault(state.line, Quote(state.text) + " is not a state; use ACTIVE or INACTIVE");
    link.down = down.value_or(false);
    stated.down = true;
  }
  return link;
}

DraftNode ReadDevice(const Element& device, Diagnostics& log) {
  DraftNode node{.key = CleanName(device.key), .line = device.line};
  if (node.key.empty()) node.key = ReadName(device[device["uri"].present() ? "uri" : "id"]);
  const Element& details = device[device["basic"].present() ? "basic" : "annotations"];
  node.is_amplifier = IsAmplifier(device["type"].text) || IsAmplifier(details["type"].text);
  node.location = details["locType"].text == "grid"
                      ? ReadPoint(details["gridX"], details["gridY"], false, log)
                      : ReadDegrees(details, log);
  return node;
}

}  // namespace

bool IsOnos(const Element& document) {
  const Element& links = document["links"];
  if (!links.present() || document["nodes"].present()) return false;
  if (links.children.empty()) return !document["devices"].children.empty();
  const Element& first = links.children.front();
  return links.is_list ? first["src"].present() : first.key.find('/') != std::string::npos;
}

Draft ReadOnos(const Element& document, const Context& context) {
  Draft draft{.origin = Origin::kController, .links_declare_nodes = true};
  for (const Element& device : document["devices"].children) {
    draft.nodes.push_back(ReadDevice(device, context.log));
  }
  VetLocations(draft.nodes, context.log);
  const Element& links = document["links"];
  Items items;
  for (const Element& item : links.children) {
    std::optional<DraftLink> link = links.is_list ? ReadListedLink(item, context.log, draft.stated)
                                                  : ReadConfiguredLink(item, context.log);
    if (!link) continue;
    link->line = item.line;
    draft.links.push_back(*std::move(link));
    items.push_back(&item);
  }
  ReadLinkValues(items, {.length_km = {"annotations.optical.kms"}}, context, draft);
  return draft;
}

}  // namespace ringsmith::formats
