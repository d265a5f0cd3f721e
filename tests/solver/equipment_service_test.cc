// A network in service under `equipment`: repairs, replans, shares and adoption.
#include <bit>

#include "solver/adopt.h"
#include "solver/assemble.h"
#include "solver/verifier.h"
#include "tests/solver/equipment_cases.h"
#include "tests/solver/service.h"

namespace ringsmith {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

std::vector<RatedRoute> RatedRoutesOf(const Design& design) {
  std::vector<RatedRoute> routes;
  routes.reserve(design.rings.size());
  for (const Ring& ring : design.rings) routes.push_back({ring.links, ring.capacity});
  return routes;
}

std::vector<Ring> FixedRings(const Design& design) {
  std::vector<Ring> fixed = design.rings;
  std::erase_if(fixed, [](const Ring& ring) { return !ring.degraded && !ring.pinned; });
  return fixed;
}

std::vector<double> SharesOfFirstLink(const Design& design) {
  std::vector<double> shares;
  shares.reserve(design.rings.size());
  for (const Ring& ring : design.rings) shares.push_back(ring.working.at(0));
  return shares;
}

Topology ChangeSomething(GearCase& test, Service& service, int step) {
  Topology now = service.topology;
  const int index = test.Below(now.links.size());
  Link& link = now.links[index];
  const int kind = test.Below(9);
  if (kind < 4) link.weight = test.DrawLoad();
  if (kind == 4) link.down = !link.down;
  if (kind == 5) link.length_km = 10 + test.Below(90);
  if (kind == 6 && now.links.size() > 3) now.links.erase(now.links.begin() + index);
  if (kind == 7 && now.links.size() < test.topology.links.size()) {
    now.links.push_back({"new" + std::to_string(step), link.source,
                         now.nodes[test.Below(now.nodes.size())].id, test.DrawLoad(), 50});
  }
  if (kind == 8 && !service.design.rings.empty()) {
    Ring& ring = service.design.rings[test.Below(service.design.rings.size())];
    ring.pinned = !ring.pinned;
  }
  return now;
}

TEST(EquipmentServiceTest, RepairsKeepRatesAndFrozenSharesAndTheirBoundsAreTrue) {
  int still_optimal = 0;
  for (int seed = 0; seed < 336; ++seed) {
    GearCase test(seed);
    // Brute force would move a link of no weight onto a degraded ring.
    const auto weigh = [](Topology topology) {
      for (Link& link : topology.links) link.weight = std::max(link.weight, 0.01);
      return topology;
    };
    Service service(weigh(test.topology), Options(test.rules, 5));
    if (seed % 5 == 0) service.options.avoided_nodes = {"n0"};
    for (int step = 0; step < 8; ++step) {
      const Topology now = weigh(ChangeSomething(test, service, step));
      const Design before = service.design;
      service.Change(now);
      if (step % 4 == 3) service.Replan();
      const Design& design = service.design;
      for (const Ring& ring : design.rings) {
        const Ring* old = FindRing(before, ring.id);
        EXPECT_TRUE(old != nullptr || !ring.degraded);
        if (old == nullptr) continue;
        EXPECT_EQ(ring.capacity, old->capacity);
        EXPECT_TRUE(!ring.degraded || ring.working == old->working);
      }
      for (const auto& [link, owner] : before.owners) {
        const Ring* ring = FindRing(design, owner);
        EXPECT_TRUE(ring == nullptr || !ring->degraded || design.owners.at(link) == owner);
      }
      const double best = RateSearch(now, test.rules).Cheapest(FixedRings(design));
      EXPECT_LE(design.lower_bound, best * (1 + 1e-11));
      EXPECT_GE(design.cost, best * (1 - 1e-11));
      still_optimal += design.optimal && step % 4 != 3;
      const absl::StatusOr<Design> same =
          AssembleRatedDesign(now, test.rules, RatedRoutesOf(design), 0, design);
      EXPECT_TRUE(same.ok() && same->rings == design.rings && same->owners == design.owners)
          << same.status();
      ASSERT_FALSE(HasFailure()) << seed << ", step " << step << ": " << TopologyText(now);
    }
  }
  EXPECT_GT(still_optimal, 500);
}

// Brute force tries each set of deployed rings to keep.
TEST(EquipmentServiceTest, AReplanIsTheBestUnderItsChargeAndItsLimit) {
  for (int seed = 0; seed < 448; ++seed) {
    GearCase test(seed);
    WarmStart warm;
    const Design deployed = MustPlan(test.topology, Options(test.rules), {}, &warm);
    const int count = static_cast<int>(deployed.rings.size());
    if (count == 0 || count > 8) continue;
    for (int i = 0; i < 3; ++i)
      test.topology.links[test.Below(test.topology.links.size())].weight = test.DrawLoad();
    PlanOptions options = Options(test.rules, 20 * test.Below(3));
    if (seed % 3 == 0) options.max_replaced_rings = test.Below(3);
    const double charge = options.change_cost_percent / 100 * deployed.cost / count;
    RateSearch search(test.topology, test.rules, charge);
    double best = 1e300;
    for (unsigned dropped = 0; dropped < 1U << count; ++dropped) {
      if (std::popcount(dropped) > options.max_replaced_rings.value_or(count)) continue;
      std::vector<Ring> kept;
      for (int r = 0; r < count; ++r) {
        if ((dropped >> r & 1) == 0) kept.push_back(deployed.rings[r]);
      }
      best = std::min(best, search.Cheapest(kept));
    }
    const Design design = MustPlan(test.topology, options, deployed, &warm);
    EXPECT_NEAR(design.cost + charge * DroppedRings(design, deployed), best, 1e-6 * best);
    EXPECT_LE(DroppedRings(deployed, design), options.max_replaced_rings.value_or(count));
    const double plain = RateSearch(test.topology, test.rules).Cheapest();
    EXPECT_NEAR(design.lower_bound, plain, 1e-6 * plain);
    ASSERT_FALSE(HasFailure()) << seed << ": " << TopologyText(test.topology);
  }
}

TEST(EquipmentServiceTest, ALoadMovesSharesUntilItOutgrowsItsRings) {
  Service service(MakeTopology("a-b:60 b-c c-a"), Options(Gear(), 5));
  service.options.max_replaced_rings = 0;
  EXPECT_THAT(SharesOfFirstLink(service.design), ElementsAre(48, 12));
  for (const int load : {64, 50}) {
    service.Change("a-b:" + std::to_string(load) + " b-c c-a");
    EXPECT_THAT(SharesOfFirstLink(service.design), ElementsAre(48, load - 48));
    EXPECT_TRUE(service.design.optimal);
  }
  service.Change("a-b:65 b-c c-a");
  EXPECT_THAT(SharesOfFirstLink(service.design), ElementsAre(48, 16, 1));
  EXPECT_EQ(service.design.rings.back().capacity, 16);
  service.Change("a-b:7 b-c c-a");
  EXPECT_THAT(SharesOfFirstLink(service.design), ElementsAre(7, 0, 0));
}

TEST(EquipmentServiceTest, ACutFreezesSharesAndALoadThatNoRingCanReachWaits) {
  Service service(MakeTopology("a-b:10 b-c c-a"), Options(Gear(), 5));
  service.Change("a-b:20 b-c! c-a");
  EXPECT_THAT(SharesOfFirstLink(service.design), ElementsAre(10));
  service.Change("a-b:20 b-c! c-a b-d d-a");
  EXPECT_THAT(SharesOfFirstLink(service.design), ElementsAre(10, 10));
}

TEST(EquipmentServiceTest, ADegradedRingKeepsALinkThatItOwnsEvenWithoutAShare) {
  Service service(MakeTopology("a-b:0 b-c c-a"), Options(Gear(), 5));
  service.Change("a-b:0 b-c! c-a");
  service.Change("a-b:9 b-c! c-a b-d d-a");
  EXPECT_THAT(SharesOfFirstLink(service.design), ElementsAre(0, 9));
  EXPECT_EQ(service.design.owners["a-b"], "R1");
}

TEST(EquipmentServiceTest, AStartIsTakenWithItsRatesAndCopies) {
  const Topology topology = RedrawWeights(FullMesh(4), Weights::kFewValues, 1);
  const Design best = MustPlan(topology, Options(Gear()));
  PlanOptions options{.rules = Gear(), .time_limit_seconds = 0, .start = RatedRoutesOf(best)};
  EXPECT_EQ(MustPlan(topology, options).cost, best.cost);
  options.start.clear();
  EXPECT_GT(MustPlan(topology, options).cost, best.cost);
}

TEST(EquipmentServiceTest, RingsOfNoRateAreReplacedUnlessTheyMustStay) {
  Service service(MakeTopology("a-b:20 b-c c-a d-e:30 e-f f-d g-h:40 h-i i-g j-k:48 k-l l-j"));
  for (Ring& ring : service.design.rings) ring.pinned = ring.capacity == 30;
  service.options.rules = Gear();
  service.Change("a-b:20 b-c c-a d-e:30 e-f f-d g-h:40 h-i! i-g j-k:48 k-l l-j");
  std::vector<std::string> rings;
  rings.reserve(service.design.rings.size());
  for (const Ring& ring : service.design.rings) rings.push_back(ring.id + ring.broken_rule);
  EXPECT_THAT(rings, ElementsAre("R1", "R2", "R3RATE", "R5"));
  EXPECT_THAT(SharesOfFirstLink(service.design), ElementsAre(48, 40, 30, 20));
}

TEST(EquipmentServiceTest, StackedRingsOutlastEquipmentOnlyWhileTheyMust) {
  Service service(MakeTopology("a-b:96 b-c c-a"), Options(Gear(), 5));
  service.options.rules = {};
  service.Change("a-b:96 b-c! c-a");
  EXPECT_EQ(service.design.rings.size(), 2);
  service.Replan();
  EXPECT_EQ(service.design.rings.size(), 2);
  service.Change("a-b:96 b-c c-a");
  ASSERT_EQ(service.design.rings.size(), 1);
  EXPECT_EQ(service.design.rings[0].id, "R1");
  EXPECT_EQ(service.design.rings[0].capacity, 96);
}

TEST(EquipmentServiceTest, AdoptionKeepsRepeatsAndSharesAndChoosesMissingRates) {
  const Topology topology = MakeTopology("a-b:70 b-c:3 c-a:0");
  const std::vector<std::string> nodes = {"a", "b", "c"};
  std::vector<GivenRing> rings = {{.nodes = nodes},
                                  {.nodes = nodes, .capacity = 48, .working = {45, 1, 0}},
                                  {.nodes = nodes, .capacity = 10, .working = {9, 2, 7}}};
  const absl::StatusOr<Design> design = AdoptRings(topology, Gear(), rings, 1);
  ASSERT_TRUE(design.ok()) << design.status();
  EXPECT_TRUE(VerifyDesign(topology, Gear(), *design).ok());
  EXPECT_EQ(design->rings[0].capacity, 16);
  EXPECT_EQ(design->rings[2].broken_rule, "RATE");
  EXPECT_THAT(SharesOfFirstLink(*design), ElementsAre(12, 48, 10));
  EXPECT_THAT(design->rings[2].working, ElementsAre(10, 2, 0));
  rings[1].working.pop_back();
  EXPECT_THAT(AdoptRings(topology, Gear(), rings, 1).status().message(),
              HasSubstr("has 2 working shares for 3 links"));
}

TEST(EquipmentServiceTest, AssemblyRefusesTooLittleCapacityAndUnknownRates) {
  const auto refusal = [](double capacity) {
    return AssembleRatedDesign(MakeTopology("a-b:20 b-c c-a"), Gear(),
                               {{{"a-b", "b-c", "c-a"}, capacity}}, 0)
        .status();
  };
  EXPECT_TRUE(refusal(48).ok());
  EXPECT_THAT(refusal(16).message(), HasSubstr("link 'a-b' would lack"));
  EXPECT_THAT(refusal(20).message(), HasSubstr("none of the rates"));
}

}  // namespace
}  // namespace ringsmith
