// Reads a table as people save it: finds its separator, its header and the columns wanted.
#ifndef RINGSMITH_PLATFORM_FORMATS_SYNTAX_TABLE_H_
#define RINGSMITH_PLATFORM_FORMATS_SYNTAX_TABLE_H_

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "platform/formats/syntax/diagnostics.h"
#include "platform/formats/syntax/records.h"
#include "platform/formats/syntax/sheet.h"

namespace ringsmith::formats {

// How the header of a table that TopologyToCsv wrote begins.
inline constexpr std::string_view kNativeHeader = "id,source,target,weight,length_km";
// The same for DesignToCsv.
inline constexpr std::string_view kDesignHeader =
    "ring,cost,capacity,degraded,position,node,next_node,link,owner,unprotected";
inline constexpr std::string_view kSeparators = ",;\t|";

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
  bool takes_first = false;  // Of several columns that fit, which are otherwise a fault.
  // An earlier field. If that one's heading occurs twice, this one reads the second column.
  std::string repeats{};
};

struct TableSpec {
  std::vector<ColumnSpec> columns{};
  std::size_t max_rows = 0;
  std::string no_header_fault{};
  // The flag by which users choose a column, if there is one.
  std::string column_flag{};
  // The headings of a table that has none, separated by commas.
  std::string given_header{};
  int least_columns = 0;  // That a header must name.
  std::string_view native_header = kNativeHeader;
};

struct TableRow {
  int line = 0;
  std::vector<Cell> cells{};  // One for each ColumnSpec.
};

struct ParsedTable {
  char separator = ',';
  int header_line = 0;
  bool native = false;                  // It has the header that we write.
  std::vector<std::string> headings{};  // One for each ColumnSpec; empty if it has no column.
  std::vector<std::string> ignored_headings{};  // Of the other columns that hold anything.
  std::vector<TableRow> rows{};                 // Each has its required cells.
};

bool HasHeader(const Sheet& sheet, const TableSpec& spec);

// Returns nothing, with a fault logged, if the table has no usable header.
std::optional<ParsedTable> ReadTable(const Sheet& sheet, const TableSpec& spec, Diagnostics& log);

// True if a spreadsheet could run `text`, once any leading apostrophes are gone. Such a cell is
// written with one more apostrophe, which Unguarded removes from a verbatim cell.
bool NeedsFormulaGuard(std::string_view text);
std::string Unguarded(const Cell& cell);

// What a heading has in brackets at its end: "km" for "Length (km)".
std::string_view HeadingUnit(std::string_view heading);

}  // namespace ringsmith::formats

#endif  // RINGSMITH_PLATFORM_FORMATS_SYNTAX_TABLE_H_
