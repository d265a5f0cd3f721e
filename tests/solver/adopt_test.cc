// Taking over rings that are in service.
#include "solver/adopt.h"

#include <cmath>

#include "solver/request/survivors.h"
#include "tests/solver/service.h"

namespace ringsmith {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::SizeIs;
using testing::StartsWith;

constexpr const char* kSquare = "a-b:5 b-c:2 c-d:3 d-a:4 a-c:1 p=d-e q=d-e r=d-e";

// Adopts the rings and completes their design, as the agent does.
Service Adopt(const std::string& text, const std::vector<GivenRing>& rings,
              const RingRules& rules = {}) {
  Service service(MakeTopology(text), Options(rules, 5));
  const absl::StatusOr<Design> design = AdoptRings(service.topology, rules, rings, 4);
  EXPECT_TRUE(design.ok()) << design.status();
  service.design = design.value_or(Design());
  service.proof = {};
  service.options.max_replaced_rings = 0;
  service.options.excused_rings = internal::FlaggedRings(service.design);
  service.Change(service.topology);
  return service;
}

std::string Refusal(const std::vector<GivenRing>& rings) {
  const absl::Status status = AdoptRings(MakeTopology(kSquare), {}, rings, 1).status();
  EXPECT_EQ(status.code(), absl::StatusCode::kInvalidArgument);
  return std::string(status.message());
}

TEST(AdoptTest, KeepsRoutesDirectionsOwnersAndEvenARedundantRing) {
  const Design design =
      Adopt(kSquare, {{.name = "West 3", .nodes = {"c", "b", "a", "c"}},
                      {.name = "R7", .links = {"c-d", "b-c", "a-b", "d-a"}, .owned_links = {"a-b"}},
                      {.name = "R007", .nodes = {"a", "d", "c"}, .pinned = true},
                      {.nodes = {"e", "d"}, .links = {"r", "p"}}})
          .design;
  ASSERT_THAT(design.rings, SizeIs(5));
  EXPECT_TRUE(design.rings[0].id == "R8" && design.rings[0].label == "West 3");
  EXPECT_THAT(design.rings[0].nodes, ElementsAre("c", "b", "a"));
  EXPECT_TRUE(design.rings[1].id == "R7" && design.rings[1].label.empty());
  EXPECT_THAT(design.rings[1].nodes, ElementsAre("d", "c", "b", "a"));
  EXPECT_THAT(design.rings[1].links, ElementsAre("c-d", "b-c", "a-b", "d-a"));
  EXPECT_TRUE(design.rings[2].pinned && design.rings[2].label == "R007");
  EXPECT_THAT(design.rings[3].links, ElementsAre("r", "p"));
  EXPECT_EQ(design.owners.at("a-b"), "R7");
  EXPECT_EQ(design.owners.at("b-c"), "R8");
  EXPECT_EQ(design.owners.at("q"), "R11");
}

TEST(AdoptTest, ReadsBackAnyDesignExactly) {
  for (int seed = 0; seed < 100; ++seed) {
    const Topology topology = RandomNetwork(seed, {.nodes = 7, .links = 13});
    const Design planned = MustPlan(topology);
    std::vector<GivenRing> given;
    for (const Ring& ring : planned.rings) {
      given.push_back(
          {ring.id, seed % 2 == 0 || ring.nodes.size() == 2 ? ring.nodes : Route(), ring.links});
      for (const auto& [link, owner] : planned.owners) {
        if (owner == ring.id) given.back().owned_links.push_back(link);
      }
    }
    const absl::StatusOr<Design> adopted = AdoptRings(topology, {}, given, 1);
    ASSERT_TRUE(adopted.ok()) << adopted.status();
    EXPECT_TRUE(adopted->rings == planned.rings && adopted->owners == planned.owners) << seed;
    EXPECT_EQ(adopted->next_ring_number, planned.next_ring_number);
    EXPECT_TRUE(adopted->unprotected.empty());
  }
}

TEST(AdoptTest, ARingThatBreaksARuleStaysUntilAPlanWithoutItsExcuse) {
  Service service =
      Adopt(kSquare, {{.name = "R1", .nodes = {"a", "b", "c", "d"}}}, {.max_ring_nodes = 3});
  EXPECT_EQ(service.design.rings[0].broken_rule, "MAX_RING_NODES");
  EXPECT_FALSE(service.design.optimal);
  service.options.excused_rings.clear();
  service.Replan();
  EXPECT_EQ(FindRing(service.design, "R1"), nullptr);
  EXPECT_TRUE(service.design.optimal);
}

TEST(AdoptTest, ACapacityIsKeptUntilALoadOutgrowsIt) {
  Service service = Adopt("a-b:5 b-c c-a", {{.nodes = {"a", "b", "c"}, .capacity = 16}});
  EXPECT_EQ(service.design.rings[0].capacity, 16);
  service.Change("a-b:20 b-c c-a");
  EXPECT_EQ(service.design.rings[0].capacity, 20);
  EXPECT_EQ(service.design.rings[0].adopted_capacity, 16);
}

TEST(AdoptTest, TooSmallACapacityStaysWhileItIsExcusedThroughACutToo) {
  Service service = Adopt("a-b:5 b-c! c-a", {{.nodes = {"a", "b", "c"}, .capacity = 3}});
  EXPECT_TRUE(service.design.rings[0].degraded);
  service.Change("a-b:5 b-c c-a");
  EXPECT_TRUE(service.design.rings[0].capacity == 3 &&
              service.design.rings[0].broken_rule == "CAPACITY");
  service.options.excused_rings.clear();
  service.Change(service.topology);
  EXPECT_TRUE(service.design.rings[0].capacity == 5 && service.design.rings[0].broken_rule.empty());
}

TEST(AdoptTest, NamesEachFaultWithItsPlaceAndRemedy) {
  const Route abc = {"a", "b", "c"};
  const std::pair<GivenRing, const char*> cases[] = {
      {{.nodes = {"a", "b", "d"}}, "no link joins 'b' to 'd'"},
      {{.nodes = {"a", "b"}}, "no second link"},
      {{.nodes = {"a"}}, "it has 1 node"},
      {{}, "it has 0 nodes"},
      {{.nodes = {"a", "b", "a", "c"}}, "node 'a' twice"},
      {{.nodes = {"a", "B", "c"}}, "did you mean 'b'"},
      {{.links = {"a-b", "b-c", "A-C"}}, "did you mean 'a-c'"},
      {{.links = {"a-b", "b-c"}}, "one closed loop"},
      {{.nodes = {"d", "e"}}, "ambiguous"},
      {{.nodes = abc, .links = {"c-d"}}, "link 'c-d', which is not on the way"},
      {{.nodes = abc, .capacity = NAN}, "finite number"},
      {{.nodes = abc, .capacity = -1}, "finite number"},
      {{.nodes = abc, .owned_links = {"c-d"}}, "does not pass"},
      {{.name = "R99999999999999999999999", .nodes = abc}, "too large a number"},
      {{.name = "a\nb", .nodes = abc}, "control character"},
      {{.nodes = abc, .label = std::string(600, 'x')}, "shorten"}};
  for (auto [ring, words] : cases) {
    ring.place = "rings.csv:4";
    EXPECT_THAT(Refusal({ring}), AllOf(StartsWith("rings.csv:4: ring "), HasSubstr(words)));
  }
  EXPECT_THAT(Refusal({{.name = "x", .nodes = abc, .owned_links = {"a-c"}, .place = "f:1"},
                       {.name = "x", .nodes = {"a", "c", "d"}, .place = "f:2"},
                       {.nodes = {"b", "a", "c"}, .place = "f:3"},
                       {.nodes = {"a", "c", "d"}, .owned_links = {"a-c"}, .place = "f:4"}}),
              AllOf(HasSubstr("f:2: ring 'x' has the same name"),
                    HasSubstr("\nf:3: ring number 3 has the same route"),
                    HasSubstr("as does ring 'x' at f:1")));
}

}  // namespace
}  // namespace ringsmith
