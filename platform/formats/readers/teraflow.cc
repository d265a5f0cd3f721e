// TeraFlowSDN's descriptors and exports. A descriptor writes names where ids go; the controller
// turns those into UUIDs and keeps the names beside them. Both give the same ids here.
#include <algorithm>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "platform/formats/draft/attributes.h"
#include "platform/formats/readers/documents.h"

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
  link.direction = two_way ? Direction::kTwoWay : Direction::kOneWay;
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
  for (const char* list : {"links", "optical_links"}) {
    for (const Element* item : document.Each(list)) {
      std::optional<DraftLink> link = ReadLink(*item, ports, context.log);
      if (!link) continue;
      draft.links.push_back(*std::move(link));
      items.push_back(item);
    }
  }
  ReadLinkValues(items, {}, context, draft);
  return draft;
}

}  // namespace ringsmith::formats
