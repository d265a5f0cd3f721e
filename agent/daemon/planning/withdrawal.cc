#include "agent/daemon/planning/withdrawal.h"

#include <algorithm>
#include <set>

#include "absl/strings/numbers.h"
#include "agent/daemon/planning/ring_facts.h"

namespace ringsmith {
namespace {

bool IsNewAndDegraded(const Ring& ring, std::uint64_t first_number) {
  std::uint64_t number = 0;
  return ring.degraded && absl::SimpleAtoi(ring.id.substr(1), &number) && number >= first_number;
}

}  // namespace

bool HasNewDegradedRing(const Design& design, std::uint64_t first_number) {
  return std::any_of(design.rings.begin(), design.rings.end(),
                     [&](const Ring& ring) { return IsNewAndDegraded(ring, first_number); });
}

std::optional<Design> WithoutOvertakenRings(const DesignRecord& active, const Design& applied,
                                            const std::vector<std::string>& degraded_on_devices) {
  const std::set<std::string> frozen(degraded_on_devices.begin(), degraded_on_devices.end());
  std::set<std::string> overtaken, present;
  for (const Ring& ring : active.design.rings) {
    const bool goes = IsNewAndDegraded(ring, applied.next_ring_number) && !ring.pinned &&
                      !frozen.contains(ring.id);
    (goes ? overtaken : present).insert(ring.id);
  }
  if (overtaken.empty()) return std::nullopt;

  Design design = active.design;
  std::erase_if(design.rings, [&](const Ring& ring) { return overtaken.contains(ring.id); });
  std::erase_if(design.owners, [&](const auto& owner) { return overtaken.contains(owner.second); });
  const LinkIndex links(*active.topology);
  for (const Ring& ring : applied.rings) {
    if (!links.IsIntact(ring)) continue;
    for (const std::string& link : ring.links) {
      const auto was = applied.owners.find(link);
      if (was == applied.owners.end() || was->second != ring.id) continue;
      // The devices have left the link with this ring if it is frozen, or if its heir is not built.
      if (design.owners.contains(link) && !frozen.contains(ring.id)) continue;
      design.owners[link] = ring.id;
      if (present.insert(ring.id).second) design.rings.push_back(ring);
    }
  }
  return design;
}

}  // namespace ringsmith
