// OpenDaylight's network-topology, the forerunner of RFC 8345, in JSON or XML.
#include "platform/formats/draft/attributes.h"
#include "platform/formats/readers/documents.h"

namespace ringsmith::formats {
namespace {

Items Topologies(const Element& document) {
  return document.Inside({"rpc-reply", "data", "network-topology"}).Each("topology");
}

// The host tracker lists end stations among the switches.
bool IsHost(const std::string& node) { return node.starts_with("host:"); }

}  // namespace

bool IsOpenDaylight(const Element& document) {
  const Items topologies = Topologies(document);
  return !topologies.empty() && (*topologies[0])["topology-id"].present();
}

Draft ReadOpenDaylight(const Element& document, const Context& context) {
  const Items topologies = Topologies(document);
  std::vector<NetworkChoice> choices;
  for (const Element* topology : topologies) {
    choices.push_back({.id = ReadName((*topology)["topology-id"]),
                       .merit = topology->Each("link").empty() ? 0U : 1U});
  }
  const std::optional<std::size_t> chosen = ChooseNetwork(choices, context);
  if (!chosen) return {};
  Draft draft{.origin = Origin::kController, .links_declare_nodes = true};
  for (const Element* node : topologies[*chosen]->Each("node")) {
    const std::string id = ReadName((*node)["node-id"]);
    if (!IsHost(id)) draft.nodes.push_back({.key = id, .line = node->line});
  }
  const Items items = topologies[*chosen]->Each("link");
  for (const Element* item : items) {
    DraftLink& link = draft.links.emplace_back(ReadYangLink(*item));
    if (IsHost(link.source) || IsHost(link.target)) link.left_out = "edge";
    if ((*item)["tunnel-type"].present()) link.left_out = "tunnel";
  }
  ReadLinkValues(items, {}, context, draft);
  return draft;
}

}  // namespace ringsmith::formats
