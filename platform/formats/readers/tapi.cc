// ONF's Transport API (T-API) 2.1 and 2.4, in JSON or XML. A topology mixes layers and kinds of
// equipment; the layer qualifiers of a link's two edge points tell which of them it belongs to.
#include <algorithm>
#include <map>
#include <set>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "platform/formats/draft/attributes.h"
#include "platform/formats/draft/kinds.h"
#include "platform/formats/readers/documents.h"
#include "platform/formats/syntax/scalars.h"
#include "platform/formats/syntax/unicode.h"

namespace ringsmith::formats {
namespace {

// From the fibre upward: a span, a line between ROADMs, a media channel, a transponder's signal.
enum class Layer { kOts, kOms, kUnstated, kChannel, kClient };

struct EdgePoint {
  std::string port{};
  std::set<Layer> layers{};
  bool down = false;
  bool sends = false;  // It is marked as an output.
  std::optional<double> length_km{};
  std::optional<double> used_ghz{};

  // A transponder's port is also an end of a span, but has no line or media channel.
  Layer layer() const {
    if (layers.empty()) return Layer::kUnstated;
    const bool of_roadm = layers.contains(Layer::kOms) || layers.contains(Layer::kChannel);
    return layers.contains(Layer::kClient) && !of_roadm ? Layer::kClient : *layers.begin();
  }
};

Items Topologies(const Element& document) {
  const Element& holder =
      document.Inside({"rpc-reply", "data", "output", "context", "topology-context"});
  if (holder["topology"].present()) return holder.Each("topology");
  return holder["node"].present() || holder["link"].present() ? Items{&holder} : Items{};
}

// Vendors write an enum bare, or with a module and a prefix: "tapi-common:CAPACITY_UNIT_GHz".
bool Says(const Element& value, std::string_view word) { return Fold(value.text).ends_with(word); }

bool IsDown(const Element& item) {
  const Element& admin = item["administrative-state"];
  return Says(item["operational-state"], "disabled") ||
         (Says(admin, "locked") && !Says(admin, "unlocked"));
}

// Of an item's pairs of value-name and value, the value whose name ends with the first of `kinds`.
std::string NamedValue(const Element& item, std::initializer_list<std::string_view> kinds) {
  for (const std::string_view kind : kinds) {
    for (const Element* pair : item.Each("name")) {
      std::string value = ReadName((*pair)["value"]);
      if (!value.empty() && Says((*pair)["value-name"], kind)) return value;
    }
  }
  return "";
}

std::set<Layer> ReadLayers(const Element& point) {
  Items qualifiers = point.Each("supported-cep-layer-protocol-qualifier");
  for (const Element* entry : point.Each("supported-cep-layer-protocol-qualifier-instances")) {
    qualifiers.push_back(&(*entry)["layer-protocol-qualifier"]);
  }
  std::set<Layer> layers;
  for (const Element* qualifier : qualifiers) {
    const std::string word = Fold(qualifier->text.substr(qualifier->text.rfind(':') + 1));
    const auto has = [&word](const char* part) { return word.find(part) != std::string::npos; };
    if (has("otsi") || has("odu") || has("otu") || has("digitalsignal")) {
      layers.insert(Layer::kClient);
    } else if (word.ends_with("ots")) {
      layers.insert(Layer::kOts);
    } else if (word.ends_with("oms")) {
      layers.insert(Layer::kOms);
    } else if (word.ends_with("mc") || word.ends_with("mca")) {
      layers.insert(Layer::kChannel);
    }
  }
  return layers;
}

// The longer of the two directions, each the sum of its fibres.
std::optional<double> ReadLength(const Element& point, Diagnostics& log) {
  Items directions = point.EachDescendant("ots-impairments");
  if (directions.empty()) directions.push_back(&point);
  std::optional<double> longest;
  for (const Element* direction : directions) {
    std::optional<double> km;
    for (const Element* fibre : direction->EachDescendant("ots-fiber-span-impairments")) {
      if (const std::optional<double> length = ReadNumber((*fibre)["length"], log)) {
        km = RoundToMillionths(km.value_or(0) + *length);
      }
    }
    longest = std::max(longest, km);
  }
  return longest;
}

// Frequencies are in MHz in 2.1 and in Hz in 2.4; light is near 2e8 of the one and 2e14 of the
// other.
std::optional<double> ReadUsedGhz(const Element& point, Diagnostics& log) {
  constexpr double kSurelyHz = 1e11;
  std::optional<double> ghz;
  for (const char* name : {"mc-pool", "spectrum-capability-pac"}) {
    for (const Element* pool : point.Descendants(name)) {
      ghz = ghz.value_or(0);
      for (const Element* band : pool->Each("occupied-spectrum")) {
        const double lower = ReadNumber((*band)["lower-frequency"], log).value_or(0);
        const double upper = ReadNumber((*band)["upper-frequency"], log).value_or(0);
        *ghz += std::max(upper - lower, 0.0) / (upper > kSurelyHz ? 1e9 : 1e3);
      }
    }
  }
  return ghz;
}

// In GHz, or in Gbit/s.
std::optional<double> ReadCapacity(const Element& capacity, Diagnostics& log) {
  const Element& unit = capacity["total-size"]["unit"];
  const std::optional<double> value = ReadNumber(capacity["total-size"]["value"], log);
  if (!value) return std::nullopt;
  if (Says(unit, "thz") || Says(unit, "tbps")) return *value * 1e3;
  return Says(unit, "mhz") || Says(unit, "mbps") ? *value / 1e3 : *value;
}

bool IsPhotonic(const Element& link) {
  const Items layers = link.Each("layer-protocol-name");
  return layers.empty() || std::any_of(layers.begin(), layers.end(), [](const Element* layer) {
           return Says(*layer, "photonicmedia");
         });
}

class TapiReader {
 public:
  explicit TapiReader(const Context& context) : context_(context), log_(context.log) {}

  Draft Read(const Element& topology) {
    for (const Element* node : topology.Each("node")) ReadNode(*node);
    const Items items = topology.Each("link");
    for (const Element* item : items) ReadLink(*item);
    KeepLowestLayers();
    FindAmplifiers();
    DropSharedByAll();
    if (!context_.options.weight_attribute.empty() || !context_.options.length_attribute.empty()) {
      const std::string source = draft_.weight_source;
      ReadLinkValues(items, {}, context_, draft_);
      if (context_.options.weight_attribute.empty()) draft_.weight_source = source;
    }
    return std::move(draft_);
  }

 private:
  using PointKey = std::pair<std::string, std::string>;  // The uuids of the node and the point.

  void ReadNode(const Element& item) {
    DraftNode node{.key = ReadName(item["uuid"]),
                   .label = NamedValue(item, {"nodename", "name", "deviceid", "label"}),
                   .line = item.line};
    // TransportPCE adds the layer to each name, as in "ROADM-A1+PHOTONIC_MEDIA".
    node.label = node.label.substr(0, node.label.find("+PHOTONIC_MEDIA"));
    const std::string type = NamedValue(item, {"nodetype"});
    node.is_amplifier = IsAmplifier(type);
    if (HasWord("tpdr muxpdr switch xponder transponder muxponder", Fold(type))) {
      transponders_.insert(node.key);
    }
    const Items points = item.Each("owned-node-edge-point");
    // An amplifier has two sides, each with a point for both directions or one for each.
    if (type.empty() && (points.size() <= 2 || points.size() == 4)) may_amplify_.insert(node.key);
    absl::flat_hash_map<std::string, int> uses;
    for (const Element* point : points) ++uses[PortName(*point)];
    for (const Element* point : points) {
      const std::string uuid = ReadName((*point)["uuid"]);
      const std::string name = PortName(*point);
      const EdgePoint& read =
          points_[{node.key, uuid}] = {.port = name.empty() || uses[name] > 1 ? uuid : name,
                                       .layers = ReadLayers(*point),
                                       .down = IsDown(*point),
                                       .sends = Says((*point)["link-port-direction"], "output") ||
                                                Says((*point)["direction"], "source"),
                                       .length_km = ReadLength(*point, log_),
                                       .used_ghz = ReadUsedGhz(*point, log_)};
      node_layers_[node.key].insert(read.layers.begin(), read.layers.end());
    }
    draft_.nodes.push_back(std::move(node));
  }

  static std::string PortName(const Element& point) {
    const std::string name = NamedValue(point, {"name", "nodeedgepoint", "onoscp", "inventoryid"});
    return name.substr(name.rfind('+') + 1);
  }

  EdgePoint FindPoint(const Element& reference, std::string& node) const {
    node = ReadName(reference["node-uuid"]);
    const std::string uuid = ReadName(reference["node-edge-point-uuid"]);
    const auto found = points_.find(PointKey(node, uuid));
    return found == points_.end() ? EdgePoint{.port = uuid} : found->second;
  }

  void ReadLink(const Element& item) {
    DraftLink& link = draft_.links.emplace_back();
    Layer& layer = link_layers_.emplace_back(Layer::kUnstated);
    link.line = item.line;
    link.id = ReadName(item["uuid"]);
    const Items ends = item.Each("node-edge-point");
    if (ends.size() != 2) {
      link.left_out = "without exactly two ends";
      return;
    }
    const EdgePoint a = FindPoint(*ends[0], link.source);
    const EdgePoint b = FindPoint(*ends[1], link.target);
    link.source_port = a.port;
    link.target_port = b.port;
    const bool one_way = Says(item["direction"], "unidirectional");
    link.direction = one_way ? Direction::kOneWay : Direction::kTwoWay;
    // The order of the two ends means nothing in YANG, so both directions may be listed alike.
    if (one_way && ((b.sends && !a.sends) ||
                    !listed_.insert({{link.source, a.port}, {link.target, b.port}}).second)) {
      std::swap(link.source, link.target);
      std::swap(link.source_port, link.target_port);
    }
    link.down = IsDown(item) || a.down || b.down;
    draft_.stated.down |= item["operational-state"].present();
    link.length_km = std::max(a.length_km, b.length_km);
    ReadLoad(item, std::max(a.used_ghz, b.used_ghz), link);
    for (const Element* risk : item.Each("risk-characteristic")) {
      for (const Element* id : risk->Each("risk-identifier-list"))
        link.srlgs.push_back(ReadName(*id));
    }
    SortNames(link.srlgs);

    layer = a.layer() == Layer::kUnstated   ? b.layer()
            : b.layer() == Layer::kUnstated ? a.layer()
                                            : std::max(a.layer(), b.layer());
    if (transponders_.contains(link.source) || transponders_.contains(link.target)) {
      layer = Layer::kClient;
    }
    if (!IsPhotonic(item)) link.left_out = "not PHOTONIC_MEDIA";
    if (Says(item["lifecycle-state"], "planned")) link.left_out = "planned";
  }

  void ReadLoad(const Element& item, std::optional<double> used, DraftLink& link) {
    if (!context_.WantsFileWeights()) return;
    const auto total = ReadCapacity(item["total-potential-capacity"], log_);
    const auto available = ReadCapacity(item["available-capacity"], log_);
    // Some controllers fill in fixed capacities, so occupied spectrum comes first.
    if (used.value_or(0) == 0 && total && available) used = std::max(*total - *available, 0.0);
    link.has_weight = used.has_value();
    link.weight = RoundToMillionths(used.value_or(1));
  }

  // Media channels and transponders count only in a topology that has nothing below them.
  void KeepLowestLayers() {
    Layer lowest = Layer::kClient;
    for (std::size_t i = 0; i < draft_.links.size(); ++i) {
      if (draft_.links[i].left_out == nullptr) lowest = std::min(lowest, link_layers_[i]);
    }
    for (std::size_t i = 0; i < draft_.links.size(); ++i) {
      DraftLink& link = draft_.links[i];
      const Layer layer = link_layers_[i];
      if (link.left_out != nullptr || layer == lowest) continue;
      if (layer == Layer::kClient) link.left_out = "to a transponder";
      if (layer == Layer::kChannel) link.left_out = "media channel";
      link.is_overlay = layer == Layer::kOms;
    }
    if (lowest == Layer::kClient) return;
    std::erase_if(draft_.nodes,
                  [this](const DraftNode& node) { return transponders_.contains(node.key); });
  }

  // Where no type is given: a node that has only spans, in a network whose other nodes have more;
  // or one that has no channels, and that the lines between ROADMs all pass by.
  void FindAmplifiers() {
    absl::flat_hash_set<std::string> line_ends;
    for (const DraftLink& link : draft_.links) {
      if (link.is_overlay) line_ends.insert({link.source, link.target});
    }
    const auto highest = [](const std::set<Layer>& layers) {
      return layers.empty() ? Layer::kUnstated : *layers.rbegin();
    };
    const bool others_have_more =
        std::any_of(node_layers_.begin(), node_layers_.end(), [](const auto& entry) {
          return entry.second.contains(Layer::kOms) || entry.second.contains(Layer::kChannel);
        });
    for (DraftNode& node : draft_.nodes) {
      if (!may_amplify_.contains(node.key)) continue;
      const std::set<Layer>& layers = node_layers_[node.key];
      node.is_amplifier = (highest(layers) == Layer::kOts && others_have_more) ||
                          (highest(layers) == Layer::kOms && layers.contains(Layer::kOts) &&
                           !line_ends.empty() && !line_ends.contains(node.key));
    }
  }

  // TransportPCE gives every link two fixed risks, and any risk of every link forbids all rings.
  void DropSharedByAll() {
    std::map<std::string, std::size_t> uses;
    std::set<std::pair<std::string, std::string>> routes;
    std::size_t links = 0;
    for (const DraftLink& link : draft_.links) {
      if (link.left_out != nullptr) continue;
      ++links;
      routes.insert(std::minmax(link.source, link.target));
      for (const std::string& group : link.srlgs) ++uses[group];
    }
    std::vector<std::string> dropped;
    for (const auto& [group, count] : uses) {
      if ((count == links && routes.size() > 1) || group == "risk identifier1" ||
          group == "risk identifier2") {
        dropped.push_back(group);
      }
    }
    if (dropped.empty()) return;
    for (DraftLink& link : draft_.links) {
      std::erase_if(link.srlgs, [&](const std::string& group) {
        return std::binary_search(dropped.begin(), dropped.end(), group);
      });
    }
    log_.Warn(kWholeFile, absl::StrCat("ignored the shared risks ", QuoteSome(dropped),
                                       ", which look like placeholders: a risk of every link ",
                                       "would leave no ring; record the real ones"));
  }

  const Context& context_;
  Diagnostics& log_;
  Draft draft_{.origin = Origin::kController,
               .links_declare_nodes = true,
               .weight_source = "the spectrum or capacity in use",
               .length_source = "the spans' lengths"};
  std::vector<Layer> link_layers_;  // One for each link of the draft.
  absl::flat_hash_map<PointKey, EdgePoint> points_;
  absl::flat_hash_map<std::string, std::set<Layer>> node_layers_;
  absl::flat_hash_set<std::string> may_amplify_;  // Of the nodes that state no type.
  absl::flat_hash_set<std::string> transponders_;
  std::set<std::pair<PointKey, PointKey>> listed_;  // The ends of the one-way links so far.
};

}  // namespace

bool IsTapi(const Element& document) {
  const Items topologies = Topologies(document);
  if (topologies.empty()) return false;
  const Items links = topologies[0]->Each("link");
  return (*topologies[0])["uuid"].present() ||
         (!links.empty() && (*links[0])["node-edge-point"].present());
}

Draft ReadTapi(const Element& document, const Context& context) {
  const Items topologies = Topologies(document);
  std::vector<NetworkChoice> choices;
  for (const Element* topology : topologies) {
    const Items links = topology->Each("link");
    const auto fibres =
        std::count_if(links.begin(), links.end(), [](auto* link) { return IsPhotonic(*link); });
    choices.push_back({ReadName((*topology)["uuid"]), NamedValue(*topology, {"name"}),
                       static_cast<std::size_t>(fibres) + (links.empty() ? 0 : 1)});
  }
  const std::optional<std::size_t> chosen = ChooseNetwork(choices, context);
  return chosen ? TapiReader(context).Read(*topologies[*chosen]) : Draft{};
}

}  // namespace ringsmith::formats
