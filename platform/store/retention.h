// How much history the store keeps, and what it drops first.
#ifndef RINGSMITH_PLATFORM_STORE_RETENTION_H_
#define RINGSMITH_PLATFORM_STORE_RETENTION_H_

#include <cstdint>
#include <vector>

namespace ringsmith {

struct Retention {
  int designs = 200;
  std::int64_t design_bytes = std::int64_t{64} << 20;
  int updates = 10'000;
};

struct KeptDesign {
  std::uint64_t version = 0;
  bool accepted = true;
  bool minor = false;
  std::int64_t bytes = 0;
};

// The versions to drop from `designs`, which are oldest first: never the newest or the one in
// service. Minor designs and those that were never accepted go first, down to a tenth of the
// limit, and then the oldest.
std::vector<std::uint64_t> DesignsToDrop(const std::vector<KeptDesign>& designs,
                                         const Retention& retention);

}  // namespace ringsmith

#endif  // RINGSMITH_PLATFORM_STORE_RETENTION_H_
