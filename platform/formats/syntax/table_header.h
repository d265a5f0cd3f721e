// Finds a table's header and separator, and the columns that its headings stand for.
#ifndef RINGSMITH_PLATFORM_FORMATS_SYNTAX_TABLE_HEADER_H_
#define RINGSMITH_PLATFORM_FORMATS_SYNTAX_TABLE_HEADER_H_

#include <string>
#include <string_view>
#include <vector>

#include "platform/formats/syntax/table.h"

namespace ringsmith::formats {

inline constexpr int kNoColumn = -1;

struct Heading {
  explicit Heading(std::string_view cell);

  std::string text;
  std::string folded;
  std::string stem;  // Folded, without its unit.
};

// A record that may be the header.
struct Header {
  std::string_view text;  // From the record to the end of the table.
  int line = 0;
  char separator = ',';
  std::vector<Heading> headings{};
  std::vector<std::vector<int>> columns{};  // For each ColumnSpec, those that fit it best.
  int score = 0;  // How many ColumnSpecs it serves; 0 if it cannot be the header.
};

// The best of the first records. The result refers to the sheet's text.
Header FindHeader(const Sheet& sheet, const TableSpec& spec);
// The first record of `text`, which is on `line`.
Header TryHeader(std::string_view text, int line, char separator, const TableSpec& table);

// The column of each ColumnSpec, or kNoColumn. Logs a fault where that is unclear.
std::vector<int> ChooseColumns(const Header& header, const TableSpec& table, Diagnostics& log);

bool IsKnownHeading(std::string_view cell, const TableSpec& table);

}  // namespace ringsmith::formats

#endif  // RINGSMITH_PLATFORM_FORMATS_SYNTAX_TABLE_HEADER_H_
