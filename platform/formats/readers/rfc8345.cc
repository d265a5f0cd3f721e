// The IETF network model of RFC 8345, in JSON or XML, with what the TE topology model (RFC 8795)
// and OpenROADM add to it. Its links run one way.
#include <algorithm>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "platform/formats/draft/attributes.h"
#include "platform/formats/readers/documents.h"
#include "platform/formats/syntax/scalars.h"

namespace ringsmith::formats {
namespace {

// The element that holds the list of networks, inside any RESTCONF or NETCONF envelope.
const Element& Unwrap(const Element& document) {
  const Element* holder = &document;
  for (const char* envelope : {"rpc-reply", "data", "networks"}) {
    if ((*holder)[envelope].present()) holder = &(*holder)[envelope];
  }
  return *holder;
}

const Element* ChooseNetwork(const Items& networks, const Context& context) {
  const std::string& wanted = context.options.network;
  std::vector<std::string> all_ids;
  std::vector<std::string> linked_ids;
  const Element* first_linked = nullptr;
  for (const Element* network : networks) {
    const std::string& id = all_ids.emplace_back(ReadName((*network)["network-id"]));
    if (id == (wanted.empty() ? "openroadm-topology" : wanted)) return network;
    if (network->Each("link").empty()) continue;
    linked_ids.push_back(id);
    if (first_linked == nullptr) first_linked = network;
  }
  if (!wanted.empty()) {
    context.log.Fault(kWholeFile, absl::StrCat("no network has the id ", Quote(wanted),
                                               "; give --network one of ", QuoteSome(all_ids)));
    return nullptr;
  }
  if (linked_ids.size() > 1) {
    context.log.Warn(first_linked->line,
                     absl::StrCat("read the first of the networks ", QuoteSome(linked_ids),
                                  "; choose another with --network"));
  }
  return first_linked == nullptr ? networks.front() : first_linked;
}

bool IsDegree(const Element& node) { return SameKey(node["node-type"].text, "DEGREE"); }

// "ROADM-A" for "ROADM-A-DEG2", for a degree that does not say which ROADM supports it.
std::string RoadmInName(const std::string& degree) {
  return degree.substr(0, degree.rfind("-DEG"));
}

// OpenROADM splits a ROADM into degrees and add-drop groups. Returns the ROADM of each degree.
absl::flat_hash_map<std::string, std::string> ReadRoadms(const Items& nodes, Diagnostics& log,
                                                         Draft& draft) {
  absl::flat_hash_map<std::string, std::string> roadms;
  absl::flat_hash_set<std::string> declared;
  for (const Element* node : nodes) {
    if (!IsDegree(*node)) continue;
    const std::string degree = ReadName((*node)["node-id"]);
    std::string roadm;
    for (const Element* support : node->Each("supporting-node")) {
      if ((*support)["network-ref"].text != "openroadm-network") continue;
      roadm = ReadName((*support)["node-ref"]);
    }
    if (roadm.empty()) {
      roadm = RoadmInName(degree);
      log.Warn(node->line,
               absl::StrCat("degree ", Quote(degree), " has no supporting node in ",
                            "openroadm-network, and is taken as part of ", Quote(roadm)));
    }
    if (declared.insert(roadm).second) draft.nodes.push_back({.key = roadm, .line = node->line});
    roadms[degree] = roadm;
  }
  return roadms;
}

bool JoinsRoadms(const Element& link, Diagnostics& log) {
  const std::string& type = link["link-type"].text;
  if (SameKey(type, "ROADM-TO-ROADM")) return true;
  const auto is_type = [&type](const char* name) { return SameKey(type, name); };
  const auto others = {"EXPRESS-LINK", "ADD-LINK", "DROP-LINK", "XPONDER-INPUT", "XPONDER-OUTPUT"};
  if (std::none_of(others.begin(), others.end(), is_type)) {
    log.Warn(link.line, absl::StrCat("left out link ", Quote(link["link-id"].text),
                                     ", whose link-type is ", Quote(type), ", not ROADM-TO-ROADM"));
  }
  return false;
}

void MoveEndToRoadm(const absl::flat_hash_map<std::string, std::string>& roadms, std::string& node,
                    std::string& port) {
  // Ports are usually named after their degree; if not, those of two degrees could be alike.
  if (!port.starts_with("DEG")) port = port.empty() ? node : node + "/" + port;
  const auto roadm = roadms.find(node);
  node = roadm == roadms.end() ? RoadmInName(node) : roadm->second;
}

// OpenROADM describes a span as sections, each with a length in metres and an SRLG.
void ReadSections(const Element& item, DraftLink& link, Diagnostics& log) {
  std::optional<double> metres;
  const auto read = [&](const Element& section) {
    if (const std::optional<double> length = ReadNumber(section["SRLG-length"], log)) {
      metres = metres.value_or(0) + *length;
    }
    // TransportPCE puts every section in group 0 until told otherwise.
    const std::string group = ReadName(section["SRLG-Id"]);
    if (!group.empty() && group != "0") link.srlgs.push_back(group);
  };
  for (const Element* sections : item.Descendants("link-concatenation")) {
    if (!sections->is_list) {
      read(*sections);
      continue;
    }
    for (const Element& section : sections->children) read(section);
  }
  if (metres) link.length_km = *metres / 1000;
}

DraftLink ReadLink(const Element& item, Diagnostics& log, StatedFields& stated) {
  DraftLink link;
  link.line = item.line;
  link.direction = Direction::kOneWay;
  link.id = ReadName(item["link-id"]);
  link.opposite_id = ReadName(item["opposite-link"]);
  link.source = ReadName(item["source"]["source-node"]);
  link.source_port = ReadName(item["source"]["source-tp"]);
  link.target = ReadName(item["destination"]["dest-node"]);
  link.target_port = ReadName(item["destination"]["dest-tp"]);
  const Element& te = item["te"]["te-link-attributes"];
  for (const Element* state : {&item["operational-state"], &item["administrative-state"],
                               &item["te"]["oper-status"], &te["admin-status"]}) {
    stated.down |= state->present();
    link.down |= ParseDownState(state->text).value_or(false);
  }
  for (const Element* group : te["te-srlgs"].Each("value")) link.srlgs.push_back(ReadName(*group));
  ReadSections(item, link, log);
  std::sort(link.srlgs.begin(), link.srlgs.end());
  link.srlgs.erase(std::unique(link.srlgs.begin(), link.srlgs.end()), link.srlgs.end());
  return link;
}

}  // namespace

bool IsRfc8345(const Element& document) {
  const Items networks = Unwrap(document).Each("network");
  return !networks.empty() && (*networks[0])["network-id"].present();
}

Draft ReadRfc8345(const Element& document, const Context& context) {
  const Element* network = ChooseNetwork(Unwrap(document).Each("network"), context);
  if (network == nullptr) return {};
  // The model lets a link end at a node that is not listed.
  Draft draft{.origin = Origin::kController,
              .links_declare_nodes = true,
              .length_source = "the spans' lengths"};
  const Items nodes = network->Each("node");
  const auto roadms = ReadRoadms(nodes, context.log, draft);
  const bool by_roadm = !roadms.empty() || (*network)["network-id"].text == "openroadm-topology";
  for (const Element* node : by_roadm ? Items{} : nodes) {
    draft.nodes.push_back({.key = ReadName((*node)["node-id"]),
                           .location = ReadDegrees((*node)["te"]["geolocation"], context.log),
                           .line = node->line});
  }
  VetLocations(draft.nodes, context.log);

  Items items;
  for (const Element* item : network->Each("link")) {
    if (by_roadm && !JoinsRoadms(*item, context.log)) continue;
    DraftLink link = ReadLink(*item, context.log, draft.stated);
    if (link.source.empty() != link.target.empty()) {
      context.log.Warn(link.line,
                       "left out link " + Quote(link.id) + ", which has only one end here");
      continue;
    }
    if (by_roadm) {
      MoveEndToRoadm(roadms, link.source, link.source_port);
      MoveEndToRoadm(roadms, link.target, link.target_port);
    }
    draft.links.push_back(std::move(link));
    items.push_back(item);
  }
  ReadLinkValues(items, {}, context, draft);
  return draft;
}

}  // namespace ringsmith::formats
