#include "platform/formats/syntax/table.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "platform/formats/syntax/unicode.h"

namespace ringsmith::formats {
namespace {

constexpr int kMaxLinesAboveHeader = 100;
constexpr std::size_t kMaxHeaderBytes = 1 << 16;
constexpr int kMaxHeadings = 1000;
constexpr std::string_view kSeparators = ",;\t|";
constexpr int kNoColumn = -1;

// Splits text into records as RFC 4180 does, and also allows spaces around a quoted cell.
class RecordReader {
 public:
  RecordReader(std::string_view text, int line, char separator)
      : rest_(text), line_(line), separator_(separator) {}

  bool done() const { return rest_.empty(); }
  int line() const { return line_; }
  // What was wrong with the last record; empty if nothing.
  const std::string& fault() const { return fault_; }

  // A quoted cell comes back marked verbatim; no cell is trimmed.
  std::vector<Cell> Next() {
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

 private:
  bool Skip(char c) {
    if (!rest_.starts_with(c)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  std::string_view Take(std::size_t size) {
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  std::string_view TakeToCellEnd() {
    const auto ends_cell = [this](char c) { return c == separator_ || c == '\n'; };
    return Take(std::find_if(rest_.begin(), rest_.end(), ends_cell) - rest_.begin());
  }

  Cell NextCell() {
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

  std::string_view rest_;
  int line_;
  char separator_;
  std::string fault_;
};

std::size_t UnitStart(std::string_view heading) {
  const bool closed = heading.ends_with(')') || heading.ends_with(']');
  return closed ? heading.find_last_of("([") : std::string_view::npos;
}

struct Heading {
  explicit Heading(std::string_view cell)
      : text(CleanName(cell)), folded(Fold(text)), stem(Fold(text.substr(0, UnitStart(text)))) {}

  std::string text;
  std::string folded;
  std::string stem;  // Folded, without its unit.
};

enum class Fit { kNone, kWeak, kUsual, kExact };

bool HasWord(std::string_view words, std::string_view word) {
  if (word.empty()) return false;
  for (auto at = words.find(word); at != std::string_view::npos; at = words.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || words[at - 1] == ' ') && (end == words.size() || words[end] == ' '))
      return true;
  }
  return false;
}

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

// A record that may be the header.
struct Header {
  std::string_view text;  // From the record to the end of the table.
  int line = 0;
  char separator = ',';
  std::vector<Heading> headings{};
  std::vector<std::vector<int>> columns{};  // For each ColumnSpec, those that fit it best.
  int score = 0;  // How many ColumnSpecs it serves; 0 if it cannot be the header.
};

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

// Excel's "sep=;", which it also accepts in quotes.
std::optional<char> DeclaredSeparator(std::string_view line) {
  if (line.starts_with('"')) line.remove_prefix(1);
  if (line.size() < 5 || Fold(line.substr(0, 3)) != "sep" || line[3] != '=') return std::nullopt;
  return line[4];
}

Header FindHeader(std::string_view text, const TableSpec& spec) {
  Header best;
  std::string separators(kSeparators);
  for (int line = 1; line <= kMaxLinesAboveHeader + 1; ++line) {
    const std::size_t end = text.find('\n');
    if (const auto declared = DeclaredSeparator(text.substr(0, end)); declared && best.score == 0) {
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

std::vector<std::string> HeadingTexts(const Header& header) {
  std::vector<std::string> texts;
  for (const Heading& heading : header.headings) {
    if (!heading.text.empty()) texts.push_back(heading.text);
  }
  return texts;
}

// The column of each ColumnSpec, or kNoColumn.
std::vector<int> ChooseColumns(const Header& header, const TableSpec& table, Diagnostics& log) {
  std::vector<int> chosen;
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    const ColumnSpec& spec = table.columns[i];
    const std::vector<int>& columns = header.columns[i];
    chosen.push_back(columns.empty() ? kNoColumn : columns[0]);
    if (columns.size() > 1) {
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

// Turns the records under a header into the rows of a table.
class RowCollector {
 public:
  RowCollector(const Header& header, const TableSpec& spec, Diagnostics& log)
      : header_(header),
        spec_(spec),
        log_(log),
        columns_(ChooseColumns(header, spec, log)),
        used_(header.headings.size()),
        native_(header.text.starts_with(spec.native_header)) {}

  ParsedTable Collect() {
    ParsedTable table{.separator = header_.separator, .header_line = header_.line};
    for (const int column : columns_) {
      table.headings.push_back(column == kNoColumn ? "" : header_.headings[column].text);
    }
    RecordReader reader(header_.text, header_.line, header_.separator);
    reader.Next();
    while (!reader.done() && !log_.full()) {
      const int line = reader.line();
      std::vector<Cell> cells = reader.Next();
      if (!reader.fault().empty()) {
        log_.Fault(line, reader.fault());
      } else if (std::optional<TableRow> row = ToRow(line, std::move(cells))) {
        table.rows.push_back(*std::move(row));
      }
      if (table.rows.size() > spec_.max_rows) {
        log_.Fault(line, absl::StrCat("the table passes the limit of ", spec_.max_rows,
                                      " rows; plan the network in separate parts"));
        table.rows.clear();
        break;
      }
    }
    table.ignored_headings = IgnoredHeadings();
    return table;
  }

 private:
  std::optional<TableRow> ToRow(int line, std::vector<Cell> cells) {
    for (Cell& cell : cells) {
      cell.verbatim = cell.verbatim && native_;
      if (!cell.verbatim) cell.text = CleanName(cell.text);
    }
    while (!cells.empty() && cells.back().text.empty()) cells.pop_back();
    if (cells.empty() || RepeatsHeader(cells)) return std::nullopt;
    if (cells.size() > used_.size()) {
      log_.Fault(line, absl::StrCat("this row has ", cells.size(), " cells and the header has ",
                                    used_.size(), "; put quotes around any cell that holds ",
                                    Quote({&header_.separator, 1})));
      return std::nullopt;
    }
    if (cells.size() == 1 && cells[0].text.starts_with('#')) return std::nullopt;  // A comment.
    TableRow row{.line = line};
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      const int column = columns_[i];
      const bool present = column != kNoColumn && column < std::ssize(cells);
      row.cells.push_back(present ? cells[column] : Cell{});
      const ColumnSpec& spec = spec_.columns[i];
      if (!spec.required || spec.may_be_empty || !row.cells.back().text.empty()) continue;
      log_.Fault(line,
                 absl::StrCat("this row has nothing under ", Quote(header_.headings[column].text),
                              "; fill it in, or delete the row if it holds totals, units or "
                              "a note"));
      return std::nullopt;
    }
    for (std::size_t i = 0; i < cells.size(); ++i) used_[i] = used_[i] || !cells[i].text.empty();
    return row;
  }

  // As where two exports were joined.
  bool RepeatsHeader(const std::vector<Cell>& cells) const {
    const auto same = [](const Cell& cell, const Heading& heading) {
      return cell.text == heading.text;
    };
    return std::equal(cells.begin(), cells.end(), header_.headings.begin(), header_.headings.end(),
                      same);
  }

  std::vector<std::string> IgnoredHeadings() const {
    std::vector<std::string> ignored;
    for (std::size_t i = 0; i < used_.size(); ++i) {
      if (!used_[i] || std::count(columns_.begin(), columns_.end(), static_cast<int>(i)) > 0) {
        continue;
      }
      const std::string& text = header_.headings[i].text;
      ignored.push_back(text.empty() ? absl::StrCat("column ", i + 1) : text);
    }
    return ignored;
  }

  const Header& header_;
  const TableSpec& spec_;
  Diagnostics& log_;
  std::vector<int> columns_;
  std::vector<bool> used_;  // For each column of the file, whether any row fills it.
  bool native_;
};

}  // namespace

std::optional<ParsedTable> ReadTable(std::string_view text, const TableSpec& spec,
                                     Diagnostics& log) {
  const Header header = FindHeader(text, spec);
  if (header.score > 0) return RowCollector(header, spec, log).Collect();
  const std::size_t start = std::min(text.find_first_not_of('\n'), text.size());
  const std::string_view first = text.substr(start, text.find('\n', start) - start);
  log.Fault(static_cast<int>(start) + 1,
            absl::StrCat("the file starts with ", Quote(first), " and ", spec.no_header_fault));
  return std::nullopt;
}

bool NeedsFormulaGuard(std::string_view text) {
  text = Trim(text.substr(std::min(text.find_first_not_of('\''), text.size())));
  if (text.empty()) return false;
  constexpr std::u32string_view kFormulaStarts = U"=+-@＝＋－＠";
  return kFormulaStarts.find(TakeCharacter(text)) != std::u32string_view::npos;
}

std::string Unguarded(const Cell& cell) {
  const bool guarded = cell.verbatim && cell.text.starts_with('\'') && NeedsFormulaGuard(cell.text);
  return cell.text.substr(guarded ? 1 : 0);
}

std::string_view HeadingUnit(std::string_view heading) {
  const std::size_t start = UnitStart(heading);
  if (start == std::string_view::npos) return {};
  return Trim(heading.substr(start + 1, heading.size() - start - 2));
}

}  // namespace ringsmith::formats
