// Text for people at a terminal: numbers and tables.
#ifndef RINGSMITH_AGENT_CTL_TEXT_H_
#define RINGSMITH_AGENT_CTL_TEXT_H_

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "solver/base/quoting.h"
#include "solver/base/utf8.h"

namespace ringsmith::ctl {

// The number of terminal cells that printable `text` takes.
std::size_t DisplayWidth(std::string_view text);

// At most ten significant digits, but never an exponent for a whole number of up to 18 digits.
std::string Number(double value);
// Rounded up to one decimal, so that only zero is shown as "0%".
std::string Percent(double percent);
// Columns under their headings. Cells may hold any bytes.
class Table {
 public:
  // A heading that starts with '>' has its column set to the right. If all headings are empty, the
  // table has no heading line.
  explicit Table(const std::vector<std::string>& headings);

  // Takes one cell for each column.
  void AddRow(std::vector<std::string> cells);

  // Leaves out the columns whose cells are all empty, and gives "" for a table without rows.
  // Breaks the last column at spaces to keep within `width`, unless that is 0.
  std::string Render(std::size_t width) const;

 private:
  struct Column {
    std::string heading;
    bool to_right = false;
    std::size_t cell_width = 0;
  };

  std::string RenderRow(const std::vector<std::string>& cells, std::size_t width) const;

  std::vector<Column> columns_;
  std::vector<std::vector<std::string>> rows_;
};

}  // namespace ringsmith::ctl

#endif  // RINGSMITH_AGENT_CTL_TEXT_H_
