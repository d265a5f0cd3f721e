#include "platform/formats/readers/ring_table.h"

#include <algorithm>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "platform/formats/syntax/scalars.h"
#include "platform/formats/syntax/table.h"
#include "platform/formats/syntax/table_numbers.h"
#include "platform/formats/syntax/unicode.h"

namespace ringsmith::formats {
namespace {

constexpr std::size_t kMaxRingRows = 1'000'000;
constexpr char kNoHeader[] =
    "has no header for rings; head the columns ring and nodes, or give what 'ringctl design --csv' "
    "prints";

// In the order of RingTableSpec().
enum Field {
  kRing,
  kCapacity,
  kPinned,
  kLabel,
  kWorking,
  // Where a row is a ring.
  kNodes,
  kLinks,
  kOwnedLinks,
  // Where a row is a step.
  kPosition,
  kNode,
  kNextNode,
  kLink,
  kOwner,
  kUnprotected,
  // Worked out afresh from the topology.
  kCost,
  kDegraded,
};

TableSpec RingTableSpec() {
  return {.columns = {{.field = "ring",
                       .headings = "ringid ringname",
                       .weak_headings = "id name",
                       .required = true,
                       .may_be_empty = true},
                      {"capacity", "ringcapacity"},
                      {"pinned", "pin"},
                      {"label"},
                      {"working"},
                      {"nodes", "sites nodelist nodesinorder", "route path"},
                      {"links", "fibres fibers spans linkids"},
                      {"owned_links"},
                      {"position"},
                      {"node"},
                      {"next_node"},
                      {"link"},
                      {"owner"},
                      {"unprotected"},
                      {"cost"},
                      {"degraded"}},
          .max_rows = kMaxRingRows,
          .no_header_fault = kNoHeader,
          .least_columns = 2,
          .native_header = kDesignHeader};
}

class RingTableReader {
 public:
  RingTableReader(const ParsedTable& table, const Context& context)
      : table_(table),
        log_(context.log),
        numbers_(table, {kCapacity, kCost, kWorking}, context.options.decimal_mark, context.log) {}

  std::vector<DraftRing> Read() {
    const bool whole_rings = Has(kNodes) || Has(kLinks);
    if (!whole_rings && !Has(kNode)) {
      log_.Fault(table_.header_line,
                 "no column holds the rings' routes; head it nodes, and separate them with '|'");
      return {};
    }
    if (table_.rows.empty() && !log_.failed()) {
      log_.Fault(table_.header_line, "the table has no rows; check that the file is complete");
    }
    if (!table_.ignored_headings.empty()) {
      log_.Warn(table_.header_line, "ignored " + QuoteSome(table_.ignored_headings) +
                                        "; a table of rings has ring, nodes, links, capacity, "
                                        "owned_links, working, pinned and label");
    }
    std::vector<DraftRing> rings;
    if (whole_rings) {
      for (const TableRow& row : table_.rows) rings.push_back(ReadWholeRing(row));
    } else {
      for (Steps& steps : GroupSteps()) rings.push_back(JoinSteps(steps));
    }
    return rings;
  }

 private:
  using Steps = std::vector<const TableRow*>;

  bool Has(Field field) const { return !table_.headings[field].empty(); }

  bool ReadFlag(const TableRow& row, Field field) {
    const std::string& text = row.cells[field].text;
    const std::optional<bool> flag = text.empty() ? false : ParseBool(text);
    if (!flag) {
      log_.Fault(row.line, absl::StrCat(Quote(text), " under ", Quote(table_.headings[field]),
                                        " is not true or false; write one of those"));
    }
    return flag.value_or(false);
  }

  std::vector<std::string> ReadList(const TableRow& row, Field field) {
    std::vector<std::string> names = absl::StrSplit(row.cells[field].text, '|');
    for (std::string& name : names) name = CleanName(name);
    if (names.back().empty()) names.pop_back();
    if (std::count(names.begin(), names.end(), "") > 0) {
      log_.Fault(row.line, absl::StrCat(field == kWorking ? "a number" : "a name",
                                        " is missing in ", Quote(row.cells[field].text),
                                        "; fill it in, or remove the spare '|'"));
    }
    return names;
  }

  // A share for each link of a whole ring.
  std::vector<double> ReadShares(const TableRow& row) {
    std::vector<double> shares;
    TableRow one = row;
    for (const std::string& text : ReadList(row, kWorking)) {
      one.cells[kWorking].text = text;
      shares.push_back(numbers_.Number(one, kWorking).value_or(0));
    }
    return shares;
  }

  DraftRing ReadSharedCells(const TableRow& row) {
    return {{.name = Unguarded(row.cells[kRing]),
             .capacity = numbers_.Number(row, kCapacity),
             .pinned = ReadFlag(row, kPinned),
             .label = Unguarded(row.cells[kLabel])},
            row.line};
  }

  DraftRing ReadWholeRing(const TableRow& row) {
    DraftRing ring = ReadSharedCells(row);
    ring.nodes = ReadList(row, kNodes);
    ring.links = ReadList(row, kLinks);
    ring.owned_links = ReadList(row, kOwnedLinks);
    ring.working = ReadShares(row);
    // People often close the ring by naming its first node again.
    if (ring.nodes.size() > 2 && ring.nodes.front() == ring.nodes.back()) ring.nodes.pop_back();
    if (ring.nodes.size() == 1) {
      log_.Fault(row.line, absl::StrCat(Quote(ring.nodes[0]), " is one node, and a ring has two ",
                                        "or more; separate them with '|'"));
    }
    return ring;
  }

  // By ring, in the order of each ring's first row.
  std::vector<Steps> GroupSteps() {
    std::vector<Steps> groups;
    absl::flat_hash_map<std::string, std::size_t> index;
    for (const TableRow& row : table_.rows) {
      const std::string& name = row.cells[kRing].text;
      if (name.empty() && !row.cells[kUnprotected].text.empty()) continue;
      const auto [entry, is_new] = index.try_emplace(name, groups.size());
      if (is_new) groups.emplace_back();
      groups[entry->second].push_back(&row);
    }
    return groups;
  }

  // A spreadsheet may have sorted the rows by something else.
  void SortByPosition(Steps& steps) {
    std::vector<std::pair<double, const TableRow*>> placed;
    for (const TableRow* row : steps) {
      const std::optional<double> position = ParseNumber(row->cells[kPosition].text);
      if (!position) {
        log_.Fault(row->line, Quote(row->cells[kPosition].text) +
                                  " is not a position; number each ring's rows from 0");
      }
      placed.emplace_back(position.value_or(0), row);
    }
    std::sort(placed.begin(), placed.end());
    for (std::size_t i = 0; i < steps.size(); ++i) steps[i] = placed[i].second;
  }

  DraftRing JoinSteps(Steps& steps) {
    if (Has(kPosition)) SortByPosition(steps);
    DraftRing ring = ReadSharedCells(*steps.front());
    for (std::size_t i = 0; i < steps.size(); ++i) {
      const TableRow& row = *steps[i];
      ring.nodes.push_back(Unguarded(row.cells[kNode]));
      if (Has(kLink)) ring.links.push_back(Unguarded(row.cells[kLink]));
      if (ReadFlag(row, kOwner)) ring.owned_links.push_back(Unguarded(row.cells[kLink]));
      if (const auto share = numbers_.Number(row, kWorking)) ring.working.push_back(*share);
      const DraftRing own = ReadSharedCells(row);
      if ((own.capacity && own.capacity != ring.capacity) || (own.pinned && !ring.pinned)) {
        log_.Fault(row.line, absl::StrCat("ring ", Quote(ring.name), " has another capacity or ",
                                          "pin in line ", ring.line, "; give its rows the same"));
      }
      const std::string& next = steps[(i + 1) % steps.size()]->cells[kNode].text;
      if (Has(kNextNode) && row.cells[kNextNode].text != next) {
        log_.Fault(row.line, absl::StrCat("ring ", Quote(ring.name), " goes on to ",
                                          Quote(row.cells[kNextNode].text), ", but its next row ",
                                          "is at ", Quote(next), "; restore the missing rows"));
      }
    }
    return ring;
  }

  const ParsedTable& table_;
  Diagnostics& log_;
  TableNumbers numbers_;
};

}  // namespace

std::vector<DraftRing> ReadRingTable(const std::vector<Sheet>& sheets, const Context& context) {
  const TableSpec spec = RingTableSpec();
  const Sheet* sheet =
      ChooseSheet(sheets,
                  {.has_header = [&](const Sheet& one) { return HasHeader(one, spec); },
                   .usual_names = "rings",
                   .remedy = "name the right one Rings"},
                  context.log);
  if (sheet == nullptr) return {};
  const std::optional<ParsedTable> table = ReadTable(*sheet, spec, context.log);
  return table ? RingTableReader(*table, context).Read() : std::vector<DraftRing>{};
}

}  // namespace ringsmith::formats
