// Lays out columns for a terminal.
#ifndef RINGSMITH_AGENT_CTL_DISPLAY_TEXT_TABLE_H_
#define RINGSMITH_AGENT_CTL_DISPLAY_TEXT_TABLE_H_

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace ringsmith::ctl {

// The number of terminal cells that printable `text` takes.
std::size_t DisplayWidth(std::string_view text);

// Columns under their headings. Cells may hold any bytes.
class TextTable {
 public:
  // A heading that starts with '>' has its column set to the right. If all headings are empty, the
  // table has no heading line.
  explicit TextTable(const std::vector<std::string>& headings);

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

#endif  // RINGSMITH_AGENT_CTL_DISPLAY_TEXT_TABLE_H_
