// Tables of rings: a row for each ring, or a row for each step around it as DesignToCsv writes.
#ifndef RINGSMITH_PLATFORM_FORMATS_READERS_RING_TABLE_H_
#define RINGSMITH_PLATFORM_FORMATS_READERS_RING_TABLE_H_

#include <string_view>
#include <vector>

#include "platform/formats/draft/draft.h"
#include "solver/adopt.h"

namespace ringsmith::formats {

struct DraftRing : GivenRing {
  int line = 0;
};

std::vector<DraftRing> ReadRingTable(std::string_view text, const Context& context);

}  // namespace ringsmith::formats

#endif  // RINGSMITH_PLATFORM_FORMATS_READERS_RING_TABLE_H_
