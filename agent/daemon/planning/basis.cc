#include "agent/daemon/planning/basis.h"

#include <algorithm>
#include <map>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"

namespace ringsmith {
namespace {

template <typename Order>
const Order* IfOpen(const std::shared_ptr<const Order>& order, const Basis& basis) {
  const std::uint64_t settled =
      std::max(basis.designs.active->header.topology_version, basis.RejectedThrough());
  return order && order->topology_version > settled ? order.get() : nullptr;
}

// The links that could carry traffic in `before`, and that `now` has down, elsewhere or not at all.
absl::flat_hash_set<std::string> UnusableLinks(const Topology& before, const Topology& now) {
  absl::flat_hash_map<std::string, const Link*> links;
  for (const Link& link : now.links) links[link.id] = &link;
  absl::flat_hash_set<std::string> lost;
  for (const Link& link : before.links) {
    const Link* same = links[link.id];
    if (!link.down && (same == nullptr || same->down || !SameEnds(link, *same))) {
      lost.insert(link.id);
    }
  }
  return lost;
}

// True if `ring` of `next` takes traffic that other rings carry in `active`.
bool TakesTraffic(const Ring& ring, const Design& active, const Design& next) {
  const auto earlier = std::find_if(active.rings.begin(), active.rings.end(),
                                    [&](const Ring& old) { return old.id == ring.id; });
  if (earlier != active.rings.end() && earlier->working != ring.working) return true;
  for (std::size_t i = 0; i < ring.links.size(); ++i) {
    const auto owner = active.owners.find(ring.links[i]);
    if (owner == active.owners.end() || owner->second == ring.id) continue;
    const bool new_share =
        earlier == active.rings.end() && !ring.working.empty() && ring.working[i] > 0;
    const auto next_owner = next.owners.find(ring.links[i]);
    if (new_share || (next_owner != next.owners.end() && next_owner->second == ring.id))
      return true;
  }
  return false;
}

}  // namespace

bool Basis::IsOutdated() const {
  const DesignRecord& latest = *designs.latest;
  return latest.header.topology_version != snapshot.version || latest.rules != options.rules ||
         latest.expired_links != expired_links;
}

std::uint64_t Basis::RejectedThrough() const {
  const DesignRecord& latest = *designs.latest;
  // With no design in service, adopted rings are all that is known of the devices.
  if (designs.active->header.version == 0) return 0;
  return latest.header.rejected() ? latest.header.topology_version : latest.rejected_through;
}

const Adoption* Basis::OpenAdoption() const { return IfOpen(snapshot.orders.adoption, *this); }

const Confirmation* Basis::OpenConfirmation() const {
  return IfOpen(snapshot.orders.confirmation, *this);
}

std::uint64_t Basis::NextRingNumber() const {
  const std::shared_ptr<const Adoption>& adoption = snapshot.orders.adoption;
  return std::max({designs.latest->design.next_ring_number, highest_ring_number + 1,
                   adoption ? adoption->design.next_ring_number : 1});
}

std::vector<std::string> ExpiredLinks(const LinkStates& states, absl::Duration patience,
                                      absl::Time now) {
  std::vector<std::string> expired;
  for (const auto& [link, stored] : states.down) {
    if (now - stored->down_since >= patience) expired.push_back(link);
  }
  return expired;
}

absl::Time NextExpiry(const LinkStates& states, absl::Duration patience, absl::Time now) {
  absl::Time next = absl::InfiniteFuture();
  for (const auto& [link, stored] : states.down) {
    const absl::Time due = stored->down_since + patience;
    if (due > now) next = std::min(next, due);
  }
  return next;
}

bool MissedCut(const Basis& basis, const Design& next, const TopologySnapshot& now) {
  if (now.version == basis.snapshot.version) return false;
  const Adoption* adoption = basis.OpenAdoption();
  const Design& in_service = adoption != nullptr ? adoption->design : basis.designs.active->design;
  const absl::flat_hash_set<std::string> lost =
      UnusableLinks(*basis.snapshot.topology, *now.topology);
  for (const Ring& ring : next.rings) {
    const bool broken = std::any_of(ring.links.begin(), ring.links.end(),
                                    [&](const std::string& link) { return lost.contains(link); });
    if (broken && TakesTraffic(ring, in_service, next)) return true;
  }
  const auto newly_down = [&](const std::string& link) {
    return now.states->down.contains(link) && !basis.snapshot.states->down.contains(link);
  };
  const auto cut_rings = [&](const Design& design) {
    std::map<std::string, std::pair<double, std::vector<double>>> settings;
    for (const Ring& ring : design.rings) {
      if (std::any_of(ring.links.begin(), ring.links.end(), newly_down)) {
        settings[ring.id] = {ring.capacity, ring.working};
      }
    }
    return settings;
  };
  return cut_rings(in_service) != cut_rings(next);
}

}  // namespace ringsmith
