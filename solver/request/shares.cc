#include "solver/request/shares.h"

#include <algorithm>

namespace ringsmith::internal {
namespace {

// One ring on one link.
struct Carrier {
  const Ring* ring;
  double* share;
  bool frozen;
};

void ShareLoad(double load, std::vector<Carrier>& carriers, const Ring*& owner) {
  const double nothing = 2 * kLoadTolerance * load;
  std::stable_partition(carriers.begin(), carriers.end(),
                        [&](const Carrier& carrier) { return carrier.ring == owner; });
  double left = load;
  for (const Carrier& carrier : carriers) left -= carrier.frozen ? *carrier.share : 0;
  for (const auto& [ring, share, frozen] : carriers) {
    if (frozen) continue;
    if (*share > left + nothing) *share = left > nothing ? left : 0;
    left -= *share;
  }
  const auto rank = [](const Carrier& carrier) {
    return carrier.ring->degraded ? 2 : *carrier.share > 0 ? 0 : 1;
  };
  std::stable_sort(carriers.begin(), carriers.end(),
                   [&](const Carrier& a, const Carrier& b) { return rank(a) < rank(b); });
  for (const auto& [ring, share, frozen] : carriers) {
    if (frozen || left <= nothing) continue;
    // From the others' shares, so that a ring that carries all has exactly the load.
    double others = 0;
    for (const Carrier& other : carriers) others += other.share == share ? 0 : *other.share;
    *share = std::clamp(load - others, 0.0, ring->capacity);
    left = load - others - *share;
  }
  if (owner->degraded) return;
  const Ring* heir = owner;
  double largest = 0;
  for (const auto& [ring, share, frozen] : carriers) {
    if (ring == owner && *share > 0) return;
    if (ring->degraded || *share <= largest) continue;
    heir = ring;
    largest = *share;
  }
  owner = heir;
}

}  // namespace

void ShareLoads(const IndexedTopology& network, const std::vector<Survivor>& members,
                std::vector<Ring>& rings, std::vector<const Ring*>& owners) {
  std::vector<std::vector<Carrier>> carriers(owners.size());
  for (std::size_t r = 0; r < rings.size(); ++r) {
    Ring& ring = rings[r];
    ring.working = members[r].shares;
    ring.working.resize(ring.links.size());
    for (std::size_t i = 0; i < ring.links.size(); ++i) {
      carriers[network.FindLink(ring.links[i]).value_or(0)].push_back(
          {&ring, &ring.working[i], members[r].frozen});
    }
  }
  for (int e = 0; e < std::ssize(owners); ++e) {
    if (!carriers[e].empty()) ShareLoad(network.graph().edge(e).weight, carriers[e], owners[e]);
  }
}

}  // namespace ringsmith::internal
