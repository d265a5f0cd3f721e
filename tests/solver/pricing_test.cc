// Both pricers against a list of all rings, under duals of either sign.
#include <algorithm>
#include <random>

#include "solver/pricing/longest_path.h"
#include "solver/pricing/pricer_source.h"
#include "solver/pricing/ring_diagram.h"
#include "solver/request/indexed_topology.h"
#include "tests/solver/expect.h"

namespace ringsmith::internal {
namespace {

Prices RandomPrices(const Graph& graph, const Levels& levels, std::mt19937& random) {
  Prices prices{.price = {}, .added = std::vector<std::vector<Prices::Gain>>(levels.size())};
  for (int level = 0; level < levels.size(); ++level) {
    prices.price.push_back(static_cast<double>(random() % 30) - 5);
  }
  for (int i = 0; i < 2 * graph.num_edges(); ++i) {
    prices.added[random() % (1 + random() % levels.size())].push_back(
        {i / 2, static_cast<double>(random() % 12) - 4});
  }
  return prices;
}

double ReducedCost(const Graph& graph, const Levels& levels, const Prices& prices,
                   const Cycle& ring) {
  std::vector<double> gains(graph.num_edges());
  for (int level = 0; level <= levels.OfRing(ring); ++level) prices.Raise(level, gains);
  double reduced = prices.price[levels.OfRing(ring)];
  for (int e : ring) reduced -= gains[e];
  return reduced;
}

TEST(PricingTest, FindsEachLevelsBestRingAndNeverOverstatesItsBound) {
  const Deadline deadline(kAmpleSeconds);
  int cut_short = 0;
  for (int seed = 0; seed < 400; ++seed) {
    std::mt19937 random(seed);
    const Topology topology = RandomNetwork(
        seed, {.nodes = 8, .links = 17, .weights = kAllWeights[seed % 6], .srlgs = seed % 5});
    const RingRules rules{.max_ring_nodes = seed % 2 * 5, .max_ring_km = seed / 2 % 2 * 280.0};
    const IndexedTopology network = *IndexedTopology::Create(topology, rules);
    const Graph& graph = network.graph();
    const Levels levels(graph, Objective::kMax);
    const Prices prices = RandomPrices(graph, levels, random);
    CycleSet skip;
    CycleSet allowed;
    std::vector<double> least(levels.size(), kInfinity);
    for (const Route& route : ListAllRings(topology, rules)) {
      const Cycle ring = network.ToCycle(route).value_or(Cycle());
      (random() % 4 == 0 ? skip : allowed).insert(ring);
      double& entry = least[levels.OfRing(ring)];
      if (allowed.contains(ring)) entry = std::min(entry, ReducedCost(graph, levels, prices, ring));
    }
    for (int max_diagram_nodes : {0, 150, 100'000}) {
      PricerSource source(graph, levels, max_diagram_nodes);
      for (int effort : {3, 1'000'000}) {
        const Pricing pricing = source.NewPricer(deadline)->Price(prices, skip, effort, deadline);
        std::vector<double> found(levels.size(), 0);
        for (const Cycle& ring : pricing.rings) {
          ASSERT_TRUE(allowed.contains(ring)) << seed;
          double& entry = found[levels.OfRing(ring)];
          entry = std::min(entry, ReducedCost(graph, levels, prices, ring));
        }
        cut_short += !pricing.complete;
        ASSERT_TRUE(pricing.complete || effort == 3);
        for (int level = 0; level < levels.size(); ++level) {
          ASSERT_LE(pricing.least[level], least[level]) << seed;
          if (!pricing.complete) continue;
          ASSERT_EQ(found[level], std::min(0.0, least[level])) << seed;
          ASSERT_GE(pricing.least[level], found[level]) << seed;
        }
      }
    }
  }
  EXPECT_GT(cut_short, 0);
}

Diagram DiagramOf(const Topology& topology) {
  const IndexedTopology network = *IndexedTopology::Create(topology, {});
  return BuildRingDiagram(network.graph(), 100'000, Deadline(kAmpleSeconds)).value_or(Diagram());
}

TEST(PricingTest, TheDiagramOfAGridHoldsItsKnownNumberOfCycles) {
  const Diagram diagram = DiagramOf(Grid(7, 7));
  std::vector<std::int64_t> sets = {0, 1};
  for (int i = 2; i < diagram.size(); ++i) {
    sets.push_back(sets[diagram.nodes[i].without] + sets[diagram.nodes[i].with]);
  }
  EXPECT_EQ(sets[diagram.root], 487'150'371);  // OEIS A140517.
}

TEST(PricingTest, EveryInstructionSetGivesTheSameValues) {
  const Diagram diagram = DiagramOf(Grid(5, 5));
  std::mt19937 random(1);
  std::vector<LaneValues> edges(40);
  for (LaneValues& edge : edges) {
    for (int lane = 0; lane < Levels::kLanes; ++lane) {
      edge.any[lane] = static_cast<double>(random() % 1000) / 7 - 30;
      edge.top[lane] = random() % 5 == 0 ? edge.any[lane] : -kInfinity;
    }
  }
  std::vector<LaneValues> expected(diagram.size());
  LongestPaths(diagram, edges, expected, InstructionSet::kPortable);
  EXPECT_GT(expected[diagram.root].top[0], 0);
  for (InstructionSet set : {InstructionSet::kAvx2, InstructionSet::kAvx512}) {
    if (set > WidestInstructionSet()) continue;
    std::vector<LaneValues> nodes(diagram.size());
    LongestPaths(diagram, edges, nodes, set);
    for (int i = 0; i < diagram.size(); ++i) {
      ASSERT_THAT(nodes[i].any, testing::ElementsAreArray(expected[i].any));
      ASSERT_THAT(nodes[i].top, testing::ElementsAreArray(expected[i].top));
    }
  }
}

}  // namespace
}  // namespace ringsmith::internal
