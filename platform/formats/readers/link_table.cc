#include "platform/formats/readers/link_table.h"

#include <algorithm>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "platform/formats/draft/kinds.h"
#include "platform/formats/readers/unsupported.h"
#include "platform/formats/syntax/scalars.h"
#include "platform/formats/syntax/table.h"
#include "platform/formats/syntax/table_numbers.h"
#include "platform/formats/syntax/unicode.h"

namespace ringsmith::formats {
namespace {

using namespace link_field;

using Words = std::vector<const char*>;

// Each of `firsts` joined to each of `seconds`, in both orders: "aend", "enda".
std::string Combine(const Words& firsts, const Words& seconds) {
  std::string headings;
  for (const char* first : firsts) {
    for (const char* second : seconds) {
      absl::StrAppend(&headings, " ", first, second, " ", second, first);
    }
  }
  return headings;
}

std::vector<ColumnSpec> MakeLinkColumns() {
  const Words near = {"source", "src", "from", "origin", "start", "a", "aend", "1"};
  const Words far = {"target", "dst", "dest", "destination", "to", "z", "zend", "b", "bend", "2"};
  // "End" is the far end in "end port", but "end A" and "end node" may be either.
  Words far_or_end = far;
  far_or_end.push_back("end");
  const Words node = {"node",   "site",     "end",  "side",   "city",
                      "device", "location", "name", "nodeid", "nodename"};
  const Words type = {"type", "nodetype", "sitetype"};
  const Words port = {"port", "interface"};
  const Words longitude = {"longitude", "lon", "lng", "long"};
  const Words latitude = {"latitude", "lat"};
  const Words length = {"length",     "distance",    "dist",       "linklength",
                        "spanlength", "fibrelength", "fiberlength"};
  const Words unit = {"", "km", "inkm", "m", "metres", "meters", "mi", "miles"};
  return {
      {"source", "src from origin sourceid" + Combine(near, node), "a u start terminationa", true},
      {"target", "dst dest destination to targetid" + Combine(far, node),
       "b z v end endnode terminationz", true},
      {"weight", "load workingload traffic wavelengths lambdas channels demand"},
      {"id", "linkid edgeid spanid fibreid fiberid",
       "link name linkname span fibre fiber circuitid cid"},
      {"length_km", "km" + Combine(length, unit), "miles"},
      {"srlgs",
       "srlg srlgid srlgids sharedrisk sharedriskgroup sharedriskgroups riskgroups riskgroup "
       "sharedrisks sharedrisklinkgroup sharedrisklinkgroups sharedrisklinkgroupid "
       "sharedrisklinkgroupids srg srgs"},
      {"source_port", Combine(near, port)},
      {"target_port", Combine(far_or_end, port)},
      {"down", "isdown", "state status operstatus operationalstate"},
      {"source_longitude", Combine(near, longitude)},
      {"source_latitude", Combine(near, latitude)},
      {"target_longitude", Combine(far_or_end, longitude)},
      {"target_latitude", Combine(far_or_end, latitude)},
      // GNPy's sheets have the same heading for each direction.
      {.field = "reverse_length_km", .repeats = "length_km"},
      {"length_unit", "lengthunits distanceunit distanceunits", "unit units"},
      {.field = "reverse",
       .headings = "backname reverseid reverselink reversename opposite oppositelink oppositeid",
       .takes_first = true},
      {.field = "type",
       .headings = "linktype edgetype cabletype circuittype medium media",
       .takes_first = true},
      {.field = "direction", .headings = "directed bidirectional", .takes_first = true},
      {.field = "source_type", .headings = Combine(near, type), .takes_first = true},
      {.field = "target_type", .headings = Combine(far_or_end, type), .takes_first = true},
  };
}

const std::vector<ColumnSpec>& LinkColumns() {
  static const std::vector<ColumnSpec> columns = MakeLinkColumns();
  return columns;
}

void ApplyChoices(const ReadOptions& options, TableSpec& spec) {
  for (const std::string& choice : options.columns) {
    for (std::size_t i = 0; i < kCount; ++i) {
      const std::string start = LinkColumns()[i].field + "=";
      if (choice.starts_with(start)) spec.columns[i].chosen = choice.substr(start.size());
    }
  }
  if (!options.weight_attribute.empty()) spec.columns[kWeight].chosen = options.weight_attribute;
  if (!options.length_attribute.empty()) spec.columns[kLength].chosen = options.length_attribute;
  spec.given_header = options.header;
}

// In a verbatim cell, a backslash makes a bar or a backslash part of the name.
std::vector<std::string> SplitSrlgs(const Cell& cell) {
  const std::string text = Unguarded(cell);
  std::vector<std::string> groups;
  std::string group;
  for (std::size_t i = 0; i <= text.size() && groups.size() <= kMaxSrlgsPerLink; ++i) {
    if (i < text.size() && text[i] != '|') {
      if (cell.verbatim && text[i] == '\\' && (text[i + 1] == '|' || text[i + 1] == '\\')) ++i;
      group += text[i];
      continue;
    }
    if (!cell.verbatim) group = CleanName(group);
    if (!group.empty() && std::find(groups.begin(), groups.end(), group) == groups.end()) {
      groups.push_back(group);
    }
    group.clear();
  }
  return groups;
}

// Equal for names that differ only in letter case, spaces or punctuation.
std::string Spelling(const std::string& name) {
  // Punctuation stays in numbers, since "1.10" and "11.0" are not misspellings of each other.
  const bool has_digit = std::any_of(name.begin(), name.end(), absl::ascii_isdigit);
  return has_digit ? absl::StrReplaceAll(absl::AsciiStrToLower(name), {{" ", ""}}) : Fold(name);
}

class LinkTableReader {
 public:
  LinkTableReader(const ParsedTable& table, const Context& context)
      : table_(table),
        context_(context),
        log_(context.log),
        numbers_(table, {kWeight, kLength, kReverseLength}, context.options.decimal_mark,
                 context.log),
        km_per_unit_(LengthUnit()) {}

  Draft Read() {
    draft_.origin = Origin::kNative;
    draft_.links_declare_nodes = true;
    draft_.verbatim = table_.native;
    draft_.weight_source = "column " + Quote(table_.headings[kWeight]);
    draft_.length_source = "column " + Quote(table_.headings[kLength]);
    draft_.stated.down = Has(kDown);
    draft_.stated.ports = Has(kSourcePort) || Has(kTargetPort);
    draft_.stated.weights = Has(kWeight);
    draft_.stated.lengths = Has(kLength);
    draft_.stated.srlgs = Has(kSrlgs);
    draft_.stated.locations = Has(kSourceLatitude) || Has(kTargetLatitude);
    for (const TableRow& row : table_.rows) draft_.links.push_back(ReadLink(row));
    return std::move(draft_);
  }

 private:
  bool Has(Field field) const { return !table_.headings[field].empty(); }

  // From "Length (m)" or "distance_miles"; km if the heading names none.
  double LengthUnit() const {
    const std::string& heading = table_.headings[kLength];
    if (const std::string_view unit = HeadingUnit(heading); !unit.empty()) {
      const auto factor = KilometresPer(unit.starts_with("in ") ? unit.substr(3) : unit);
      if (!factor) {
        log_.Fault(table_.header_line, absl::StrCat("column ", Quote(heading),
                                                    " has an unknown unit; use km, m or miles"));
      }
      return factor.value_or(1);
    }
    const std::string folded = Fold(heading);
    for (const std::string_view word : {"length", "distance", "dist"}) {
      const std::size_t at = folded.find(word);
      if (at == std::string::npos) continue;
      return KilometresPer(folded.substr(at + word.size()))
          .value_or(KilometresPer(folded.substr(0, at)).value_or(1));
    }
    return KilometresPer(folded).value_or(1);
  }

  DraftLink ReadLink(const TableRow& row) {
    DraftLink link;
    link.line = row.line;
    link.id = Unguarded(row.cells[kId]);
    link.source = ReadEnd(row, kSource, kSourceLongitude, kSourceLatitude, kSourceType);
    link.target = ReadEnd(row, kTarget, kTargetLongitude, kTargetLatitude, kTargetType);
    if (context_.WantsFileWeights()) {
      const std::optional<double> weight = numbers_.Number(row, kWeight);
      link.has_weight = weight.has_value();
      link.weight = weight.value_or(1);
    }
    const double km_per_unit = RowUnit(row);
    link.length_km = std::max(numbers_.Kilometres(row, kLength, km_per_unit),
                              numbers_.Kilometres(row, kReverseLength, km_per_unit));
    link.left_out = NoFibreKind(row.cells[kType].text);
    link.opposite_id = row.cells[kReverse].text;
    link.direction = ReadDirection(row);
    link.srlgs = SplitSrlgs(row.cells[kSrlgs]);
    if (link.srlgs.size() == 1 && link.srlgs[0].find_first_of(",;") != std::string::npos) {
      log_.Warn(row.line, absl::StrCat(Quote(link.srlgs[0]),
                                       " is read as one SRLG; separate several with '|'"));
    }
    link.source_port = Unguarded(row.cells[kSourcePort]);
    link.target_port = Unguarded(row.cells[kTargetPort]);
    ReadStatus(row, link);
    return link;
  }

  double RowUnit(const TableRow& row) {
    const std::string& unit = row.cells[kLengthUnit].text;
    const std::optional<double> factor = KilometresPer(unit);
    // A column that is headed only "unit" may be the load's.
    if (!factor && !unit.empty() && !row.cells[kLength].text.empty() &&
        !Fold(table_.headings[kLengthUnit]).starts_with("unit")) {
      log_.Fault(row.line, absl::StrCat(Quote(unit), " under ", Quote(table_.headings[kLengthUnit]),
                                        " is an unknown unit; use km, m or miles"));
    }
    return factor.value_or(km_per_unit_);
  }

  Direction ReadDirection(const TableRow& row) const {
    const std::string heading = Fold(table_.headings[kDirection]);
    const std::optional<bool> flag = ParseBool(row.cells[kDirection].text);
    if (heading == "bidirectional" && flag == false) return Direction::kOneWay;
    bool directed = Has(kReverse) || (heading == "directed" && flag == true);
    for (const Field field : {kDirection, kType}) {
      const std::string word = Fold(row.cells[field].text);
      if (HasWord("oneway unidirectional uni simplex", word)) return Direction::kOneWay;
      directed = directed || word == "directed";
    }
    return directed ? Direction::kDirected : Direction::kUndirected;
  }

  void ReadStatus(const TableRow& row, DraftLink& link) {
    const std::string& text = row.cells[kDown].text;
    if (text.empty() || ApplyStatus(text, link)) return;
    // "Yes" means down only under a heading such as "down"; under "status" it is ambiguous.
    const std::optional<bool> down =
        Fold(table_.headings[kDown]).ends_with("down") ? ParseBool(text) : std::nullopt;
    if (!down) {
      log_.Fault(row.line, absl::StrCat(Quote(text), " under ", Quote(table_.headings[kDown]),
                                        " is not a link state; write up or down, or ignore the "
                                        "column with --column down="));
    }
    link.down = down.value_or(false);
  }

  std::optional<double> ReadDegrees(const TableRow& row, Field field) {
    const std::string& text = row.cells[field].text;
    if (text.empty()) return std::nullopt;
    const std::optional<double> degrees = ParseNumber(absl::StrReplaceAll(text, {{",", "."}}));
    if (!degrees) {
      log_.Fault(row.line, absl::StrCat(Quote(text), " under ", Quote(table_.headings[field]),
                                        " is not a number; write degrees such as -3.7"));
    }
    return degrees;
  }

  // Declares the node if it is new, and returns its name.
  std::string ReadEnd(const TableRow& row, Field field, Field longitude, Field latitude,
                      Field type) {
    std::string name = Unguarded(row.cells[field]);
    const auto [entry, is_new] = node_index_.try_emplace(name, draft_.nodes.size());
    if (is_new) {
      draft_.nodes.push_back({.key = name, .line = row.line});
      WarnOfLookalike(name, row.line);
    }
    draft_.nodes[entry->second].is_amplifier |= IsAmplifier(row.cells[type].text);
    const std::optional<double> x = ReadDegrees(row, longitude);
    const std::optional<double> y = ReadDegrees(row, latitude);
    if (!x || !y) return name;
    std::optional<Location>& location = draft_.nodes[entry->second].location;
    if (!location) location = Location{*x, *y};
    if (location != Location{*x, *y}) {
      log_.Fault(row.line, absl::StrCat("node ", Quote(name), " has other coordinates in an ",
                                        "earlier row; give it the same ones throughout"));
    }
    return name;
  }

  void WarnOfLookalike(const std::string& name, int line) {
    const auto [entry, is_new] = spellings_.try_emplace(Spelling(name), name);
    if (is_new || entry->first.empty()) return;
    log_.Warn(line, absl::StrCat(Quote(name), " and ", Quote(entry->second),
                                 " differ only in letter case, spaces or punctuation, and are "
                                 "read as two nodes; spell them alike if they are one"));
  }

  const ParsedTable& table_;
  const Context& context_;
  Diagnostics& log_;
  TableNumbers numbers_;
  double km_per_unit_;
  Draft draft_;
  absl::flat_hash_map<std::string, std::size_t> node_index_;
  absl::flat_hash_map<std::string, std::string> spellings_;
};

}  // namespace

std::vector<std::string> LinkTableFields() {
  std::vector<std::string> fields;
  for (const ColumnSpec& column : LinkColumns()) fields.push_back(column.field);
  return fields;
}

TableSpec LinkTableSpec() {
  return {.columns = LinkColumns(),
          .max_rows = kMaxDraftLinks,
          .no_header_fault =
              "has no header that names both ends of a link; name them with "
              "--column source=HEADING --column target=HEADING",
          .column_flag = "--column"};
}

std::optional<ParsedTable> ReadLinkRows(const Sheet& sheet, TableSpec spec,
                                        const Context& context) {
  ApplyChoices(context.options, spec);
  if (spec.given_header.empty() && !HasHeader(sheet, spec)) {
    RefuseUnknownText(sheet.text, context.log);
    return std::nullopt;
  }
  return ReadTable(sheet, spec, context.log);
}

Draft DraftLinkRows(const ParsedTable& table, const Context& context) {
  return LinkTableReader(table, context).Read();
}

Draft ReadLinkTable(const Sheet& sheet, const Context& context) {
  const std::optional<ParsedTable> table = ReadLinkRows(sheet, LinkTableSpec(), context);
  if (!table) return {};
  if (!table->ignored_headings.empty()) {
    context.log.Warn(table->header_line,
                     absl::StrCat("ignored ", QuoteSome(table->ignored_headings),
                                  "; to read a column, pass --column FIELD=HEADING"));
  }
  return DraftLinkRows(*table, context);
}

std::vector<Demand> ReadDemandTable(const std::vector<Sheet>& sheets, const Context& context) {
  TableSpec spec{.columns = LinkColumns(),
                 .max_rows = kMaxDemands,
                 .no_header_fault = "has no header for demands; add the row source,target,demand"};
  spec.columns.resize(kWeight + 1);
  spec.columns[kWeight] = {
      "demand", spec.columns[kWeight].headings + " weight demands demandvalue value volume amount",
      "gbps bandwidth units count", true};
  const Sheet* sheet =
      ChooseSheet(sheets,
                  {.has_header = [&](const Sheet& one) { return HasHeader(one, spec); },
                   .usual_names = kDemandSheets,
                   .remedy = "name the right one Demands"},
                  context.log);
  if (sheet == nullptr) return {};
  const std::optional<ParsedTable> table = ReadTable(*sheet, spec, context.log);
  if (!table) return {};
  TableNumbers numbers(*table, {kWeight}, context.options.decimal_mark, context.log);
  std::vector<Demand> demands;
  for (const TableRow& row : table->rows) {
    demands.push_back({row.cells[kSource].text, row.cells[kTarget].text,
                       numbers.Number(row, kWeight).value_or(0), row.line});
  }
  return demands;
}

}  // namespace ringsmith::formats
