// Repairs, and the bounds that they carry.
#include <map>
#include <random>

#include "solver/assemble.h"
#include "solver/request/survivors.h"
#include "tests/solver/service.h"

namespace ringsmith {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::SizeIs;
using testing::UnorderedElementsAre;

// Changes a link, a rule or a pin, in either direction.
Topology Disturb(Service& service, std::mt19937& random) {
  Topology topology = service.topology;
  const auto node = [&] { return topology.nodes[random() % topology.nodes.size()].id; };
  const double amount = static_cast<double>(10 + random() % 90);
  const auto kind = topology.links.size() < 9 ? 0 : random() % 13;
  if (kind < 2 && topology.links.size() < 13) {
    topology.links.push_back({.id = "x" + std::to_string(random()),
                              .source = node(),
                              .target = node(),
                              .weight = amount,
                              .length_km = 50,
                              .down = random() % 5 == 0});
    return topology;
  }
  const auto link = topology.links.begin() + static_cast<int>(random() % topology.links.size());
  if (kind <= 2) {
    topology.links.erase(link);
  } else if (kind <= 4) {
    link->weight = amount;
  } else if (kind == 5) {
    link->length_km = amount;
  } else if (kind == 6) {
    link->srlgs = link->srlgs.empty() ? Route{"g0"} : Route();
  } else if (kind == 7) {
    link->target = node();
  } else if (kind == 8) {
    service.options.rules.max_ring_nodes = static_cast<int>(3 + random() % 4);
  } else if (kind == 9 && !service.design.rings.empty()) {
    service.design.rings[random() % service.design.rings.size()].pinned ^= true;
  } else {
    for (Link& other : topology.links) other.down = other.down && random() % 2 == 0;
    link->down = kind != 10;
  }
  return topology;
}

// The least cost of a design that keeps what this one must keep.
double Optimum(const Service& service) {
  BruteForceOptions brute;
  double kept = 0;
  for (const Ring& ring : service.design.rings) {
    if (!ring.degraded && !ring.pinned && ring.broken_rule.empty()) continue;
    kept += ring.cost;
    for (const std::string& link : ring.links) {
      const Ring* owner = FindRing(service.design, service.design.owners.at(link));
      if (!ring.degraded || owner->degraded) brute.covered.insert(link);
    }
  }
  return kept + BruteForce(service.topology, service.rules, brute).cost;
}

// Checks the limit on replaced rings, and that fixed rings and owners stay.
void ExpectGentle(const Service& before, const Service& after) {
  const auto network = internal::IndexedTopology::Create(after.topology, after.rules);
  ASSERT_TRUE(network.ok());
  const internal::Survivors survivors =
      FindSurvivors(*network, before.design, after.options.excused_rings);
  int open = 0;
  for (std::size_t e = 0; e < survivors.covered.size(); ++e) {
    open += !survivors.covered[e] && after.design.owners.contains(after.topology.links[e].id);
  }
  int dropped = 0;
  for (const internal::Survivor& survivor : survivors.rings) {
    const Ring* ring = FindRing(after.design, survivor.ring->id);
    dropped += ring == nullptr;
    EXPECT_TRUE(ring != nullptr || !(survivor.degraded || survivor.ring->pinned));
    for (const std::string& link : ring != nullptr ? ring->links : Route()) {
      EXPECT_TRUE(before.design.owners.at(link) != ring->id ||
                  after.design.owners.at(link) == ring->id);
    }
  }
  EXPECT_LE(dropped, open * after.options.max_replaced_rings.value_or(100));
  EXPECT_TRUE(open > 0 || after.design.next_ring_number == before.design.next_ring_number);
}

TEST(RepairTest, RandomChangesKeepEveryPromiseAndATrueBound) {
  int carried = 0;
  for (int seed = 0; seed < 300; ++seed) {
    std::mt19937 random(seed);
    const RingRules rules{seed % 3 == 0 ? Objective::kSum : Objective::kMax, seed % 2 * 5,
                          seed / 2 % 2 * 260.0};
    Service service(
        RandomNetwork(
            seed,
            {.nodes = 7, .links = 12, .weights = kAllWeights[seed / 4 % 6], .srlgs = seed % 5 / 3}),
        Options(rules, 5));
    service.options.max_replaced_rings = seed % 7 % 3;
    for (int step = 0; step < 16; ++step) {
      const Topology now = Disturb(service, random);
      service.options.excused_rings.clear();
      for (const Ring& ring : service.design.rings) {
        if (seed % 5 == 0 && step % 4 != 0) service.options.excused_rings.push_back(ring.id);
      }
      const Service before = service;
      const double bound = CarryProof(before.deployment(), now, service.options.rules).lower_bound;
      service.Change(now);
      ExpectGentle(before, service);
      const double optimum = Optimum(service) * (1 + 1e-9);
      EXPECT_LE(service.design.lower_bound, optimum);
      if (internal::FlaggedRings(before.design).empty()) {
        EXPECT_LE(bound, optimum);
      }
      carried += bound > 0;
      ASSERT_FALSE(HasFailure()) << seed << "/" << step << ": " << TopologyText(before.topology)
                                 << "\n"
                                 << TopologyText(now);
      if (step % 3 == 2) service.Replan();
    }
  }
  EXPECT_GT(carried, 2000);
}

TEST(RepairTest, ALightFibreGetsTheTriangleBesideIt) {
  const std::string ring = "a-b:9 b-c:9 c-d:9 d-e:9 e-f:9 f-a:9";
  Service service(MakeTopology(ring));
  service.Change(ring + " a-c:1");
  ASSERT_THAT(service.design.rings, SizeIs(2));
  EXPECT_EQ(service.design.rings[0].id, "R1");
  EXPECT_THAT(service.design.rings[1].nodes, UnorderedElementsAre("a", "b", "c"));
  EXPECT_GT(service.design.stats.columns_reused, 0);
}

// With no ring to replace, the new one is the cheapest through the fibre, and of those the
// smallest.
TEST(RepairTest, AnAddedFibreGetsTheCheapestRingWithTheFewestNodes) {
  int choices = 0;
  for (int seed = 0; seed < 200; ++seed) {
    Service service(RedrawWeights(RandomMesh(11, 17, seed), kAllWeights[seed % 4], seed),
                    Options({.max_ring_nodes = seed / 4 % 2 * 16}, 5));
    service.options.max_replaced_rings = 0;
    Topology now = service.topology;
    now.links.push_back({"light", "n0", "n" + std::to_string(1 + seed % 10), 0});
    std::map<std::string, double> weights;
    for (const Link& link : now.links) weights[link.id] = link.weight;
    std::set<std::pair<double, std::size_t>> ranks;
    for (const Route& route : ListAllRings(now, service.rules)) {
      if (std::count(route.begin(), route.end(), "light") == 0) continue;
      double cost = 0;
      for (const std::string& link : route) cost = std::max(cost, weights[link]);
      ranks.emplace(cost, route.size());
    }
    const std::size_t rings = service.design.rings.size();
    service.Change(now);
    ASSERT_THAT(service.design.rings, SizeIs(rings + 1));
    const Ring& added = service.design.rings.back();
    EXPECT_EQ(std::pair(added.cost, added.nodes.size()), *ranks.begin()) << seed;
    choices += ranks.size() > 1 && std::next(ranks.begin())->first == added.cost;
  }
  EXPECT_GT(choices, 100);
}

TEST(RepairTest, AChangeThatLeavesAllRingsValidChangesNoRouteThoughMuchCouldBeSaved) {
  for (int seed = 0; seed < 20; ++seed) {
    std::mt19937 random(seed);
    Service service(RedrawWeights(Gabriel(40, seed), Weights::kWhole, seed),
                    {.rules = {.max_ring_nodes = 40}, .time_limit_seconds = 0});
    service.options.time_limit_seconds = kAmpleSeconds;
    if (seed % 2 == 0) service.options.max_replaced_rings.reset();
    const Design first = service.design;
    for (int step = 0; step < 12; ++step) {
      Topology now = service.topology;
      Link& link = now.links[random() % now.links.size()];
      const std::string name = "x" + std::to_string(step);
      if (step % 6 < 2) link.weight = static_cast<double>(random() % 800);
      if (step % 6 == 2) link.down = true;
      if (step % 6 == 3) link.srlgs = {name};
      if (step % 6 == 4) ++service.options.rules.max_ring_nodes;
      if (step % 6 == 5) {
        now.nodes.push_back({name});
        now.links.push_back({name, name, "n0"});
      }
      service.Change(now);
      ASSERT_EQ(RoutesOf(service.design), RoutesOf(first)) << seed << "/" << step;
      ASSERT_EQ(service.design.owners, first.owners);
      EXPECT_EQ(service.design.stats.lp_iterations, 0);
    }
    EXPECT_LT(MustPlan(service.topology, Options(service.rules), service.design).cost,
              service.design.cost);
  }
}

// The networks above are too small for a repair's region, or a block's bound, to be a mere part.
TEST(RepairTest, NoBoundExceedsAColdOptimumOnLargerNetworks) {
  int raised = 0;
  for (int seed = 0; seed < 12; ++seed) {
    std::mt19937 random(seed);
    Service service(RedrawWeights(Gabriel(70, seed), Weights::kWhole, seed),
                    Options({seed % 4 == 0 ? Objective::kSum : Objective::kMax, 7}, 5));
    service.options.max_replaced_rings = seed % 3;
    for (int step = 0; step < 6; ++step) {
      Topology now = service.topology;
      const auto link = now.links.begin() + static_cast<int>(random() % now.links.size());
      if (step == 5) {
        now.links.push_back({"new", link->source, now.links.front().target, 200});
      } else if (step % 2 == 0) {
        link->weight = static_cast<double>(1 + random() % 400);
      } else {
        now.links.erase(link);
      }
      const Service before = service;
      service.Change(now);
      ExpectGentle(before, service);
      const Design cold = MustPlan(now, Options(service.rules));
      ASSERT_TRUE(cold.optimal);
      EXPECT_LE(service.design.lower_bound, cold.cost) << seed << "/" << step;
      raised += service.design.lower_bound > 0.8 * cold.cost;
    }
  }
  EXPECT_GT(raised, 24);
}

TEST(RepairTest, ReplacesALiveRingOnlyForASavingThatBeatsTheChangeCost) {
  // Adding a ring costs 100 + 100. Moving the live one off c-a lets the new one cost 80.
  const auto cost_after = [&](double percent, int most_replaced) {
    Service service(MakeTopology("a-b:100 b-c:100 c-a:1"), Options({}, percent));
    service.options.max_replaced_rings = most_replaced;
    service.Change("a-b:100 b-c:100 c-a:1 a-d:100 d-c:100 a-e:80 e-c:80");
    return service.design.cost;
  };
  EXPECT_EQ(cost_after(5, 2), 180);
  EXPECT_EQ(cost_after(5, 0), 200);
  EXPECT_EQ(cost_after(25, 2), 200);
}

TEST(RepairTest, ALoadWithinItsRingsKeepsTheProofWithNoSearch) {
  Service service(RedrawWeights(RandomMesh(14, 26, 3), Weights::kWhole, 3));
  const Design first = service.design;
  Topology now = service.topology;
  for (Link& link : now.links) link.weight += link.weight < 20 ? 1 : 0;
  ASSERT_NE(now, service.topology);
  service.Change(now);
  EXPECT_TRUE(service.design.optimal && service.design.rings == first.rings);
  EXPECT_EQ(service.design.stats.lp_iterations + service.design.stats.columns_generated, 0);
}

TEST(RepairTest, AFlapKeepsTheProofAndASpurDoesToo) {
  Service service(RedrawWeights(RandomMesh(14, 26, 3), Weights::kWhole, 3));
  const Proof first = service.proof;
  Topology now = service.topology;
  for (bool down : {true, false}) {
    now.links[4].down = down;
    service.Change(now);
    EXPECT_EQ(service.proof, first);
  }
  now.nodes.push_back({"spur"});
  now.links.push_back({"out", "spur", "n0"});
  EXPECT_EQ(CarryProof(service.deployment(), now, {}), first);
  now.links.push_back({"back", "spur", "n1"});
  EXPECT_EQ(CarryProof(service.deployment(), now, {}).lower_bound, 0);
}

TEST(RepairTest, IsRepeatableAndHasABoundOnALargeNetwork) {
  Service service(RedrawWeights(Gabriel(700, 1), Weights::kWhole, 1),
                  {.rules = {.max_ring_nodes = 16}, .time_limit_seconds = 0});
  service.options.time_limit_seconds = kAmpleSeconds;
  Topology now = service.topology;
  now.links.push_back({"new", now.links[300].source, now.links[305].target, 200});
  now.links.erase(now.links.begin() + 20);
  Service twin = service;
  service.Change(now);
  twin.Change(now);
  EXPECT_TRUE(service.design.rings == twin.design.rings);
  EXPECT_GT(service.design.lower_bound, 0);
  EXPECT_GT(service.design.stats.columns_generated, 0);
}

TEST(RepairTest, CopesWithNewRulesThatBreakMostRingsEvenWithNoTime) {
  for (double seconds : {0.0, kAmpleSeconds}) {
    Service service(RedrawWeights(Gabriel(60, 2), Weights::kWhole, 2));
    const Service before = service;
    service.options = {
        .rules = {.max_ring_nodes = 6}, .time_limit_seconds = seconds, .max_replaced_rings = 0};
    service.Change(before.topology);
    ExpectGentle(before, service);
    const Design cold = MustPlan(service.topology, Options(service.rules));
    EXPECT_EQ(ProtectedLinks(service.design), ProtectedLinks(cold));
    EXPECT_LE(service.design.cost, cold.cost * (seconds > 0 ? 1.05 : 3));
  }
}

TEST(RepairTest, OnlyTheFieldsThatMatterMakeAnotherProblem) {
  const Topology topology = MakeTopology("x=a-b:2@5#s#t y=b-c");
  EXPECT_TRUE(SamePlanningProblem(topology, MakeTopology("y=c-b! x=a-b:2@5#t#s island")));
  for (const char* other : {"x=a-b:3@5#s#t y=b-c", "x=a-b:2@6#s#t y=b-c", "x=a-b:2@5#s y=b-c",
                            "x=a-c:2@5#s#t y=b-c", "x=a-b:2@5#s#t z=b-c", "x=a-b:2@5#s#t"}) {
    EXPECT_FALSE(SamePlanningProblem(topology, MakeTopology(other))) << other;
  }
}

TEST(KeptRingTest, APinHoldsThroughAReplanAndUnpinningVoidsItsBound) {
  Service service(MakeTopology("a-b:100 b-c:100 c-a:1"));
  service.design.rings[0].pinned = true;
  service.Change("a-b:100 b-c:100 c-a:1 a-d:100 d-c:100 a-e:80 e-c:80");
  service.Replan();
  EXPECT_EQ(service.design.cost, 200);
  EXPECT_TRUE(service.design.optimal);
  EXPECT_THAT(service.proof.kept_rings, ElementsAre("R1"));
  const std::vector<Route> best = RoutesOf(MustPlan(service.topology));
  EXPECT_THAT(
      std::string(AssembleDesign(service.topology, {}, best, 0, service.design).status().message()),
      HasSubstr("unpin R1"));
  service.design.rings[0].pinned = false;
  service.Change(service.topology);
  EXPECT_EQ(service.design.cost, 200);
  EXPECT_LE(service.design.lower_bound, 180);
}

TEST(KeptRingTest, APlanIsTheCheapestThatKeepsThePinnedAndExcusedRings) {
  int dearer = 0, flagged = 0;
  for (int seed = 0; seed < 200; ++seed) {
    std::mt19937 random(seed);
    Service service(
        RedrawWeights(RandomMesh(8, 13, seed), kAllWeights[seed % 6], seed),
        {.rules = {seed % 5 == 0 ? Objective::kSum : Objective::kMax}, .time_limit_seconds = 0});
    service.options.time_limit_seconds = kAmpleSeconds;
    service.options.rules.max_ring_nodes = seed % 4 / 2 * 4;
    std::vector<Ring> kept;
    for (Ring& ring : service.design.rings) {
      const auto draw = random() % 4;
      ring.pinned = draw == 0;
      if (draw == 1) service.options.excused_rings.push_back(ring.id);
      const bool too_large = service.options.rules.max_ring_nodes > 0 && ring.nodes.size() > 4;
      if (draw == 0 || (draw == 1 && too_large)) kept.push_back(ring);
    }
    service.Replan();
    bool any_flagged = false;
    for (const Ring& ring : kept) {
      const Ring* now = FindRing(service.design, ring.id);
      ASSERT_TRUE(now != nullptr && now->links == ring.links && now->pinned == ring.pinned) << seed;
      any_flagged = any_flagged || !now->broken_rule.empty();
    }
    EXPECT_THAT(service.proof.kept_rings, SizeIs(kept.size()));
    const double optimum = Optimum(service);
    EXPECT_NEAR(service.design.cost, optimum, 1e-6 * optimum) << seed;
    EXPECT_NEAR(service.design.lower_bound, optimum, 1e-6 * optimum) << seed;
    EXPECT_EQ(service.design.optimal, !any_flagged) << seed;
    dearer += optimum > 1.001 * BruteForce(service.topology, service.rules).cost;
    flagged += any_flagged;
  }
  EXPECT_GT(dearer, 50);
  EXPECT_GT(flagged, 10);
}

TEST(KeptRingTest, AnExcusedRingStaysFlaggedUntilItFitsOrLosesItsExcuse) {
  const std::string good = "a-b@10 b-c@10 c-a@10";
  Service service(MakeTopology(good), Options({.max_ring_km = 50}));
  service.options.excused_rings = {"R1"};
  for (const auto& [text, rule] : {std::pair("a-b@100 b-c@10 c-a@10", "MAX_RING_KM"),
                                   {"a-b@10#s b-c@10#s c-a@10", "SHARED_RISK"}}) {
    service.Change(text);
    EXPECT_EQ(service.design.rings.at(0).broken_rule, rule);
    EXPECT_FALSE(service.design.optimal);
    const auto again = AssembleDesign(service.topology, service.rules, RoutesOf(service.design), 5,
                                      service.design);
    ASSERT_TRUE(again.ok()) << again.status();
    EXPECT_TRUE(again->rings == service.design.rings && again->lower_bound == 1);
    service.Change(good);
    EXPECT_EQ(service.design.rings.at(0).broken_rule, "");
    EXPECT_EQ(service.design.rings.at(0).length_km, 30);
  }
  service.options.excused_rings.clear();
  service.Change("a-b@100 b-c@10 c-a@10");
  EXPECT_THAT(service.design.rings, IsEmpty());
  EXPECT_EQ(service.design.enough_limits.at("b-c"), (EnoughLimits{0, 120}));
}

}  // namespace
}  // namespace ringsmith
