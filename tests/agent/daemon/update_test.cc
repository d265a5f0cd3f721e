#include "agent/daemon/topology/update.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "absl/strings/str_split.h"
#include "tests/agent/daemon/requests.h"

namespace ringsmith {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Key;
using ::testing::UnorderedElementsAre;

class UpdateTest : public ::testing::Test {
 protected:
  void SetUp() override { Apply(Snapshot("a-b:1@10 b-c:2@10 c-a:3@10")); }

  Receipt Apply(const Update& update) {
    now_ += absl::Seconds(1);
    const UpdateRecord record = StageUpdate(table_, update, rules_, now_).value();
    table_.Apply(record);
    trigger_ = record.trigger;
    EXPECT_THAT(TopologyFaults(*table_.Snapshot().topology), ElementsAre());
    return record.receipt;
  }

  std::vector<std::string> Faults(const Update& update,
                                  absl::StatusCode code = absl::StatusCode::kInvalidArgument) {
    const absl::Status status = StageUpdate(table_, update, rules_, now_).status();
    EXPECT_EQ(status.code(), code);
    return absl::StrSplit(status.message(), '\n');
  }

  const Link& LinkNamed(const std::string& id) const { return table_.links().Find(id)->link; }

  TopologyTable table_;
  Trigger trigger_;  // Of the last update.
  RingRules rules_;
  absl::Time now_ = absl::UnixEpoch();
};

TEST_F(UpdateTest, NamesEveryOffendingItem) {
  EXPECT_THAT(
      Faults(Batch({"add_link { link { id: 'fine' source: 'a' target: 'b' } }",
                    "add_link { link { id: 'a-b' source: 'a' target: 'b' } }",
                    "add_link { link { id: 'x' source: 'a' target: 'mars' } }",
                    "add_link { link { id: 'y' source: 'a' target: 'b' weight: nan } }",
                    "set_link { id: 'b-c' weight: -1 }", "add_node { id: 'c' }", "link_down: 'nil'",
                    "remove_link: '\\033[2J'", "set_node { id: 'void' }", ""})),
      UnorderedElementsAre(HasSubstr("'a-b' already exists"), HasSubstr("unknown node 'mars'"),
                           HasSubstr("'y' has weight nan"), HasSubstr("'b-c' has weight -1"),
                           HasSubstr("'c' already exists"), HasSubstr("unknown link 'nil'"),
                           HasSubstr("unknown link '\\x1B[2J'"), HasSubstr("unknown node 'void'"),
                           HasSubstr("change 10 is empty")));
}

TEST_F(UpdateTest, TakesALinkBeforeItsNodeAndDeclaresEndsOnRequest) {
  const Receipt receipt =
      Apply(Batch({"add_link { link { id: 'x' source: 'a' target: 'd' } }", "add_node { id: 'd' }",
                   "add_link { link { id: 'y' source: 'e' target: 'e' } new_nodes: true }"}));
  EXPECT_EQ(receipt, (Receipt{.topology_version = 2, .nodes = {2, 0, 0}, .links = {2, 0, 0}}));
  EXPECT_EQ(LinkNamed("x"), (Link{.id = "x", .source = "a", .target = "d", .weight = 1}));
}

TEST_F(UpdateTest, RemovesANodeOnlyWithItsLinks) {
  EXPECT_THAT(Faults(Batch({"remove_node { id: 'a' }"})),
              ElementsAre(HasSubstr("still has link 'a-b'"), HasSubstr("still has link 'c-a'")));
  EXPECT_THAT(Faults(Batch({"remove_node { id: 'a' with_links: true }",
                            "add_link { link { id: 'late' source: 'a' target: 'b' } }"})),
              ElementsAre(HasSubstr("still has link 'late'")));
  const Receipt receipt =
      Apply(Batch({"remove_link: 'a-b'", "add_link { link { id: 'a-b' source: 'c' target: 'b' } }",
                   "remove_node { id: 'a' with_links: true }"}));
  EXPECT_EQ(receipt.links, (ItemCounts{.changed = 1, .removed = 1}));
}

TEST_F(UpdateTest, SetsOnlyTheFieldsThatAreGiven) {
  Apply(Batch({"set_link { id: 'a-b' srlgs { names: 'duct' } source_port: '1/1' }"}));
  Apply(Batch({"set_link { id: 'a-b' weight: 0 }"}));
  EXPECT_EQ(LinkNamed("a-b"), (Link{"a-b", "a", "b", 0, 10, {"duct"}, "1/1", ""}));
}

TEST_F(UpdateTest, KeepsTheVersionWhenTheNetEffectIsNothing) {
  EXPECT_FALSE(Apply(Batch({"link_down: 'a-b'", "link_up: 'a-b'"})).changed());
  EXPECT_FALSE(Apply(Snapshot("c-a:3@10 a-b:1@10 b-c:2@10")).changed());
  EXPECT_FALSE(Apply(Batch({})).changed());
  EXPECT_EQ(table_.version(), 1);
}

TEST_F(UpdateTest, DiffsASnapshotIntoChanges) {
  EXPECT_EQ(Apply(Snapshot("a-b:1@10 b-d c-a:9@10")),
            (Receipt{.topology_version = 2, .nodes = {1, 0, 0}, .links = {1, 1, 1}}));
  EXPECT_THAT(Faults(v1::ReplaceTopologyRequest()), ElementsAre(HasSubstr("has no topology")));
  EXPECT_EQ(Apply(Snapshot("")).links.removed, 3);
}

TEST_F(UpdateTest, KeepsWhatASnapshotCannotState) {
  Apply(Batch({"set_link { id: 'a-b' srlgs { names: 'duct' } source_port: 'at-a' }",
               "link_down: 'a-b'", "link_down: 'b-c'", "set_node { id: 'a' location { x: 4 } }"}));
  v1::ReplaceTopologyRequest request = Snapshot("a-b=b-a:7 b-c=a-c:7");
  request.set_keep_down(true);
  request.set_keep_weights(true);
  request.set_keep_lengths(true);
  request.set_keep_srlgs(true);
  request.set_keep_ports(true);
  request.set_keep_locations(true);
  Apply(request);
  EXPECT_EQ(LinkNamed("a-b"), (Link{"a-b", "b", "a", 1, 10, {"duct"}, "", "at-a", true}));
  EXPECT_EQ(LinkNamed("b-c"), (Link{"b-c", "a", "c", 7}));  // Another fibre, so nothing is kept.
  EXPECT_EQ(table_.nodes().Find("a")->location, (Location{4, 0, false}));
}

TEST_F(UpdateTest, CountsDownTimeFromTheFirstReport) {
  Apply(Batch({"link_down: 'a-b'"}));
  const absl::Time cut = now_;
  Apply(Batch({"link_down: 'a-b'", "set_link { id: 'a-b' weight: 5 }"}));
  EXPECT_EQ(table_.states()->down.at("a-b")->down_since, cut);
  Apply(Batch({"link_up: 'a-b'"}));
  EXPECT_EQ(table_.states()->mended.at("a-b")->up_since, now_);
  Apply(Batch({"link_down: 'a-b'"}));
  EXPECT_EQ(table_.states()->down.at("a-b")->down_since, now_);
}

TEST_F(UpdateTest, MarksAllLinksOfAnSrlgAndGuessesAtSlips) {
  Apply(Batch({"set_link { id: 'a-b' srlgs { names: 'north-duct' } }",
               "set_link { id: 'c-a' srlgs { names: 'north-duct' } }"}));
  Apply(Batch({"srlg_down: 'north-duct'"}));
  EXPECT_THAT(table_.states()->down, ElementsAre(Key("a-b"), Key("c-a")));
  EXPECT_THAT(Faults(Batch({"srlg_up: 'nort-duct'", "link_up: 'A-b'"})),
              ElementsAre(HasSubstr("did you mean 'north-duct'"), HasSubstr("did you mean 'a-b'")));
}

TEST_F(UpdateTest, ARenamedLinkStaysCut) {
  Apply(Batch({"link_down: 'a-b'"}));
  v1::ReplaceTopologyRequest request = Snapshot("new=b-a b-c c-a");
  request.set_keep_down(true);
  EXPECT_THAT(Apply(request).warnings, ElementsAre(HasSubstr("'new'")));
  EXPECT_THAT(table_.states()->down, ElementsAre(Key("new")));
}

TEST_F(UpdateTest, RecordsOldAndNewValues) {
  Apply(Batch({"set_link { id: 'a-b' length_km: 1187 }", "remove_link: 'b-c'"}));
  EXPECT_THAT(trigger_.changes.items,
              ElementsAre(ItemChange{"link", "b-c", "removed", "b - c, weight 2", ""},
                          ItemChange{"link", "a-b", "length_km", "10", "1187"}));
}

TEST_F(UpdateTest, WarnsOnceWhenTwoFibresClaimOnePort) {
  Apply(Batch({"set_link { id: 'a-b' source_port: '1/1' target_port: '1/1' }"}));
  EXPECT_THAT(Apply(Batch({"set_link { id: 'c-a' target_port: '1/1' }"})).warnings,
              ElementsAre(HasSubstr("'a-b', 'c-a' claim the same port '1/1' of node 'a'")));
  EXPECT_THAT(Apply(Batch({"set_link { id: 'c-a' weight: 7 }"})).warnings, ElementsAre());
}

TEST_F(UpdateTest, RefusesAStaleVersionEvenIfItIsZero) {
  v1::ApplyChangesRequest batch = Batch({"link_down: 'a-b'"});
  batch.set_expected_version(0);
  EXPECT_THAT(Faults(batch, absl::StatusCode::kAborted),
              ElementsAre(AllOf(HasSubstr("version 0"), HasSubstr("version 1"))));
  batch.set_expected_version(1);
  EXPECT_TRUE(Apply(batch).changed());
}

TEST_F(UpdateTest, NeedsLengthsOfNewLinksUnderAKmLimit) {
  Apply(AddLinks("old=a-b"));
  rules_.max_ring_km = 100;
  EXPECT_THAT(Faults(AddLinks("x=a-b y=a-b@0")), ElementsAre(HasSubstr("'x' has no length")));
  EXPECT_THAT(Faults(Snapshot("a-b old=a-b")), ElementsAre(HasSubstr("'a-b' has no length")));
  EXPECT_TRUE(Apply(Batch({"link_down: 'old'"})).changed());
}

TEST_F(UpdateTest, RefusesSizesPastTheLimits) {
  constexpr absl::StatusCode kTooBig = absl::StatusCode::kResourceExhausted;
  v1::ApplyChangesRequest batch;
  while (batch.changes_size() < static_cast<int>(kMaxNodes) - 2) {
    batch.add_changes()->mutable_add_node()->set_id(std::to_string(batch.changes_size()));
  }
  EXPECT_THAT(Faults(batch, kTooBig), ElementsAre(HasSubstr("100001 nodes")));
  while (batch.changes_size() <= kMaxChangesPerBatch) batch.add_changes();
  EXPECT_THAT(Faults(batch, kTooBig), ElementsAre(HasSubstr("200001 changes")));
  batch.Clear();
  batch.set_request_id(std::string(kMaxRequestIdBytes + 1, 'x'));
  EXPECT_THAT(Faults(batch), ElementsAre(HasSubstr("request id")));
}

}  // namespace
}  // namespace ringsmith
