// What the solver's tests share.
#ifndef RINGSMITH_TESTS_SOLVER_EXPECT_H_
#define RINGSMITH_TESTS_SOLVER_EXPECT_H_

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <set>
#include <string>
#include <vector>

#include "solver/plan/plan.h"
#include "tests/support/brute_force.h"
#include "tests/support/networks.h"

namespace ringsmith {

// Long enough for any test's search to end by itself, on a loaded machine too.
inline constexpr double kAmpleSeconds = 300;

inline PlanOptions Options(const RingRules& rules = {}, double change_cost_percent = 0) {
  return {.rules = rules,
          .time_limit_seconds = kAmpleSeconds,
          .change_cost_percent = change_cost_percent};
}

// Fails the test, and returns an empty design, if planning fails.
inline Design MustPlan(const Topology& topology, const PlanOptions& options = Options(),
                       const Design& deployed = {}, WarmStart* warm = nullptr,
                       const internal::Tuning& tuning = {}) {
  const absl::StatusOr<Design> design = internal::Plan(topology, options, deployed, warm, tuning);
  EXPECT_TRUE(design.ok()) << design.status() << "\n" << TopologyText(topology);
  return design.value_or(Design());
}

inline std::vector<Route> RoutesOf(const Design& design) {
  std::vector<Route> routes;
  routes.reserve(design.rings.size());
  for (const Ring& ring : design.rings) routes.push_back(ring.links);
  return routes;
}

inline const Ring* FindRing(const Design& design, const std::string& id) {
  const auto ring = std::find_if(design.rings.begin(), design.rings.end(),
                                 [&](const Ring& other) { return other.id == id; });
  return ring == design.rings.end() ? nullptr : &*ring;
}

inline int DroppedRings(const Design& before, const Design& after) {
  return static_cast<int>(
      std::count_if(before.rings.begin(), before.rings.end(),
                    [&](const Ring& ring) { return FindRing(after, ring.id) == nullptr; }));
}

inline std::set<std::string> ProtectedLinks(const Design& design) {
  std::set<std::string> links;
  for (const auto& [link, ring] : design.owners) links.insert(link);
  return links;
}

}  // namespace ringsmith

#endif  // RINGSMITH_TESTS_SOLVER_EXPECT_H_
