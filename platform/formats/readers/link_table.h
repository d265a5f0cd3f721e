// Tables of links and of demands.
#ifndef RINGSMITH_PLATFORM_FORMATS_READERS_LINK_TABLE_H_
#define RINGSMITH_PLATFORM_FORMATS_READERS_LINK_TABLE_H_

#include <string>
#include <string_view>
#include <vector>

#include "platform/formats/draft/draft.h"

namespace ringsmith::formats {

// The fields that --column can name.
std::vector<std::string> LinkTableFields();

Draft ReadLinkTable(std::string_view text, const Context& context);
std::vector<Demand> ReadDemandTable(std::string_view text, const Context& context);

}  // namespace ringsmith::formats

#endif  // RINGSMITH_PLATFORM_FORMATS_READERS_LINK_TABLE_H_
