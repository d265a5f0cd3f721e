#include "platform/formats/syntax/table.h"

#include <algorithm>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "platform/formats/syntax/scalars.h"
#include "platform/formats/syntax/table_header.h"
#include "platform/formats/syntax/unicode.h"

namespace ringsmith::formats {
namespace {

// Clean, and without the empty ones at the end.
std::vector<std::string> FilledCells(const std::vector<Cell>& cells) {
  std::vector<std::string> texts;
  texts.reserve(cells.size());
  for (const Cell& cell : cells) texts.push_back(CleanName(cell.text));
  while (!texts.empty() && texts.back().empty()) texts.pop_back();
  return texts;
}

// Whether a name stands in two of the first three columns, as the ends of links do.
bool LooksLikeLinks(const std::vector<std::vector<std::string>>& rows) {
  constexpr std::size_t kColumns = 3;
  absl::flat_hash_set<std::string> earlier;
  for (std::size_t column = 0; column < std::min(kColumns, rows[0].size()); ++column) {
    for (const auto& row : rows) {
      if (earlier.contains(row[column])) return true;
    }
    for (const auto& row : rows) {
      if (!row[column].empty() && !ParseNumber(row[column])) earlier.insert(row[column]);
    }
  }
  return false;
}

// The lines above a header are taken for a title, but may be the very table that was meant.
void CheckLinesAbove(const Sheet& sheet, const Header& header, const TableSpec& spec,
                     Diagnostics& log) {
  constexpr std::size_t kRowsOfATable = 4;
  const std::string_view above =
      std::string_view(sheet.text).substr(0, sheet.text.size() - header.text.size());
  std::vector<std::vector<std::string>> rows;  // The latest run of rows of one width.
  int first_line = 0;
  for (RecordReader reader(above, 1, header.separator);;) {
    const int line = reader.line();
    const bool done = reader.done();
    std::vector<std::string> cells = FilledCells(reader.Next());
    if (!rows.empty() && cells.size() != rows[0].size()) {
      if (rows.size() >= kRowsOfATable && rows[0].size() >= 2) break;
      rows.clear();
    }
    if (done) return;
    if (rows.empty()) first_line = line;
    rows.push_back(std::move(cells));
  }
  const std::string text =
      absl::StrCat("a table starts here, with the headings ", QuoteSome(rows[0]),
                   ", and another in line ", header.line, "; keep one",
                   spec.column_flag.empty()
                       ? ""
                       : absl::StrCat(", or read the first with ", spec.column_flag,
                                      " source=HEADING ", spec.column_flag, " target=HEADING"));
  if (LooksLikeLinks(rows)) {
    log.Fault(first_line, text);
  } else {
    log.Warn(first_line, "skipped a table: " + text);
  }
}

// `text` under the header that the user gave, with tabs in place of any runs of spaces.
std::string WithGivenHeader(std::string_view text, const std::string& given, char& separator) {
  std::string rows;
  separator = 0;
  for (const absl::string_view line :
       absl::StrSplit(absl::string_view(text.data(), text.size()), '\n')) {
    const std::string_view content = Trim({line.data(), line.size()});
    const bool blank = content.empty() || content.starts_with('#');
    for (const char each : std::string_view(blank ? "" : "\t;,| ")) {
      if (separator == 0 && content.find(each) != std::string_view::npos) separator = each;
    }
    rows += '\n';
    if (blank) continue;
    rows +=
        separator == ' '
            ? absl::StrJoin(absl::StrSplit(line, absl::ByAnyChar(" \t"), absl::SkipEmpty()), "\t")
            : std::string(line);
  }
  if (separator == 0 || separator == ' ') separator = '\t';
  std::string joined = given;
  std::replace(joined.begin(), joined.end(), ',', separator);
  return joined + rows;
}

// Turns the records under a header into the rows of a table.
class RowCollector {
 public:
  RowCollector(const Header& header, const TableSpec& spec, bool from_workbook, Diagnostics& log)
      : header_(header),
        spec_(spec),
        log_(log),
        columns_(ChooseColumns(header, spec, log)),
        used_(header.headings.size()),
        native_(header.text.starts_with(spec.native_header)),
        from_workbook_(from_workbook) {}

  ParsedTable Collect() {
    ParsedTable table{
        .separator = header_.separator, .header_line = header_.line, .native = native_};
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
      } else if (StartsAnotherTable(cells, reader, table)) {
        log_.Warn(line, "skipped the rest of the file, since another table starts here");
        break;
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
  // A title of one cell, over a row of headings that are not this table's.
  bool StartsAnotherTable(const std::vector<Cell>& title, const RecordReader& reader,
                          const ParsedTable& table) {
    const auto is_filled = [](const Cell& cell) { return !cell.text.empty(); };
    if (std::count_if(title.begin(), title.end(), is_filled) != 1 || table.rows.empty() ||
        native_ || title[0].text.empty() || title[0].text.starts_with('#')) {
      return false;
    }
    for (; rows_seen_ < table.rows.size(); ++rows_seen_) {
      for (const Cell& cell : table.rows[rows_seen_].cells) values_seen_.insert(cell.text);
    }
    bool known = false;
    const std::vector<std::string> next = FilledCells(RecordReader(reader).Next());
    for (const std::string& text : next) {
      if (text.empty() || ParseNumber(text) || values_seen_.contains(text)) return false;
      // A single letter is a weak heading, and as likely a node.
      known = known || (text.size() > 1 && IsKnownHeading(text, spec_));
    }
    const auto same = [](const std::string& text, const Heading& own) { return text == own.text; };
    return known && next.size() >= 2 &&
           !std::equal(next.begin(), next.end(), header_.headings.begin(), header_.headings.end(),
                       same);
  }

  std::optional<TableRow> ToRow(int line, std::vector<Cell> cells) {
    for (Cell& cell : cells) {
      cell.is_number = from_workbook_ && !cell.verbatim;
      cell.verbatim = cell.verbatim && native_;
      if (!cell.verbatim) cell.text = CleanName(cell.text);
    }
    while (!cells.empty() && cells.back().text.empty()) cells.pop_back();
    if (cells.empty() || RepeatsHeader(cells)) return std::nullopt;
    // In a workbook no separator can have split a cell, so these are notes beside the table.
    if (from_workbook_ && cells.size() > used_.size()) cells.resize(used_.size());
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
      if (row.cells.back().is_number && row.cells.back().text.starts_with('#')) {
        log_.Fault(line, absl::StrCat("the cell under ", Quote(header_.headings[column].text),
                                      " has an error, or a formula with no stored value; mend it ",
                                      "in a spreadsheet, and save the workbook again"));
        return std::nullopt;
      }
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
  bool from_workbook_;
  // The cells of the first `rows_seen_` rows, gathered only once a title asks for them.
  absl::flat_hash_set<std::string> values_seen_;
  std::size_t rows_seen_ = 0;
};

}  // namespace

bool HasHeader(const Sheet& sheet, const TableSpec& spec) {
  return FindHeader(sheet, spec).score > 0;
}

std::optional<ParsedTable> ReadTable(const Sheet& sheet, const TableSpec& spec, Diagnostics& log) {
  if (!spec.given_header.empty()) {
    char separator = 0;
    const std::string text = WithGivenHeader(sheet.text, spec.given_header, separator);
    const Header header = TryHeader(text, kWholeFile, separator, spec);
    if (header.score > 0) return RowCollector(header, spec, sheet.from_workbook, log).Collect();
  } else if (const Header header = FindHeader(sheet, spec); header.score > 0) {
    CheckLinesAbove(sheet, header, spec, log);
    if (log.failed()) return std::nullopt;
    return RowCollector(header, spec, sheet.from_workbook, log).Collect();
  }
  const std::string_view text = sheet.text;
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

}  // namespace ringsmith::formats
