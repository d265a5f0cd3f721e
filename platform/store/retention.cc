#include "platform/store/retention.h"

#include <cstddef>

namespace ringsmith {
namespace {

bool IsMinor(const KeptDesign& design) { return design.minor || !design.accepted; }

}  // namespace

std::vector<std::uint64_t> DesignsToDrop(const std::vector<KeptDesign>& designs,
                                         const Retention& retention) {
  std::uint64_t in_service = 0;
  for (const KeptDesign& design : designs) {
    if (design.accepted) in_service = design.version;
  }
  // Behind a proposal, the design in service stays on top of the limits.
  std::vector<KeptDesign> kept = designs;
  std::erase_if(kept, [&](const KeptDesign& design) {
    return design.version == in_service && design.version != designs.back().version;
  });
  int count = static_cast<int>(kept.size());
  int minors = 0;
  std::int64_t bytes = 0;
  for (const KeptDesign& design : kept) {
    minors += IsMinor(design) ? 1 : 0;
    bytes += design.bytes;
  }
  std::vector<std::uint64_t> dropped;
  std::vector<bool> gone(kept.size());
  for (const bool minors_only : {true, false}) {
    for (std::size_t i = 0; i + 1 < kept.size(); ++i) {
      const KeptDesign& design = kept[i];
      if (count <= retention.designs && bytes <= retention.design_bytes) return dropped;
      if (gone[i] || (minors_only && !(IsMinor(design) && minors > retention.designs / 10)))
        continue;
      gone[i] = true;
      --count;
      minors -= IsMinor(design) ? 1 : 0;
      bytes -= design.bytes;
      dropped.push_back(design.version);
    }
  }
  return dropped;
}

}  // namespace ringsmith
