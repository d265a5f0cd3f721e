// Planning a network that is in service: warm starts, change cost, and cuts.
#include <algorithm>
#include <random>

#include "solver/search/hints.h"
#include "tests/solver/expect.h"

namespace ringsmith {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::SizeIs;

// Adds, removes, moves, reloads or cuts a link, or removes a node; so blocks merge and split.
void Change(Topology& topology, std::mt19937& random, bool with_cuts) {
  const auto node = [&] { return topology.nodes[random() % topology.nodes.size()].id; };
  const auto weight = [&] { return static_cast<double>(1 + random() % 30); };
  const auto kind = topology.links.size() < 8 ? 0 : random() % (with_cuts ? 10 : 7);
  if (kind < 3 && topology.links.size() < 14) {
    topology.links.push_back({"x" + std::to_string(random()), node(), node(), weight()});
    return;
  }
  const auto link = topology.links.begin() + static_cast<int>(random() % topology.links.size());
  if (kind <= 3) {
    topology.links.erase(link);
  } else if (kind == 4) {
    link->weight = weight();
  } else if (kind == 5) {
    link->target = node();
  } else if (kind == 6) {
    const std::string gone = node();
    std::erase_if(topology.links,
                  [&](const Link& l) { return l.source == gone || l.target == gone; });
  } else {
    link->down = !link->down;
  }
}

RingRules RulesFor(int seed) {
  return {seed % 2 == 0 ? Objective::kMax : Objective::kSum, seed / 2 % 2 == 0 ? 0 : 4};
}

TEST(ReplanTest, WarmAndColdProveTheSameCost) {
  for (int seed = 0; seed < 8; ++seed) {
    std::mt19937 random(seed);
    Topology topology = RedrawWeights(Gabriel(36, seed), Weights::kWhole, seed);
    PlanOptions options = Options({RulesFor(seed).objective, seed / 2 % 2 * 8});
    WarmStart warm;
    Design design;
    for (int step = 0; step < 12; ++step) {
      if (step % 5 == 4) warm = WarmStart(warm.columns());  // A restart.
      if (step == 7) options.rules.max_ring_nodes = 6;
      design = MustPlan(topology, options, design, &warm);
      const Design cold = MustPlan(topology, options);
      ASSERT_TRUE(design.optimal && cold.optimal);
      ASSERT_EQ(design.cost, cold.cost) << TopologyText(topology);
      EXPECT_EQ(design.stats.columns_reused > 0, step > 0);
      const auto node = [&] { return topology.nodes[random() % topology.nodes.size()].id; };
      topology.links.push_back({"new" + std::to_string(step), node(), node(), 50});
      Change(topology, random, false);
    }
  }
}

TEST(ReplanTest, OfTheCheapestDesignsOneWithTheFewestNewRingsIsTaken) {
  constexpr double kToken = 0.01;
  for (int seed = 0; seed < 100; ++seed) {
    Topology topology =
        RedrawWeights(RandomMesh(7 + seed % 3, 13, seed), kAllWeights[seed % 2], seed);
    const PlanOptions options = Options({.max_ring_nodes = seed / 2 % 2 * 6});
    const Design before = MustPlan(topology, options);
    topology.links.push_back(
        {"new", topology.nodes[0].id, topology.nodes[1 + seed % 5].id, topology.links[0].weight});
    const Design after = MustPlan(topology, options, before);
    const auto new_rings = static_cast<double>(after.next_ring_number - before.next_ring_number);
    const BruteForceResult best =
        BruteForce(topology, options.rules, {.charge = kToken, .uncharged = RoutesOf(before)});
    EXPECT_NEAR(after.cost + kToken * new_rings, best.cost, 1e-6) << seed;
  }
}

// Checks one replan against brute force, and against every promise about live rings.
void ExpectBestReplan(const Topology& topology, const PlanOptions& options, const Design& before,
                      const Design& after) {
  BruteForceOptions brute;
  double degraded_cost = 0;
  double charge = 0;
  for (const Ring& ring : before.rings) {
    charge +=
        options.change_cost_percent / 100 * ring.cost / static_cast<double>(before.rings.size());
  }
  double charged_cost = 0;
  for (const Ring& ring : after.rings) {
    const Ring* old = FindRing(before, ring.id);
    if (old == nullptr) {
      EXPECT_GE(std::stoull(ring.id.substr(1)), before.next_ring_number);
      EXPECT_FALSE(ring.degraded);
    } else {
      EXPECT_TRUE(ring.nodes == old->nodes && ring.links == old->links);
    }
    if (!ring.degraded) charged_cost += ring.cost + (old == nullptr ? charge : 0);
    if (!ring.degraded || old == nullptr) continue;
    EXPECT_EQ(ring.capacity, old->capacity);
    degraded_cost += ring.cost;
    brute.covered.insert(ring.links.begin(), ring.links.end());
  }
  for (const Ring& ring : before.rings) {
    bool intact = true;
    bool cut = false;
    for (std::size_t i = 0; i < ring.links.size(); ++i) {
      const std::set<std::string> ends = {ring.nodes[i], ring.nodes[(i + 1) % ring.nodes.size()]};
      const auto link =
          std::find_if(topology.links.begin(), topology.links.end(), [&](const Link& l) {
            return l.id == ring.links[i] && std::set{l.source, l.target} == ends;
          });
      intact = intact && link != topology.links.end();
      cut = cut || (intact && link->down);
    }
    if (!intact) continue;
    const bool stays = FindRing(after, ring.id) != nullptr;
    EXPECT_TRUE(stays || !cut) << ring.id;
    brute.uncharged.push_back(ring.links);
    for (const std::string& link : ring.links) {
      if (before.owners.at(link) != ring.id) continue;
      EXPECT_TRUE(stays ? after.owners.at(link) == ring.id
                        : !FindRing(after, after.owners.at(link))->degraded);
      if (!cut) brute.covered.erase(link);
    }
  }
  const double plain = degraded_cost + BruteForce(topology, options.rules, brute).cost;
  EXPECT_NEAR(after.lower_bound, plain, 1e-6 * plain);
  brute.charge = charge;
  EXPECT_NEAR(charged_cost, BruteForce(topology, options.rules, brute).cost, 1e-6 * charged_cost);
}

TEST(ReplanTest, EachReplanIsTheBestThatTheLiveRingsAllow) {
  for (int seed = 0; seed < 120; ++seed) {
    std::mt19937 random(seed);
    Topology topology =
        RandomNetwork(seed, {.nodes = 7, .links = 12, .weights = Weights::kFewValues});
    const double percents[] = {0, 5, 60};
    const PlanOptions options = Options(RulesFor(seed), percents[seed % 3]);
    WarmStart warm;
    Design design;
    for (int step = 0; step < 15; ++step) {
      const Design next = MustPlan(topology, options, design, &warm, {.heuristics = seed % 5 != 0});
      ExpectBestReplan(topology, options, design, next);
      ASSERT_FALSE(HasFailure()) << seed << "/" << step << ": " << TopologyText(topology);
      design = next;
      // Otherwise an untouched block would be left alone, though the charge has moved.
      if (options.change_cost_percent > 0) warm = WarmStart(warm.columns());
      Change(topology, random, true);
    }
  }
}

TEST(ReplanTest, AnUnchangedNetworkKeepsItsDesignEvenWhenChangeIsFree) {
  for (int seed = 0; seed < 10; ++seed) {
    const Topology topology = RandomMesh(12, 22, seed);
    const Design first = MustPlan(topology);
    const Design second = MustPlan(topology, Options(), first);
    EXPECT_TRUE(second.rings == first.rings);
    EXPECT_EQ(second.owners, first.owners);
  }
}

TEST(ReplanTest, AChangedLoadChangesOnlyTheCapacity) {
  const Design first = MustPlan(MakeTopology("a-b:3 b-c c-a"));
  Ring expected = first.rings.at(0);
  expected.cost = expected.capacity = 8;
  EXPECT_TRUE(MustPlan(MakeTopology("a-b:8 b-c c-a"), Options(), first).rings.at(0) == expected);
}

TEST(ReplanTest, AnUntouchedBlockIsNotSearchedAgain) {
  Topology topology = RedrawWeights(RandomMesh(14, 26, 3), Weights::kWhole, 3);
  WarmStart warm;
  const Design first = MustPlan(topology, Options(), {}, &warm);
  ASSERT_GT(first.stats.lp_iterations, 0);
  topology.nodes.push_back({"spur"});
  for (const char* id : {"out", "back"})
    topology.links.push_back({id, "spur", topology.nodes[0].id});
  const Design second = MustPlan(topology, Options(), first, &warm);
  EXPECT_EQ(second.stats.lp_iterations, 0);
  EXPECT_TRUE(second.optimal);
  EXPECT_THAT(second.rings, SizeIs(first.rings.size() + 1));
}

TEST(ReplanTest, AnUntouchedBlockIsReplannedOnceChangeBecomesFree) {
  WarmStart warm;
  const Design first = MustPlan(MakeTopology("a-b:9 b-c:9 c-a:1"), Options(), {}, &warm);
  const std::string wider = "a-b:9 b-c:9 c-a:1 a-d:9 d-c:9 x=a-c:1";
  const Design timid = MustPlan(MakeTopology(wider), Options({}, 5000), first, &warm);
  ASSERT_FALSE(timid.optimal);
  EXPECT_TRUE(MustPlan(MakeTopology(wider + " d-spur"), Options(), timid, &warm).optimal);
}

TEST(ReplanTest, AWarmBasisKeepsOnlyIndependentColumns) {
  using namespace internal;
  // Of the rings over four parallel links, {0, 1} + {2, 3} = {0, 2} + {1, 3}.
  const Graph graph(2, std::vector<Edge>(4, {.u = 0, .v = 1, .weight = 1}), {});
  const Levels levels(graph, Objective::kMax);
  const Problem problem(graph, levels, Needs(4, 1));
  Hints hints{.columns = {{0, 1}, {2, 3}, {0, 2}, {1, 3}}};
  hints.basic.insert(hints.columns.begin(), hints.columns.end());
  for (int e = 0; e < 4; ++e) hints.rows.push_back({.edge = e});
  Incumbent incumbent(problem, hints.columns);
  const Deadline deadline(kAmpleSeconds);
  const Tuning tuning;
  Workspace workspace{problem, incumbent, deadline, tuning};
  const LpState state = RootState(hints, workspace);
  EXPECT_THAT(state.column_basic, Contains(LpState::kYes).Times(3));
  EXPECT_THAT(state.row_basic, Contains(LpState::kNo).Times(3));
}

TEST(ReplanTest, StoredColumnsThatAreNoRingsAreDropped) {
  WarmStart warm(
      {{}, {"a-b"}, {"a-b", "a-b"}, {"gone", "a-b"}, {"a-b", "b-c"}, {"c-a", "a-b", "b-c"}});
  EXPECT_EQ(MustPlan(MakeTopology("a-b b-c c-a"), Options(), {}, &warm).stats.columns_reused, 1);
  EXPECT_THAT(warm.columns(), ElementsAre(Contains("a-b")));
}

TEST(ReplanTest, TheColumnPoolStaysBounded) {
  Topology topology = RandomMesh(12, 24, 1);
  WarmStart warm;
  for (int step = 0; step < 60; ++step) {
    MustPlan(RedrawWeights(topology, Weights::kWhole, step), Options(), {}, &warm);
  }
  std::size_t ids = 0;
  for (const Route& route : warm.columns()) ids += route.size();
  EXPECT_LE(ids, 151 * topology.links.size());
}

}  // namespace
}  // namespace ringsmith
