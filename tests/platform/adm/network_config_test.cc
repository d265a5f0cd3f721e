// From designs to the configurations of nodes, and back.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>

#include "platform/adm/node_config.h"
#include "platform/adm/rings_on_devices.h"
#include "tests/support/networks.h"

namespace ringsmith {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::SizeIs;

class NetworkConfigTest : public testing::Test {
 protected:
  NetworkConfigTest() {
    topology_.links[0].source_port = "1/1";
    topology_.links[3].target_port = "1/2";
    devices_ = ConfigureNetwork(topology_, design_);
  }

  std::string Refusal() const { return RingsOnDevices(devices_).status().ToString(); }

  Topology topology_ = MakeTopology("a-b b-c c-a spare=b-a c-d d-a island");
  Design design_{
      .rings =
          {{.id = "R2", .nodes = {"a", "b", "c"}, .links = {"a-b", "b-c", "c-a"}, .capacity = 5},
           {.id = "R10", .nodes = {"c", "d", "a"}, .links = {"c-d", "d-a", "c-a"}, .capacity = 7}},
      .owners = {{"a-b", "R2"}, {"b-c", "R2"}, {"c-a", "R10"}, {"c-d", "R10"}, {"d-a", "R10"}}};
  NetworkConfig devices_;
};

TEST_F(NetworkConfigTest, ShortCutsAgreeWithConfiguringEveryNode) {
  std::mt19937 random(1);
  for (int i = 0; i < 500; ++i) {
    Topology topology = topology_;
    Design design = design_;
    const auto chance = [&] { return random() % 6 == 0; };
    if (chance()) design.rings[1].capacity = 8;
    if (chance()) design.rings[0].links[0] = "spare";
    if (chance()) design.rings[0].label = "West";
    if (chance()) design.owners["c-a"] = "R2";
    if (chance()) design.owners.erase("d-a");
    if (chance()) design.rings[1].id = "R11";
    if (chance()) topology.links[random() % 6].target_port = "9";
    if (chance()) std::swap(topology.links[0].source, topology.links[0].target);
    if (chance()) std::shuffle(topology.links.begin(), topology.links.end(), random);
    if (chance()) std::swap(design.rings[0], design.rings[1]);
    if (chance()) design.rings.pop_back();
    const NetworkConfig after = ConfigureNetwork(topology, design);
    ASSERT_EQ(TouchedNodes(topology_, design_, topology, design), TouchedNodes(devices_, after));
    ASSERT_EQ(TouchedNodes(topology, design, topology_, design_), TouchedNodes(after, devices_));
    for (const auto& [node, config] : after)
      ASSERT_EQ(ConfigureNode(topology, design, node), config);
  }
}

TEST_F(NetworkConfigTest, RingThatADeviceHasLostIsAdoptedWithItsLeastCapacity) {
  devices_["d"].rings.clear();
  devices_["a"].rings[1].capacity = 6;
  const GivenRing ring = RingsOnDevices(devices_).value().at(1);
  EXPECT_EQ(ring.name, "R10");
  EXPECT_THAT(ring.nodes, ElementsAre("c", "d", "a"));
  EXPECT_THAT(ring.links, ElementsAre("c-d", "d-a", "c-a"));
  EXPECT_EQ(ring.owned_links, ring.links);
  EXPECT_EQ(ring.capacity, 6);
}

TEST_F(NetworkConfigTest, HalfBuiltRingThatCarriesNothingIsLeftOut) {
  design_.owners = {{"a-b", "R2"}};
  devices_ = ConfigureNetwork(topology_, design_);
  EXPECT_THAT(RingsOnDevices(devices_).value(), SizeIs(2));
  devices_["d"].rings.clear();
  EXPECT_THAT(RingsOnDevices(devices_).value(), SizeIs(1));
}

TEST_F(NetworkConfigTest, EntriesWithNoMapOrLinkIdsAreFollowedByNeighboursAndPorts) {
  for (auto& [node, config] : devices_) {
    for (RingAssignment& ring : config.rings) {
      ring.ring_map = {};
      ring.east.link = ring.west.link = "";
    }
  }
  const std::vector<GivenRing> rings = RingsOnDevices(devices_, topology_).value();
  EXPECT_THAT(rings.at(0).links, ElementsAre("a-b", "b-c", "c-a"));
  EXPECT_THAT(rings.at(0).owned_links, ElementsAre("a-b", "b-c"));
  EXPECT_THAT(rings.at(1).nodes, ElementsAre("c", "d", "a"));
  devices_["d"].rings.clear();
  EXPECT_THAT(Refusal(), HasSubstr("ring R10 on ADM 'a': its entries do not reveal its route"));
}

TEST_F(NetworkConfigTest, ContradictionsAreRefusedWithTheRemedy) {
  devices_["b"].rings[0].west.link = "spare";
  EXPECT_THAT(Refusal(), HasSubstr("ADM 'a' has it on link 'a-b', and ADM 'b' on link 'spare'"));
  devices_["c"].rings[0].east.owner = true;
  EXPECT_THAT(Refusal(), HasSubstr("both it and ring R2 carry the traffic of link 'c-a'"));
  devices_["d"].rings[0].ring_map = RingMap({"c", "d", "b"});
  EXPECT_THAT(Refusal(), HasSubstr("the entry on ADM 'd' does not fit the route"));
  EXPECT_THAT(Refusal(), HasSubstr("give the rings in a file"));
}

}  // namespace
}  // namespace ringsmith
