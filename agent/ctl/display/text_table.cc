#include "agent/ctl/display/text_table.h"

#include <utf8proc.h>

#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "solver/base/quoting.h"
#include "solver/base/utf8.h"

namespace ringsmith::ctl {
namespace {

constexpr std::size_t kColumnGap = 2;
constexpr std::size_t kNarrowestWrappedColumn = 20;

// `text` in lines of `room` cells; each but the first follows `indent` spaces.
std::string Wrap(const std::string& text, std::size_t indent, std::size_t room) {
  std::string wrapped;
  std::size_t used = 0;
  for (const std::string& word : std::vector<std::string>(absl::StrSplit(text, ' '))) {
    const std::size_t width = DisplayWidth(word);
    if (used > 0 && used + width > room) {
      wrapped.back() = '\n';
      wrapped.append(indent, ' ');
      used = 0;
    }
    absl::StrAppend(&wrapped, word, " ");
    used += width + 1;
  }
  return wrapped;
}

}  // namespace

std::size_t DisplayWidth(std::string_view text) {
  std::size_t width = 0;
  while (!text.empty()) width += utf8proc_charwidth(TakeCharacter(text));
  return width;
}

TextTable::TextTable(const std::vector<std::string>& headings) {
  for (const std::string& heading : headings) {
    const bool to_right = heading.starts_with('>');
    columns_.push_back({.heading = heading.substr(to_right ? 1 : 0), .to_right = to_right});
  }
}

void TextTable::AddRow(std::vector<std::string> cells) {
  cells.resize(columns_.size());
  for (std::size_t i = 0; i < cells.size(); ++i) {
    cells[i] = Printable(cells[i]);
    columns_[i].cell_width = std::max(columns_[i].cell_width, DisplayWidth(cells[i]));
  }
  rows_.push_back(std::move(cells));
}

std::string TextTable::Render(std::size_t width) const {
  if (rows_.empty()) return "";
  std::vector<std::string> headings;
  for (const Column& column : columns_) headings.push_back(column.heading);
  std::string text = RenderRow(headings, width);
  if (text == "\n") text.clear();
  for (const std::vector<std::string>& row : rows_) text += RenderRow(row, width);
  return text;
}

std::string TextTable::RenderRow(const std::vector<std::string>& cells, std::size_t width) const {
  std::string line;
  std::size_t indent = 0;
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const Column& column = columns_[i];
    if (column.cell_width == 0) continue;
    const bool wraps = i + 1 == columns_.size() && !column.to_right;
    if (wraps && width >= indent + kNarrowestWrappedColumn) {
      line += Wrap(cells[i], indent, width - indent);
      break;
    }
    const std::size_t column_width = std::max(column.cell_width, column.heading.size());
    const std::string padding(column_width - DisplayWidth(cells[i]), ' ');
    line += column.to_right ? padding + cells[i] : cells[i] + padding;
    line.append(kColumnGap, ' ');
    indent += column_width + kColumnGap;
  }
  absl::StripTrailingAsciiWhitespace(&line);
  return line + "\n";
}

}  // namespace ringsmith::ctl
