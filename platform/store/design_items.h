// The long lists of the stored designs: nodes, links, rings, owners and unprotected links.
//
// An item has one row for each run of design versions in which it stays the same, so storing a
// design writes only what differs from the one before. Private to the store; not thread-safe.
#ifndef RINGSMITH_PLATFORM_STORE_DESIGN_ITEMS_H_
#define RINGSMITH_PLATFORM_STORE_DESIGN_ITEMS_H_

#include <array>
#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "platform/store/records.h"
#include "platform/store/sqlite.h"

namespace ringsmith {

inline constexpr int kItemKinds = 6;

// For each list of a design, the sort key of each item's row.
using ItemPlaces = std::array<std::vector<std::int64_t>, kItemKinds>;

struct WrittenItems {
  ItemPlaces places{};
  std::int64_t bytes = 0;
};

// `last` and `last_places` describe the rows that are still open: those of the newest stored
// design.
absl::StatusOr<WrittenItems> WriteItems(Sqlite& database, const DesignRecord& record,
                                        const DesignRecord& last, const ItemPlaces& last_places);

// Fills the lists of `record`, whose header says which version it is.
absl::StatusOr<ItemPlaces> ReadItems(Sqlite& database, DesignRecord& record);

// Deletes the rows that only `version` used. Its row in `designs` must be gone already.
absl::Status DropItems(Sqlite& database, std::uint64_t version);

}  // namespace ringsmith

#endif  // RINGSMITH_PLATFORM_STORE_DESIGN_ITEMS_H_
