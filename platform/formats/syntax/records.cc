#include "platform/formats/syntax/records.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "platform/formats/syntax/unicode.h"

namespace ringsmith::formats {

std::vector<Cell> RecordReader::Next() {
  fault_.clear();
  std::vector<Cell> cells;
  do {
    if (cells.size() == kMaxColumns) {
      fault_ = absl::StrCat("a row has more than ", kMaxColumns, " cells; check its line ends");
      rest_ = {};
      break;
    }
    cells.push_back(NextCell());
  } while (Skip(separator_));
  while (Skip('\n')) ++line_;
  return cells;
}

bool RecordReader::Skip(char c) {
  if (!rest_.starts_with(c)) return false;
  rest_.remove_prefix(1);
  return true;
}

std::string_view RecordReader::Take(std::size_t size) {
  const std::string_view taken = rest_.substr(0, size);
  rest_.remove_prefix(taken.size());
  return taken;
}

std::string_view RecordReader::TakeToCellEnd() {
  const auto ends_cell = [this](char c) { return c == separator_ || c == '\n'; };
  return Take(std::find_if(rest_.begin(), rest_.end(), ends_cell) - rest_.begin());
}

Cell RecordReader::NextCell() {
  const std::size_t start = separator_ == ' ' ? 0 : rest_.find_first_not_of(' ');
  if (start >= rest_.size() || rest_[start] != '"') return {std::string(TakeToCellEnd()), false};
  rest_.remove_prefix(start + 1);
  std::string text;
  while (true) {
    text += Take(rest_.find('"'));
    if (!Skip('"')) {
      fault_ = "a quote opens in this row and never closes; close it, or remove it";
      return {};
    }
    if (!Skip('"')) break;
    text += '"';
  }
  line_ += static_cast<int>(std::count(text.begin(), text.end(), '\n'));
  if (const std::string_view after = Trim(TakeToCellEnd()); !after.empty()) {
    fault_ = absl::StrCat(Quote(after), " follows the closing quote of ", Quote(text),
                          "; quote the whole cell, and write a quote inside it as \"\"");
  }
  return {std::move(text), true};
}

}  // namespace ringsmith::formats
