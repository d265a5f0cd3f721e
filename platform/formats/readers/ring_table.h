// Tables of rings: a row for each ring, or a row for each step around it as DesignToCsv writes.
#ifndef RINGSMITH_PLATFORM_FORMATS_READERS_RING_TABLE_H_
#define RINGSMITH_PLATFORM_FORMATS_READERS_RING_TABLE_H_

#include <vector>

#include "platform/formats/draft/draft.h"
#include "platform/formats/syntax/sheet.h"
#include "solver/adopt.h"

namespace ringsmith::formats {

struct DraftRing : GivenRing {
  int line = 0;
};

std::vector<DraftRing> ReadRingTable(const std::vector<Sheet>& sheets, const Context& context);

}  // namespace ringsmith::formats

#endif  // RINGSMITH_PLATFORM_FORMATS_READERS_RING_TABLE_H_
