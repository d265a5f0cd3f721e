#include "solver/base/design_diff.h"

#include <algorithm>
#include <string_view>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"

namespace ringsmith {
namespace {

using Key = std::vector<std::string_view>;
using Stack = std::vector<const Ring*>;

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
  absl::flat_hash_map<Key, Stack> unmatched;
  for (const Ring& ring : previous.rings) unmatched[KeyOf(ring, identity)].push_back(&ring);
  diff.earlier.resize(design.rings.size());
  // Of the rings on one route, those that keep their ids are paired first.
  for (const bool by_id : {true, false}) {
    for (std::size_t i = 0; i < design.rings.size(); ++i) {
      if (diff.earlier[i] != nullptr) continue;
      const Ring& ring = design.rings[i];
      const auto stack = unmatched.find(KeyOf(ring, identity));
      if (stack == unmatched.end()) continue;
      const auto match = std::find_if(stack->second.begin(), stack->second.end(), [&](auto* old) {
        if (by_id) return old->id == ring.id;
        return ring.working.empty() || old->capacity == ring.capacity;
      });
      if (match == stack->second.end()) continue;
      diff.earlier[i] = *match;
      stack->second.erase(match);
    }
  }
  for (const auto& [key, stack] : unmatched)
    diff.removed.insert(diff.removed.end(), stack.begin(), stack.end());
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
