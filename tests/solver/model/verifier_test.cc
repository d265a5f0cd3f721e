#include "solver/verifier.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <limits>

#include "tests/support/brute_force.h"
#include "tests/support/networks.h"

namespace ringsmith {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;
using enum UnprotectedReason;

std::string Faults(const Topology& topology, const RingRules& rules, const Design& design) {
  return std::string(VerifyDesign(topology, rules, design).message());
}

Design NothingProtected(const Topology& topology, UnprotectedReason reason) {
  Design design;
  for (const Link& link : topology.links) design.unprotected.push_back({link.id, reason});
  return design;
}

// Each test spoils one thing in a valid design: two triangles, a bridge and a loop.
class VerifierTest : public ::testing::Test {
 protected:
  std::string Faults() const { return ringsmith::Faults(topology_, rules_, design_); }

  Topology topology_ =
      MakeTopology("a-b:1@10 b-c:2@10 c-a:3@10 c-d:4@10 d-a:5@20 d-e:9@10 e-e:9@10");
  RingRules rules_;
  Design design_{
      .cost = 8,
      .lower_bound = 8,
      .optimal = true,
      .rings = {{"R1", 3, {"a", "b", "c"}, {"a-b", "b-c", "c-a"}, false, 3},
                {"R2", 5, {"a", "c", "d"}, {"c-a", "c-d", "d-a"}, false, 5}},
      .unprotected = {{"d-e", kBridge}, {"e-e", kSelfLoop}},
      .owners = {{"a-b", "R1"}, {"b-c", "R1"}, {"c-a", "R2"}, {"c-d", "R2"}, {"d-a", "R2"}},
      .next_ring_number = 3};
};

TEST_F(VerifierTest, AcceptsAValidDesignAndAnEmptyOne) {
  EXPECT_EQ(Faults(), "");
  EXPECT_TRUE(VerifyDesign({}, {}, {.optimal = true}).ok());
}

TEST_F(VerifierTest, RefusesMissingAndRepeatedIds) {
  design_.rings[1].id = "R1";
  EXPECT_EQ(VerifyDesign(topology_, rules_, design_).code(), absl::StatusCode::kInternal);
  EXPECT_THAT(Faults(), HasSubstr("two rings have the id R1"));
  design_.rings[1].id = "";
  EXPECT_THAT(Faults(), HasSubstr("a ring has no id"));
}

TEST_F(VerifierTest, RefusesARouteRepeatedInTheOtherDirection) {
  design_.rings.push_back({"R3", 3, {"b", "a", "c"}, {"a-b", "c-a", "b-c"}, false, 3});
  EXPECT_THAT(Faults(), HasSubstr("ring R3 repeats the route"));
}

TEST_F(VerifierTest, AFlagExcusesARingOnlyIfItIsTrueAndTheDesignIsNotCalledOptimal) {
  rules_.max_ring_km = 35;
  design_.rings[1].broken_rule = "MAX_RING_KM";
  EXPECT_THAT(Faults(), HasSubstr("optimal though ring R2 breaks a rule"));
  design_.optimal = false;
  EXPECT_EQ(Faults(), "");
  for (const char* rule : {"MAX_RING_KM", "MAX_RING_NODES", "SHARED_RISK", "CAPACITY", "OTHER"}) {
    design_.rings[0].broken_rule = rule;
    EXPECT_THAT(Faults(), HasSubstr("does not break that rule")) << rule;
  }
}

TEST_F(VerifierTest, RefusesWrongLengthsAdoptedCapacitiesAndEnoughLimits) {
  design_.rings[0].length_km = 31;
  design_.rings[1].adopted_capacity = 16;
  design_.enough_limits = {{"a-b", {4, 0}}, {"d-e", {}}};
  EXPECT_THAT(Faults(), HasSubstr("ring R1 is 30 km long, not 31"));
  EXPECT_THAT(Faults(), HasSubstr("ring R2 needs capacity 16, not 5"));
  EXPECT_THAT(Faults(), HasSubstr("link 'a-b' has limits"));
  EXPECT_THAT(Faults(), HasSubstr("link 'd-e' are no higher"));
}

TEST_F(VerifierTest, RefusesUnknownLinks) {
  design_.rings[0].links[0] = "x";
  design_.unprotected.push_back({"y"});
  EXPECT_THAT(Faults(), HasSubstr("ring R1 uses unknown link 'x'"));
  EXPECT_THAT(Faults(), HasSubstr("unknown link 'y' is listed"));
}

TEST_F(VerifierTest, RefusesWhatIsNotAnElementaryCycle) {
  const std::pair<std::vector<std::string>, Route> shapes[] = {
      {{}, {}},
      {{"e"}, {"e-e"}},
      {{"a", "b"}, {"a-b", "a-b"}},
      {{"a", "b"}, {"a-b", "b-c", "c-a"}},
      {{"a", "b", "c", "a", "c", "d"}, {"a-b", "b-c", "c-a", "c-a", "c-d", "d-a"}}};
  for (const auto& [nodes, links] : shapes) {
    design_.rings[0].nodes = nodes;
    design_.rings[0].links = links;
    EXPECT_THAT(Faults(), HasSubstr("ring R1 is not an elementary cycle"));
  }
}

TEST_F(VerifierTest, RefusesLinksOutOfStepWithTheNodes) {
  design_.rings[0].nodes = {"b", "c", "a"};
  EXPECT_THAT(Faults(), HasSubstr("link 'a-b' of ring R1 does not join 'b' to 'c'"));
}

TEST_F(VerifierTest, HoldsRingsToTheLimitsInclusively) {
  rules_ = {.max_ring_nodes = 3, .max_ring_km = 40 - kLengthToleranceKm / 2};
  EXPECT_EQ(Faults(), "");
  rules_.max_ring_km = 39.99999;
  EXPECT_THAT(Faults(), HasSubstr("ring R2 is 40 km long"));
  topology_.links[0].length_km.reset();
  EXPECT_THAT(Faults(), HasSubstr("ring R1 has a link of unknown length"));
  rules_ = {.max_ring_nodes = 2};
  EXPECT_THAT(Faults(), HasSubstr("ring R1 has 3 nodes"));
}

TEST_F(VerifierTest, RefusesTwoLinksOfOneSrlgOnlyOnTheSameRing) {
  topology_.links[0].srlgs = topology_.links[3].srlgs = {"duct"};
  EXPECT_EQ(Faults(), "");
  topology_.links[1].srlgs = {"pole", "duct"};
  EXPECT_THAT(Faults(), HasSubstr("ring R1 holds two links of SRLG 'duct'"));
}

TEST_F(VerifierTest, TiesTheDegradedMarkToDownLinks) {
  design_.rings[1].degraded = true;
  topology_.links[0].down = true;
  EXPECT_THAT(Faults(), HasSubstr("ring R1 has a down link but is not degraded"));
  EXPECT_THAT(Faults(), HasSubstr("ring R2 is degraded but has no down link"));
}

TEST_F(VerifierTest, ExcusesADegradedRingFromLimitsRisksAndCapacity) {
  topology_.links[4].down = design_.rings[1].degraded = true;
  topology_.links[3].srlgs = topology_.links[4].srlgs = {"duct"};
  design_.rings[1].capacity = 2;
  rules_.max_ring_km = 30;
  EXPECT_EQ(Faults(), "");
}

TEST_F(VerifierTest, RecomputesCostsUnderTheObjective) {
  rules_.objective = Objective::kSum;
  EXPECT_THAT(Faults(), HasSubstr("ring R1 costs 6, not 3"));
  EXPECT_THAT(Faults(), HasSubstr("ring R1 needs capacity 6, not 3"));
  EXPECT_THAT(Faults(), HasSubstr("the rings cost 18 in all, not 8"));
}

TEST_F(VerifierTest, RefusesImpossibleBounds) {
  design_.optimal = false;
  for (const double bound : {8.00001, -1.0, std::numeric_limits<double>::quiet_NaN()}) {
    design_.lower_bound = bound;
    EXPECT_THAT(Faults(), HasSubstr("the lower bound"));
  }
}

TEST_F(VerifierTest, RefusesOptimalWithAGapOverOnePartInAMillion) {
  design_.lower_bound = 8 * (1 - 0.9e-6);
  EXPECT_EQ(Faults(), "");
  design_.lower_bound = 8 * (1 - 1.1e-6);
  EXPECT_THAT(Faults(), HasSubstr("claims to be optimal"));
}

TEST_F(VerifierTest, RefusesMissingWrongAndStrayOwners) {
  design_.owners.erase("a-b");
  design_.owners["b-c"] = "R2";
  design_.owners["d-e"] = design_.owners["gone"] = "R1";
  EXPECT_THAT(Faults(), HasSubstr("link 'a-b' is not owned by one of its rings"));
  EXPECT_THAT(Faults(), HasSubstr("link 'b-c' is not owned by one of its rings"));
  EXPECT_THAT(Faults(), HasSubstr("link 'd-e' is owned by R1 but is on no ring"));
  EXPECT_THAT(Faults(), HasSubstr("link 'gone' is owned by R1 but is on no ring"));
}

TEST_F(VerifierTest, WantsExactlyTheLinksOnNoRingListed) {
  design_.unprotected = {{"e-e", kSelfLoop}, {"e-e", kSelfLoop}, {"a-b"}};
  EXPECT_THAT(Faults(), HasSubstr("link 'd-e' is on no ring and not listed"));
  EXPECT_THAT(Faults(), HasSubstr("link 'e-e' is listed as unprotected twice"));
  EXPECT_THAT(Faults(), HasSubstr("link 'a-b' is on a ring but listed"));
}

TEST_F(VerifierTest, RefusesReasonsThatCannotBeTrue) {
  for (const UnprotectedReason reason : {kSelfLoop, kRingLimits, kSharedRisk, kLinkDown}) {
    design_.unprotected[0].reason = reason;
    EXPECT_THAT(Faults(), HasSubstr("link 'd-e' is not unprotected for the reason"));
  }
  design_.unprotected[1].reason = kBridge;
  EXPECT_THAT(Faults(), HasSubstr("link 'e-e' is not unprotected for the reason BRIDGE"));
}

TEST(UnprotectedTest, AcceptsLinksThatOnlyADownLinkOrASharedRiskCouldClose) {
  const Topology cut = MakeTopology("a-b b-c c-a!");
  EXPECT_EQ(Faults(cut, {}, NothingProtected(cut, kLinkDown)), "");
  EXPECT_THAT(Faults(cut, {}, NothingProtected(cut, kBridge)), HasSubstr("reason BRIDGE"));
  const Topology duct = MakeTopology("a-b#g b-c#g c-a");
  EXPECT_EQ(Faults(duct, {}, NothingProtected(duct, kSharedRisk)), "");
}

TEST(UnprotectedTest, FindsARingAroundASharedRisk) {
  const Topology topology = MakeTopology("x=a-b#g y=a-b#g b-c c-a");
  EXPECT_THAT(Faults(topology, {}, NothingProtected(topology, kSharedRisk)),
              HasSubstr("link 'x' is listed as unprotected but fits a ring"));
}

// Under one limit, shortest paths decide exactly. Under more, they must never accuse wrongly.
TEST(UnprotectedTest, AgreesWithBruteForceOnWhichLinksFitARing) {
  for (int seed = 0; seed < 600; ++seed) {
    const bool mixed = seed % 4 == 3;
    Topology topology = RandomNetwork(seed, {.nodes = 8, .links = 11, .srlgs = mixed ? 2 : 0});
    topology.links[0].down = seed % 3 == 0;
    const RingRules rules{.max_ring_nodes = seed % 2 * 4, .max_ring_km = seed % 4 < 2 ? 0 : 180.5};
    const std::set<std::string> coverable = BruteForce(topology, rules).coverable;
    const std::string faults = Faults(topology, rules, NothingProtected(topology, kLinkDown));
    for (const Link& link : topology.links) {
      const auto accused = HasSubstr("'" + link.id + "' is listed as unprotected but fits");
      if (!coverable.contains(link.id)) {
        EXPECT_THAT(faults, Not(accused)) << TopologyText(topology);
      } else if (!mixed) {
        EXPECT_THAT(faults, accused) << TopologyText(topology);
      }
    }
  }
}

TEST(UnprotectedTest, CopesWithOneCycleOfTheLargestSize) {
  const Topology topology = RandomMesh(kMaxLinks, kMaxLinks, 1);
  EXPECT_EQ(Faults(topology, {.max_ring_nodes = 90'000}, NothingProtected(topology, kRingLimits)),
            "");
  EXPECT_THAT(Faults(topology, {}, {}), HasSubstr("; and 99980 more"));
}

}  // namespace
}  // namespace ringsmith
