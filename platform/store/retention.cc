#include "platform/store/retention.h"

#include <cstddef>

namespace ringsmith {

std::vector<std::uint64_t> DesignsToDrop(const std::vector<KeptDesign>& designs,
                                         const Retention& retention) {
  int count = static_cast<int>(designs.size());
  int minors = 0;
  std::int64_t bytes = 0;
  std::uint64_t in_service = 0;
  for (const KeptDesign& design : designs) {
    minors += design.minor ? 1 : 0;
    bytes += design.bytes;
    if (design.accepted) in_service = design.version;
  }
  std::vector<std::uint64_t> dropped;
  std::vector<bool> gone(designs.size());
  for (const bool minors_only : {true, false}) {
    for (std::size_t i = 0; i + 1 < designs.size(); ++i) {
      const KeptDesign& design = designs[i];
      if (count <= retention.designs && bytes <= retention.design_bytes) return dropped;
      if (gone[i] || (minors_only && !(design.minor && minors > retention.designs / 10))) continue;
      gone[i] = true;
      --count;
      minors -= design.minor ? 1 : 0;
      bytes -= design.bytes;
      // The design in service stays on top of the limits, and takes no newer one's place.
      if (design.version != in_service) dropped.push_back(design.version);
    }
  }
  return dropped;
}

}  // namespace ringsmith
