#include "platform/formats/syntax/sheet.h"

#include "absl/strings/str_cat.h"
#include "platform/formats/reader.h"
#include "platform/formats/syntax/input.h"
#include "platform/formats/syntax/unicode.h"

namespace ringsmith::formats {
namespace {

using Sheets = std::vector<const Sheet*>;

std::string Names(const Sheets& sheets) {
  std::vector<std::string> names;
  names.reserve(sheets.size());
  for (const Sheet* sheet : sheets) names.push_back(sheet->name);
  return QuoteSome(names);
}

const Sheet* FindSheet(const std::vector<Sheet>& sheets, const SheetSearch& search,
                       Diagnostics& log) {
  Sheets all;
  Sheets possible;
  Sheets named;
  Sheets fitting;
  for (const Sheet& sheet : sheets) {
    if (!search.chosen.empty() && CleanName(sheet.name) == CleanName(search.chosen)) return &sheet;
    all.push_back(&sheet);
    if (HasWord(search.other_names, Fold(sheet.name))) continue;
    possible.push_back(&sheet);
    if (HasWord(search.usual_names, Fold(sheet.name))) named.push_back(&sheet);
    if (search.has_header(sheet)) fitting.push_back(&sheet);
  }
  const Sheets& best = !named.empty() ? named : !fitting.empty() ? fitting : possible;
  if (best.size() != 1 || !search.chosen.empty()) {
    const std::string cause = search.chosen.empty() ? "it is unclear which sheet to read"
                                                    : "no sheet is named " + Quote(search.chosen);
    log.Fault(kWholeFile,
              absl::StrCat(cause, ": the workbook has ", Names(all), "; ", search.remedy));
    return nullptr;
  }
  Sheets rivals = named.empty() ? possible : fitting;
  std::erase(rivals, best[0]);
  if (!rivals.empty()) {
    log.Warn(kWholeFile, absl::StrCat("read the sheet ", Names(best), " and not ", Names(rivals),
                                      "; if that is wrong, ", search.remedy));
  }
  return best[0];
}

}  // namespace

std::vector<Sheet> DecodeSheets(std::string_view bytes, const std::string& encoding,
                                Diagnostics& log) {
  if (bytes.starts_with("PK\x03\x04") && bytes.size() <= kMaxInputBytes) {
    return ReadWorkbook(bytes, log);
  }
  std::vector<Sheet> sheets(1);
  sheets[0].text = DecodeText(bytes, encoding, log);
  return sheets;
}

const Sheet* ChooseSheet(const std::vector<Sheet>& sheets, const SheetSearch& search,
                         Diagnostics& log) {
  const Sheet* sheet = sheets[0].from_workbook ? FindSheet(sheets, search, log) : sheets.data();
  if (sheet != nullptr) log.EnterSheet(sheet->name);
  return sheet;
}

}  // namespace ringsmith::formats
