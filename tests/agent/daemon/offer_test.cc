// Repairs, the background search, and what an operator makes of its offer.
#include <gmock/gmock.h>

#include "tests/agent/daemon/agent_fixture.h"

namespace ringsmith {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Key;

class OfferTest : public AgentTest {
 protected:
  // The rings in service then cost 20, and pairing the two heavy paths would cost 11.
  DesignPtr StartWithASavingInSight() {
    options_.search_limit_seconds = 60;
    StartWith(kHeavyBD);
    DesignPtr design = Apply(Snapshot(kHeavyBE));
    AwaitSearch();
    return design;
  }

  void AwaitSearch() {
    Await([&] {
      const SearchFindings search = agent_->search().findings();
      return search.design_version == Active()->header.version && !search.running;
    });
  }
};

TEST_F(OfferTest, ALoadChangesNoRouteAndTheSavingIsOfferedButNotPushed) {
  const DesignPtr design = StartWithASavingInSight();
  const auto files = AdmFiles();
  EXPECT_THAT(Rings(design), ElementsAre(Key("a-b a-d b-c d-c"), Key("a-e a-f e-c f-c")));
  const v1::AgentStatus status = Status();
  EXPECT_EQ(status.cost(), 20);
  EXPECT_EQ(status.lower_bound(), 11);
  EXPECT_EQ(status.offer().cost(), 11);
  EXPECT_EQ(status.offer().rings_replaced(), 2);
  EXPECT_FALSE(status.planning());
  EXPECT_EQ(Newest(), design);
  EXPECT_EQ(AdmFiles(), files);
}

TEST_F(OfferTest, ReplanTakesTheNamedOfferWithNoSearchAndItsProof) {
  StartWithASavingInSight();
  const std::string id = Status().offer().id();
  EXPECT_THAT(Message(Planning().Replan({.offer = "0"}, "bob").status()),
              HasSubstr("no offer '0'"));
  const int searches = searches_;
  const DesignPtr taken = Planning().Replan({.offer = id}, "bob").value();
  EXPECT_EQ(searches_, searches);
  EXPECT_EQ(taken->design.cost, 11);
  EXPECT_TRUE(taken->design.optimal);
  AwaitSearch();
  EXPECT_FALSE(Status().has_offer());
  EXPECT_TRUE(absl::IsFailedPrecondition(Planning().Replan({.offer = id}, "bob").status()));
}

TEST_F(OfferTest, AnOfferKeepsItsIdAcrossAFlapAndEndsWithItsReason) {
  StartWithASavingInSight();
  const std::string id = Status().offer().id();
  Apply(Batch({"link_down: 'f-c'"}));
  Apply(Batch({"link_up: 'f-c'"}));
  AwaitSearch();
  EXPECT_EQ(Status().offer().id(), id);
  Apply(Snapshot(kHeavyBD));
  AwaitSearch();
  EXPECT_FALSE(Status().has_offer());
  EXPECT_TRUE(Status().optimal());
  EXPECT_FALSE(Planning().Replan({.offer = id}, "bob").ok());
}

TEST_F(OfferTest, ReplanKeepsToTheSizeOfItsStep) {
  const DesignPtr before = StartWithASavingInSight();
  EXPECT_EQ(Planning().Replan({.max_replaced_rings = 0}, "bob").value()->design.rings,
            before->design.rings);
  EXPECT_EQ(Planning().Replan({.max_replaced_rings = 2}, "bob").value()->design.cost, 11);
}

TEST_F(OfferTest, ARollbackLastsThroughLaterChanges) {
  const DesignPtr dear = StartWithASavingInSight();
  Planning().Replan({}, "bob").value();
  const DesignPtr back = Planning().Rollback(dear->header.version, "bob").value();
  const DesignPtr later = Apply(Batch({"set_link { id: 'f-c' weight: 2 }"}));
  EXPECT_EQ(later->design.rings, back->design.rings);
}

TEST_F(OfferTest, TheSearchGivesWayToAnUpdate) {
  StartWith(kHeavyBD);
  Apply(Snapshot(kHeavyBE));
  options_.search_limit_seconds = 60;
  const int calls = solver_.calls();
  solver_.Allow(calls);
  Restart();
  solver_.AwaitCalls(calls + 1);  // The search is held in the solver until its stop is requested.
  EXPECT_TRUE(Status().searching());
  EXPECT_FALSE(Status().planning());
  Send(Batch({"link_down: 'f-c'"}));
  EXPECT_FALSE(Status().searching());
  ReleaseSolver();
  EXPECT_TRUE(Wait().ok());
}

TEST_F(OfferTest, APinnedRingOutlastsReplanRollbackAndRestart) {
  StartWithASavingInSight();
  const std::uint64_t cheap = Planning().Replan({}, "bob").value()->header.version;
  const DesignPtr dear = Planning().Rollback(cheap - 1, "bob").value();
  Wait().value();
  const std::string ring = dear->design.rings[0].id;
  const auto files = AdmFiles();
  EXPECT_THAT(Message(Planning().Pin("r" + ring.substr(1), true, "bob").status()),
              HasSubstr("did you mean '" + ring));
  Planning().Pin(ring, true, "bob").value();
  Restart();
  const DesignPtr kept = Planning().Replan({}, "bob").value();
  EXPECT_EQ(kept->design.cost, 20);
  EXPECT_TRUE(kept->design.optimal);
  EXPECT_THAT(Message(Planning().Rollback(cheap, "bob").status()), HasSubstr("pinned"));
  Wait().value();
  EXPECT_EQ(AdmFiles(), files);
  EXPECT_LE(Planning().Pin(ring, false, "bob").value()->design.lower_bound, 11);
}

TEST_F(OfferTest, SuggestJudgesAllCandidatesOnOneTopology) {
  StartWith("a-b b-c c-a c-d");
  v1::SuggestLinksRequest request;
  for (const Link& link : MakeTopology("a-d:0 a-b:0").links)
    *request.add_candidates() = ToProto(link);
  std::vector<v1::SuggestLinksResponse> replies;
  const auto send = [&](const v1::SuggestLinksResponse& reply) {
    if (replies.empty()) Apply(Batch({"remove_link: 'c-d'"}));
    replies.push_back(reply);
    return true;
  };
  ASSERT_TRUE(agent_->previewer().Suggest(request, send, kNever).ok());
  ASSERT_EQ(replies.size(), 3);
  EXPECT_EQ(replies[0].baseline().unprotected_links(), 1);
  EXPECT_THAT(replies[1].suggestion().newly_protected_links(), ElementsAre("c-d"));
  EXPECT_THAT(replies[2].suggestion().newly_protected_links(), IsEmpty());
  EXPECT_TRUE(replies[1].suggestion().proven());
}

}  // namespace
}  // namespace ringsmith
