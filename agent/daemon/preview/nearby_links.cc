#include "agent/daemon/preview/nearby_links.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <map>
#include <numbers>
#include <optional>
#include <set>
#include <tuple>
#include <utility>

namespace ringsmith {
namespace {

constexpr double kEarthRadiusKm = 6371;
constexpr double kFar = std::numeric_limits<double>::infinity();

// A possible fibre between two nodes, given by their places in the topology.
struct Pair {
  double distance = 0;  // In any unit; only for comparing.
  int from = 0;
  int to = 0;
  std::optional<double> length_km{};

  bool operator<(const Pair& other) const {
    return std::tie(distance, from, to) < std::tie(other.distance, other.from, other.to);
  }
};

// For each node, its neighbours and the length of a link to each.
using Adjacency = std::vector<std::map<int, std::optional<double>>>;

// Keeps the closest pairs that it is offered, one for each far end.
class Closest {
 public:
  explicit Closest(int limit) : limit_(limit) {}

  // No pair that is further apart can be kept.
  double reach() const { return pairs_.size() < limit_ ? kFar : pairs_.rbegin()->distance; }
  const std::set<Pair>& pairs() const { return pairs_; }

  void Offer(const Pair& pair) {
    if (pair.distance > reach()) return;
    const auto twin = std::find_if(pairs_.begin(), pairs_.end(),
                                   [&](const Pair& kept) { return kept.to == pair.to; });
    if (twin != pairs_.end()) {
      if (*twin < pair) return;
      pairs_.erase(twin);
    }
    pairs_.insert(pair);
    if (pairs_.size() > limit_) pairs_.erase(std::prev(pairs_.end()));
  }

 private:
  std::size_t limit_;
  std::set<Pair> pairs_;
};

// A node as a point of space: on the unit sphere if its location is geographic.
struct Place {
  std::array<double, 3> point{};
  bool geographic = false;
  int node = 0;
};

Place PlaceOf(const Location& location, int node) {
  if (!location.geographic) return {{location.x, location.y, 0}, false, node};
  const double longitude = location.x * std::numbers::pi / 180;
  const double latitude = location.y * std::numbers::pi / 180;
  return {{std::cos(latitude) * std::cos(longitude), std::cos(latitude) * std::sin(longitude),
           std::sin(latitude)},
          true,
          node};
}

Pair PairOf(const Place& a, const Place& b) {
  const double chord =
      std::hypot(a.point[0] - b.point[0], a.point[1] - b.point[1], a.point[2] - b.point[2]);
  Pair pair{.distance = chord, .from = a.node, .to = b.node};
  if (a.geographic) {
    pair.length_km = std::round(20 * kEarthRadiusKm * std::asin(std::min(1.0, chord / 2))) / 10;
  }
  return pair;
}

// With the places sorted along one axis, each scan ends where that axis alone is out of reach.
std::vector<Pair> PairsByLocation(std::vector<Place> places, const Adjacency& joined, int nearest) {
  std::stable_sort(places.begin(), places.end(),
                   [](const Place& a, const Place& b) { return a.point[0] < b.point[0]; });
  const int count = static_cast<int>(places.size());
  std::vector<Pair> pairs;
  for (int i = 0; i < count; ++i) {
    const Place& here = places[i];
    Closest closest(nearest);
    for (const int step : {-1, 1}) {
      for (int j = i + step; j >= 0 && j < count; j += step) {
        const Place& there = places[j];
        if (std::abs(there.point[0] - here.point[0]) >= closest.reach()) break;
        if (there.geographic != here.geographic || joined[here.node].contains(there.node)) continue;
        closest.Offer(PairOf(here, there));
      }
    }
    pairs.insert(pairs.end(), closest.pairs().begin(), closest.pairs().end());
  }
  return pairs;
}

// A new fibre is taken to be as long as the two links that it bypasses.
std::vector<Pair> PairsByHops(const Adjacency& joined, int nearest) {
  std::vector<Pair> pairs;
  for (int from = 0; from < static_cast<int>(joined.size()); ++from) {
    Closest closest(nearest);
    for (const auto& [middle, first_km] : joined[from]) {
      for (const auto& [to, second_km] : joined[middle]) {
        if (to == from || joined[from].contains(to)) continue;
        std::optional<double> km;
        if (first_km && second_km) km = *first_km + *second_km;
        closest.Offer({.distance = km.value_or(kFar), .from = from, .to = to, .length_km = km});
      }
    }
    pairs.insert(pairs.end(), closest.pairs().begin(), closest.pairs().end());
  }
  return pairs;
}

std::set<std::string> UnprotectedIds(const Design& design) {
  std::set<std::string> ids;
  for (const UnprotectedLink& entry : design.unprotected) ids.insert(entry.link);
  return ids;
}

}  // namespace

std::vector<Link> NearbyCandidates(const Topology& topology, const Design& design, int nearest) {
  std::map<std::string, int> index;
  std::vector<Place> places;
  for (const Node& node : topology.nodes) {
    const int number = static_cast<int>(index.size());
    index[node.id] = number;
    if (node.location) places.push_back(PlaceOf(*node.location, number));
  }
  const std::set<std::string> unprotected = UnprotectedIds(design);
  Adjacency joined(topology.nodes.size());
  std::vector<bool> exposed(topology.nodes.size());
  for (const Link& link : topology.links) {
    const int a = index.at(link.source);
    const int b = index.at(link.target);
    if (a == b) continue;
    joined[a][b] = joined[b][a] = link.length_km;
    if (unprotected.contains(link.id)) exposed[a] = exposed[b] = true;
  }

  std::vector<Pair> pairs = places.size() >= 2 ? PairsByLocation(std::move(places), joined, nearest)
                                               : PairsByHops(joined, nearest);
  std::sort(pairs.begin(), pairs.end());
  std::stable_partition(pairs.begin(), pairs.end(),
                        [&](const Pair& pair) { return exposed[pair.from] || exposed[pair.to]; });
  std::set<std::pair<int, int>> taken;
  std::vector<Link> candidates;
  for (const Pair& pair : pairs) {
    if (!taken.insert(std::minmax(pair.from, pair.to)).second) continue;
    candidates.push_back({.source = topology.nodes[pair.from].id,
                          .target = topology.nodes[pair.to].id,
                          .length_km = pair.length_km});
  }
  return candidates;
}

}  // namespace ringsmith
