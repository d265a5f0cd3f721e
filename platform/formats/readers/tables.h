// The formats that are tables of links with headings of their own, and a workbook's sheet of nodes.
#ifndef RINGSMITH_PLATFORM_FORMATS_READERS_TABLES_H_
#define RINGSMITH_PLATFORM_FORMATS_READERS_TABLES_H_

#include <vector>

#include "platform/formats/draft/draft.h"
#include "platform/formats/syntax/sheet.h"

namespace ringsmith::formats {

// netbox.cc
bool IsNetBoxTable(const Sheet& sheet);
Draft ReadNetBoxTable(const Sheet& sheet, const Context& context);

// ofds.cc
bool IsOfdsTable(const Sheet& sheet);
Draft ReadOfdsTable(const Sheet& sheet, const Context& context);

// node_sheet.cc. Gives the draft's nodes their coordinates and types from a sheet named "Nodes" or
// "Sites", as GNPy and OFDS have. With `take_names`, a node that goes by an id also gets its name.
inline constexpr std::string_view kNodeSheets = "nodes sites";
void ReadNodeSheet(const std::vector<Sheet>& sheets, bool take_names, Diagnostics& log,
                   Draft& draft);

}  // namespace ringsmith::formats

#endif  // RINGSMITH_PLATFORM_FORMATS_READERS_TABLES_H_
