#include "platform/formats/syntax/table_header.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "platform/formats/syntax/unicode.h"

namespace ringsmith::formats {
namespace {

constexpr int kMaxLinesAboveHeader = 100;
constexpr std::size_t kMaxHeaderBytes = 1 << 16;
constexpr int kMaxHeadings = 1000;

std::size_t UnitStart(std::string_view heading) {
  const bool closed = heading.ends_with(')') || heading.ends_with(']');
  return closed ? heading.find_last_of("([") : std::string_view::npos;
}

enum class Fit { kNone, kWeak, kUsual, kExact };

Fit FitOf(const ColumnSpec& spec, const Heading& heading) {
  if (heading.text.empty()) return Fit::kNone;
  if (spec.chosen) {
    if (heading.text == CleanName(*spec.chosen)) return Fit::kExact;
    const std::string chosen = Fold(*spec.chosen);
    if (chosen.empty()) return Fit::kNone;
    if (heading.folded == chosen) return Fit::kUsual;
    return heading.stem == chosen ? Fit::kWeak : Fit::kNone;
  }
  const std::string field = Fold(spec.field);
  if (heading.folded == field || heading.stem == field) return Fit::kExact;
  if (HasWord(spec.headings, heading.folded) || HasWord(spec.headings, heading.stem)) {
    return Fit::kUsual;
  }
  return HasWord(spec.weak_headings, heading.stem) ? Fit::kWeak : Fit::kNone;
}

// Returns how well the best columns fit. One that the user chose for a field serves no other.
Fit FindColumns(const TableSpec& table, const ColumnSpec& spec,
                const std::vector<Heading>& headings, std::vector<int>& columns) {
  Fit best = Fit::kNone;
  for (std::size_t i = 0; i < headings.size(); ++i) {
    const Fit fit = FitOf(spec, headings[i]);
    if (fit == Fit::kNone || fit < best) continue;
    const auto claims = [&](const ColumnSpec& other) {
      return other.chosen && FitOf(other, headings[i]) != Fit::kNone;
    };
    if (!spec.chosen && std::any_of(table.columns.begin(), table.columns.end(), claims)) continue;
    if (fit > best) columns.clear();
    best = fit;
    columns.push_back(static_cast<int>(i));
  }
  return best;
}

// Excel's "sep=;", which it also accepts in quotes.
std::optional<char> DeclaredSeparator(std::string_view line) {
  if (line.starts_with('"')) line.remove_prefix(1);
  if (line.size() < 5 || Fold(line.substr(0, 3)) != "sep" || line[3] != '=') return std::nullopt;
  return line[4];
}

std::vector<std::string> HeadingTexts(const Header& header) {
  std::vector<std::string> texts;
  for (const Heading& heading : header.headings) {
    if (!heading.text.empty()) texts.push_back(heading.text);
  }
  return texts;
}

// Whether the two columns that fit `table.columns[index]` are its own and its repeat's.
bool IsRepeated(const Header& header, const TableSpec& table, std::size_t index) {
  const std::vector<int>& columns = header.columns[index];
  const auto repeats = [&](const ColumnSpec& other) {
    return other.repeats == table.columns[index].field;
  };
  return columns.size() == 2 &&
         header.headings[columns[0]].folded == header.headings[columns[1]].folded &&
         std::any_of(table.columns.begin(), table.columns.end(), repeats);
}

}  // namespace

Heading::Heading(std::string_view cell)
    : text(CleanName(cell)), folded(Fold(text)), stem(Fold(text.substr(0, UnitStart(text)))) {}

Header TryHeader(std::string_view text, int line, char separator, const TableSpec& table) {
  Header header{.text = text, .line = line, .separator = separator};
  RecordReader reader(text.substr(0, kMaxHeaderBytes), line, separator);
  const std::vector<Cell> cells = reader.Next();
  const auto filled = std::count_if(cells.begin(), cells.end(),
                                    [](const Cell& cell) { return !cell.text.empty(); });
  if (!reader.fault().empty() || filled < 2 || filled > kMaxHeadings) return header;
  for (const Cell& cell : cells) header.headings.emplace_back(cell.text);
  int found = 0;
  int needed = table.least_columns;
  for (const ColumnSpec& spec : table.columns) {
    const Fit fit = FindColumns(table, spec, header.headings, header.columns.emplace_back());
    if (fit != Fit::kNone) ++found;
    if (!spec.required) continue;
    if (fit == Fit::kNone) return header;
    // "A,B" is as likely a link as a header, so it takes a third heading to tell.
    if (fit == Fit::kWeak && !spec.chosen && table.least_columns == 0) needed = 3;
  }
  if (found >= needed) header.score = found;
  return header;
}

Header FindHeader(const Sheet& sheet, const TableSpec& spec) {
  std::string_view text = sheet.text;
  Header best;
  std::string separators(sheet.from_workbook ? "," : kSeparators);
  for (int line = 1; line <= kMaxLinesAboveHeader + 1; ++line) {
    const std::size_t end = text.find('\n');
    if (const auto declared = DeclaredSeparator(text.substr(0, end));
        declared && best.score == 0 && !sheet.from_workbook) {
      separators = *declared;
    }
    for (const char separator : separators) {
      Header header = TryHeader(text, line, separator, spec);
      if (header.score > best.score) best = std::move(header);
    }
    // A match of only two headings may be a title line ("From, 2024, To, 2025"), so look further.
    if (end == std::string_view::npos || best.score > 2) break;
    text.remove_prefix(end + 1);
  }
  return best;
}

std::vector<int> ChooseColumns(const Header& header, const TableSpec& table, Diagnostics& log) {
  std::vector<int> chosen;
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    const ColumnSpec& spec = table.columns[i];
    const std::vector<int>& columns = header.columns[i];
    chosen.push_back(columns.empty() ? kNoColumn : columns[0]);
    for (std::size_t k = 0; k < i; ++k) {
      if (!spec.chosen && spec.repeats == table.columns[k].field && IsRepeated(header, table, k)) {
        chosen.back() = header.columns[k][1];
      }
    }
    if (columns.size() > 1 && !spec.takes_first && !IsRepeated(header, table, i)) {
      log.Fault(header.line, absl::StrCat("columns ", Quote(header.headings[columns[0]].text),
                                          " and ", Quote(header.headings[columns[1]].text),
                                          " could both be the ", spec.field, "; rename one",
                                          table.column_flag.empty()
                                              ? ""
                                              : absl::StrCat(", or choose with ", table.column_flag,
                                                             " ", spec.field, "=HEADING")));
    } else if (columns.empty() && spec.chosen && !spec.chosen->empty()) {
      log.Fault(header.line, absl::StrCat("no column is headed ", Quote(*spec.chosen),
                                          "; choose one of ", QuoteSome(HeadingTexts(header))));
    }
  }
  return chosen;
}

bool IsKnownHeading(std::string_view cell, const TableSpec& table) {
  const Heading heading(cell);
  return std::any_of(table.columns.begin(), table.columns.end(),
                     [&](const ColumnSpec& spec) { return FitOf(spec, heading) != Fit::kNone; });
}

std::string_view HeadingUnit(std::string_view heading) {
  const std::size_t start = UnitStart(heading);
  if (start == std::string_view::npos) return {};
  return Trim(heading.substr(start + 1, heading.size() - start - 2));
}

}  // namespace ringsmith::formats
