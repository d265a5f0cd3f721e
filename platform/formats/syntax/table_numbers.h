// Reads the numbers of a table, whichever decimal mark and digit grouping it was saved with.
#ifndef RINGSMITH_PLATFORM_FORMATS_SYNTAX_TABLE_NUMBERS_H_
#define RINGSMITH_PLATFORM_FORMATS_SYNTAX_TABLE_NUMBERS_H_

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "platform/formats/syntax/diagnostics.h"
#include "platform/formats/syntax/table.h"

namespace ringsmith::formats {

// "12,5" and "1.234,5" have one reading; "1,234" has two. Such a cell is read with the decimal mark
// that the user named, or else the one that the table's other numbers show.
class TableNumbers {
 public:
  // `fields` are the indices of the cells that hold numbers. `decimal_mark` is as in ReadOptions.
  // `table` and `log` must outlive this.
  TableNumbers(const ParsedTable& table, const std::vector<int>& fields,
               const std::string& decimal_mark, Diagnostics& log);

  // These return nothing for an empty cell, and for a bad one, which they log.
  std::optional<double> Number(const TableRow& row, int field);
  // Takes a unit after the number, and otherwise `km_per_unit`.
  std::optional<double> Kilometres(const TableRow& row, int field, double km_per_unit);

 private:
  std::optional<double> Parse(const TableRow& row, int field, std::string_view text);

  const ParsedTable& table_;
  Diagnostics& log_;
  char mark_ = 0;  // '.', ',' or 0 if unknown.
  bool mark_is_named_ = false;
  bool warn_of_guess_ = false;
};

}  // namespace ringsmith::formats

#endif  // RINGSMITH_PLATFORM_FORMATS_SYNTAX_TABLE_NUMBERS_H_
