// Seeded small cases of the `equipment` objective.
#ifndef RINGSMITH_TESTS_SOLVER_EQUIPMENT_CASES_H_
#define RINGSMITH_TESTS_SOLVER_EQUIPMENT_CASES_H_

#include <cmath>
#include <random>
#include <utility>

#include "tests/solver/expect.h"
#include "tests/support/rate_search.h"

namespace ringsmith {

inline RingRules Gear(std::vector<RingRate> rates = {{16, 10}, {48, 20}}, double km_price = 0) {
  return {.objective = Objective::kEquipment, .rates = std::move(rates), .km_price = km_price};
}

// Runs through kinds of rates, a price per kilometre, and each combination of limits and SRLGs.
struct GearCase {
  explicit GearCase(int seed) : random(seed) {
    switch (seed / 16 % 7) {
      case 0:
        rules = Gear({{48, 20}, {16, 10}});
        break;
      case 1:
        rules = Gear({{10, 7}});
        break;
      case 2:  // They do not divide each other, and their sums round.
        rules = Gear({{0.3, 4}, {0.7, 7.5}});
        break;
      case 3:
        rules = Gear({{10, 3}, {20, 5}, {40, 9}});
        break;
      case 4:  // The middle one is never worth buying.
        rules = Gear({{2, 5}, {3, 9}, {5, 8}});
        break;
      case 5:
        rules = Gear({{1, 0}, {2, 1}});
        break;
      default:
        rules = Gear({});
        for (int i = 0; i < 16; ++i) rules.rates.push_back({8.0 + i, 20.0 + i + Below(4)});
    }
    rules.km_price = seed % 2 == 0 ? 0 : 0.03;
    rules.max_ring_nodes = seed / 2 % 2 == 0 ? 0 : 3 + Below(3);
    rules.max_ring_km = seed / 4 % 2 == 0 ? 0 : 150.0 + Below(150);
    const int nodes = 3 + Below(4);
    const int links = std::min(nodes + 1 + Below(4), rules.rates.size() > 3 ? 6 : 9);
    topology = RandomNetwork(seed, {.nodes = nodes,
                                    .links = links,
                                    .multigraph = Below(3) == 0,
                                    .srlgs = seed / 8 % 2 == 0 ? 0 : 1 + Below(2)});
    for (Link& link : topology.links) link.weight = DrawLoad();
  }

  int Below(std::size_t count) { return static_cast<int>(random() % count); }

  // From nothing to a ring of the largest rate and one of the smallest, often exactly some rings'.
  double DrawLoad() {
    const auto [small, large] = std::minmax_element(
        rules.rates.begin(), rules.rates.end(),
        [](const RingRate& a, const RingRate& b) { return a.capacity < b.capacity; });
    const double load = Below(3) == 0 ? Below(3) * small->capacity + Below(2) * large->capacity
                                      : (small->capacity + large->capacity) * Below(101) / 100;
    return std::round(100 * load) / 100;
  }

  std::mt19937 random;
  RingRules rules;
  Topology topology;
};

}  // namespace ringsmith

#endif  // RINGSMITH_TESTS_SOLVER_EQUIPMENT_CASES_H_
