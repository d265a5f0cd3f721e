// An input as text: a text file is one sheet, and a workbook has one for each of its own.
#ifndef RINGSMITH_PLATFORM_FORMATS_SYNTAX_SHEET_H_
#define RINGSMITH_PLATFORM_FORMATS_SYNTAX_SHEET_H_

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "platform/formats/syntax/diagnostics.h"

namespace ringsmith::formats {

struct Sheet {
  std::string name{};
  std::string text{};  // UTF-8 with "\n" line ends.
  // The text is then CSV with a line for each row. Text stands in quotes; a bare cell is a number
  // with a decimal point, or an error value such as #REF!.
  bool from_workbook = false;
};

// At least one sheet, or a fault logged.
std::vector<Sheet> DecodeSheets(std::string_view bytes, const std::string& encoding,
                                Diagnostics& log);

// The visible sheets of an .xlsx file, or a fault logged. It may unpack to kMaxInputBytes.
std::vector<Sheet> ReadWorkbook(std::string_view bytes, Diagnostics& log);

struct SheetSearch {
  std::function<bool(const Sheet&)> has_header{};
  // Folded (see Fold) and separated by spaces.
  std::string_view usual_names{};
  std::string_view other_names{};  // Of sheets that have such a header, but hold something else.
  std::string chosen{};            // The user's choice, if not empty.
  std::string remedy{};            // For a workbook in which the choice is unclear.
};

// Null, with a fault logged, if the choice is unclear. Later messages name the sheet.
const Sheet* ChooseSheet(const std::vector<Sheet>& sheets, const SheetSearch& search,
                         Diagnostics& log);

}  // namespace ringsmith::formats

#endif  // RINGSMITH_PLATFORM_FORMATS_SYNTAX_SHEET_H_
