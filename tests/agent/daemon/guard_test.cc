// Ordinary mistakes, under both modes of the guard.
#include <gmock/gmock.h>

#include "agent/daemon/guard/update_guard.h"
#include "tests/agent/daemon/agent_fixture.h"

namespace ringsmith {
namespace {

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Key;
using ::testing::Not;

class GuardTest : public AgentTest {
 protected:
  static constexpr char kNetwork[] = "a-b:1@10#duct b-c:2@10 c-a:3@10 c-d:4@10 d-e:5@10 e-c:6@10";

  void SetUp() override {
    options_.guard = GuardMode::kHold;
    options_.plan.rules.max_ring_km = 100;
    StartWith(kNetwork);
    files_ = AdmFiles();
  }

  static v1::ApplyChangesRequest Length(int km) {
    return Batch({"set_link { id: 'a-b' length_km: " + std::to_string(km) + " }"});
  }
  std::string Refusal(const Update& update) {
    const absl::Status status = Try(update).status();
    EXPECT_TRUE(absl::IsFailedPrecondition(status)) << status;
    return Message(status);
  }
  DesignPtr AwaitProposal() {
    Await([&] { return agent_->designs().current().pending(); });
    return Newest();
  }
  void RestartUnder(GuardMode mode) {
    options_.guard = mode;
    Restart();
  }

  std::map<std::string, std::string> files_;
};

TEST_F(GuardTest, RefusesSnapshotsThatLackLinksAndForgetsNoCut) {
  Apply(Batch({"link_down: 'a-b'"}));
  EXPECT_THAT(Refusal(Snapshot("")),
              AllOf(HasSubstr("6 protected links"), HasSubstr("1 cut link: 'a-b'"),
                    HasSubstr("1 degraded ring")));
  EXPECT_THAT(Refusal(Snapshot("a-b:1@10#duct! b-c:2@10 c-a:3@10 c-d:4@10 d-e:5@10")),
              AllOf(HasSubstr("1 protected link: 'e-c'"), HasSubstr("no ring is left for 2 links"),
                    Not(HasSubstr("degraded"))));
  EXPECT_THAT(Status().down_links(), ElementsAre("a-b"));
  EXPECT_EQ(AdmFiles(), files_);
}

TEST_F(GuardTest, AForcedSnapshotNeedsNoApproval) {
  v1::ReplaceTopologyRequest request =
      Snapshot("a-b:1@999#duct b-c:2@10 c-a:3@10 c-d:4@10 d-e:5@10 e-c:6@10");
  EXPECT_THAT(Refusal(request), HasSubstr("no ring is left for 3 links"));
  request.set_force(true);
  SendAndHoldSolver(request);
  agent_.reset();
  ReleaseSolver();
  Restart();
  EXPECT_THAT(Rings(Wait().value().to), ElementsAre(Key(kRight)));
  EXPECT_FALSE(Status().has_held());
}

TEST_F(GuardTest, RefusesASnapshotThatLacksAColumnButNotOneThatEmptiesIt) {
  v1::ReplaceTopologyRequest request = Snapshot("a-b@10 b-c@10 c-a@10 c-d@10 d-e@10 e-c@10");
  for (v1::Link& link : *request.mutable_topology()->mutable_links()) link.clear_weight();
  EXPECT_THAT(Refusal(request), AllOf(HasSubstr("no weights, and so erases those of 5 links"),
                                      HasSubstr("no SRLGs")));
  request.set_keep_weights(true);
  request.mutable_stated()->set_srlgs(true);
  EXPECT_TRUE(Try(request).value().receipt.losses.empty());
}

TEST_F(GuardTest, HoldsAWrongLengthWhileOtherChangesGoOnUntilItIsUndone) {
  const Receipt receipt = Try(Length(999)).value().receipt;
  EXPECT_TRUE(receipt.held);
  EXPECT_THAT(receipt.losses.links, ElementsAre("a-b", "b-c", "c-a"));
  const DesignPtr proposal = Wait(receipt.topology_version).value().to;
  EXPECT_FALSE(proposal->header.accepted);
  EXPECT_EQ(proposal->losses.links, receipt.losses.links);
  EXPECT_EQ(Rings(Active())[kLeft].broken_rule, "MAX_RING_KM");
  EXPECT_FALSE(Status().optimal());
  EXPECT_THAT(Exposed(), IsEmpty());
  EXPECT_EQ(AdmFiles(), files_);

  Restart();
  Apply(Batch({"link_down: 'b-c'"}));
  Apply(Batch({"link_up: 'b-c'"}));
  const DesignPtr resized = Apply(Batch({"set_link { id: 'd-e' weight: 9 }"}));
  EXPECT_TRUE(resized->header.accepted);
  EXPECT_THAT(Rings(resized), ElementsAre(Key(kLeft), Key(kRight)));
  EXPECT_EQ(Rings(resized)[kRight].capacity, 9);
  EXPECT_EQ(AwaitProposal()->losses.links, receipt.losses.links);

  EXPECT_THAT(Rings(Apply(Length(10)))[kLeft].broken_rule, IsEmpty());
  EXPECT_EQ(Newest(), Active());
  EXPECT_FALSE(Status().has_held());
  EXPECT_EQ(AdmFiles()["a.json"], files_["a.json"]);
}

TEST_F(GuardTest, ApprovalTakesTheRingThatASharedRiskRulesOut) {
  const DesignPtr proposal = Apply(Batch({"set_link { id: 'b-c' srlgs { names: 'duct' } }"}));
  EXPECT_EQ(Rings(Active())[kLeft].broken_rule, "SHARED_RISK");
  Planning().Approve(proposal->header.version, "bob").value();
  EXPECT_THAT(Rings(Wait().value().to), ElementsAre(Key(kRight)));
}

TEST_F(GuardTest, ARejectedProposalDoesNotReturnUntilAReplan) {
  const std::uint64_t version = Apply(Length(999))->header.version;
  EXPECT_THAT(Message(Planning().Reject(version - 1, "bob").status()), HasSubstr("outdated"));
  Planning().Reject(version, "bob").value();
  Restart();
  EXPECT_THAT(Message(Planning().Approve(version, "bob").status()), HasSubstr("rejected"));
  const DesignPtr later = Apply(Batch({"set_link { id: 'd-e' weight: 9 }"}));
  EXPECT_EQ(later->header.version, version + 1);
  EXPECT_THAT(later->held_rings, IsEmpty());
  EXPECT_EQ(Rings(later)[kLeft].broken_rule, "MAX_RING_KM");
  EXPECT_FALSE(Planning().Replan({}, "bob").value()->header.accepted);
}

TEST_F(GuardTest, LetsAnExplicitRemovalAndAReplaceableRingGo) {
  EXPECT_TRUE(Apply(AddLinks("spare=a-b:1@10"))->header.accepted);
  EXPECT_TRUE(Apply(Batch({"set_link { id: 'b-c' srlgs { names: 'duct' } }"}))->losses.empty());
  EXPECT_TRUE(Try(Batch({"remove_link: 'd-e'"})).value().receipt.losses.empty());
  EXPECT_THAT(Rings(Wait().value().to), Not(Contains(Key(kRight))));
  EXPECT_FALSE(Status().has_held());
}

TEST_F(GuardTest, ADryRunShowsTheProposalThatWouldFollow) {
  v1::PreviewRequest request;
  *request.mutable_apply_changes() = Length(999);
  const DryRun run = agent_->previewer().Preview(request, kNever).value();
  EXPECT_FALSE(run.step.to->header.accepted);
  EXPECT_EQ(run.step.to->design.rings, Apply(Length(999))->design.rings);
}

TEST_F(GuardTest, HoldsAWrongLimitAtStartUntilItIsUndone) {
  options_.plan.rules.max_ring_km = 10;
  Restart();
  EXPECT_EQ(AwaitProposal()->losses.links.size(), 6);
  EXPECT_EQ(Status().flagged_rings_size(), 2);
  options_.plan.rules.max_ring_km = 100;
  Restart();
  Await([&] { return Newest()->header.accepted; });
  Wait().value();
  EXPECT_THAT(Status().flagged_rings(), IsEmpty());
  EXPECT_EQ(AdmFiles(), files_);
}

TEST_F(GuardTest, KeepsAProposalAfterApprovalIsNoLongerRequired) {
  options_.require_approval = true;
  Restart();
  Apply(Batch({"set_link { id: 'd-e' weight: 9 }"}));
  options_.require_approval = false;
  Restart();
  const DesignPtr later = Apply(Batch({"link_down: 'a-b'"}));
  EXPECT_FALSE(later->header.accepted);
  EXPECT_THAT(Status().held().reasons(), ElementsAre(HasSubstr("never been approved")));
  EXPECT_EQ(AdmFiles(), files_);
  Planning().Approve(later->header.version, "bob").value();
  EXPECT_TRUE(Apply(Batch({"set_link { id: 'd-e' weight: 10 }"}))->header.accepted);
}

TEST_F(GuardTest, PushesNoRestoredDesignUntilItIsApproved) {
  const std::string backup = agent_->Backup().value();
  Apply(Batch({"set_link { id: 'd-e' weight: 9 }"}));
  files_ = AdmFiles();
  LoseState(backup);
  Restart();
  Planning().Reject(AwaitProposal()->header.version, "bob").value();
  Restart();
  const DesignPtr proposal = AwaitProposal();
  EXPECT_THAT(proposal->losses.reasons, ElementsAre(HasSubstr("backup")));
  Await([&] { return agent_->pusher().Summary().stalled_version == 1; });
  EXPECT_EQ(AdmFiles(), files_);

  Planning().Approve(proposal->header.version, "bob").value();
  Wait().value();
  EXPECT_NE(AdmFiles(), files_);
  Restart();
  EXPECT_FALSE(Status().has_held());
}

TEST_F(GuardTest, UnderWarnAllGoesAheadAndIsCounted) {
  RestartUnder(GuardMode::kWarn);
  const Receipt receipt = Try(Length(999)).value().receipt;
  EXPECT_FALSE(receipt.held);
  EXPECT_THAT(receipt.losses.links, ElementsAre("a-b", "b-c", "c-a"));
  EXPECT_THAT(Rings(Wait().value().to), ElementsAre(Key(kRight)));
  EXPECT_EQ(Try(Snapshot("")).value().receipt.losses.links.size(), 3);
  EXPECT_EQ(agent_->topology().stats().with_losses, 2);
  EXPECT_EQ(Planning().state().links_stripped, 3);
}

TEST_F(GuardTest, ARestartUnderWarnReleasesWhatWasHeld) {
  Apply(Length(999));
  RestartUnder(GuardMode::kWarn);
  Await([&] { return Active()->design.rings.size() == 1; });
  EXPECT_TRUE(agent_->start_guard().warned());
}

TEST(MisnamedDeviceTest, IsFoundInALaterSnapshotAndInTheFirst) {
  const std::vector<std::string> netconf = {"Harbour"};
  const DesignRecord no_design;
  TopologyTable table;
  const auto load = [&](const std::string& network) {
    const Update update = Snapshot(network);
    UpdateRecord record = StageUpdate(table, update, {}, absl::UnixEpoch()).value();
    absl::Status status =
        GuardUpdate(update, {table, no_design, netconf}, {.guard = GuardMode::kHold}, record);
    if (status.ok()) table.Apply(record);
    return std::string(status.message());
  };
  const auto names_both = AllOf(HasSubstr("NETCONF device: 'Harbour'"), HasSubstr("'Harbor'"));
  EXPECT_THAT(load("Harbor-Central"), names_both);
  EXPECT_EQ(load("Harbour-Central"), "");
  EXPECT_THAT(load("Harbor-Central"), names_both);
  EXPECT_EQ(load("Harbour-Central Central-Airport"), "");
}

TEST(MisnamedDeviceTest, IsFoundInTheFirstBatchOfAFollower) {
  const auto fill = [](const std::string& node) {
    v1::ApplyChangesRequest batch;
    batch.set_source("onos");
    batch.add_changes()->mutable_add_node()->set_id(node);
    const TopologyTable table;
    UpdateRecord record = StageUpdate(table, batch, {}, absl::UnixEpoch()).value();
    return GuardUpdate(batch, {table, DesignRecord(), {"Harbour"}}, {.guard = GuardMode::kHold},
                       record);
  };
  EXPECT_THAT(std::string(fill("Harbor").message()), HasSubstr("NETCONF device: 'Harbour'"));
  EXPECT_TRUE(fill("Harbour").ok());
}

}  // namespace
}  // namespace ringsmith
