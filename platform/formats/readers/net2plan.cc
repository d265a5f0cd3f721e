// Net2Plan's .n2p designs: nodes, and layers of one-way links and of demands.
#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "platform/formats/draft/attributes.h"
#include "platform/formats/readers/documents.h"
#include "platform/formats/syntax/unicode.h"

namespace ringsmith::formats {
namespace {

// The first versions have one layer, inside this element.
const Element& Plant(const Element& document) {
  return document["network"].Inside({"physicalTopology"});
}

// Those versions also number their items by position.
std::string IdOf(const Element& item, std::size_t position) {
  return item["id"].present() ? ReadName(item["id"]) : absl::StrCat(position);
}

// Prefers a layer whose name says that it is the optical one.
std::size_t MeritOf(const Element& layer) {
  if (layer.Each("link").empty()) return 0;
  const std::string name = Fold(layer["name"].text);
  for (const char* word : {"wdm", "optic", "fibre", "fiber", "physical"}) {
    if (name.find(word) != std::string::npos) return 2;
  }
  return 1;
}

// By link id. A group lists its links in an attribute, or in early versions as elements.
absl::flat_hash_map<std::string, std::vector<std::string>> ReadRiskGroups(const Element& network,
                                                                          const Element& layer) {
  absl::flat_hash_map<std::string, std::vector<std::string>> groups;
  const Items items = network.Descendants("srg");
  for (std::size_t i = 0; i < items.size(); ++i) {
    std::vector<std::string> links =
        absl::StrSplit((*items[i])["links"].text, absl::ByAnyChar(" ,"), absl::SkipEmpty());
    for (const Element* link : items[i]->Each("link")) {
      const Element& owner = (*link)["layerId"];
      if (owner.present() && owner.text != layer["id"].text) continue;
      links.push_back(ReadName((*link)[(*link)["linkId"].present() ? "linkId" : "id"]));
    }
    const std::string name = "srg" + IdOf(*items[i], i);
    for (const std::string& link : links) {
      if (groups[link].size() <= kMaxSrlgsPerLink) groups[link].push_back(name);
    }
  }
  return groups;
}

bool IsFailed(const Element& item, Diagnostics& log) {
  return !ReadBool(item["isUp"], log).value_or(true);
}

// Returns the nodes that have failed.
absl::flat_hash_set<std::string> ReadNodes(const Items& items, Diagnostics& log, Draft& draft) {
  absl::flat_hash_set<std::string> failed;
  for (std::size_t i = 0; i < items.size(); ++i) {
    const Element& item = *items[i];
    draft.nodes.push_back({.key = IdOf(item, i),
                           .label = ReadName(item["name"]),
                           .location = ReadPoint(item["xCoord"], item["yCoord"], false, log),
                           .line = item.line});
    if (IsFailed(item, log)) failed.insert(draft.nodes.back().key);
  }
  GuessIfGeographic(draft.nodes);
  VetLocations(draft.nodes, log);
  return failed;
}

}  // namespace

bool IsNet2Plan(const Element& document) { return Plant(document)["node"]["xCoord"].present(); }

Draft ReadNet2Plan(const Element& document, const Context& context) {
  const Element& plant = Plant(document);
  Items layers = plant.Each("layer");
  if (layers.empty()) layers.push_back(&plant);
  std::vector<NetworkChoice> choices;
  for (const Element* layer : layers) {
    choices.push_back({ReadName((*layer)["id"]), ReadName((*layer)["name"]), MeritOf(*layer)});
  }
  const std::optional<std::size_t> chosen = ChooseNetwork(choices, context);
  if (!chosen) return {};
  const Element& layer = *layers[*chosen];

  Draft draft;
  const auto failed = ReadNodes(plant.Each("node"), context.log, draft);
  auto groups = ReadRiskGroups(document["network"], layer);
  const Items items = layer.Each("link");
  for (std::size_t i = 0; i < items.size(); ++i) {
    const Element& item = *items[i];
    DraftLink& link = draft.links.emplace_back();
    link.line = item.line;
    link.direction = Direction::kOneWay;
    link.id = IdOf(item, i);
    link.source = ReadName(item["originNodeId"]);
    link.target = ReadName(item["destinationNodeId"]);
    const std::string opposite = ReadName(item["bidirectionalPairId"]);
    if (opposite != "-1") link.opposite_id = opposite;
    link.down =
        IsFailed(item, context.log) || failed.contains(link.source) || failed.contains(link.target);
    draft.stated.down |= item["isUp"].present();
    link.srlgs = std::move(groups[link.id]);
    SortNames(link.srlgs);
  }
  ReadLinkValues(items, {.length_km = {"lengthInKm", "linkLengthInKm"}}, context, draft);
  for (const Element* item : layer.Each("demand")) {
    const double traffic = ReadNumber((*item)["offeredTraffic"], context.log).value_or(0);
    if (traffic == 0) continue;
    draft.demands.push_back({ReadName((*item)["ingressNodeId"]), ReadName((*item)["egressNodeId"]),
                             traffic, item->line});
  }
  return draft;
}

}  // namespace ringsmith::formats
