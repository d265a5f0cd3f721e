#include "platform/store/store.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <sqlite3.h>

#include <filesystem>
#include <fstream>
#include <map>
#include <random>
#include <sstream>

#include "solver/planner.h"
#include "tests/platform/adm/scratch_dir.h"
#include "tests/support/networks.h"

namespace ringsmith {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

std::string Contents(const std::string& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

UpdateRecord AddNodes(std::uint64_t version, const std::vector<std::string>& ids,
                      const std::string& request_id = "") {
  UpdateRecord update{.request_id = request_id,
                      .trigger = {"ada", "add " + ids.front(), absl::FromUnixMicros(version)},
                      .receipt = {.topology_version = version,
                                  .fingerprint = ~std::uint64_t{0} - version,
                                  .nodes = {.added = static_cast<int>(ids.size())}}};
  for (const std::string& id : ids) update.delta.nodes.push_back({.id = id});
  return update;
}

std::shared_ptr<DesignRecord> SampleDesign(std::uint64_t version, bool accepted = true) {
  Topology topology = MakeTopology("a-b:0.1@1 b-c:0.2@2#duct c-a:1e-3@0 c-d@4 d-d@1 a-d@9!");
  topology.nodes[0].location = Location{10.75, 59.91, true};
  DesignRecord record{.header = {.version = version,
                                 .topology_version = 7,
                                 .previous_version = version - 1,
                                 .time = absl::FromUnixMicros(1'700'000'000'123'456),
                                 .accepted = accepted,
                                 .cost = 0.3,
                                 .lower_bound = 0.25,
                                 .ring_count = 1,
                                 .triggers = {{"bø", "link add \"x\"", absl::FromUnixSeconds(5)}}},
                      .topology = std::make_shared<Topology>(topology),
                      .expired_links = {"gone"},
                      .rules = {Objective::kSum, 16, 1200.5},
                      .proof = {.lower_bound = 0.25, .down_links = {"a-d"}, .kept_rings = {"R1"}},
                      .rolled_back = true,
                      .losses = {{"why"}, {"c-d"}},
                      .held_rings = {"R1"},
                      .held_since = 6,
                      .rejected_through = 5};
  record.design = PlanRings(topology, {.rules = record.rules}).value();
  record.design.rings[0].label = "West 3";
  record.design.rings[0].pinned = true;
  return std::make_shared<DesignRecord>(std::move(record));
}

bool Same(const DesignRecord& a, const DesignRecord& b) {
  const auto values = [](const DesignRecord& record) {
    const auto& [header, design, topology, expired, rules, proof, rolled_back, losses, held, since,
                 rejected] = record;
    return std::tie(header, design, *topology, expired, rules, proof, rolled_back, losses, held,
                    since, rejected);
  };
  return values(a) == values(b);
}

class StoreTest : public ::testing::Test {
 protected:
  void SetUp() override { Reopen(); }

  StoredState Reopen(const Retention& retention = {}) {
    store_.reset();
    store_ = OpenStore(folder_.path(), retention).value();
    return store_->Load().value();
  }

  // Returns the first value of the last row.
  std::string RunSql(const std::string& sql) {
    store_.reset();
    sqlite3* database = nullptr;
    EXPECT_EQ(sqlite3_open(file_.c_str(), &database), SQLITE_OK);
    std::string value;
    const auto take = [](void* into, int, char** row, char**) {
      *static_cast<std::string*>(into) = row[0];
      return 0;
    };
    EXPECT_EQ(sqlite3_exec(database, sql.c_str(), take, &value, nullptr), SQLITE_OK);
    sqlite3_close(database);
    return value;
  }

  void Overwrite(const std::string& bytes) {
    store_.reset();
    std::ofstream(file_, std::ios::binary) << bytes;
  }

  void ExpectRefusedUntouched(const std::string& message) {
    const std::string before = Contents(file_);
    {
      const auto store = OpenStore(folder_.path());
      const absl::Status status = store.ok() ? (*store)->Load().status() : store.status();
      EXPECT_THAT(std::string(status.message()), HasSubstr(message));
      EXPECT_THAT(std::string(status.message()), HasSubstr(file_));
    }
    EXPECT_TRUE(Contents(file_) == before);
  }

  std::vector<std::uint64_t> KeptVersions() {
    const std::vector<DesignHeader> headers = store_->History().value();
    std::vector<std::uint64_t> versions;
    versions.reserve(headers.size());
    for (const DesignHeader& header : headers) versions.push_back(header.version);
    return versions;
  }

  ScratchDir folder_;
  const std::string file_ = folder_.path() / "state.db";
  std::unique_ptr<Store> store_;
};

TEST_F(StoreTest, StartsEmpty) {
  const StoredState state = Reopen();
  EXPECT_EQ(state.topology_version, 0);
  EXPECT_EQ(state.topology, TopologyDelta());
  EXPECT_FALSE(state.active || state.latest);
  EXPECT_THAT(state.columns, IsEmpty());
}

TEST_F(StoreTest, KeepsEveryFieldAndTheOrderOfItems) {
  const std::string odd = "Ås'); DROP TABLE nodes; --";
  const StoredLink link{.link = {"z", "b", odd, 0.1 + 0.2, 0.0, {"s2", "s1"}, "1/1", "2/2", true},
                        .down_since = absl::FromUnixMicros(1234567),
                        .marks = {"device:b", "operator"}};
  const Node moved{"b", Location{-3.5, 1e6, false}};
  UpdateRecord second = AddNodes(2, {"a"});
  second.delta.nodes.push_back(moved);
  second.delta.removed_nodes = {"c"};
  second.delta.links = {link};
  ASSERT_TRUE(store_->AppendUpdates({AddNodes(1, {"b", "c", odd}), second}).ok());

  const StoredState state = Reopen();
  EXPECT_EQ(state.topology_version, 2);
  EXPECT_THAT(state.topology.nodes, ElementsAre(moved, Node{odd}, Node{"a"}));
  EXPECT_THAT(state.topology.links, ElementsAre(link));
}

TEST_F(StoreTest, WritesAGroupWholeOrNotAtAll) {
  EXPECT_FALSE(
      store_->AppendUpdates({AddNodes(1, {"a"}, "same"), AddNodes(2, {"b"}, "same")}).ok());
  EXPECT_FALSE(store_->LastWrite().ok());
  ASSERT_TRUE(store_->AppendUpdates({AddNodes(1, {"c"})}).ok());
  EXPECT_TRUE(store_->LastWrite().ok());
  EXPECT_THAT(Reopen().topology.nodes, ElementsAre(Node{"c"}));
}

TEST_F(StoreTest, RemembersOnlyTheNewestUpdates) {
  Reopen({.updates = 2});
  const std::vector updates = {AddNodes(1, {"a"}, "r1"), AddNodes(2, {"b"}, "r2"),
                               AddNodes(3, {"c"}, "r3")};
  ASSERT_TRUE(store_->AppendUpdates(updates).ok());
  EXPECT_EQ(Reopen().topology.nodes.size(), 3);
  EXPECT_EQ(store_->FindReceipt("r1").value(), std::nullopt);
  EXPECT_EQ(store_->FindReceipt("r2").value(), updates[1].receipt);
  EXPECT_THAT(store_->Triggers(0, 3).value(), ElementsAre(updates[1].trigger, updates[2].trigger));
  EXPECT_THAT(store_->Triggers(2, 3).value(), ElementsAre(updates[2].trigger));
}

TEST_F(StoreTest, KeepsDesignsProposalsAndColumns) {
  const DesignPtr active = SampleDesign(1);
  const auto proposal = SampleDesign(2, /*accepted=*/false);
  const std::vector<Route> columns = {{"a b", "c", "1"}, {"c", "d"}};
  ASSERT_TRUE(store_->AddDesign(active).ok());
  ASSERT_TRUE(store_->AddDesign(proposal).ok());
  ASSERT_TRUE(store_->ReplaceColumns({{"old"}}).ok());
  ASSERT_TRUE(store_->ReplaceColumns(columns).ok());
  StoredState state = Reopen();
  EXPECT_TRUE(Same(*state.active, *active));
  EXPECT_TRUE(Same(*state.latest, *proposal));
  EXPECT_EQ(state.columns, columns);

  ASSERT_TRUE(store_->AcceptDesign(2, "eve").ok());
  proposal->header.accepted = true;
  proposal->header.approved_by = "eve";
  state = Reopen();
  EXPECT_TRUE(Same(*state.active, *proposal));
  EXPECT_EQ(state.latest, state.active);
  EXPECT_THAT(store_->History().value(), ElementsAre(proposal->header, active->header));
  EXPECT_TRUE(absl::IsNotFound(store_->GetDesign(3).status()));
}

TEST_F(StoreTest, BoundsTheHistoryButKeepsTheDesignInService) {
  Reopen({.designs = 2});
  for (int version = 1; version <= 6; ++version) {
    ASSERT_TRUE(store_->AddDesign(SampleDesign(version, /*accepted=*/version <= 2)).ok());
  }
  EXPECT_THAT(KeptVersions(), ElementsAre(6, 2, 1));
  Reopen({.design_bytes = 1});
  ASSERT_TRUE(store_->AddDesign(SampleDesign(7, /*accepted=*/false)).ok());
  EXPECT_THAT(KeptVersions(), ElementsAre(7, 2));
}

TEST_F(StoreTest, FlapsPushNoRealDesignOutOfTheHistory) {
  Reopen({.designs = 20});
  for (int version = 1; version <= 100; ++version) {
    const auto design = SampleDesign(version);
    design->header.minor = version > 17;
    ASSERT_TRUE(store_->AddDesign(design).ok());
  }
  const std::vector<std::uint64_t> kept = KeptVersions();
  EXPECT_THAT(std::vector(kept.begin(), kept.begin() + 4), ElementsAre(100, 99, 98, 17));
  EXPECT_EQ(kept.back(), 1);
}

TEST_F(StoreTest, GivesBackEveryKeptDesignThoughItStoresOnlyDifferences) {
  const Retention retention{.designs = 10};
  Reopen(retention);
  std::mt19937 random(3);
  Topology topology = RandomMesh(8, 14, 1);
  std::map<std::uint64_t, DesignPtr> designs;
  for (int version = 1; version <= 80; ++version) {
    std::vector<Link>& links = topology.links;
    // Runs of insertions at one place use up the room between two rows.
    Link link = links[random() % links.size()];
    link.id = "new" + std::to_string(version);
    links.insert(links.begin() + 2, link);
    links.erase(links.begin() + 4 + random() % (links.size() - 4));
    links[random() % links.size()].weight = random() % 9;
    if (version % 30 == 0) std::shuffle(links.begin(), links.end(), random);
    const auto record = std::make_shared<DesignRecord>();
    record->header = {.version = static_cast<std::uint64_t>(version), .minor = random() % 2 == 0};
    record->topology = std::make_shared<Topology>(topology);
    record->design = PlanRings(topology, {.time_limit_seconds = 0},
                               version > 1 ? designs[version - 1]->design : Design())
                         .value();
    designs[version] = record;
    ASSERT_TRUE(store_->AddDesign(record).ok());
    if (version % 7 == 0) Reopen(retention);
    for (const std::uint64_t kept : KeptVersions()) {
      ASSERT_TRUE(Same(store_->GetDesign(kept).value(), *designs[kept]))
          << kept << " after " << version;
    }
  }
  EXPECT_EQ(RunSql("SELECT count(*) FROM design_items WHERE NOT EXISTS (SELECT 1 FROM designs "
                   "WHERE version >= since AND (until IS NULL OR version < until))"),
            "0");
}

TEST_F(StoreTest, WritesNoItemOfADesignThatStaysTheSame) {
  for (int version = 1; version <= 3; ++version)
    ASSERT_TRUE(store_->AddDesign(SampleDesign(version)).ok());
  EXPECT_EQ(RunSql("SELECT max(since) FROM design_items"), "1");
}

TEST_F(StoreTest, KnowsABackupEvenInTheFolderThatItCameFrom) {
  ASSERT_TRUE(store_->AddDesign(SampleDesign(1)).ok());
  ASSERT_TRUE(store_->PutNote("device/Ås", "notes").ok());
  const std::string backup = store_->Backup().value();
  Reopen();
  EXPECT_EQ(store_->GetNote(kRestoredNote).value(), "");
  Overwrite(backup);
  Reopen();
  EXPECT_NE(store_->GetNote(kRestoredNote).value(), "");
  EXPECT_THAT(store_->ListNotes("device/").value(), ElementsAre("notes"));
}

TEST_F(StoreTest, KnowsAPlainCopyInAnEmptyFolder) {
  ASSERT_TRUE(store_->AddDesign(SampleDesign(1)).ok());
  std::filesystem::remove(folder_.path() / "adm");
  Reopen();
  EXPECT_NE(store_->GetNote(kRestoredNote).value(), "");
}

TEST_F(StoreTest, BackupHoldsWhatIsStillInTheLog) {
  ASSERT_TRUE(store_->AppendUpdates({AddNodes(1, {"a"})}).ok());
  const ScratchDir other;
  std::ofstream(other.path() / "state.db", std::ios::binary) << store_->Backup().value();
  EXPECT_THAT(OpenStore(other.path()).value()->Load()->topology.nodes, ElementsAre(Node{"a"}));
}

TEST_F(StoreTest, RefusesAFolderThatIsInUse) {
  EXPECT_THAT(std::string(OpenStore(folder_.path()).status().message()),
              HasSubstr("in use by another ringd"));
}

TEST_F(StoreTest, RefusesANewerSchema) {
  RunSql("PRAGMA user_version = 1000");
  ExpectRefusedUntouched("newer Ringsmith");
}

TEST_F(StoreTest, RefusesFilesThatAreNotOurs) {
  for (const std::string& bytes : {std::string(), std::string(8192, 'x')}) {
    Overwrite(bytes);
    ExpectRefusedUntouched("corrupt");
  }
  std::filesystem::remove(file_);
  RunSql("CREATE TABLE other (x)");
  ExpectRefusedUntouched("not Ringsmith's");
}

TEST_F(StoreTest, RefusesAFileWithAnyPageDamagedOrCutOff) {
  ASSERT_TRUE(store_->AddDesign(SampleDesign(1)).ok());
  store_.reset();
  const std::string sound = Contents(file_);
  constexpr std::size_t kPage = 4096;
  for (std::size_t start = 0; start < sound.size(); start += kPage) {
    SCOPED_TRACE(start);
    Overwrite(std::string(sound).replace(start, kPage, kPage, '\xAB'));
    ExpectRefusedUntouched("corrupt");
    Overwrite(sound.substr(0, start));
    ExpectRefusedUntouched("corrupt");
  }
}

TEST_F(StoreTest, RefusesDamagedRecords) {
  ASSERT_TRUE(store_->AddDesign(SampleDesign(1)).ok());
  store_.reset();
  const std::string sound = Contents(file_);
  for (
      const char* damage : {
          "UPDATE designs SET data = substr(data, 1, 50)",
          "DELETE FROM design_items WHERE id = 'R1'",
          R"(UPDATE design_items SET data = replace(data, '"weight":0.2', '"weight":0.7'))",
          R"(INSERT INTO links VALUES (1, 'x', '{"id":"x","source":"p","target":"q","weight":1}'))",
          R"(INSERT INTO column_pool VALUES (1, '{"links":["a"],"routes":["0 1"]}'))",
          "DROP TABLE nodes",
      }) {
    SCOPED_TRACE(damage);
    Overwrite(sound);
    RunSql(damage);
    ExpectRefusedUntouched("corrupt");
  }
}

TEST_F(StoreTest, RefusesALogWithoutItsDatabase) {
  store_.reset();
  std::filesystem::rename(file_, file_ + "-wal");
  ExpectRefusedUntouched("is missing");
}

}  // namespace
}  // namespace ringsmith
