// The Open Fibre Data Standard (OFDS): its JSON, its GeoJSON, and its table of spans.
#include <algorithm>
#include <cmath>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_split.h"
#include "platform/formats/draft/attributes.h"
#include "platform/formats/draft/kinds.h"
#include "platform/formats/readers/documents.h"
#include "platform/formats/readers/link_table.h"
#include "platform/formats/readers/tables.h"
#include "platform/formats/syntax/scalars.h"
#include "platform/formats/syntax/unicode.h"

namespace ringsmith::formats {
namespace {

constexpr char kLengthSource[] = "the spans' fibre lengths, or else their routes";

using Line = std::vector<Location>;

std::optional<Location> OnGlobe(const std::string& longitude, const std::string& latitude) {
  const std::optional<double> x = ParseNumber(longitude);
  const std::optional<double> y = ParseNumber(latitude);
  if (!x || !y || std::abs(*x) > 360 || std::abs(*y) > 90) return std::nullopt;
  return Location{*x, *y};
}

std::optional<Location> ReadPosition(const Element& position) {
  if (position.children.size() < 2) return std::nullopt;
  return OnGlobe(position.children[0].text, position.children[1].text);
}

std::optional<double> LineKm(const Line& line) {
  if (line.size() < 2) return std::nullopt;
  double km = 0;
  for (std::size_t i = 1; i < line.size(); ++i) km += GreatCircleKm(line[i - 1], line[i]);
  return RoundToMillionths(km);
}

// Of a LineString or a MultiLineString.
std::optional<double> RouteKm(const Element& coordinates) {
  Line line;
  std::optional<double> parts;
  for (const Element& item : coordinates.children) {
    if (const std::optional<Location> point = ReadPosition(item)) {
      line.push_back(*point);
    } else if (const std::optional<double> km = RouteKm(item)) {
      parts = RoundToMillionths(parts.value_or(0) + *km);
    } else {
      return std::nullopt;
    }
  }
  return parts ? parts : LineKm(line);
}

// A table has it as "x,y;x,y".
std::optional<double> RouteKm(const std::string& cell) {
  Line line;
  for (const absl::string_view position : absl::StrSplit(cell, ';', absl::SkipWhitespace())) {
    const std::vector<std::string> parts = absl::StrSplit(position, ',');
    const auto point = parts.size() < 2 ? std::nullopt : OnGlobe(parts[0], parts[1]);
    if (!point) return std::nullopt;
    line.push_back(*point);
  }
  return LineKm(line);
}

Items Networks(const Element& document) {
  return document["spans"].is_list ? Items{&document} : document.Each("networks");
}

bool IsSpan(const Element& feature) {
  const Element& properties = feature["properties"];
  return properties["featureType"].text == "span" ||
         (properties["start"]["id"].present() && properties["end"]["id"].present()) ||
         (properties["start"].present() && properties["network"].present());
}

bool IsPoint(const Element& geometry) { return Fold(geometry["type"].text) == "point"; }

class OfdsReader {
 public:
  explicit OfdsReader(const Context& context) : context_(context), log_(context.log) {}

  void AddNode(const Element& item, const Element& point) {
    const std::string id = ReadName(item["id"]);
    if (id.empty() || !declared_.insert(id).second) return;
    const Items types = item.Each("type");
    draft_.nodes.push_back({.key = id,
                            .label = ReadName(item["name"]),
                            .location = ReadPosition(point["coordinates"]),
                            .is_amplifier = types.size() == 1 && IsAmplifier(types[0]->text),
                            .line = item.line});
  }

  void AddSpan(const Element& item, const Element& route) {
    DraftLink link;
    link.line = item.line;
    link.id = ReadName(item["id"]);
    link.source = ReadEnd(item["start"]);
    link.target = ReadEnd(item["end"]);
    if (ReadBool(item["directed"], log_).value_or(false)) link.direction = Direction::kOneWay;
    link.length_km = ReadNumber(item["fibreLength"], log_);
    if (!link.length_km) link.length_km = RouteKm(route["coordinates"]);
    for (const Element* medium : item.Each("transmissionMedium")) {
      link.left_out = NoFibreKind(medium->text);
      if (link.left_out == nullptr) break;
    }
    const Element& status = item["status"];
    if (!status.text.empty() && !ApplyStatus(status.text, link)) {
      log_.Fault(status.line, Quote(status.text) + " is no status of OFDS; write one such as " +
                                  "operational, planned or inactive");
    }
    draft_.stated.down |= status.present();
    if (link.source.empty() || link.target.empty()) link.left_out = "without a node at each end";
    draft_.links.push_back(std::move(link));
    items_.push_back(&item);
  }

  Draft Finish() {
    VetLocations(draft_.nodes, log_);
    ReadLinkValues(items_, {}, context_, draft_);
    return std::move(draft_);
  }

 private:
  // GeoJSON holds the whole node where JSON has its id.
  std::string ReadEnd(const Element& end) {
    if (end.children.empty()) return ReadName(end);
    AddNode(end, end["location"]);
    return ReadName(end["id"]);
  }

  const Context& context_;
  Diagnostics& log_;
  Draft draft_{.links_declare_nodes = true, .length_source = kLengthSource};
  absl::flat_hash_set<std::string> declared_;
  Items items_;
};

// The route is the last column.
TableSpec SpanTableSpec() {
  using namespace link_field;
  const auto column = [](const std::string& name) {
    return ColumnSpec{"spans/0/" + name, "networks0spans0" + Fold(name)};
  };
  TableSpec spec = LinkTableSpec();
  const std::pair<Field, const char*> names[] = {
      {kSource, "start"},       {kTarget, "end"},  {kId, "id"},
      {kLength, "fibreLength"}, {kDown, "status"}, {kType, "transmissionMedium"},
      {kDirection, "directed"}};
  for (const auto& [field, name] : names) spec.columns[field] = column(name);
  for (const Field end : {kSource, kTarget}) {
    spec.columns[end].required = spec.columns[end].may_be_empty = true;
  }
  spec.columns.push_back(column("route/coordinates"));
  return spec;
}

}  // namespace

bool IsOfds(const Element& document) {
  const Items features = document.Each("features");
  const Items networks = Networks(document);
  return std::any_of(features.begin(), features.end(), [](auto* one) { return IsSpan(*one); }) ||
         std::any_of(networks.begin(), networks.end(),
                     [](auto* one) { return (*one)["spans"].is_list; });
}

Draft ReadOfds(const Element& document, const Context& context) {
  OfdsReader reader(context);
  const Items features = document.Each("features");
  for (const Element* feature : features) {
    const Element& geometry = (*feature)["geometry"];
    if (IsPoint(geometry)) reader.AddNode((*feature)["properties"], geometry);
  }
  for (const Element* feature : features) {
    const Element& geometry = (*feature)["geometry"];
    if (!IsPoint(geometry)) reader.AddSpan((*feature)["properties"], geometry);
  }
  if (!features.empty()) return reader.Finish();

  const Items networks = Networks(document);
  std::vector<NetworkChoice> choices;
  for (const Element* network : networks) {
    choices.push_back({ReadName((*network)["id"]), ReadName((*network)["name"]),
                       network->Each("spans").empty() ? 0U : 1U});
  }
  const std::optional<std::size_t> chosen = ChooseNetwork(choices, context);
  if (!chosen) return {};
  for (const Element* node : networks[*chosen]->Each("nodes")) {
    reader.AddNode(*node, (*node)["location"]);
  }
  for (const Element* span : networks[*chosen]->Each("spans")) {
    reader.AddSpan(*span, (*span)["route"]);
  }
  return reader.Finish();
}

bool IsOfdsTable(const Sheet& sheet) { return HasHeader(sheet, SpanTableSpec()); }

Draft ReadOfdsTable(const Sheet& sheet, const Context& context) {
  const std::optional<ParsedTable> table = ReadLinkRows(sheet, SpanTableSpec(), context);
  if (!table) return {};
  Draft draft = DraftLinkRows(*table, context);
  draft.origin = Origin::kDataSet;
  if (context.options.length_attribute.empty()) draft.length_source = kLengthSource;
  for (std::size_t i = 0; i < draft.links.size(); ++i) {
    DraftLink& link = draft.links[i];
    const std::vector<Cell>& cells = table->rows[i].cells;
    if (!link.length_km) link.length_km = RouteKm(cells.back().text);
    if (ParseBool(cells[link_field::kDirection].text) == true) link.direction = Direction::kOneWay;
    if (link.source.empty() || link.target.empty()) link.left_out = "without a node at each end";
  }
  return draft;
}

}  // namespace ringsmith::formats
