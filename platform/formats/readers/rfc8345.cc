// The IETF network model of RFC 8345, in JSON or XML, with what the TE topology model (RFC 8795)
// and OpenROADM add to it. Its links run one way.
#include <algorithm>
#include <bit>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "platform/formats/draft/attributes.h"
#include "platform/formats/draft/kinds.h"
#include "platform/formats/readers/documents.h"
#include "platform/formats/syntax/scalars.h"
#include "platform/formats/syntax/unicode.h"

namespace ringsmith::formats {
namespace {

// The value of --weight-attribute that asks for the spectrum in use, in GHz.
constexpr char kSpectrumWeights[] = "freq-map";

Items Networks(const Element& document) {
  return document.Inside({"rpc-reply", "data", "networks"}).Each("network");
}

const Element* FindNetwork(const Items& networks, const Context& context) {
  std::vector<NetworkChoice> choices;
  for (const Element* network : networks) {
    const std::string id = ReadName((*network)["network-id"]);
    if (id == "openroadm-topology" && context.options.network.empty()) return network;
    choices.push_back({.id = id, .merit = network->Each("link").empty() ? 0U : 1U});
  }
  const std::optional<std::size_t> chosen = ChooseNetwork(choices, context);
  return chosen ? networks[*chosen] : nullptr;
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
  for (const Element* section : item.EachDescendant("link-concatenation")) {
    if (const std::optional<double> length = ReadNumber((*section)["SRLG-length"], log)) {
      metres = metres.value_or(0) + *length;
    }
    // TransportPCE puts every section in group 0 until told otherwise.
    const std::string group = ReadName((*section)["SRLG-Id"]);
    if (group != "0") link.srlgs.push_back(group);
  }
  if (metres) link.length_km = *metres / 1000;
}

// The optical impairment model lists a line's elements, with the fibres' lengths in km.
std::optional<double> SumFibres(const Element& te, Diagnostics& log) {
  std::optional<double> km;
  for (const Element* element : te["OMS-attributes"].EachDescendant("OMS-element")) {
    const Element& length = (*element)["fiber"]["length"];
    if (length.is_list) continue;  // YANG's [null], for a value that is not known.
    if (const std::optional<double> value = ReadNumber(length, log)) {
      km = RoundToMillionths(km.value_or(0) + *value);
    }
  }
  return km;
}

void ReadState(const Element& state, DraftLink& link) {
  const std::string word = Fold(state.text.substr(state.text.rfind(':') + 1));
  if (word.empty() || word == "degraded") return;
  const std::optional<bool> down =
      HasWord("testing preparingmaintenance", word) ? true : ParseDownState(word);
  link.down = link.down || down.value_or(false);
  link.state_unknown = link.state_unknown || !down;
}

// A degree's map has a bit for each slot, which is 1 if the slot is free.
std::optional<double> SpectrumInUse(const Element& degree, Diagnostics& log) {
  constexpr double kUsualSlotGhz = 6.25;
  std::optional<double> ghz;
  for (const Element* map : degree["degree-attributes"].Each("avail-freq-maps")) {
    std::string bits;
    if (!absl::Base64Unescape((*map)["freq-map"].text, &bits)) {
      log.Fault(map->line, "this freq-map is not base64; export the topology again");
    }
    int used = 0;
    for (const char byte : bits) used += 8 - std::popcount(static_cast<unsigned char>(byte));
    ghz = ghz.value_or(0) +
          used * ReadNumber((*map)["freq-map-granularity"], log).value_or(kUsualSlotGhz);
  }
  return ghz;
}

void WeighBySpectrum(const Items& nodes, const Items& items, Diagnostics& log, Draft& draft) {
  absl::flat_hash_map<std::string, std::optional<double>> in_use;
  for (const Element* node : nodes)
    in_use[ReadName((*node)["node-id"])] = SpectrumInUse(*node, log);
  for (std::size_t i = 0; i < items.size(); ++i) {
    const std::optional<double> ghz = in_use[ReadName((*items[i])["source"]["source-node"])];
    draft.links[i].has_weight = ghz.has_value();
    draft.links[i].weight = ghz.value_or(1);
  }
  draft.weight_source = "the degrees' spectrum in use, in GHz";
}

DraftLink ReadLink(const Element& item, Diagnostics& log, StatedFields& stated) {
  DraftLink link = ReadYangLink(item);
  link.opposite_id = ReadName(item["opposite-link"]);
  link.left_out = NoFibreKind(item["link-type"].text);
  const Element& te = item["te"]["te-link-attributes"];
  for (const Element* state : {&item["operational-state"], &item["administrative-state"],
                               &item["te"]["oper-status"], &te["admin-status"]}) {
    stated.down |= state->present();
    ReadState(*state, link);
  }
  for (const Element* group : te["te-srlgs"].Each("value")) link.srlgs.push_back(ReadName(*group));
  link.length_km = SumFibres(te, log);
  ReadSections(item, link, log);
  SortNames(link.srlgs);
  return link;
}

}  // namespace

DraftLink ReadYangLink(const Element& item) {
  DraftLink link;
  link.line = item.line;
  link.direction = Direction::kReported;
  link.id = ReadName(item["link-id"]);
  link.source = ReadName(item["source"]["source-node"]);
  link.source_port = ReadName(item["source"]["source-tp"]);
  link.target = ReadName(item["destination"]["dest-node"]);
  link.target_port = ReadName(item["destination"]["dest-tp"]);
  return link;
}

bool IsRfc8345(const Element& document) {
  const Items networks = Networks(document);
  return !networks.empty() && (*networks[0])["network-id"].present();
}

Draft ReadRfc8345(const Element& document, const Context& context) {
  const Element* network = FindNetwork(Networks(document), context);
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
                           .is_amplifier = IsAmplifier((*node)["node-type"].text),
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
  ReadOptions options = context.options;
  const bool by_spectrum = options.weight_attribute == kSpectrumWeights;
  if (by_spectrum) options.weight_attribute.clear();
  ReadLinkValues(items, {}, {options, context.log}, draft);
  if (by_spectrum) WeighBySpectrum(nodes, items, context.log, draft);
  return draft;
}

}  // namespace ringsmith::formats
