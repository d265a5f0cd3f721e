#include "platform/formats/syntax/table_numbers.h"

#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "platform/formats/syntax/scalars.h"
#include "platform/formats/syntax/unicode.h"

namespace ringsmith::formats {
namespace {

constexpr std::size_t kMaxNumberBytes = 400;

// True for "1 234 567" and for the Indian "12 34 567".
bool IsGrouped(const std::vector<std::string>& groups) {
  if (groups.front().empty() || groups.front().size() > 3 || groups.front()[0] == '0') return false;
  return groups.back().size() == 3 &&
         std::all_of(groups.begin() + 1, groups.end(), [](const std::string& group) {
           return (group.size() == 2 || group.size() == 3) &&
                  std::all_of(group.begin(), group.end(), absl::ascii_isdigit);
         });
}

// The value of `text` if its decimal mark is `mark`.
std::optional<double> ParseWithMark(std::string_view text, char mark) {
  if (text.size() > kMaxNumberBytes) return std::nullopt;
  const std::string sign = text.starts_with('-') ? "-" : "";
  text.remove_prefix(sign.size());
  const std::size_t at = text.find(mark);
  const std::string whole =
      absl::StrReplaceAll(std::string(text.substr(0, at)), {{mark == '.' ? "," : ".", " "},
                                                            {"\u00A0", " "},
                                                            {"\u202F", " "},
                                                            {"\u2009", " "},
                                                            {"'", " "},
                                                            {"’", " "}});
  const std::vector<std::string> groups = absl::StrSplit(whole, ' ');
  if (groups.size() > 1 && !IsGrouped(groups)) return std::nullopt;
  std::string plain = sign + absl::StrReplaceAll(whole, {{" ", ""}});
  if (at != std::string_view::npos) plain.append(".").append(text.substr(at + 1));
  return ParseNumber(plain);
}

// Splits "95 km" into its number and the letters after it.
std::pair<std::string_view, std::string_view> SplitUnit(std::string_view text) {
  std::size_t end = text.size();
  while (end > 0 && absl::ascii_isalpha(text[end - 1])) --end;
  return {Trim(text.substr(0, end)), text.substr(end)};
}

}  // namespace

TableNumbers::TableNumbers(const ParsedTable& table, const std::vector<int>& fields,
                           const std::string& decimal_mark, Diagnostics& log)
    : table_(table), log_(log), mark_is_named_(!decimal_mark.empty()) {
  if (mark_is_named_) {
    mark_ = decimal_mark == "comma" ? ',' : '.';
    return;
  }
  bool points = false;
  bool commas = false;
  bool any_comma = false;
  for (const TableRow& row : table.rows) {
    for (const int field : fields) {
      if (row.cells[field].is_number) continue;
      const std::string_view text = SplitUnit(row.cells[field].text).first;
      const bool by_point = ParseWithMark(text, '.').has_value();
      const bool by_comma = ParseWithMark(text, ',').has_value();
      points = points || (by_point && !by_comma);
      commas = commas || (by_comma && !by_point);
      any_comma = any_comma || text.find(',') != std::string_view::npos;
    }
  }
  if (points != commas) {
    mark_ = points ? '.' : ',';
  } else if (!any_comma && table.separator != ';') {
    // Where commas are decimal, spreadsheets separate cells with semicolons, or else with tabs.
    mark_ = '.';
    warn_of_guess_ = table.separator != ',';
  }
}

std::optional<double> TableNumbers::Number(const TableRow& row, int field) {
  const std::string& text = row.cells[field].text;
  return text.empty() ? std::nullopt : Parse(row, field, Trim(text));
}

std::optional<double> TableNumbers::Kilometres(const TableRow& row, int field, double km_per_unit) {
  const auto [number, unit] = SplitUnit(row.cells[field].text);
  const std::optional<double> own_unit = KilometresPer(unit);
  const std::optional<double> value = own_unit ? Parse(row, field, number) : Number(row, field);
  if (!value) return std::nullopt;
  const double factor = own_unit.value_or(km_per_unit);
  return factor == 1 ? *value : RoundToMillionths(*value * factor);
}

std::optional<double> TableNumbers::Parse(const TableRow& row, int field, std::string_view text) {
  const std::optional<double> by_point = ParseWithMark(text, '.');
  if (by_point && row.cells[field].is_number) return by_point;
  const std::optional<double> by_comma = ParseWithMark(text, ',');
  if (by_point && by_point == by_comma) return by_point;
  const auto cell = [&] {
    return absl::StrCat(Quote(row.cells[field].text), " under ", Quote(table_.headings[field]));
  };
  if (!by_point && !by_comma) {
    log_.Fault(row.line, cell() + " is not a finite number; write one such as 12.5");
    return std::nullopt;
  }
  if (!mark_is_named_ && !(by_point && by_comma)) return by_point ? by_point : by_comma;
  if (mark_ == 0) {
    log_.Fault(
        row.line,
        absl::StrCat(cell(), " could be ", FormatNumber(*by_point), " or ", FormatNumber(*by_comma),
                     "; say which with --decimal-mark point or --decimal-mark comma"));
    return std::nullopt;
  }
  const std::optional<double> value = mark_ == '.' ? by_point : by_comma;
  if (!value) {
    log_.Fault(row.line,
               cell() + " has another decimal mark than --decimal-mark names; correct one");
  } else if (std::exchange(warn_of_guess_, false)) {
    log_.Warn(row.line, cell() +
                            " is read with a decimal point; if points group thousands, pass "
                            "--decimal-mark comma");
  }
  return value;
}

}  // namespace ringsmith::formats
