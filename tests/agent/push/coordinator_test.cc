// One failure at a time, in simulated time.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <stdexcept>

#include "solver/assemble.h"
#include "tests/agent/push/coordinator_fixture.h"
#include "tests/support/networks.h"

namespace ringsmith::push {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;
using Step = Job::Step;

TEST_F(CoordinatorTest, WritesOnlyTheNodesThatChange) {
  const int before = sim_.network().adm("x").writes;
  Push(Routes(true, false));
  ASSERT_TRUE(sim_.Converge());
  EXPECT_EQ(sim_.network().adm("x").writes, before);
  EXPECT_EQ(sim_.StatusOf("x").applied_version, 2);
  EXPECT_EQ(sim_.most_jobs_at_once(), 4);
}

TEST_F(CoordinatorTest, FlappingLinkWritesNothing) {
  const int before = Writes();
  for (const bool down : {true, false, true, false}) {
    SetDown("c-d", down);
    Push(Routes(false, false));
    ASSERT_TRUE(sim_.Converge());
  }
  EXPECT_EQ(Writes(), before);
}

TEST_F(CoordinatorTest, FailureAtAnyStepWithdrawsTheNewRingAndSparesTheOthers) {
  bool right_triangles = false;
  for (const bool commits_are_final : {false, true}) {
    for (const Step step : {Step::kPrepare, Step::kCommit, Step::kConfirm}) {
      for (const Fault kind : {Fault::kRefusal, Fault::kSilence}) {
        if (commits_are_final && step == Step::kConfirm) continue;  // The ring is whole by then.
        SCOPED_TRACE(testing::Message()
                     << commits_are_final << static_cast<int>(step) << static_cast<int>(kind));
        for (const char* node : {"a", "c", "d"}) {
          sim_.network().adm(node).commits_are_final = commits_are_final;
        }
        const std::vector<std::string> before = RingsOn("c");
        FailAt("d", step, kind);
        Push(Routes(true, right_triangles ^= true));
        ASSERT_TRUE(sim_.RunUntil([&] {
          return sim_.status().stalled_version == sim_.status().intended_version && InSync("y") &&
                 RingsOn("c") == before && sim_.StatusOf("c").state == DeviceState::kWaiting;
        }));
        EXPECT_EQ(sim_.StatusOf("d").state, DeviceState::kFailed);
        EXPECT_THAT(StallReason(sim_.status()), HasSubstr("ADM 'd': "));
        EXPECT_THAT(StallReason(sim_.status()), Not(HasSubstr("ADM 'c'")));

        Heal();
        ASSERT_TRUE(sim_.Converge());
        Push(Routes(false, right_triangles));
        ASSERT_TRUE(sim_.Converge());
      }
    }
  }
}

TEST_F(CoordinatorTest, SilentNodeDelaysOnlyItsOwnRings) {
  sim_.network().adm("d").dead = true;
  Push(Routes(true, true));
  sim_.RunFor(absl::Seconds(3));  // Its first timeout comes after 10 s.
  EXPECT_TRUE(InSync("x") && InSync("y") && InSync("z"));
  EXPECT_NE(Running("b").Find(left_rim_), nullptr);

  sim_.RunFor(absl::Seconds(10));
  EXPECT_EQ(sim_.status().applied_version, 1);
  EXPECT_EQ(sim_.status().stalled_version, 2);
  sim_.network().adm("d").dead = false;
  EXPECT_TRUE(sim_.Converge());
}

TEST_F(CoordinatorTest, DeadNodeWithNothingToChangeDoesNotHoldBackTheVersion) {
  sim_.network().adm("d").dead = true;
  sim_.RunFor(absl::Minutes(2));
  Push(Routes(false, true));
  sim_.RunFor(absl::Seconds(1));
  EXPECT_EQ(sim_.status().applied_version, 2);
  EXPECT_EQ(sim_.StatusOf("d").state, DeviceState::kFailed);
}

TEST_F(CoordinatorTest, DeadNodeCanBeRemovedAndIsClearedIfItReturns) {
  sim_.network().adm("d").dead = true;
  topology_ = MakeTopology("a-b b-c a-c a-x x-y y-z z-a a-y");
  std::vector<Route> routes = Routes(false, false);
  routes.erase(routes.begin() + 1);
  Push(routes);
  ASSERT_TRUE(sim_.RunUntil([&] { return sim_.status().applied_version == 2; }));
  EXPECT_EQ(Running("b").Find(left_rim_), nullptr);

  sim_.network().adm("d").dead = false;
  ASSERT_TRUE(sim_.Converge());
  EXPECT_THROW(sim_.StatusOf("d"), std::out_of_range);
}

TEST_F(CoordinatorTest, RetriesBackOffUpToTheLimit) {
  std::vector<std::int64_t> gaps;
  absl::Time last = sim_.now();
  sim_.fault = [&](const Job& job) {
    if (job.node != "d" || job.step != Step::kPrepare) return Fault::kNone;
    gaps.push_back(absl::ToInt64Seconds(sim_.now() - std::exchange(last, sim_.now())));
    return Fault::kRefusal;
  };
  Push(Routes(true, false));
  sim_.RunFor(absl::Seconds(100));
  EXPECT_THAT(gaps, ElementsAre(0, 0, 0, 1, 2, 4, 8, 16, 30, 30));
}

TEST_F(CoordinatorTest, CrashAtEachStepIsRecovered) {
  bool triangles = false;
  for (const Fault kind : {Fault::kCrashBefore, Fault::kCrashAfter}) {
    int crash_at = 0;
    for (int calls = 1; calls > crash_at;) {
      calls = 0;
      ++crash_at;
      sim_.fault = [&](const Job&) { return ++calls == crash_at ? kind : Fault::kNone; };
      Push(Routes(triangles ^= true, false));
      ASSERT_TRUE(sim_.Converge()) << "crash at call " << crash_at;
    }
    EXPECT_GT(crash_at, 30);
  }
}

TEST_F(CoordinatorTest, CutDuringAnOlderPushFreezesTheRingInService) {
  const RingAssignment before = *Running("d").Find(left_rim_);
  // The link fails just as the move of its ownership is being prepared.
  sim_.fault = [&](const Job& job) {
    const RingAssignment* rim = job.step == Step::kPrepare ? job.config->Find(left_rim_) : nullptr;
    if (rim != nullptr && job.node == "d" && *rim != before) {
      SetDown("c-d", true);
    }
    return Fault::kNone;
  };
  Push(Routes(true, false));
  sim_.RunFor(absl::Seconds(1));
  Heal();
  Push(Routes(true, false));  // The replan believes that the triangle is in service.
  sim_.RunFor(absl::Minutes(2));
  sim_.RestartAgent();
  sim_.RunFor(absl::Minutes(2));
  EXPECT_EQ(*Running("d").Find(left_rim_), before);
  EXPECT_EQ(sim_.StatusOf("d").state, DeviceState::kHeld);
  EXPECT_THAT(StallReason(sim_.status()), HasSubstr("while link 'c-d' is down"));

  SetDown("c-d", false);
  Push(Routes(true, false));
  EXPECT_TRUE(sim_.Converge());
}

TEST_F(CoordinatorTest, DeviceThatRestartedEmptyIsReportedAndRestoredEvenDuringACut) {
  SetDown("c-d", true);
  Push(Routes(false, false));
  ASSERT_TRUE(sim_.Converge());
  const int others = Writes() - sim_.network().adm("b").writes;
  sim_.network().Tamper("b", {.node = "b"});
  ASSERT_TRUE(sim_.Converge(absl::Seconds(31)));
  EXPECT_EQ(sim_.StatusOf("b").drift_count, 1);
  EXPECT_THAT(sim_.StatusOf("b").last_drift, HasSubstr("ring " + left_rim_ + " is missing"));
  EXPECT_EQ(sim_.StatusOf("a").drift_count, 0);
  EXPECT_EQ(Writes() - sim_.network().adm("b").writes, others);
}

TEST_F(CoordinatorTest, WipedDeviceIsRestoredWhileAnotherOnItsRingIsDead) {
  sim_.network().adm("d").dead = true;
  sim_.network().Tamper("b", {.node = "b"});
  EXPECT_TRUE(sim_.RunUntil([&] { return InSync("b"); }));
}

TEST_F(CoordinatorTest, LinkKeepsItsOwnerAtBothEndsIfOneEndRefusesTheMove) {
  sim_.fault = [&](const Job& job) {
    const bool moves =
        job.step == Step::kPrepare && job.node == "d" && !job.config->Find(left_rim_)->east.owner;
    return moves ? Fault::kRefusal : Fault::kNone;
  };
  Push(Routes(true, false));
  sim_.RunFor(absl::Minutes(1));
  EXPECT_TRUE(Carries(*Running("c").Find(left_rim_), "c-d"));
  EXPECT_EQ(sim_.StatusOf("d").state, DeviceState::kFailed);
}

// The news that its build has failed can come after a ring was seen complete and given a link.
TEST(StepsTest, RingIsNotWithdrawnWhileASilentNodeMayHaveMadeItAnOwner) {
  const Topology topology = MakeTopology("a-b b-c c-a");
  Design design = AssembleDesign(topology, {}, {{"a-b", "b-c", "c-a"}}, 0).value();
  const Intent intent =
      MakeIntent(1, std::make_shared<Topology>(topology), std::make_shared<Design>(design));
  design.owners.clear();
  const NetworkConfig idle = ConfigureNetwork(topology, design);
  std::map<std::string, DeviceView> views = {
      {"a", {.config = &idle.at("a"), .unreachable = true}},
      {"b", {.config = &idle.at("b"), .current = true, .may_write = true}},
      {"c", {.config = &idle.at("c"), .current = true, .may_write = true}}};
  const Outages outages;
  const std::set<std::string> unbuilt;
  const Situation situation{.intent = intent,
                            .outages = outages,
                            .unbuilt = unbuilt,
                            .device = [&](const std::string& node) { return views.at(node); },
                            .unsettled = {"a", "b", "c"},
                            .failed_builds = {{"R1", {}}}};
  EXPECT_EQ(NextSteps(situation).changes.size(), 2);
  views["a"].attempted = intent.Wanted("a").get();
  EXPECT_THAT(NextSteps(situation).changes, IsEmpty());
}

TEST_F(CoordinatorTest, WaitFailsOnARefusalThoughANewerDesignIsAlwaysQueued) {
  FailAt("d", Step::kPrepare, Fault::kRefusal);
  bool stalled = false;
  for (int i = 0; i < 1000 && !stalled; ++i) {
    Push(Routes(true, false));
    stalled =
        sim_.RunUntil([&] { return sim_.status().stalled_version >= 2; }, absl::Milliseconds(1));
  }
  EXPECT_TRUE(stalled);
  EXPECT_THAT(StallReason(sim_.status()), HasSubstr("ADM 'd': "));
}

TEST_F(CoordinatorTest, WaitFailsOnSilentNodesThoughDesignsComeFasterThanTheyTimeOut) {
  for (const char* node : {"z", "d"}) {
    sim_.network().adm(node).dead = true;
    sim_.RunFor(absl::Seconds(45));
  }
  bool stalled = false;
  for (int i = 0; i < 200 && !stalled; ++i) {
    Push(Routes(true, false));
    stalled = sim_.RunUntil([&] { return sim_.status().stalled_version >= 2; }, absl::Seconds(1));
    if (i == 0) sim_.network().adm("x").dead = true;
  }
  EXPECT_TRUE(stalled);
  EXPECT_THAT(StallReason(sim_.status()), HasSubstr("ADM 'd': "));
}

TEST_F(CoordinatorTest, OlderPushMovesNoTrafficToARingOverALinkThatANewerDesignHasLost) {
  const Design first = design_;
  const RingAssignment before = *Running("d").Find(left_rim_);
  Push(Routes(true, false));
  ASSERT_TRUE(sim_.RunUntil([&] { return RingsOn("d").size() == 2; }));
  topology_ = MakeTopology("a-b b-c c-d d-a a-x x-y y-z z-a a-y");
  design_.rings = first.rings;
  design_.owners = first.owners;
  std::vector<Route> routes = Routes(false, false);
  routes.erase(routes.begin());
  Push(routes);
  EXPECT_FALSE(sim_.RunUntil([&] {
    const RingAssignment* rim = Running("d").Find(left_rim_);
    return rim == nullptr || *rim != before || sim_.status().stalled_version > 0;
  }));
  EXPECT_TRUE(sim_.Converge());
}

TEST_F(CoordinatorTest, StreamOfDesignsDoesNotStarveThePush) {
  std::size_t most_rings = 0;
  for (int i = 0; i < 500; ++i) {
    Push(Routes(i % 2 == 0, i % 3 == 0));
    sim_.RunFor(absl::Milliseconds(10));
    most_rings = std::max(most_rings, Running("a").rings.size());
  }
  EXPECT_GT(sim_.status().applied_version, 400);
  EXPECT_LE(most_rings, 6);
  EXPECT_TRUE(sim_.Converge());
}

}  // namespace
}  // namespace ringsmith::push
