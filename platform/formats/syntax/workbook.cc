// .xlsx (Office Open XML) to sheets. libzip reads the archive from memory, and nothing is unpacked
// to disk. The parts go through pugixml directly, since spaces at the ends of their texts count.
#include <zip.h>

#include <algorithm>
#include <array>
#include <map>
#include <memory>
#include <optional>
#include <pugixml.hpp>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "platform/formats/reader.h"
#include "platform/formats/syntax/element.h"
#include "platform/formats/syntax/scalars.h"
#include "platform/formats/syntax/sheet.h"
#include "platform/formats/syntax/unicode.h"

namespace ringsmith::formats {
namespace {

// Excel's own limits.
constexpr int kLastRow = 1 << 20;
constexpr int kLastColumn = 1 << 14;
constexpr std::size_t kMaxSheets = 256;
// What a cell is charged beyond its text, for the memory that holds it.
constexpr std::size_t kCellBytes = 32;
constexpr char kDamaged[] = "; open it in a spreadsheet, and save it again as .xlsx or CSV";

// Some writers give every element a namespace prefix.
bool IsNamed(std::string_view qualified, std::string_view name) {
  return qualified.substr(qualified.rfind(':') + 1) == name;
}

std::vector<pugi::xml_node> Children(const pugi::xml_node& parent, std::string_view name) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node& child : parent.children()) {
    if (IsNamed(child.name(), name)) found.push_back(child);
  }
  return found;
}

pugi::xml_node Child(const pugi::xml_node& parent, std::string_view name) {
  return parent.find_child([&](const pugi::xml_node& node) { return IsNamed(node.name(), name); });
}

std::string Attribute(const pugi::xml_node& node, std::string_view name) {
  return node.find_attribute([&](const pugi::xml_attribute& a) { return IsNamed(a.name(), name); })
      .value();
}

// A string whose parts have different fonts is stored as runs.
std::string RichText(const pugi::xml_node& holder) {
  std::string text = Child(holder, "t").text().get();
  for (const pugi::xml_node& run : Children(holder, "r")) text += Child(run, "t").text().get();
  return text;
}

std::string TextCell(const std::string& text) {
  if (text.empty()) return "";
  return absl::StrCat(
      "\"",
      absl::StrReplaceAll(ValidUtf8(text),
                          {{"\"", "\"\""}, {"\n", " "}, {"\r", " "}, {"_x000D_", ""}}),
      "\"");
}

// Row and column, each from 1.
using Address = std::pair<int, int>;

// "C7" gives {7, 3}.
std::optional<Address> ParseAddress(std::string_view text) {
  int column = 0;
  for (; !text.empty() && absl::ascii_isupper(text[0]) && column <= kLastColumn;
       text.remove_prefix(1)) {
    column = column * 26 + (text[0] - 'A' + 1);
  }
  int row = 0;
  if (column == 0 || !absl::SimpleAtoi(std::string(text), &row)) return std::nullopt;
  return Address{row, column};
}

class WorkbookReader {
 public:
  explicit WorkbookReader(Diagnostics& log) : log_(log) {}

  std::vector<Sheet> Read(std::string_view bytes) {
    if (!Open(bytes) || !IsWorkbook()) return {};
    pugi::xml_document workbook;
    if (!ReadRelations() || !Load("xl/workbook.xml", workbook)) return {};
    const auto entries = Children(Child(workbook.document_element(), "sheets"), "sheet");
    if (entries.size() > kMaxSheets) {
      Refuse(absl::StrCat("the workbook passes the limit of ", kMaxSheets,
                          " sheets; save the one with the network as CSV"));
      return {};
    }
    std::vector<Sheet> sheets;
    for (const pugi::xml_node& entry : entries) {
      const std::string state = Attribute(entry, "state");
      const auto part = sheet_parts_.find(Attribute(entry, "id"));
      if (part == sheet_parts_.end() || (!state.empty() && state != "visible")) continue;
      Sheet sheet{ValidUtf8(Attribute(entry, "name")), ReadSheet(part->second), true};
      if (log_.failed()) return {};
      if (!sheet.text.empty()) sheets.push_back(std::move(sheet));
    }
    if (sheets.empty()) Refuse("the workbook has no visible cell; check the export that made it");
    return sheets;
  }

 private:
  using Cells = std::map<Address, std::string>;

  bool Refuse(const std::string& text) {
    log_.Fault(kWholeFile, text);
    return false;
  }

  // The sizes that an archive states are not trusted: what comes out is counted.
  bool Charge(std::size_t bytes, std::size_t& used) {
    used += bytes;
    return used <= kMaxInputBytes ||
           Refuse(absl::StrCat("the workbook unpacks to more than the limit of ",
                               kMaxInputBytes >> 20, " MiB; save only the sheet with the network"));
  }

  bool Open(std::string_view bytes) {
    zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
    if (source != nullptr) archive_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
    if (archive_ != nullptr) return true;
    zip_source_free(source);
    return Refuse(
        "the input is a damaged or incomplete workbook or ZIP archive; copy it again, or save the "
        "sheet as CSV");
  }

  bool IsWorkbook() {
    const auto has = [this](const char* name) {
      return zip_name_locate(archive_.get(), name, ZIP_FL_NOCASE) >= 0;
    };
    if (has("xl/workbook.xml")) return true;
    if (has("content.xml") || has("xl/workbook.bin")) {
      return Refuse("the input is an .ods or .xlsb workbook; save it as .xlsx or CSV");
    }
    return Refuse(
        "the input is a ZIP archive and no .xlsx workbook; unpack it, and give the file "
        "with the links");
  }

  bool Load(const std::string& part, pugi::xml_document& document) {
    const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(
        zip_fopen(archive_.get(), part.c_str(), ZIP_FL_NOCASE), zip_fclose);
    std::string text;
    std::array<char, 1 << 16> piece;
    zip_int64_t size = -1;
    while (file != nullptr && (size = zip_fread(file.get(), piece.data(), piece.size())) > 0) {
      if (!Charge(size, unpacked_bytes_)) return false;
      text.append(piece.data(), size);
    }
    if (!AdmitXml(text, log_)) return false;
    return (size == 0 &&
            document.load_buffer(text.data(), text.size(),
                                 pugi::parse_default | pugi::parse_ws_pcdata_single)) ||
           Refuse(absl::StrCat("the workbook's part ", Quote(part), " is missing or damaged",
                               kDamaged));
  }

  bool ReadRelations() {
    pugi::xml_document relations;
    if (!Load("xl/_rels/workbook.xml.rels", relations)) return false;
    for (const pugi::xml_node& relation : Children(relations.document_element(), "Relationship")) {
      const std::string type = Attribute(relation, "Type");
      const std::string target = Attribute(relation, "Target");
      const std::string part = target.starts_with('/') ? target.substr(1) : "xl/" + target;
      if (type.ends_with("/worksheet")) sheet_parts_[Attribute(relation, "Id")] = part;
      if (!type.ends_with("/sharedStrings") || !strings_.empty()) continue;
      pugi::xml_document strings;
      if (!Load(part, strings)) return false;
      for (const pugi::xml_node& item : Children(strings.document_element(), "si")) {
        strings_.push_back(TextCell(RichText(item)));
      }
    }
    return true;
  }

  std::string CellText(const pugi::xml_node& cell) const {
    const std::string type = Attribute(cell, "t");
    const std::string value = Child(cell, "v").text().get();
    if (type == "inlineStr") return TextCell(RichText(Child(cell, "is")));
    if (type == "str" || type == "d") return TextCell(value);
    // A formula that no spreadsheet has worked out yet.
    if (value.empty()) return Child(cell, "f").empty() ? "" : "#FORMULA";
    if (type == "b") return TextCell(value == "1" ? "true" : "false");
    if (type == "s") {
      std::size_t index = 0;
      return absl::SimpleAtoi(value, &index) && index < strings_.size() ? strings_[index] : "#REF!";
    }
    // A spreadsheet shows 15 digits of the 17 that it stores.
    const std::optional<double> number = ParseNumber(value);
    return number ? absl::StrFormat("%.15g", *number) : "#ERROR";
  }

  bool ReadCells(const pugi::xml_node& data, Cells& cells) {
    Address at{0, 0};
    for (const pugi::xml_node& row : Children(data, "row")) {
      // Rows and cells need not state their addresses.
      at = {std::clamp(row.attribute("r").as_int(at.first + 1), 0, kLastRow + 1), 0};
      for (const pugi::xml_node& cell : Children(row, "c")) {
        at = ParseAddress(Attribute(cell, "r")).value_or(Address{at.first, at.second + 1});
        if (at.first < 1 || at.first > kLastRow || at.second > kLastColumn) {
          return Refuse(absl::StrCat("the workbook has a cell outside its sheet", kDamaged));
        }
        std::string text = CellText(cell);
        if (text.empty()) continue;
        if (!Charge(text.size() + kCellBytes, cell_bytes_)) return false;
        cells[at] = std::move(text);
      }
    }
    return true;
  }

  // A value that spans several rows, such as one duct beside three fibres, holds for each of them.
  bool FillMergedCells(const pugi::xml_node& merges, Cells& cells) {
    for (const pugi::xml_node& merge : Children(merges, "mergeCell")) {
      const std::string range = Attribute(merge, "ref");
      const std::size_t colon = range.find(':');
      const std::optional<Address> first = ParseAddress(range.substr(0, colon));
      const std::optional<Address> last = ParseAddress(range.substr(colon + 1));
      const auto value = first && last ? cells.find(*first) : cells.end();
      if (value == cells.end()) continue;
      const int last_row = std::min(last->first, cells.rbegin()->first.first);
      for (int row = first->first + 1; row <= last_row; ++row) {
        if (!Charge(value->second.size() + kCellBytes, cell_bytes_)) return false;
        cells.try_emplace({row, first->second}, value->second);
      }
    }
    return true;
  }

  std::string ReadSheet(const std::string& part) {
    pugi::xml_document document;
    Cells cells;
    if (!Load(part, document) ||
        !ReadCells(Child(document.document_element(), "sheetData"), cells) ||
        !FillMergedCells(Child(document.document_element(), "mergeCells"), cells)) {
      return "";
    }
    std::string text;
    Address at{1, 1};
    for (const auto& [address, cell] : cells) {
      const int rows = address.first - at.first;
      const int columns = address.second - (rows > 0 ? 1 : at.second);
      if (!Charge(rows + columns, cell_bytes_)) return "";
      text.append(rows, '\n').append(columns, ',').append(cell);
      at = address;
    }
    return text;
  }

  Diagnostics& log_;
  std::unique_ptr<zip_t, decltype(&zip_discard)> archive_{nullptr, zip_discard};
  std::map<std::string, std::string> sheet_parts_;  // By the id of their relation.
  std::vector<std::string> strings_;                // As cells.
  std::size_t unpacked_bytes_ = 0;
  std::size_t cell_bytes_ = 0;
};

}  // namespace

std::vector<Sheet> ReadWorkbook(std::string_view bytes, Diagnostics& log) {
  return WorkbookReader(log).Read(bytes);
}

}  // namespace ringsmith::formats
