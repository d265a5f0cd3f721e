// Loads that are split over several rings.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "platform/adm/config_json.h"
#include "platform/adm/rings_on_devices.h"
#include "tests/agent/push/simulation.h"
#include "tests/support/networks.h"

namespace ringsmith::push {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;

// Link a-b weighs 15, and lies on three triangles. Their rings have the rate 10.
class SharesTest : public testing::Test {
 protected:
  void SetUp() override {
    for (Link& link : topology_.links) link.weight = link.id == "a-b" ? 15 : 0;
    Push(10, 5, 0);
    ASSERT_TRUE(sim_.Converge());
  }

  void TearDown() override { EXPECT_THAT(sim_.network().violations(), IsEmpty()); }

  void Push(double over_c, double over_d, double over_e) {
    design_ = {.owners = {{"a-b", "R1"}}};
    for (const auto& [id, apex, share] : std::vector<std::tuple<std::string, std::string, double>>{
             {"R1", "c", over_c}, {"R2", "d", over_d}, {"R3", "e", over_e}}) {
      design_.rings.push_back({.id = id,
                               .nodes = {"a", "b", apex},
                               .links = {"a-b", "b-" + apex, apex + "-a"},
                               .capacity = 10,
                               .working = {share, 0, 0}});
      design_.owners["b-" + apex] = design_.owners[apex + "-a"] = id;
    }
    sim_.Submit(topology_, design_);
  }

  std::vector<double> SharesAtA() {
    std::vector<double> shares;
    for (const RingAssignment& ring : sim_.network().adm("a").running.rings) {
      shares.push_back(ring.east.working.value_or(-1));
    }
    return shares;
  }

  Exposure OncePushed() const {
    return ExposureOncePushed(topology_, design_, Objective::kEquipment);
  }

  Simulation sim_{1, {}};
  Topology topology_ = MakeTopology("a-b b-c c-a b-d d-a b-e e-a");
  Design design_;
};

TEST_F(SharesTest, NewSplitIsWrittenOnlyToTheTwoEnds) {
  const int writes = sim_.network().adm("e").writes;
  Push(6, 0, 9);
  ASSERT_TRUE(sim_.Converge());
  EXPECT_THAT(SharesAtA(), ElementsAre(6, 0, 9));
  EXPECT_EQ(sim_.network().adm("e").writes, writes);
  EXPECT_THAT(sim_.exposure().exposed_links, IsEmpty());
}

TEST_F(SharesTest, NoShareFallsWhileARingOfTheNewSplitIsIncomplete) {
  sim_.network().adm("e").dead = true;
  sim_.Wipe("e");
  Push(6, 0, 9);
  sim_.RunFor(absl::Minutes(1));
  EXPECT_THAT(SharesAtA(), ElementsAre(10, 5, 0));
  sim_.network().adm("e").dead = false;
  ASSERT_TRUE(sim_.Converge());
}

TEST_F(SharesTest, CutExposesEachLinkWithAShareOnItsRingAndFreezesThatShare) {
  sim_.SetDownLinks({"b-e"});
  EXPECT_THAT(sim_.exposure().exposed_links,
              Not(Contains(testing::Field(&ExposedLink::link, "a-b"))));
  sim_.SetDownLinks({"b-d"});
  EXPECT_THAT(sim_.exposure().exposed_links, Contains(ExposedLink{"a-b", "RING_DEGRADED", "R2"}));
  Push(6, 0, 9);
  sim_.RunFor(absl::Minutes(1));
  EXPECT_THAT(SharesAtA(), ElementsAre(10, 5, 0));
  EXPECT_THAT(sim_.StatusOf("a").last_error, HasSubstr("ring R2"));

  sim_.SetDownLinks({"a-b"});
  EXPECT_THAT(sim_.exposure().lost_links, IsEmpty());
  sim_.SetDownLinks({"a-b", "b-d"});
  EXPECT_THAT(sim_.exposure().lost_links, Contains("a-b"));
}

TEST_F(SharesTest, ChangeOfObjectiveLeavesFrozenRingsAsTheyAre) {
  sim_.SetDownLinks({"a-b"});
  const int writes = sim_.network().adm("a").writes + sim_.network().adm("c").writes;
  topology_.links[0].weight = 8;
  for (Ring& ring : design_.rings) ring.working.clear();
  sim_.Submit(topology_, design_);
  sim_.RunFor(absl::Minutes(1));
  EXPECT_THAT(SharesAtA(), ElementsAre(10, 5, 0));
  EXPECT_EQ(sim_.network().adm("a").writes + sim_.network().adm("c").writes, writes);
  sim_.SetDownLinks({});
  ASSERT_TRUE(sim_.Converge());
  EXPECT_THAT(SharesAtA(), ElementsAre(-1, -1, -1));
}

TEST_F(SharesTest, FileWithANegativeShareIsNoConfiguration) {
  NodeConfig config = ConfigureNetwork(topology_, design_).at("a");
  config.rings[0].east.working = -1;
  EXPECT_FALSE(ConfigFromJson(ConfigToJson(config)).ok());
}

TEST_F(SharesTest, SharesBelowTheLoadOrAboveTheRateProtectNothing) {
  EXPECT_THAT(OncePushed().exposed_links, IsEmpty());
  design_.rings[1].working[0] = 4;
  EXPECT_THAT(OncePushed().exposed_links, ElementsAre(ExposedLink{"a-b", "OVER_CAPACITY", "R1"}));
  design_.rings[1].working[0] = 11;
  EXPECT_THAT(OncePushed().exposed_links, ElementsAre(ExposedLink{"a-b", "OVER_CAPACITY", "R2"}));
}

TEST_F(SharesTest, SharesComeBackFromFilesAndDevicesAndGoWithTheObjective) {
  const NetworkConfig network = ConfigureNetwork(topology_, design_);
  EXPECT_EQ(ConfigFromJson(ConfigToJson(network.at("a"))).value(), network.at("a"));
  EXPECT_THAT(RingsOnDevices(network)->at(1).working, ElementsAre(5, 0, 0));

  topology_.links[0].weight = 10;
  Push(5, 5, 0);
  ASSERT_TRUE(sim_.Converge());
  for (Ring& ring : design_.rings) ring.working.clear();
  sim_.Submit(topology_, design_);
  ASSERT_TRUE(sim_.Converge());
  EXPECT_THAT(ConfigToJson(sim_.network().adm("a").running), Not(HasSubstr("working")));
  EXPECT_THAT(RingsOnDevices(ConfigureNetwork(topology_, design_))->at(1).working, IsEmpty());
}

}  // namespace
}  // namespace ringsmith::push
