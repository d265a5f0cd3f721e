// Adopting rings that are in service, and pausing the devices.
#include <gmock/gmock.h>

#include "tests/agent/daemon/agent_fixture.h"

namespace ringsmith {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Key;
using ::testing::Pair;
using ::testing::StartsWith;

// `adoption` is in protobuf's text format.
v1::ReplaceTopologyRequest SnapshotWith(const std::string& network, const std::string& adoption) {
  v1::ReplaceTopologyRequest request = Snapshot(network);
  EXPECT_TRUE(google::protobuf::TextFormat::ParseFromString(adoption, request.mutable_adoption()));
  return request;
}

TEST_F(AgentTest, AdoptsWhatTheDevicesHoldWithNoWrite) {
  StartWith(kHeavyBD);
  const DesignPtr live = Apply(Snapshot(kHeavyBE));  // No fresh plan would have these rings.
  const auto files = AdmFiles();
  LoseState();
  Restart();
  const DesignPtr adopted = Apply(SnapshotWith(kHeavyBE, "from_devices: true"));
  EXPECT_EQ(adopted->design.owners, live->design.owners);
  EXPECT_EQ(AdmFiles(), files);
  EXPECT_THAT(Status().problems(), IsEmpty());
}

TEST_F(AgentTest, GivesAPlannersRingsTheIdsAndDirectionsOnTheDevices) {
  const DesignPtr live = StartWith(kBowTie);
  const auto files = AdmFiles();
  LoseState();
  Restart();
  const DesignPtr adopted = Apply(SnapshotWith(kBowTie,
                                               "rings { name: 'West 3' nodes: ['b', 'a', 'c'] } "
                                               "rings { name: 'R9' nodes: ['e', 'c', 'd'] }"));
  EXPECT_EQ(Rings(adopted)[kLeft].id, Rings(live)[kLeft].id);
  EXPECT_EQ(Rings(adopted)[kLeft].label, "West 3");
  EXPECT_EQ(AdmFiles(), files);
}

TEST_F(AgentTest, NeverWritesAGivenRingOverAnotherWithItsId) {
  const DesignPtr live = StartWith(kHeavyBD);
  const DesignPtr adopted =
      Apply(SnapshotWith(kHeavyBD, "rings { name: 'R1' nodes: ['a', 'b', 'c', 'e'] }"));
  EXPECT_PRED2(RingIdLess, live->design.rings.back().id, Rings(adopted)["a-b a-e b-c e-c"].id);
  EXPECT_THAT(Exposed(), IsEmpty());
}

TEST_F(AgentTest, KeepsAnAdoptedRingThatBreaksARuleUntilAReplanAndAcrossACrash) {
  options_.plan.rules.max_ring_nodes = 3;
  Restart();
  SendAndHoldSolver(SnapshotWith("a-b b-c c-d d-a a-c",
                                 "rings { name: 'Old' nodes: ['a', 'b', 'c', 'd'] capacity: 48 }"));
  agent_.reset();
  ReleaseSolver();
  Restart();
  const DesignPtr adopted = Wait().value().to;
  const Ring old = Rings(adopted)["a-b b-c c-d d-a"];
  EXPECT_EQ(old.broken_rule, "MAX_RING_NODES");
  EXPECT_EQ(old.capacity, 48);
  EXPECT_EQ(adopted->design.rings.size(), 2);
  EXPECT_FALSE(adopted->design.optimal);
  EXPECT_EQ(Rings(Apply(AddLinks("b-d")))["a-b b-c c-d d-a"].id, old.id);
  Planning().Replan({}, "bob").value();
  EXPECT_THAT(Status().flagged_rings(), IsEmpty());
}

TEST_F(AgentTest, RefusesBadRingsWithTheirPlaceAndStoresNoTopology) {
  Restart();
  EXPECT_THAT(
      Message(
          Try(SnapshotWith(kBowTie, "rings { name: 'x' nodes: ['a', 'b', 'e'] place: 'r.csv:4' }"))
              .status()),
      StartsWith("r.csv:4"));
  EXPECT_THAT(Message(Try(SnapshotWith(kBowTie, "from_devices: true")).status()),
              HasSubstr("no device"));
  EXPECT_TRUE(absl::IsInvalidArgument(Try(SnapshotWith(kBowTie, "")).status()));
  EXPECT_EQ(agent_->topology().version(), 0);
}

TEST_F(AgentTest, APauseHoldsWritesAcrossARestartWhileCutsGoOn) {
  StartWith(kBowTie);
  const auto files = AdmFiles();
  const absl::Time since = agent_->devices().PauseWrites("bob", kNever).value().since;
  Apply(Batch({"link_down: 'a-b'"}));
  Send(Batch({"set_link { id: 'd-e' weight: 9 }"}));
  clock_.Advance(absl::Minutes(5));
  Restart();
  EXPECT_THAT(Message(Wait().status()), AllOf(HasSubstr("paused"), HasSubstr("bob")));
  EXPECT_EQ(agent_->devices().PauseWrites("eve", kNever).value().since, since);
  EXPECT_EQ(Exposed()["d-e"], "OVER_CAPACITY");
  EXPECT_EQ(AdmFiles(), files);

  EXPECT_TRUE(agent_->devices().ResumeWrites("bob").value());
  EXPECT_TRUE(Wait().ok());
  EXPECT_THAT(Exposed(), ElementsAre(Key("a-b"), Key("b-c"), Pair("c-a", "RING_DEGRADED")));
}

TEST_F(AgentTest, TwoCutsOnOneRingLoseTrafficAndFailTheCheck) {
  StartWith(std::string(kBowTie) + " e-spur");
  EXPECT_THAT(Status().problems(), IsEmpty());
  Apply(Batch({"link_down: 'a-b'", "link_down: 'd-e'"}));
  EXPECT_THAT(Status().lost_links(), IsEmpty());
  Send(Batch({"link_down: 'b-c'"}));
  EXPECT_THAT(Status().lost_links(), ElementsAre("a-b", "b-c"));
  EXPECT_THAT(Status().problems(0), HasSubstr("traffic is lost on 2 links"));
}

}  // namespace
}  // namespace ringsmith
