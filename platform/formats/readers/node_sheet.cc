// A workbook's sheet of nodes.
#include <algorithm>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_replace.h"
#include "platform/formats/draft/attributes.h"
#include "platform/formats/draft/kinds.h"
#include "platform/formats/readers/tables.h"
#include "platform/formats/syntax/table.h"
#include "platform/formats/syntax/unicode.h"

namespace ringsmith::formats {
namespace {

enum Field { kId, kName, kType, kLongitude, kLatitude, kPoint };

TableSpec NodeTableSpec() {
  TableSpec spec{
      .columns = {{"id", "nodeid siteid nodes0id networks0nodes0id"},
                  {"name", "city node site nodename sitename nodes0name networks0nodes0name"},
                  {"type", "nodetype sitetype nodes0type networks0nodes0type"},
                  {"longitude", "lon lng long"},
                  {"latitude", "lat"},
                  {"nodes/0/location/coordinates", "networks0nodes0locationcoordinates"}},
      .max_rows = kMaxNodes,
      .least_columns = 2};
  for (ColumnSpec& column : spec.columns) column.takes_first = true;
  return spec;
}

std::optional<Location> ReadLocation(const TableRow& row, Diagnostics& log) {
  const auto number = [&row](const std::string& text) {
    return Element{.text = absl::StrReplaceAll(text, {{",", "."}}), .line = row.line};
  };
  const std::string& point = row.cells[kPoint].text;
  const std::size_t split = point.find(';');
  if (split == std::string::npos) {
    return ReadPoint(number(row.cells[kLongitude].text), number(row.cells[kLatitude].text), true,
                     log);
  }
  const std::string rest = point.substr(split + 1);
  return ReadPoint(number(point.substr(0, split)), number(rest.substr(0, rest.find(';'))), true,
                   log);
}

}  // namespace

void ReadNodeSheet(const std::vector<Sheet>& sheets, bool take_names, Diagnostics& log,
                   Draft& draft) {
  const auto sheet = std::find_if(sheets.begin(), sheets.end(), [](const Sheet& one) {
    return HasWord(kNodeSheets, Fold(one.name));
  });
  if (sheet == sheets.end()) return;
  TableSpec spec = NodeTableSpec();
  // In OFDS the plain "id" is the network's.
  if (take_names) spec.columns[kId].field = "nodes/0/id";
  if (!HasHeader(*sheet, spec)) return;
  log.EnterSheet(sheet->name);
  const std::optional<ParsedTable> table = ReadTable(*sheet, spec, log);
  if (!table) return;
  absl::flat_hash_map<std::string, DraftNode*> nodes;
  for (DraftNode& node : draft.nodes) nodes[node.key] = &node;
  for (const TableRow& row : table->rows) {
    auto found = nodes.find(row.cells[kId].text);
    if (found == nodes.end()) found = nodes.find(row.cells[kName].text);
    if (found == nodes.end()) continue;
    DraftNode& node = *found->second;
    if (take_names) node.label = row.cells[kName].text;
    node.is_amplifier |= IsAmplifier(row.cells[kType].text);
    if (!node.location) node.location = ReadLocation(row, log);
  }
  VetLocations(draft.nodes, log);
}

}  // namespace ringsmith::formats
