#include "solver/base/design_diff.h"

#include <algorithm>
#include <string_view>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"

namespace ringsmith {
namespace {

using Key = std::vector<std::string_view>;

// A link may have been moved to other nodes under its old id, so a route's nodes count too.
Key KeyOf(const Ring& ring, RingIdentity identity) {
  if (identity == RingIdentity::kId) return {ring.id};
  Key key(ring.links.begin(), ring.links.end());
  std::sort(key.begin(), key.end());
  const auto nodes = key.insert(key.end(), ring.nodes.begin(), ring.nodes.end());
  std::sort(nodes, key.end());
  return key;
}

}  // namespace

DesignDiff CompareDesigns(const Design& previous, const Design& design, RingIdentity identity) {
  DesignDiff diff;
  absl::flat_hash_map<Key, const Ring*> unmatched;
  for (const Ring& ring : previous.rings) unmatched[KeyOf(ring, identity)] = &ring;
  for (const Ring& ring : design.rings) {
    const auto match = unmatched.extract(KeyOf(ring, identity));
    diff.earlier.push_back(match ? match.mapped() : nullptr);
  }
  for (const auto& [key, ring] : unmatched) diff.removed.push_back(ring);
  std::sort(diff.removed.begin(), diff.removed.end());  // Into the order of `previous`.

  absl::flat_hash_set<std::string_view> was_unprotected;
  for (const UnprotectedLink& entry : previous.unprotected) {
    was_unprotected.insert(entry.link);
    if (design.owners.contains(entry.link)) diff.newly_protected.push_back(entry.link);
  }
  for (const UnprotectedLink& entry : design.unprotected) {
    if (!was_unprotected.contains(entry.link)) diff.newly_unprotected.push_back(entry.link);
  }
  return diff;
}

}  // namespace ringsmith
