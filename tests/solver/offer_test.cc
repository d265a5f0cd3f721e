// What PlanRings does for a better design of a network in service: starts, steps and avoided nodes.
#include <algorithm>
#include <bit>
#include <stop_token>

#include "solver/verifier.h"
#include "tests/solver/service.h"

namespace ringsmith {
namespace {

using testing::Contains;
using testing::Not;

// A valid design that is far from the best.
Design Poor(const Topology& topology, const RingRules& rules) {
  return MustPlan(topology, {.rules = rules, .time_limit_seconds = 0});
}

double BestStep(const Topology& topology, const RingRules& rules, const Design& live,
                int most_dropped) {
  double best = live.cost;
  for (unsigned freed = 0; freed < 1U << live.rings.size(); ++freed) {
    if (std::popcount(freed) > most_dropped) continue;
    BruteForceOptions brute;
    double kept = 0;
    for (std::size_t r = 0; r < live.rings.size(); ++r) {
      if ((freed >> r & 1U) != 0 && !live.rings[r].pinned) continue;
      kept += live.rings[r].cost;
      brute.covered.insert(live.rings[r].links.begin(), live.rings[r].links.end());
    }
    best = std::min(best, kept + BruteForce(topology, rules, brute).cost);
  }
  return best;
}

TEST(StepTest, TakesTheBestStepOfItsSizeAndKeepsTheUnrestrictedBound) {
  int short_of_best = 0;
  for (int seed = 0; seed < 60; ++seed) {
    const Topology topology = RedrawWeights(RandomMesh(7, 12, seed), Weights::kWhole, seed);
    PlanOptions options =
        Options({seed % 4 == 0 ? Objective::kSum : Objective::kMax, seed % 2 * 5});
    const Design live = Poor(topology, options.rules);
    options.max_replaced_rings = seed % 3 + seed % 5 / 4;
    const Design step = MustPlan(topology, options, live);
    EXPECT_LE(DroppedRings(live, step), options.max_replaced_rings);
    EXPECT_EQ(step.cost,
              BestStep(topology, options.rules, live, options.max_replaced_rings.value_or(0)))
        << seed;
    EXPECT_EQ(step.lower_bound, BruteForce(topology, options.rules).cost);
    short_of_best += step.cost < live.cost && !step.optimal;
  }
  EXPECT_GT(short_of_best, 10);
}

TEST(StepTest, LeavesPinnedRingsAloneAndBoundsTheDesignsThatKeepThem) {
  for (int seed = 0; seed < 40; ++seed) {
    const Topology topology = RedrawWeights(RandomMesh(7, 12, seed), Weights::kWhole, seed);
    PlanOptions options = Options({.max_ring_nodes = seed % 2 * 5});
    Design live = Poor(topology, options.rules);
    Ring& pinned = live.rings[seed % live.rings.size()];
    pinned.pinned = true;
    options.max_replaced_rings = 1 + seed % 3;
    const Design step = MustPlan(topology, options, live);
    EXPECT_NE(FindRing(step, pinned.id), nullptr);
    EXPECT_EQ(step.cost, BestStep(topology, options.rules, live, 1 + seed % 3)) << seed;
    EXPECT_EQ(step.lower_bound, BestStep(topology, options.rules, live, 100)) << seed;
  }
}

TEST(StepTest, KeepsToItsSizeAmongManyRings) {
  const Topology topology = RedrawWeights(Gabriel(90, 1), Weights::kWhole, 1);
  PlanOptions options = Options({.max_ring_nodes = 6}, 5);
  const Design live = Poor(topology, options.rules);
  ASSERT_GT(live.rings.size(), 25);
  options.max_replaced_rings = 4;
  const Design step = MustPlan(topology, options, live);
  EXPECT_LE(DroppedRings(live, step), 4);
  EXPECT_LT(step.cost, live.cost);
}

TEST(StartTest, IsKeptWithNoTimeAndCompletedWhereTheNetworkHasChanged) {
  Topology topology = RedrawWeights(Gabriel(50, 1), Weights::kWhole, 1);
  const Design live = Poor(topology, {});
  const Design best = MustPlan(topology);
  PlanOptions options{.time_limit_seconds = 0, .change_cost_percent = 5};
  for (const Ring& ring : best.rings) options.start.push_back({ring.links});
  options.start.push_back({{"gone", "e1"}});
  EXPECT_EQ(MustPlan(topology, options, live).cost, best.cost);
  topology.links.push_back({"new", topology.links[0].source, topology.links[0].target});
  EXPECT_LE(MustPlan(topology, options, live).cost, best.cost + 400);
  options.change_cost_percent = 1e5;
  EXPECT_EQ(DroppedRings(live, MustPlan(topology, options, live)), 0);
}

TEST(StartTest, ASearchReportsBetterDesignsAndHandsBackItsWorkWhenStopped) {
  const Topology topology = RedrawWeights(Gabriel(1000, 1), Weights::kWhole, 1);
  std::stop_source stop;
  PlanOptions options{
      .rules = {.max_ring_nodes = 16}, .time_limit_seconds = 1e9, .stop = stop.get_token()};
  const Design live = Poor(topology, options.rules);
  std::vector<double> costs = {live.cost};
  options.on_design = [&](const Design& design) {
    EXPECT_TRUE(VerifyDesign(topology, options.rules, design).ok());
    EXPECT_LT(design.cost, costs.back());
    costs.push_back(design.cost);
    if (costs.size() == 3) stop.request_stop();
  };
  WarmStart warm;
  const Design last = MustPlan(topology, options, live, &warm);
  EXPECT_LE(last.cost, costs.back());
  EXPECT_FALSE(warm.columns().empty());
}

TEST(LargeBlockTest, ItsHeuristicsLeaveTheProofTrue) {
  for (int seed = 0; seed < 150; ++seed) {
    const Topology topology = RandomNetwork(
        seed, {.nodes = 7, .links = 13, .weights = kAllWeights[seed % 6], .srlgs = seed % 3});
    const RingRules rules{seed % 4 == 0 ? Objective::kSum : Objective::kMax, seed % 2 * 5,
                          seed % 5 == 0 ? 250.0 : 0};
    const Design design = MustPlan(topology, Options(rules), {}, nullptr, {.max_lp_edges = 0});
    EXPECT_TRUE(design.optimal);
    EXPECT_NEAR(design.cost, BruteForce(topology, rules).cost, 1e-6 * design.cost) << seed;
  }
}

// A new ring may pass the node only for a link that no other ring holds, or could hold without it.
void ExpectKeptOff(const std::string& node, const Topology& topology, const RingRules& rules,
                   const Design& before, const Design& after) {
  Topology without = topology;
  for (Link& link : without.links) link.down = link.source == node || link.target == node;
  std::set<std::string> have_route = BruteForce(without, rules).coverable;
  for (const Ring& ring : after.rings) {
    if (FindRing(before, ring.id) != nullptr)
      have_route.insert(ring.links.begin(), ring.links.end());
  }
  for (const Ring& ring : after.rings) {
    const auto has_route = [&](const std::string& link) { return have_route.contains(link); };
    if (FindRing(before, ring.id) == nullptr &&
        std::all_of(ring.links.begin(), ring.links.end(), has_route)) {
      EXPECT_THAT(ring.nodes, Not(Contains(node)));
    }
  }
  const BruteForceResult best = BruteForce(topology, rules);
  EXPECT_EQ(ProtectedLinks(after), best.coverable);
  EXPECT_LE(after.lower_bound, best.cost);
}

TEST(AvoidedNodeTest, NewRingsKeepOffItAndTheBoundStaysTrue) {
  for (int seed = 0; seed < 100; ++seed) {
    Service service(RedrawWeights(RandomMesh(7, 11, seed), Weights::kWhole, seed),
                    Options({.max_ring_nodes = seed % 2 * 5}, 5));
    const Design first = service.design;
    service.options.avoided_nodes = {"n2", "no such node"};
    Topology now = service.topology;
    now.links.push_back({"new", "n0", "n" + std::to_string(1 + seed % 6), 200});
    now.links.erase(now.links.begin() + seed % 11);
    service.Change(now);
    ExpectKeptOff("n2", now, service.rules, first, service.design);
    const Design repaired = service.design;
    service.Replan();
    ExpectKeptOff("n2", now, service.rules, repaired, service.design);
    EXPECT_EQ(service.design.lower_bound, BruteForce(now, service.rules).cost);
    ASSERT_FALSE(HasFailure()) << seed;
  }
}

TEST(EnoughLimitsTest, AreEnoughAndALittleLessIsNot) {
  int checked = 0;
  for (int seed = 0; seed < 200; ++seed) {
    const Topology topology = RandomNetwork(seed, {.nodes = 8, .links = 11});
    const RingRules rules{.max_ring_nodes = seed % 3 == 0 ? 0 : 3,
                          .max_ring_km = seed % 3 == 1 ? 0 : 150.0};
    const Design design = MustPlan(topology, Options(rules));
    for (const auto& [link, reason] : design.unprotected) {
      ASSERT_EQ(design.enough_limits.contains(link), reason == UnprotectedReason::kRingLimits);
    }
    for (const auto& [link, enough] : design.enough_limits) {
      RingRules wider{.max_ring_nodes = std::max(rules.max_ring_nodes, enough.max_ring_nodes),
                      .max_ring_km = std::max(rules.max_ring_km, enough.max_ring_km)};
      EXPECT_THAT(BruteForce(topology, wider).coverable, Contains(link));
      if (enough.max_ring_nodes > 0) --wider.max_ring_nodes;
      if (enough.max_ring_nodes == 0) --wider.max_ring_km;
      EXPECT_THAT(BruteForce(topology, wider).coverable, Not(Contains(link)));
      ++checked;
    }
  }
  EXPECT_GT(checked, 300);
}

}  // namespace
}  // namespace ringsmith
