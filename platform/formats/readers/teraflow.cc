// TeraFlowSDN's descriptors and exports. A descriptor writes names where ids go; the controller
// turns those into UUIDs and keeps the names beside them. Both give the same ids here.
#include <algorithm>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "platform/formats/draft/attributes.h"
#include "platform/formats/draft/kinds.h"
#include "platform/formats/readers/documents.h"
#include "platform/formats/syntax/unicode.h"

namespace ringsmith::formats {
namespace {

// By device and endpoint id.
using PortNames = absl::flat_hash_map<std::pair<std::string, std::string>, std::string>;

bool IsUuid(const std::string& id) {
  constexpr std::string_view kShape = "xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx";
  return std::equal(id.begin(), id.end(), kShape.begin(), kShape.end(), [](char c, char shape) {
    return shape == '-' ? c == '-' : absl::ascii_isxdigit(c);
  });
}

std::string ReadableId(const std::string& id, const Element& item) {
  const std::string name = ReadName(item["name"]);
  return IsUuid(id) && !name.empty() ? name : id;
}

std::string DeviceId(const Element& holder) {
  return ReadName(holder["device_id"]["device_uuid"]["uuid"]);
}

DraftNode ReadDevice(const Element& device, PortNames& ports, Diagnostics& log) {
  DraftNode node{.key = DeviceId(device), .line = device.line};
  node.label = ReadableId(node.key, device);
  node.is_amplifier = IsAmplifier(device["device_type"].text);
  for (const Element* endpoint : device.Each("device_endpoints")) {
    const std::string id = ReadName((*endpoint)["endpoint_id"]["endpoint_uuid"]["uuid"]);
    ports[{node.key, id}] = ReadableId(id, *endpoint);
    if (node.location) continue;
    node.location = ReadDegrees((*endpoint)["endpoint_location"]["gps_position"], log);
  }
  return node;
}

void ReadEnd(const Element& end, const PortNames& ports, std::string& device, std::string& port) {
  device = DeviceId(end);
  port = ReadName(end["endpoint_uuid"]["uuid"]);
  if (const auto name = ports.find(std::pair(device, port)); name != ports.end()) {
    port = name->second;
  }
}

// Protobuf's JSON may give an enum as its name or as its number.
std::string LinkType(const Element& item) {
  constexpr const char* kNames[] = {"unknown", "copper",     "fiber", "radio",
                                    "virtual", "management", "remote"};
  std::string type = Fold(item["link_type"].text);
  for (std::size_t i = 0; i < std::size(kNames); ++i) {
    if (type.ends_with(kNames[i]) || type == absl::StrCat(i)) return kNames[i];
  }
  return type;
}

const char* ReadKind(const Element& item) {
  const std::string type = LinkType(item);
  return type == "remote" ? "remote" : NoFibreKind(type);
}

// Where ROADMs are linked, they are the fibre plant. Transponders and routers only hang on it.
void KeepLinksOfRoadms(const Items& devices, Draft& draft) {
  absl::flat_hash_set<std::string> line_devices;
  absl::flat_hash_set<std::string> others;
  for (const Element* device : devices) {
    const std::string& type = (*device)["device_type"].text;
    if (type.empty()) continue;
    (type.ends_with("roadm") || IsAmplifier(type) ? line_devices : others)
        .insert(DeviceId(*device));
  }
  const auto is_line = [&](const DraftLink& link) {
    return link.left_out == nullptr && line_devices.contains(link.source) &&
           line_devices.contains(link.target);
  };
  if (std::none_of(draft.links.begin(), draft.links.end(), is_line)) return;
  for (DraftLink& link : draft.links) {
    if (link.left_out == nullptr &&
        (others.contains(link.source) || others.contains(link.target))) {
      link.left_out = "not between ROADMs";
    }
  }
}

// A packet link may ride on any optical path between its ends. One that is typed as a fibre is
// left out only where an optical link joins the same two devices.
void LeaveOutPacketLinks(const Items& items, std::size_t first_optical, Draft& draft) {
  absl::flat_hash_map<std::string, std::string> parent;  // A union-find forest of devices.
  const auto root = [&parent](std::string device) {
    for (auto up = parent.find(device); up != parent.end(); up = parent.find(device)) {
      if (const auto above = parent.find(up->second); above != parent.end()) {
        up->second = above->second;
      }
      device = up->second;
    }
    return device;
  };
  absl::flat_hash_set<std::pair<std::string, std::string>> joined;
  for (std::size_t i = first_optical; i < draft.links.size(); ++i) {
    const DraftLink& link = draft.links[i];
    joined.insert({{link.source, link.target}, {link.target, link.source}});
    const std::string a = root(link.source);
    const std::string b = root(link.target);
    if (a != b) parent[a] = b;
  }
  for (std::size_t i = 0; i < first_optical; ++i) {
    DraftLink& link = draft.links[i];
    const bool rides = LinkType(*items[i]) == "fiber"
                           ? joined.contains(std::pair(link.source, link.target))
                           : link.source != link.target && root(link.source) == root(link.target);
    if (rides && link.left_out == nullptr) link.left_out = "packet layer";
  }
}

std::optional<DraftLink> ReadLink(const Element& item, const PortNames& ports, Diagnostics& log) {
  DraftLink link;
  link.line = item.line;
  link.id = ReadableId(ReadName(item["link_id"]["link_uuid"]["uuid"]), item);
  const Items ends = item.Each("link_endpoint_ids");
  if (ends.size() != 2) {
    log.Warn(item.line, absl::StrCat("left out link ", Quote(link.id), ", which has ",
                                     Count(ends.size(), "end"), " and so is not one fibre"));
    return std::nullopt;
  }
  ReadEnd(*ends[0], ports, link.source, link.source_port);
  ReadEnd(*ends[1], ports, link.target, link.target_port);
  const bool two_way = ReadBool(item["attributes"]["is_bidirectional"], log).value_or(false);
  link.direction = two_way ? Direction::kTwoWay : Direction::kDirected;
  link.left_out = ReadKind(item);
  // Protobuf writes 0 for a length that was never set.
  const std::optional<double> length = ReadNumber(item["optical_details"]["length"], log);
  if (length != 0) link.length_km = length;
  return link;
}

}  // namespace

bool IsTeraFlow(const Element& document) {
  if (document["optical_links"].is_list) return true;
  const Items links = document.Each("links");
  const Items devices = document.Each("devices");
  return (!links.empty() && (*links[0])["link_endpoint_ids"].present()) ||
         (!devices.empty() && (*devices[0])["device_id"]["device_uuid"].present());
}

Draft ReadTeraFlow(const Element& document, const Context& context) {
  // A descriptor may add links to devices that an earlier one declared.
  Draft draft{.origin = Origin::kController,
              .links_declare_nodes = true,
              .length_source = "attribute 'optical_details.length'"};
  PortNames ports;
  for (const Element* device : document.Each("devices")) {
    draft.nodes.push_back(ReadDevice(*device, ports, context.log));
  }
  VetLocations(draft.nodes, context.log);
  Items items;
  std::size_t first_optical = 0;
  for (const char* list : {"links", "optical_links"}) {
    first_optical = items.size();
    for (const Element* item : document.Each(list)) {
      std::optional<DraftLink> link = ReadLink(*item, ports, context.log);
      if (!link) continue;
      draft.links.push_back(*std::move(link));
      items.push_back(item);
    }
  }
  LeaveOutPacketLinks(items, first_optical, draft);
  KeepLinksOfRoadms(document.Each("devices"), draft);
  ReadLinkValues(items, {}, context, draft);
  return draft;
}

}  // namespace ringsmith::formats
