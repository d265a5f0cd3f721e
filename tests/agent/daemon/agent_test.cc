#include <gmock/gmock.h>

#include <random>
#include <set>
#include <thread>

#include "agent/daemon/replies/messages.h"
#include "solver/verifier.h"
#include "tests/agent/daemon/agent_fixture.h"
#include "tests/support/brute_force.h"

namespace ringsmith {
namespace {

using ::testing::ElementsAre;
using ::testing::Field;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Key;
using ::testing::Pair;

// Two triangles on one link. Their rings cost 10 + 1; once the shared link is gone, one will do.
constexpr char kDiamond[] = "a-b:10 b-c:10 c-a:1 c-d:1 d-a:1";

TEST_F(AgentTest, LeavesDevicesAloneUntilATopologyIsLoaded) {
  Restart();
  EXPECT_EQ(Planning().Replan({}, "ada").value()->header.version, 0);
  EXPECT_EQ(Wait().value().to->header.version, 0);
  EXPECT_EQ(agent_->pusher().Summary().intended_version, 0);
}

TEST_F(AgentTest, RestartsWithoutReplanningOrWriting) {
  const DesignPtr before = StartWith(kBowTie);
  const auto files = AdmFiles();
  agent_.reset();
  EXPECT_EQ(OpenStore(folder_.path()).value()->Load()->columns.size(), 2);
  Restart();
  EXPECT_EQ(Wait().value().to->design, before->design);
  EXPECT_EQ(searches_, 1);
  EXPECT_EQ(AdmFiles(), files);
  EXPECT_GT(Apply(AddLinks("a-e"))->design.stats.columns_reused, 0);
  EXPECT_EQ(Planning().Replan({.cold = true}, "ada").value()->header.triggers.back().summary,
            "replan --cold");
}

TEST_F(AgentTest, ReplansAtStartForNewRulesAndForAnUpdateThatWasNotPlanned) {
  StartWith("a-b b-c c-d d-a");
  options_.plan.rules.max_ring_nodes = 3;
  Restart();
  Await([&] { return Newest()->design.rings.empty(); });

  SendAndHoldSolver(AddLinks("a-c"));
  agent_.reset();
  ReleaseSolver();
  Restart();
  const DesignPtr design = Wait().value().to;
  EXPECT_EQ(design->design.rings.size(), 2);
  EXPECT_THAT(design->header.triggers, ElementsAre(Field(&Trigger::summary, "link add a-c")));
}

TEST_F(AgentTest, AnswersARetryAsItDidTheRequest) {
  StartWith(kBowTie);
  v1::ApplyChangesRequest idle = Batch({"link_up: 'a-b'"});
  idle.set_request_id("idle");
  v1::ApplyChangesRequest cut = Batch({"link_down: 'a-b'"});
  cut.set_request_id("cut");
  cut.set_expected_version(1);
  EXPECT_EQ(Send(idle), 1);
  auto first = agent_->Submit(cut, "ada", kNever);
  EXPECT_TRUE(Try(cut)->duplicate);
  EXPECT_FALSE(first.get()->duplicate);

  Restart();
  EXPECT_EQ(Send(cut), 2);
  EXPECT_EQ(Send(idle), 1);
  EXPECT_THAT(agent_->topology().link_states()->down, ElementsAre(Key("a-b")));
  idle.set_request_id("cut");
  EXPECT_TRUE(absl::IsAlreadyExists(Try(idle).status()));
}

TEST_F(AgentTest, PushesWhatItPlannedThenMergesTheUpdatesThatCameMeanwhile) {
  StartWith(kBowTie);
  SendAndHoldSolver(Batch({"set_link { id: 'a-b' weight: 9 }"}));
  for (int i = 0; i < 30; ++i) {
    Send(Batch({"set_link { id: 'd-e' weight: " + std::to_string(10 + i) + " }"}),
         i < 29 ? "ada" : "bob");
  }
  EXPECT_TRUE(Status().planning());
  solver_.Allow(solver_.calls());
  Await([&] { return agent_->pusher().Summary().applied_version == 2; });
  EXPECT_EQ(Active()->design.cost, 9 + 6);

  ReleaseSolver();
  const DesignPtr design = Wait().value().to;
  EXPECT_EQ(design->header.version, 3);
  EXPECT_EQ(design->design.cost, 9 + 39);
  ASSERT_EQ(design->header.triggers.size(), 22);
  EXPECT_EQ(design->header.triggers[20].summary, "9 more updates");
  EXPECT_EQ(design->header.triggers[21].actor, "bob");
}

TEST_F(AgentTest, PushesAndTakesCommandsUnderAnEndlessStreamOfUpdates) {
  StartWith(kBowTie);
  const std::jthread stream([&](const std::stop_token& stop) {
    for (int load = 10; !stop.stop_requested(); ++load) {
      Send(Batch({"set_link { id: 'a-b' weight: " + std::to_string(load) + " }"}));
    }
  });
  Await([&] { return agent_->pusher().Summary().applied_version > 5; });
  EXPECT_TRUE(Wait().ok());
  EXPECT_TRUE(Planning().Replan({}, "bob").ok());
}

TEST_F(AgentTest, KeepsTheLastGoodDesignAndRetriesWhenPlanningFails) {
  const DesignPtr good = StartWith(kBowTie);
  solver_.SetFailing(true);
  Send(Batch({"set_link { id: 'a-b' weight: 9 }"}));
  EXPECT_THAT(Message(Wait().status()), HasSubstr("the solver broke"));
  EXPECT_EQ(Active(), good);
  EXPECT_EQ(Status().planning_error(), "the solver broke");
  solver_.SetFailing(false);
  ASSERT_TRUE(clock_.AwaitSleep(options_.first_retry));
  clock_.Advance(options_.first_retry);
  Await([&] { return Active() != good; });
  EXPECT_EQ(Status().planning_error(), "");
}

TEST_F(AgentTest, NamesTheDeviceThatFailsAPushAndTheLinksThatItExposes) {
  StartWith("a-b b-c c-a");
  std::filesystem::create_directories(folder_.path() / "adm/e.json/in-the-way");
  Send(Snapshot(kBowTie));
  const absl::Status status = Wait().status();
  EXPECT_TRUE(absl::IsAborted(status));
  EXPECT_THAT(Message(status), HasSubstr("e.json"));
  EXPECT_THAT(Exposed(), ElementsAre(Pair("c-d", "NOT_DEPLOYED"), Pair("d-e", "NOT_DEPLOYED"),
                                     Pair("e-c", "NOT_DEPLOYED")));
}

TEST_F(AgentTest, NeitherSearchesNorPushesForAFlappingLink) {
  const DesignPtr before = StartWith(kBowTie);
  const auto files = AdmFiles();
  for (int flap = 0; flap < 3; ++flap) {
    const DesignPtr cut = Apply(Batch({"link_down: 'a-b'"}));
    EXPECT_TRUE(Rings(cut)[kLeft].degraded);
    EXPECT_TRUE(cut->design.optimal);
    EXPECT_THAT(Exposed(), ElementsAre(Pair("a-b", "LINK_DOWN"), Pair("b-c", "RING_DEGRADED"),
                                       Pair("c-a", "RING_DEGRADED")));
    const DesignPtr mended = Apply(Batch({"link_up: 'a-b'"}));
    EXPECT_EQ(mended->design.rings, before->design.rings);
    EXPECT_TRUE(mended->design.optimal);
    EXPECT_THAT(Exposed(), IsEmpty());
  }
  EXPECT_EQ(searches_, 1);
  EXPECT_EQ(AdmFiles(), files);
}

TEST_F(AgentTest, MakesAtTheRepairTheChangeThatACutHeldBack) {
  options_.plan.max_replaced_rings.reset();
  EXPECT_EQ(StartWith(kDiamond)->design.cost, 11);
  Apply(Batch({"link_down: 'c-d'"}));
  const DesignPtr frozen = Apply(Batch({"set_link { id: 'd-a' weight: 7 }"}));
  EXPECT_EQ(Rings(frozen)["c-a c-d d-a"].capacity, 1);
  const DesignPtr mended = Apply(Batch({"link_up: 'c-d'"}));
  EXPECT_EQ(Rings(mended)["c-a c-d d-a"].capacity, 7);
  EXPECT_TRUE(mended->design.optimal);
}

TEST_F(AgentTest, DropsADesignThatWouldDisturbARingCutDuringTheSearch) {
  const DesignPtr before = StartWith(kBowTie);
  SendAndHoldSolver(Batch({"set_link { id: 'a-b' weight: 9 }"}));
  Send(Batch({"link_down: 'b-c'"}));
  EXPECT_EQ(Exposed()["c-a"], "RING_DEGRADED");  // Before any design knows of the cut.
  ReleaseSolver();
  const DesignPtr after = Wait().value().to;
  EXPECT_EQ(after->header.version, 2);
  EXPECT_EQ(Rings(after)[kLeft].capacity, Rings(before)[kLeft].capacity);
}

TEST_F(AgentTest, DropsADesignThatWouldMoveTrafficToARingOverALinkRemovedDuringTheSearch) {
  options_.plan.max_replaced_rings.reset();
  const DesignPtr before = StartWith(kHeavyBD);
  SendAndHoldSolver(Snapshot(kHeavyBE));
  Send(Batch({"remove_link: 'e-c'"}));
  ReleaseSolver();
  const DesignPtr after = Wait().value().to;
  EXPECT_EQ(after->header.version, 2);
  EXPECT_EQ(after->design.owners.at("a-b"), before->design.owners.at("a-b"));
}

TEST_F(AgentTest, GivesNoNewRingAnIdThatIsOnTheDevicesAfterARestoreOrALossOfState) {
  options_.plan.max_replaced_rings.reset();
  StartWith(kHeavyBD);
  const std::string backup = agent_->Backup().value();
  DesignPtr live = Apply(Snapshot(kHeavyBE));
  for (const bool restored : {true, false}) {
    SCOPED_TRACE(restored);
    LoseState(restored ? backup : "");
    const DesignPtr next = StartWith(restored ? kHeavyBF : kHeavyBD);
    for (const Ring& ring : next->design.rings) {
      for (const Ring& old : live->design.rings) EXPECT_PRED2(RingIdLess, old.id, ring.id);
    }
    live = next;
  }
}

TEST_F(AgentTest, NeedsApprovalForAFirstDesignThoughItHasNoRings) {
  StartWith(kBowTie);
  const auto files = AdmFiles();
  LoseState();
  options_.require_approval = true;
  EXPECT_FALSE(StartWith("a-b")->header.accepted);
  EXPECT_EQ(AdmFiles(), files);
}

TEST_F(AgentTest, TreatsALinkThatStaysDownAsRemovedUntilItIsUp) {
  StartWith(kDiamond);
  Apply(Batch({"link_down: 'c-a'"}));
  options_.remove_down_after = absl::Minutes(10);
  clock_.Advance(absl::Minutes(4));
  Restart();
  ASSERT_TRUE(clock_.AwaitSleep(absl::Minutes(6)));
  clock_.Advance(absl::Minutes(6));
  Await([&] { return !Active()->expired_links.empty(); });
  const DesignPtr without = Wait().value().to;
  EXPECT_THAT(Rings(without), ElementsAre(Key("a-b b-c c-d d-a")));
  EXPECT_EQ(without->header.triggers.back().summary, "link c-a stayed down");
  EXPECT_EQ(DesignMessage(*without).unprotected(0).reason(), "LINK_DOWN");
  EXPECT_THAT(Exposed(), ElementsAre(Pair("c-a", "LINK_DOWN")));
  EXPECT_TRUE(Apply(Batch({"link_up: 'c-a'"}))->design.owners.contains("c-a"));
}

TEST_F(AgentTest, PreviewsExactlyWhatTheChangeThenDoes) {
  const DesignPtr before = StartWith(kBowTie);
  const auto files = AdmFiles();
  v1::PreviewRequest request;
  *request.mutable_apply_changes() =
      Batch({"remove_link: 'a-b'", "set_link { id: 'd-e' weight: 8 }"});
  const Transition preview = agent_->previewer().Preview(request, kNever).value().step;
  EXPECT_EQ(agent_->topology().version(), 1);
  EXPECT_EQ(Newest(), before);
  EXPECT_EQ(AdmFiles(), files);

  const v1::DesignDiff diff = DiffMessage(*preview.from, *preview.to);
  EXPECT_THAT(diff.added_rings(), IsEmpty());
  EXPECT_EQ(diff.removed_rings(0).id(), Rings(before)[kLeft].id);
  EXPECT_EQ(diff.resized_rings(0).to_capacity(), 8);
  EXPECT_THAT(diff.touched_nodes(), ElementsAre("a", "b", "c", "d", "e"));
  EXPECT_THAT(diff.newly_unprotected_links(), ElementsAre("b-c", "c-a"));
  EXPECT_EQ(Apply(request.apply_changes())->design.rings, preview.to->design.rings);
}

TEST_F(AgentTest, RollsBackWithNewIdsAndNoFlapUndoesIt) {
  options_.plan.change_cost_percent = 0;
  options_.plan.max_replaced_rings.reset();
  const DesignPtr first = StartWith(kDiamond);
  const DesignPtr second =
      Apply(Batch({"set_link { id: 'a-b' weight: 1 }", "set_link { id: 'b-c' weight: 1 }",
                   "set_link { id: 'c-d' weight: 10 }", "set_link { id: 'd-a' weight: 10 }"}));
  ASSERT_EQ(second->design.cost, 11);
  Apply(Snapshot("a-b:10 b-c:10 c-d:1 d-a:1"));
  EXPECT_THAT(Message(Planning().Rollback(1, "bob").status()), HasSubstr("'c-a', which does not"));
  EXPECT_TRUE(absl::IsNotFound(Planning().Rollback(99, "bob").status()));

  const DesignPtr replanned = Apply(AddLinks("c-a:1"));
  const DesignPtr back = Planning().Rollback(1, "bob").value();
  EXPECT_THAT(back->header.triggers, ElementsAre(Field(&Trigger::actor, "bob")));
  for (const auto& [route, ring] : Rings(back)) {
    EXPECT_NE(ring.id, Rings(first).at(route).id);
    if (Rings(replanned).contains(route)) {
      EXPECT_EQ(ring.id, Rings(replanned)[route].id);
    }
  }
  Wait().value();
  const int searches = searches_;
  Apply(Batch({"link_down: 'a-b'"}));
  EXPECT_EQ(Apply(Batch({"link_up: 'a-b'"}))->design.rings, back->design.rings);
  EXPECT_EQ(searches_, searches);
}

TEST_F(AgentTest, PushesOnlyWhatIsApprovedAndNeverReusesAProposalsIds) {
  options_.require_approval = true;
  const DesignPtr first = StartWith("a-b b-c c-a");
  EXPECT_FALSE(first->header.accepted);
  EXPECT_EQ(Exposed()["a-b"], "NOT_DEPLOYED");
  SendAndHoldSolver(Snapshot(kBowTie));
  EXPECT_THAT(Message(Planning().Approve(1, "bob").status()), HasSubstr("outdated"));
  ReleaseSolver();
  Wait().value();
  Restart();
  EXPECT_THAT(Message(Planning().Approve(1, "bob").status()), HasSubstr("outdated"));
  EXPECT_TRUE(absl::IsNotFound(Planning().Approve(3, "bob").status()));
  EXPECT_THAT(AdmFiles(), IsEmpty());

  const DesignPtr approved = Planning().Approve(2, "bob").value();
  EXPECT_EQ(Wait().value().to, approved);
  EXPECT_EQ(AdmFiles().size(), 5);
  EXPECT_NE(Rings(approved)[kLeft].id, Rings(first)[kLeft].id);
  EXPECT_NE(Rings(approved)[kRight].id, Rings(first)[kLeft].id);
  EXPECT_TRUE(Apply(Batch({"link_down: 'a-b'"}))->header.accepted);  // It changes no ADM.
  EXPECT_FALSE(Apply(Batch({"set_link { id: 'd-e' weight: 8 }"}))->header.accepted);

  std::vector<v1::DesignState> states;
  for (const auto& entry : HistoryMessages(agent_->designs().List().value())) {
    states.push_back(entry.state());
  }
  EXPECT_THAT(states, ElementsAre(v1::DESIGN_STATE_PENDING, v1::DESIGN_STATE_ACTIVE,
                                  v1::DESIGN_STATE_REPLACED, v1::DESIGN_STATE_OUTDATED));
  options_.require_approval = false;
  Restart();
  Await([&] { return Active()->design.cost == 3 + 8; });
}

// Holds for any design: the bound is true, degraded rings stay, and an id means one route for ever.
class Auditor {
 public:
  void Check(const DesignRecord& before, const DesignRecord& after) {
    EXPECT_TRUE(VerifyDesign(*after.topology, after.rules, after.design).ok());
    std::map<std::string, Ring> old_rings;
    for (const Ring& ring : before.design.rings) old_rings[ring.id] = ring;
    bool degraded = false;
    for (const Ring& ring : after.design.rings) {
      EXPECT_EQ(!ids_.insert(ring.id).second, old_rings.contains(ring.id)) << ring.id;
      if (old_rings.contains(ring.id)) {
        EXPECT_EQ(ring.links, old_rings[ring.id].links);
      }
      if (ring.degraded) {
        EXPECT_EQ(ring.capacity, old_rings.at(ring.id).capacity);
      }
      degraded = degraded || ring.degraded;
    }
    if (!degraded) {
      EXPECT_LE(after.design.lower_bound, BruteForce(*after.topology, after.rules).cost + 1e-6);
    }
    // A bound that was carried over a cut must not pass what a search finds now.
    const Design searched =
        PlanRings(*after.topology, {.rules = after.rules}, before.design).value();
    EXPECT_LE(after.design.lower_bound, searched.cost + 1e-6);
  }

 private:
  std::set<std::string> ids_;
};

// The parameter is whether updates get repairs, or searches of the whole network.
class RandomAgentTest : public AgentTest, public ::testing::WithParamInterface<bool> {};
INSTANTIATE_TEST_SUITE_P(BothWays, RandomAgentTest, ::testing::Bool());

TEST_P(RandomAgentTest, KeepsItsPromisesOverRandomChangesCutsAndRollbacks) {
  if (!GetParam()) options_.plan.max_replaced_rings.reset();
  options_.search_limit_seconds = 60;
  std::mt19937 random(7);
  Auditor auditor;
  DesignPtr design = StartWith(TopologyText(RandomMesh(6, 11, 1)));
  auditor.Check({}, *design);
  const std::vector<Link> links = design->topology->links;
  int rollbacks = 0;
  for (int step = 0; step < 150; ++step) {
    const std::shared_ptr<const LinkStates> network = agent_->topology().link_states();
    const std::string id = "'" + links[random() % links.size()].id + "'";
    const unsigned kind = random() % 6;
    if (kind == 0) {
      Send(Batch({"link_down: " + id}));
    } else if (kind <= 2 && !network->down.empty()) {
      Send(Batch({"link_up: '" + network->down.begin()->first + "'"}));
    } else if (kind == 3) {
      rollbacks += Planning().Rollback(1 + random() % design->header.version, "bob").ok() ? 1 : 0;
    } else {
      Send(Batch({"set_link { id: " + id + " weight: " + std::to_string(random() % 50) + " }"}));
    }
    const DesignPtr next = Wait().value().to;
    auditor.Check(*design, *next);
    design = next;
    Await([&] {
      return agent_->search().findings().design_version == design->header.version &&
             !Status().searching();
    });
    const Design best =
        PlanRings(*design->topology, {.rules = design->rules}, design->design).value();
    EXPECT_LE(Status().lower_bound(), best.cost + 1e-6);
  }
  EXPECT_GT(rollbacks, 5);
}

}  // namespace
}  // namespace ringsmith
