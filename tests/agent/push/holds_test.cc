// Exposure, waits to restore and pauses, in simulated time.
#include "tests/agent/push/coordinator_fixture.h"

namespace ringsmith::push {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using Step = Job::Step;

class HoldsTest : public CoordinatorTest {
 protected:
  // "REASON RING", or "" if the link is protected.
  std::string Exposed(const std::string& link) {
    for (const ExposedLink& entry : sim_.exposure().exposed_links) {
      if (entry.link == link) return entry.reason + " " + entry.ring;
    }
    return "";
  }

  Link& LinkNamed(const std::string& id) {
    return *std::find_if(topology_.links.begin(), topology_.links.end(),
                         [&](const Link& link) { return link.id == id; });
  }

  void AwaitStall() {
    ASSERT_TRUE(sim_.RunUntil(
        [&] { return sim_.status().stalled_version == sim_.status().intended_version; }));
  }
};

TEST_F(HoldsTest, SecondCutOnARingLosesTheTrafficOfBoth) {
  EXPECT_EQ(sim_.exposure(), Exposure());
  sim_.SetDownLinks({"c-d"});
  EXPECT_THAT(sim_.exposure().lost_links, IsEmpty());
  EXPECT_THAT(sim_.exposure().degraded_rings, ElementsAre(left_rim_));
  EXPECT_EQ(Exposed("d-a"), "RING_DEGRADED " + left_rim_);
  sim_.SetDownLinks({"c-d", "d-a", "y-z"});
  EXPECT_THAT(sim_.exposure().lost_links, ElementsAre("c-d", "d-a"));
}

TEST(ExposureTest, DownBridgeIsLostAndUnderSumARingNeedsRoomForAllItsLinks) {
  Topology topology = MakeTopology("a-b:1 b-c:2 c-a:3 c-d");
  const Design design =
      AssembleDesign(topology, {.objective = Objective::kSum}, {{"a-b", "b-c", "c-a"}}, 0).value();
  EXPECT_THAT(ExposureOncePushed(topology, design, Objective::kSum).exposed_links,
              ElementsAre(ExposedLink{"c-d", "BRIDGE", ""}));
  topology.links[0].weight = 2;
  topology.links[3].down = true;
  const Exposure exposure = ExposureOncePushed(topology, design, Objective::kSum);
  EXPECT_THAT(exposure.lost_links, ElementsAre("c-d"));
  EXPECT_EQ(exposure.exposed_links.at(1), (ExposedLink{"b-c", "OVER_CAPACITY", "R1"}));
}

TEST_F(HoldsTest, RestartedDeviceExposesItsRingsAtOnceAndUntilItIsMended) {
  FailAt("b", Step::kPrepare, Fault::kRefusal);
  sim_.Wipe("b");
  EXPECT_EQ(Exposed("c-d"), "RING_INCOMPLETE " + left_rim_);
  EXPECT_NE(sim_.StatusOf("b").state, DeviceState::kInSync);
  sim_.RunFor(absl::Milliseconds(200));
  EXPECT_EQ(sim_.StatusOf("b").drift_count, 1);
  EXPECT_THAT(sim_.status().failing_nodes, IsEmpty());
  sim_.RunFor(absl::Seconds(5));
  EXPECT_THAT(sim_.status().failing_nodes, ElementsAre("b"));
  EXPECT_EQ(Exposed("c-d"), "RING_INCOMPLETE " + left_rim_);
  EXPECT_EQ(Exposed("x-y"), "");
  Heal();
  ASSERT_TRUE(sim_.Converge());
  EXPECT_EQ(sim_.exposure(), Exposure());
  EXPECT_THAT(sim_.status().failing_nodes, IsEmpty());
}

TEST_F(HoldsTest, DeviceThatEndsEverySessionIsNotReadInATightLoop) {
  int reads = 0;
  sim_.fault = [&](const Job& job) {
    reads += job.node == "b" ? 1 : 0;
    return Fault::kNone;
  };
  for (int i = 0; i < 1000; ++i) {
    if (sim_.StatusOf("b").state == DeviceState::kInSync)
      sim_.agent().NoteLostSession("b", sim_.now());
    sim_.RunFor(absl::Milliseconds(30));
  }
  EXPECT_LT(reads, 10);
}

TEST_F(HoldsTest, HalfAppliedResizeIsOverCapacity) {
  FailAt("b", Step::kPrepare, Fault::kRefusal);
  LinkNamed("c-d").weight = 300;
  Push(Routes(false, false));
  EXPECT_EQ(Exposed("c-d"), "OVER_CAPACITY " + left_rim_);
  AwaitStall();
  EXPECT_EQ(Running("d").Find(left_rim_)->capacity, 300);
  EXPECT_EQ(Exposed("c-d"), "OVER_CAPACITY " + left_rim_);
  EXPECT_EQ(Exposed("d-a"), "");
}

TEST_F(HoldsTest, NoLinkIsExposedWhileRingsAreReplaced) {
  Push(Routes(true, true));
  EXPECT_FALSE(sim_.RunUntil([&] { return sim_.exposure() != Exposure(); }, absl::Seconds(5)));
  EXPECT_EQ(sim_.status().applied_version, 2);
}

TEST_F(HoldsTest, AfterACutDuringAPushTheOldRingIsNamedAndTheNewOneIsNotBuilt) {
  FailAt("d", Step::kPrepare, Fault::kRefusal);
  Push(Routes(true, false));
  AwaitStall();
  SetDown("c-d", true);
  Push(Routes(true, false));
  Heal();
  for (int start = 0; start < 2; ++start) {
    sim_.RunFor(absl::Minutes(1));
    EXPECT_THAT(RingsOn("d"), ElementsAre(left_rim_));
    EXPECT_THAT(sim_.exposure().degraded_rings, ElementsAre(left_rim_));
    EXPECT_EQ(Exposed("c-d"), "LINK_DOWN " + left_rim_);
    EXPECT_THAT(sim_.exposure().lost_links, IsEmpty());
    sim_.RestartAgent();
  }
}

TEST_F(HoldsTest, FirstRingOfAFibreIsNotBuiltWhileThatIsDown) {
  topology_.links.push_back({.id = "b-d", .source = "b", .target = "d"});
  std::vector<Route> routes = Routes(false, false);
  routes.push_back({"b-c", "c-d", "b-d"});
  Push(routes);
  SetDown("b-d", true);
  Push(routes);
  AwaitStall();
  EXPECT_THAT(RingsOn("d"), ElementsAre(left_rim_));
  EXPECT_THAT(StallReason(sim_.status()), HasSubstr("is not built while link 'b-d' is down"));
  EXPECT_THAT(sim_.exposure().lost_links, ElementsAre("b-d"));

  sim_.wait_to_restore = absl::Minutes(5);
  SetDown("b-d", false);
  Push(routes);
  EXPECT_TRUE(sim_.Converge(absl::Seconds(2)));
}

TEST_F(HoldsTest, RingStaysFrozenUntilItsDevicesHaveRestoredEvenAcrossARestart) {
  sim_.wait_to_restore = absl::Seconds(300);
  const RingAssignment before = *Running("d").Find(left_rim_);
  SetDown("c-d", true);
  SetDown("c-d", false);
  Push(Routes(true, true));
  AwaitStall();
  EXPECT_THAT(StallReason(sim_.status()), HasSubstr("for up to 300 s more"));
  EXPECT_TRUE(InSync("z"));
  sim_.RunFor(absl::Seconds(100));
  sim_.RestartAgent();
  sim_.RunFor(absl::Seconds(198));
  EXPECT_EQ(*Running("d").Find(left_rim_), before);
  EXPECT_EQ(sim_.exposure(), Exposure());
  EXPECT_TRUE(sim_.Converge(absl::Seconds(3)));
}

TEST_F(HoldsTest, PauseLetsABegunCommitFinishAndHoldsAllElse) {
  Push(Routes(true, false));
  ASSERT_TRUE(sim_.RunUntil([&] { return sim_.status().committing == 1; }));
  sim_.SetPaused("paused by ada");
  ASSERT_TRUE(sim_.RunUntil([&] { return sim_.status().committing == 0; }));
  EXPECT_EQ(RingsOn("d").size(), 2);
  const int writes = Writes();
  AwaitStall();
  EXPECT_EQ(sim_.StatusOf("d").state, DeviceState::kHeld);
  EXPECT_EQ(sim_.StatusOf("d").last_error, "paused by ada");
  EXPECT_EQ(sim_.StatusOf("x").state, DeviceState::kInSync);

  sim_.network().Tamper("x", {.node = "x"});
  sim_.RunFor(absl::Minutes(1));
  EXPECT_THAT(Exposed("y-z"), HasSubstr("RING_INCOMPLETE"));
  EXPECT_EQ(Writes(), writes);
  sim_.SetPaused("");
  EXPECT_EQ(sim_.status().stalled_version, 0);
  EXPECT_TRUE(sim_.Converge(absl::Seconds(2)));
}

TEST_F(HoldsTest, PauseAbortsATransactionThatIsOnlyPrepared) {
  const int writes = Writes();
  Push(Routes(true, false));
  ASSERT_TRUE(sim_.RunUntil([&] { return sim_.network().adm("d").candidate.has_value(); }));
  sim_.SetPaused("paused");
  AwaitStall();
  EXPECT_EQ(Writes(), writes);
}

TEST(SweepTest, InALargeNetworkAChangeCallsOnlyItsOwnDevicesAndAllAreStillRead) {
  std::string links;
  std::vector<Route> routes;
  for (int i = 0; i < 300; ++i) {
    const std::string a = "a" + std::to_string(i);
    const std::string b = "b" + std::to_string(i);
    links.append(a).append("-").append(b).append(" ").append(b).append("-").append(a).append(" ");
  }
  Topology topology = MakeTopology(links);
  for (std::size_t i = 0; i < topology.links.size(); i += 2) {
    routes.push_back({topology.links[i].id, topology.links[i + 1].id});
  }
  Simulation sim;
  sim.network().SkipChecks();
  const Design first = AssembleDesign(topology, {}, routes, 0).value();
  sim.Submit(topology, first);
  ASSERT_TRUE(sim.Converge());
  std::set<std::string> called;
  sim.fault = [&](const Job& job) {
    called.insert(job.node);
    return Fault::kNone;
  };
  topology.links[0].weight = 5;
  sim.Submit(topology, AssembleDesign(topology, {}, routes, 0, first).value());
  ASSERT_TRUE(sim.Converge());
  EXPECT_THAT(called, ElementsAre("a0", "b0"));
  EXPECT_EQ(sim.StatusOf("b99").applied_version, 2);
  sim.RunFor(absl::Seconds(35));
  EXPECT_EQ(called.size(), 600);
}

}  // namespace
}  // namespace ringsmith::push
