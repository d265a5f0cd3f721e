// Who says that a link is down, and how the followers of controllers are doing.
#include <gmock/gmock.h>

#include "absl/synchronization/notification.h"
#include "agent/daemon/topology/port_marks.h"
#include "tests/agent/daemon/agent_fixture.h"

namespace ringsmith {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

v1::ApplyChangesRequest From(const std::string& source, const std::string& change) {
  v1::ApplyChangesRequest batch = Batch({change});
  batch.set_source(source);
  return batch;
}

v1::ReportSourceRequest Report(const std::string& text) {
  v1::ReportSourceRequest report;
  EXPECT_TRUE(google::protobuf::TextFormat::ParseFromString(text, &report));
  return report;
}

TEST_F(AgentTest, ALinkIsUpOnceNoMarkRemainsAndAnOperatorClearsAll) {
  StartWith(kBowTie);
  const std::uint64_t version = Send(From("onos", "link_down: 'a-b'"));
  EXPECT_EQ(Send(From("device:a", "link_down: 'a-b'")), version);
  Send(Snapshot(kBowTie));
  Restart();
  EXPECT_THAT(Status().cuts(0).marks(), ElementsAre("device:a", "onos"));
  Send(From("onos", "link_up: 'a-b'"));
  EXPECT_THAT(Status().down_links(), ElementsAre("a-b"));
  Send(Batch({"link_up: 'a-b'"}));
  EXPECT_THAT(Status().down_links(), IsEmpty());
}

TEST_F(AgentTest, ASourceThatFailsOrFallsSilentIsAProblemUntilItIsForgotten) {
  StartWith(kBowTie);
  const auto report = [&](const std::string& text) {
    return agent_->sources().Report(Report(text), "ada");
  };
  ASSERT_TRUE(
      report("name: 'onos' interval_seconds: 10 adds_links: true reported_links { ids: 'a-b' }")
          .ok());
  EXPECT_THAT(Message(report("name: 'netbox' adds_links: true")),
              HasSubstr("'onos' adds links already"));
  EXPECT_TRUE(absl::IsInvalidArgument(report("name: 'operator'")));
  EXPECT_THAT(Status().problems(), IsEmpty());
  clock_.Advance(absl::Minutes(1));
  EXPECT_THAT(Status().problems(), ElementsAre(HasSubstr("stopped reporting")));
  ASSERT_TRUE(report("name: 'onos' interval_seconds: 10 error: 'HTTP 500'").ok());
  Restart();
  Wait().value();
  EXPECT_THAT(Status().problems(), ElementsAre("source 'onos' fails: HTTP 500"));
  EXPECT_THAT(agent_->sources().LinksOf("onos")->reported, ElementsAre("a-b"));

  Send(From("onos", "link_down: 'a-b'"));
  ASSERT_TRUE(report("name: 'onos' forget: true").ok());
  Wait().value();
  EXPECT_THAT(Status().problems(), IsEmpty());
}

class TopologyLogTest : public ::testing::Test {
 protected:
  // Returns once all that was submitted before is stored.
  Receipt Send(const Update& update) { return log_.Submit({update, "ada"}).get().value().receipt; }

  std::vector<std::string> MarksAfter(const std::string& node,
                                      const std::map<std::string, bool>& ports) {
    MarkPorts(node, ports, log_);
    Send(Batch({}));
    const std::shared_ptr<const LinkStates> states = log_.link_states();
    return states->down.empty() ? std::vector<std::string>() : states->down.at("a-b")->marks;
  }

  ScratchDir folder_;
  const std::unique_ptr<Store> store_ = OpenStore(folder_.path()).value();
  StoredState stored_ = store_->Load().value();
  std::function<void()> on_change_ = [] {};
  TopologyLog log_{*store_,
                   stored_,
                   {},
                   SystemClock(),
                   {[](auto&&...) { return absl::OkStatus(); }, [this] { on_change_(); }}};
};

TEST_F(TopologyLogTest, EachEndOfALinkHoldsItsOwnMark) {
  Send(Snapshot("a-b b-c"));
  Send(Batch({"set_link { id: 'a-b' source_port: 'east' target_port: 'west' }"}));
  EXPECT_THAT(MarksAfter("a", {{"east", true}, {"west", false}, {"", false}}), IsEmpty());
  EXPECT_THAT(MarksAfter("a", {{"east", false}}), ElementsAre("device:a"));
  EXPECT_EQ(store_->Triggers(2, 3).value().at(0).actor, "device:a");
  EXPECT_THAT(MarksAfter("b", {{"west", false}}), ElementsAre("device:a", "device:b"));
  EXPECT_THAT(MarksAfter("a", {{"east", true}}), ElementsAre("device:b"));
  EXPECT_THAT(MarksAfter("b", {}), ElementsAre("device:b"));
  EXPECT_THAT(MarksAfter("b", {{"west", true}}), IsEmpty());
}

TEST_F(TopologyLogTest, RefusesUpdatesAtOnceWhenTheQueueIsFull) {
  absl::Notification writer_held, release;
  on_change_ = [&] {
    writer_held.Notify();
    release.WaitForNotification();
  };
  log_.Submit({Snapshot("a-b"), "ada"});
  writer_held.WaitForNotification();
  for (std::size_t i = 0; i < kMaxQueuedUpdates; ++i) log_.Submit({Batch({}), "ada"});
  EXPECT_EQ(log_.stats().refused, 0);
  EXPECT_TRUE(absl::IsResourceExhausted(log_.Submit({Batch({}), "ada"}).get().status()));
  release.Notify();
  log_.Close();
}

}  // namespace
}  // namespace ringsmith
