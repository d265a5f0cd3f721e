#include "tests/agent/push/stacked_design.h"

#include <algorithm>
#include <map>
#include <string>
#include <vector>

namespace ringsmith::push {
namespace {

constexpr double kRate = 400;  // No link weighs more.

struct Place {
  const Ring* ring = nullptr;
  double* share = nullptr;
};

void Split(const Link& link, const std::vector<Place>& places, const Design& earlier,
           std::mt19937_64& random, Design& design) {
  const auto had = earlier.owners.find(link.id);
  const auto owner = std::find_if(places.begin(), places.end(), [&](const Place& place) {
    return had != earlier.owners.end() && place.ring->id == had->second;
  });
  std::string& new_owner = design.owners[link.id] =
      (owner != places.end() ? *owner : places[0]).ring->id;
  double carried = 0;
  double left = link.weight;
  std::vector<Place> healthy;
  for (const Place& place : places) {
    carried += *place.share;
    if (place.ring->degraded) left -= *place.share;
    if (!place.ring->degraded) healthy.push_back(place);
  }
  if (healthy.empty() || (owner != places.end() && carried == link.weight && random() % 2 == 0))
    return;

  std::shuffle(healthy.begin(), healthy.end(), random);
  left = std::max(left, 0.0);
  for (std::size_t i = 1; i < healthy.size(); ++i) {
    left -= *healthy[i].share = random() % 2 == 0 ? 0 : random() % static_cast<int>(left + 1);
  }
  *healthy[0].share = left;
  if (owner == places.end() || !owner->ring->degraded) new_owner = healthy[0].ring->id;
}

}  // namespace

Design StackRings(const Topology& topology, const Design& plain, const Design& earlier,
                  std::mt19937_64& random) {
  Design design{.unprotected = plain.unprotected};
  for (Ring ring : plain.rings) {
    const int number = std::stoi(ring.id.substr(1));
    ring.capacity = kRate;
    for (int copy = 0; copy <= number % 2; ++copy) {
      ring.id = "R" + std::to_string(2 * number + copy);
      const auto before = std::find_if(earlier.rings.begin(), earlier.rings.end(),
                                       [&](const Ring& other) { return other.id == ring.id; });
      ring.working =
          before != earlier.rings.end() ? before->working : std::vector<double>(ring.links.size());
      design.rings.push_back(ring);
    }
  }
  std::map<std::string, std::vector<Place>> places;
  for (Ring& ring : design.rings) {
    for (std::size_t i = 0; i < ring.links.size(); ++i) {
      places[ring.links[i]].push_back({&ring, &ring.working[i]});
    }
  }
  for (const Link& link : topology.links) {
    if (places.contains(link.id)) Split(link, places[link.id], earlier, random, design);
  }
  return design;
}

}  // namespace ringsmith::push
