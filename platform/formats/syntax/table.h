// Reads a table as people save it: finds its separator, its header and the columns wanted.
#ifndef RINGSMITH_PLATFORM_FORMATS_SYNTAX_TABLE_H_
#define RINGSMITH_PLATFORM_FORMATS_SYNTAX_TABLE_H_

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "platform/formats/syntax/diagnostics.h"

namespace ringsmith::formats {

// How the header of a table that TopologyToCsv wrote begins.
inline constexpr std::string_view kNativeHeader = "id,source,target,weight,length_km";
// The same for DesignToCsv.
inline constexpr std::string_view kDesignHeader =
    "ring,cost,capacity,degraded,position,node,next_node,link,owner,unprotected";
inline constexpr std::size_t kMaxColumns = 20'000;

struct ColumnSpec {
  std::string field{};  // A heading that is this very word wins over all others.
  // Other usual headings, folded (see Fold) and separated by spaces. A weak one counts only where
  // nothing else fits.
  std::string headings{};
  std::string weak_headings{};
  bool required = false;
  bool may_be_empty = false;  // The column is required, but not its cells.
  // The user's choice, which replaces all of the above; empty to read no column.
  std::optional<std::string> chosen{};
};

struct TableSpec {
  std::vector<ColumnSpec> columns{};
  std::size_t max_rows = 0;
  std::string no_header_fault{};
  // The flag by which users choose a column, if there is one.
  std::string column_flag{};
  int least_columns = 0;  // That a header must name.
  std::string_view native_header = kNativeHeader;
};

struct Cell {
  std::string text{};  // A clean name (see CleanName), unless `verbatim`.
  // It stood in quotes under the native header, where every byte counts.
  bool verbatim = false;
};

struct TableRow {
  int line = 0;
  std::vector<Cell> cells{};  // One for each ColumnSpec.
};

struct ParsedTable {
  char separator = ',';
  int header_line = 0;
  std::vector<std::string> headings{};  // One for each ColumnSpec; empty if it has no column.
  std::vector<std::string> ignored_headings{};  // Of the other columns that hold anything.
  std::vector<TableRow> rows{};                 // Each has its required cells.
};

// Returns nothing, with a fault logged, if the table has no usable header.
std::optional<ParsedTable> ReadTable(std::string_view text, const TableSpec& spec,
                                     Diagnostics& log);

// True if a spreadsheet could run `text`, once any leading apostrophes are gone. Such a cell is
// written with one more apostrophe, which Unguarded removes from a verbatim cell.
bool NeedsFormulaGuard(std::string_view text);
std::string Unguarded(const Cell& cell);

// What a heading has in brackets at its end: "km" for "Length (km)".
std::string_view HeadingUnit(std::string_view heading);

}  // namespace ringsmith::formats

#endif  // RINGSMITH_PLATFORM_FORMATS_SYNTAX_TABLE_H_
