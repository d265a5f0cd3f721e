// Plans under `equipment`, against brute force.
#include "solver/verifier.h"
#include "tests/solver/equipment_cases.h"

namespace ringsmith {
namespace {

using internal::Tuning;
using ::testing::HasSubstr;

void ExpectAllProven(int first_seed, int count, const Tuning& tuning) {
  for (int seed = first_seed; seed < first_seed + count; ++seed) {
    const GearCase test(seed);
    const double best = RateSearch(test.topology, test.rules).Cheapest();
    const Design design = MustPlan(test.topology, Options(test.rules), {}, nullptr, tuning);
    EXPECT_TRUE(design.optimal);
    EXPECT_NEAR(design.cost, best, 1e-6 * best);
    EXPECT_LE(design.lower_bound, best * (1 + 1e-11));
    // With no time, the design is poor, and so does not cap the counting bound.
    const Design hasty = MustPlan(test.topology, {.rules = test.rules, .time_limit_seconds = 0});
    EXPECT_LE(hasty.lower_bound, best * (1 + 1e-11));
    ASSERT_FALSE(testing::Test::HasFailure()) << seed << ": " << TopologyText(test.topology);
  }
}

TEST(EquipmentTest, ProvesTheOptimum) { ExpectAllProven(0, 1120, {}); }

TEST(EquipmentTest, TheTreeAloneProvesTheOptimum) {
  ExpectAllProven(10'000, 1120, {.heuristics = false});
}

TEST(EquipmentTest, PathSearchProvesTheOptimumWithoutADiagram) {
  ExpectAllProven(20'000, 560, {.max_diagram_nodes = 0, .heuristics = false});
}

TEST(EquipmentTest, BranchingOnSingleRingsProvesTheOptimum) {
  ExpectAllProven(30'000, 336, {.heuristics = false, .branch_on_counts = false});
}

TEST(EquipmentTest, TheSearchOfLargeBlocksProvesTheOptimum) {
  ExpectAllProven(40'000, 112, {.max_lp_edges = 0});
}

TEST(EquipmentTest, ALoadIsSplitOverStackedRings) {
  const Design design = MustPlan(MakeTopology("a-b:100@10 b-c:0@10 c-a:5@10"),
                                 Options(Gear({{16, 10}, {48, 20}}, 0.1)));
  EXPECT_DOUBLE_EQ(design.cost, 3 * (20 + 20 + 10) + 9);
  std::vector<double> shares;
  for (const Ring& ring : design.rings) shares.push_back(ring.working.at(0));
  EXPECT_THAT(shares, testing::ElementsAre(48, 48, 4));
}

TEST(EquipmentTest, RoundingErrorBuysNoRingAndAnyRealExcessDoes) {
  const auto rings = [](const std::string& load) {
    const RingRules rules = Gear({{0.1, 2}, {0.7, 3}});
    return MustPlan(MakeTopology("a-b:" + load + " a-b:0"), Options(rules)).cost / 2;
  };
  EXPECT_EQ(rings("0.8"), 5);
  EXPECT_EQ(rings("0.80000001"), 6);
}

TEST(EquipmentTest, ManyCopiesOfASmallRateAreTakenWhereTheyAreCheapest) {
  const auto cost = [](const std::string& load, std::vector<RingRate> rates) {
    return MustPlan(MakeTopology("a-b:" + load + " b-c c-a"), Options(Gear(std::move(rates)))).cost;
  };
  EXPECT_NEAR(cost("25600", {{10, 0.5}, {100, 10}}), 3840, 1e-6);
  EXPECT_NEAR(cost("1100", {{1, 0.05}, {100, 10}}), 165, 1e-6);
  // The LP takes 300.00000003 rings.
  EXPECT_NEAR(cost("100", {{0.3333333333, 1}, {100, 1000}}), 903, 1e-6);
}

TEST(EquipmentTest, TheVerifierSeesThatAFullRingCouldHaveATwin) {
  // The shortest way round a-b has an SRLG twice.
  Topology topology = MakeTopology("a-b:16 b-x#duct x-a#duct b-c c-d d-a");
  Design design = MustPlan(topology, Options(Gear()));
  topology.links[0].weight = 17;
  EXPECT_THAT(VerifyDesign(topology, Gear(), design).message(), HasSubstr("carry 16 of"));
}

TEST(EquipmentTest, AFreeTinyRateDoesNotFloodTheDesign) {
  const PlanOptions options{.rules = Gear({{1e-6, 0}, {1e9, 5}}), .time_limit_seconds = 0.2};
  const Design design = MustPlan(MakeTopology("a-b:1e9 b-c c-a"), options);
  EXPECT_EQ(design.rings.size(), 1);
  EXPECT_FALSE(design.optimal);
}

TEST(EquipmentTest, RefusesBadPricesAndLoadsByName) {
  const auto refusal = [](std::string_view text, const RingRules& rules) {
    const absl::Status status = PlanRings(MakeTopology(text), Options(rules)).status();
    EXPECT_TRUE(absl::IsInvalidArgument(status));
    return std::string(status.message());
  };
  EXPECT_THAT(refusal("a-b", Gear({})), HasSubstr("needs the gear's rates"));
  EXPECT_THAT(refusal("a-b:12289", Gear()), HasSubstr("link 'a-b' has a load of 12289"));
  EXPECT_THAT(refusal("a-b", Gear({{1, 1}}, 1)), HasSubstr("link 'a-b' has no length"));
  EXPECT_EQ(MustPlan(MakeTopology("a-b:12288 a-b"), Options(Gear())).rings.size(), 256);
}

TEST(EquipmentTest, TheVerifierChecksRatesCostsAndShares) {
  const Topology topology = MakeTopology("a-b:60 b-c:5 c-a:0");
  const Design valid = MustPlan(topology, Options(Gear()));
  ASSERT_EQ(valid.rings.size(), 2);
  const auto faults = [&](auto spoil) {
    Design design = valid;
    spoil(design);
    return std::string(VerifyDesign(topology, Gear(), design).message());
  };
  EXPECT_THAT(faults([](Design& d) { d.rings[1].capacity = 15; }), HasSubstr("none of the rates"));
  EXPECT_THAT(faults([](Design& d) { d.rings[1].capacity = 48; }), HasSubstr("costs 60, not 30"));
  EXPECT_THAT(faults([](Design& d) { d.rings[1].working.pop_back(); }), HasSubstr("one share"));
  EXPECT_THAT(faults([](Design& d) { d.rings[0].working[0] = 49; }), HasSubstr("carries 49"));
  EXPECT_THAT(faults([](Design& d) { d.rings[1].working[0] = 11; }), HasSubstr("carry 59 of"));
  EXPECT_THAT(faults([](Design& d) { d.rings[1].working[0] = 13; }), HasSubstr("carry 61 of"));
  EXPECT_THAT(faults([](Design& d) { d.rings.pop_back(); }), HasSubstr("carry 48 of"));
  EXPECT_THAT(faults([](Design& d) { d.rings[0].broken_rule = "RATE"; }),
              HasSubstr("does not break"));
}

}  // namespace
}  // namespace ringsmith
