// Tables of links and of demands.
#ifndef RINGSMITH_PLATFORM_FORMATS_READERS_LINK_TABLE_H_
#define RINGSMITH_PLATFORM_FORMATS_READERS_LINK_TABLE_H_

#include <optional>
#include <string>
#include <vector>

#include "platform/formats/draft/draft.h"
#include "platform/formats/syntax/table.h"

namespace ringsmith::formats {

// The columns of LinkTableSpec(), in order. A table of demands has the first three.
namespace link_field {
enum Field {
  kSource,
  kTarget,
  kWeight,
  kId,
  kLength,
  kSrlgs,
  kSourcePort,
  kTargetPort,
  kDown,
  kSourceLongitude,
  kSourceLatitude,
  kTargetLongitude,
  kTargetLatitude,
  kReverseLength,
  kLengthUnit,
  kReverse,
  kType,
  kDirection,
  kSourceType,
  kTargetType,
  kCount,
};
}  // namespace link_field

// The usual names of the sheets that hold demands, as in SheetSearch.
inline constexpr std::string_view kDemandSheets = "demands demand traffic orders service services";

// The fields that --column can name.
std::vector<std::string> LinkTableFields();

// The usual headings. A format that is a table of links starts from these and changes some.
TableSpec LinkTableSpec();

// The table of `spec`, with the user's choices of columns on top. Nothing if a fault is logged.
std::optional<ParsedTable> ReadLinkRows(const Sheet& sheet, TableSpec spec, const Context& context);
// A link for each row, in order.
Draft DraftLinkRows(const ParsedTable& table, const Context& context);

Draft ReadLinkTable(const Sheet& sheet, const Context& context);
std::vector<Demand> ReadDemandTable(const std::vector<Sheet>& sheets, const Context& context);

}  // namespace ringsmith::formats

#endif  // RINGSMITH_PLATFORM_FORMATS_READERS_LINK_TABLE_H_
