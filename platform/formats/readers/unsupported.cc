#include "platform/formats/readers/unsupported.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "platform/formats/syntax/records.h"
#include "platform/formats/syntax/scalars.h"
#include "platform/formats/syntax/table.h"
#include "platform/formats/syntax/unicode.h"

namespace ringsmith::formats {
namespace {

constexpr char kWriteATable[] = "a table with the header source,target and a row for each fibre";

using Words = std::vector<std::string>;

Words SplitLine(std::string_view line) {
  Words words;
  for (const char separator : kSeparators) {
    const std::vector<Cell> cells = RecordReader(line, 1, separator).Next();
    if (cells.size() < 2 || cells.size() <= words.size()) continue;
    words.clear();
    for (const Cell& cell : cells) words.push_back(CleanName(cell.text));
  }
  if (!words.empty()) return words;
  return absl::StrSplit(std::string(line), ' ', absl::SkipEmpty());
}

struct TextLine {
  int number = 0;
  std::string_view text{};
  Words words{};
};

// The first lines that are neither empty nor comments.
std::vector<TextLine> FirstLines(std::string_view text) {
  constexpr std::size_t kLines = 200;
  constexpr std::size_t kLineBytes = 4096;
  std::vector<TextLine> lines;
  for (int number = 1; !text.empty() && lines.size() < kLines; ++number) {
    const std::string_view whole = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(whole.size() + 1, text.size()));
    const std::string_view line = Trim(whole.substr(0, kLineBytes));
    if (line.empty() || line.starts_with('#') || line.starts_with("//")) continue;
    lines.push_back({number, line, SplitLine(line)});
  }
  return lines;
}

bool IsNumber(const std::string& word) { return ParseNumber(word).has_value(); }

bool IsDot(const std::vector<TextLine>& lines) {
  const std::string first = absl::AsciiStrToLower(std::string(lines[0].text));
  return HasWord("graph digraph strict", first.substr(0, first.find_first_of(" \t{"))) &&
         (first.find('{') != std::string::npos || (lines.size() > 1 && lines[1].text == "{"));
}

// As many rows of numbers as each has columns, perhaps under a line with that count.
bool IsMatrix(const std::vector<TextLine>& lines) {
  const std::size_t size = lines.back().words.size();
  std::size_t rows = 0;
  for (const TextLine& line : lines) {
    if (!std::all_of(line.words.begin(), line.words.end(), IsNumber)) return false;
    if (line.words.size() != size) continue;
    if (rows >= size || ParseNumber(line.words[rows++]) != 0) return false;  // The diagonal.
  }
  return size >= 3 && rows == size;
}

// A header has no number, and its words do not come again as the ends of later rows.
bool IsHeader(const TextLine& line, const std::vector<TextLine>& lines) {
  if (std::any_of(line.words.begin(), line.words.end(), IsNumber)) return false;
  return std::none_of(lines.begin(), lines.end(), [&](const TextLine& other) {
    return other.number > line.number && other.words.size() >= 2 &&
           (other.words[0] == line.words[1] || other.words[1] == line.words[0] ||
            other.words[0] == line.words[0]);
  });
}

std::string ShellWord(const std::string& text) {
  constexpr std::size_t kShownBytes = 100;
  const auto is_plain = [](char c) {
    return absl::ascii_isalnum(c) || c == '_' || (c & 0x80) != 0;
  };
  std::string word = Printable(text, kShownBytes);
  if (std::all_of(word.begin(), word.end(), is_plain)) return word;
  return absl::StrCat("'", absl::StrReplaceAll(word, {{"'", "'\\''"}}), "'");
}

std::string TableAdvice(const std::vector<TextLine>& lines) {
  const auto row = std::find_if(lines.begin(), lines.end(),
                                [](const TextLine& line) { return line.words.size() >= 2; });
  if (row == lines.end()) {
    return absl::StrCat("is in no known format; name one with --format, or write ", kWriteATable);
  }
  const char* fields = row->words.size() == 2 ? "source,target" : "source,target,length_km";
  if (!IsHeader(*row, lines)) {
    return absl::StrCat(
        "has no header; name its columns in order, as in --header ", fields,
        ", with --pair-directions if it lists each fibre in both directions. If "
        "that row is a header, use --column source=HEADING --column target=HEADING");
  }
  if (row->text.find_first_of(kSeparators) == std::string_view::npos) {
    return absl::StrCat("has no header with commas, semicolons or tabs; if spaces separate its ",
                        "columns, delete the header and name them, as in --header ", fields);
  }
  return absl::StrCat(
      "has no header that names both ends of a link; head those columns source and target, or "
      "name them, as in --column source=",
      ShellWord(row->words[0]), " --column target=", ShellWord(row->words[1]),
      ", and likewise length_km and weight");
}

}  // namespace

void RefuseUnknownText(std::string_view text, Diagnostics& log) {
  const std::vector<TextLine> lines = FirstLines(text);
  if (lines.empty()) {
    log.Fault(kWholeFile, absl::StrCat("the file has only comments; write ", kWriteATable));
    return;
  }
  const TextLine& first = lines[0];
  std::string fault;
  if (IsDot(lines)) {
    fault =
        "this is a Graphviz DOT graph, which is not read; convert it to GML with Graphviz's "
        "gv2gml, or write " +
        std::string(kWriteATable);
  } else if (first.words.size() == 2 && first.words[0] == "NODES" && IsNumber(first.words[1])) {
    fault =
        "this is a REPETITA graph, which is not read; keep only the lines under 'label src "
        "dest', and pass --header id,source,target,,, --pair-directions";
  } else if (IsMatrix(lines)) {
    fault = absl::StrCat("this is an adjacency or distance matrix, which is not read; write ",
                         kWriteATable);
  } else {
    fault = absl::StrCat("the file starts with ", Quote(first.text), " and ", TableAdvice(lines));
  }
  log.Fault(first.number, fault);
}

bool RefuseKnownDocument(const Element& document, Diagnostics& log) {
  std::string fault;
  const Items links = document.Each(document["links"].is_list ? "links" : "edges");
  if (document["kml"].present() || document["features"].is_list) {
    fault = absl::StrCat("this is a ", document["kml"].present() ? "KML" : "GeoJSON",
                         " map, whose lines do not say which sites they join; convert it to OFDS, "
                         "or write ",
                         kWriteATable);
  } else if (document["html"].present()) {
    fault = "this is a web page; check the address and the login of the export";
  } else if (document["rings"].is_list) {
    fault = "this is a design; give it with --rings, beside the topology";
  } else if (!links.empty() && !links[0]->children.empty() && !(*links[0])["source"].present()) {
    std::vector<std::string> keys;
    for (const Element& member : links[0]->children) keys.push_back(member.key);
    fault = absl::StrCat("this JSON is in no known format: its links have ", QuoteSome(keys),
                         "; give each the members source and target with its nodes' ids, or write ",
                         kWriteATable);
  }
  if (!fault.empty()) log.Fault(kWholeFile, fault);
  return !fault.empty();
}

}  // namespace ringsmith::formats
