// The pusher's threads, with real files.
#include "agent/push/pusher.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <sys/stat.h>

#include <condition_variable>
#include <fstream>
#include <mutex>

#include "platform/adm/config_json.h"
#include "platform/adm/fleet/fleet.h"
#include "platform/adm/node_file_name.h"
#include "platform/adm/rings_on_devices.h"
#include "platform/system/whole_file.h"
#include "solver/planner.h"
#include "tests/platform/adm/memory_notes.h"
#include "tests/platform/adm/scratch_dir.h"
#include "tests/support/networks.h"

namespace ringsmith {
namespace {

using ::testing::HasSubstr;

class PusherTest : public testing::Test {
 protected:
  void Start() {
    pusher_.reset();
    pusher_ = std::make_unique<Pusher>(*MakeFleet(dir_.path(), {}, notes_), PushOptions{}, [this] {
      const std::lock_guard lock(mutex_);
      changed_.notify_all();
    });
  }

  void Plan(const Topology& topology) {
    topology_ = topology;
    design_ = PlanRings(topology_, {.rules = {.max_ring_nodes = 6}}, design_).value();
    ++version_;
  }

  void Submit() {
    pusher_->Submit(version_, std::make_shared<Topology>(topology_),
                    std::make_shared<Design>(design_));
  }

  // Woken only by the pusher's callback.
  PushStatus Await(const std::function<bool(const PushStatus&)>& done) {
    std::unique_lock lock(mutex_);
    while (!done(pusher_->Status())) {
      if (changed_.wait_for(lock, std::chrono::seconds(60)) == std::cv_status::timeout) {
        ADD_FAILURE() << "no news from the pusher";
        break;
      }
    }
    return pusher_->Status();
  }

  PushStatus AwaitOutcome() {
    return Await([&](const PushStatus& status) {
      return std::max(status.applied_version, status.stalled_version) >= version_;
    });
  }

  PushStatus Push(const Topology& topology) {
    Plan(topology);
    Submit();
    return AwaitOutcome();
  }

  std::filesystem::path FileOf(const std::string& node) const {
    return dir_.path() / "adm" / NodeFileName(node);
  }

  NetworkConfig Files() const {
    NetworkConfig files;
    for (const auto& entry : std::filesystem::directory_iterator(dir_.path() / "adm")) {
      const NodeConfig config = ConfigFromJson(ReadWholeFile(entry.path()).value()).value();
      files[config.node] = config;
    }
    return files;
  }

  std::pair<ino_t, std::filesystem::file_time_type> Identity(const std::string& node) const {
    struct stat info {};
    stat(FileOf(node).c_str(), &info);
    return {info.st_ino, std::filesystem::last_write_time(FileOf(node))};
  }

  ScratchDir dir_;
  MemoryNotes notes_;
  Topology topology_;
  Design design_;
  std::uint64_t version_ = 0;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::unique_ptr<Pusher> pusher_;
};

TEST_F(PusherTest, EveryNodeHasAFileThatIsReplacedOnlyWhenItChanges) {
  Start();
  EXPECT_EQ(Push(MakeTopology("a-b b-c c-a c-d island")).applied_version, 1);
  EXPECT_EQ(Files(), ConfigureNetwork(topology_, design_));
  EXPECT_EQ(Files().size(), 5);
  const auto before = Identity("a");

  Start();
  EXPECT_EQ(Push(MakeTopology("a-b b-c c-a c-d d-c")).applied_version, 2);
  EXPECT_EQ(Files(), ConfigureNetwork(topology_, design_));
  EXPECT_EQ(Identity("a"), before);
  EXPECT_FALSE(std::filesystem::exists(FileOf("island")));
}

TEST_F(PusherTest, SpoiltFilesAreReportedAndMendedAtStart) {
  Start();
  Push(MakeTopology("a-b b-c c-a"));
  Start();
  std::filesystem::remove(FileOf("a"));
  std::ofstream(FileOf("b")) << "{\"node\": ";
  pusher_->Resume(version_, std::make_shared<Topology>(topology_),
                  std::make_shared<Design>(design_));
  const PushStatus status = AwaitOutcome();
  EXPECT_EQ(Files(), ConfigureNetwork(topology_, design_));
  EXPECT_THAT(status.devices.at(0).last_drift, HasSubstr("its file is missing"));
  EXPECT_THAT(status.devices.at(1).last_drift, HasSubstr("not a valid configuration"));
  EXPECT_EQ(status.devices.at(2).drift_count, 0);
}

TEST_F(PusherTest, FileThatCannotBeWrittenStallsItsRingsUntilItCan) {
  std::filesystem::create_directories(FileOf("b"));
  Start();
  const PushStatus status = Push(MakeTopology("a-b b-c c-a x-y y-x"));
  EXPECT_EQ(status.applied_version, 0);
  EXPECT_THAT(StallReason(status), HasSubstr("ADM 'b': cannot read " + FileOf("b").string()));
  EXPECT_THAT(ReadWholeFile(FileOf("x")).value(), HasSubstr("\"owner\": true"));

  std::filesystem::remove(FileOf("b"));
  Await([](const PushStatus& now) { return now.applied_version == 1; });
  EXPECT_EQ(Files(), ConfigureNetwork(topology_, design_));
}

TEST_F(PusherTest, PauseFromTheStartWritesAndRemovesNoFile) {
  Start();
  Push(MakeTopology("a-b b-c c-a island"));
  const NetworkConfig before = Files();
  Start();
  pusher_->SetPaused("night work");
  EXPECT_EQ(Push(MakeTopology("a-b:9 b-c c-a")).stalled_version, 2);
  EXPECT_EQ(Files(), before);
  EXPECT_EQ(pusher_->Summary().devices.size(), 4);
  EXPECT_EQ(pusher_->FindExposure(topology_, design_).exposed_links.at(0).reason, "OVER_CAPACITY");
  pusher_->SetPaused("");
  EXPECT_EQ(AwaitOutcome().applied_version, 2);
  EXPECT_EQ(Files(), ConfigureNetwork(topology_, design_));
  EXPECT_TRUE(pusher_->Summary().devices.empty());
}

TEST_F(PusherTest, DevicesAreReadWithNoDesignAndTheirRingsFoundAgain) {
  Start();
  Push(MakeTopology("a-b:4 b-c c-a"));
  Start();
  const NetworkConfig found = pusher_->ReadDevices({"a", "b", "c", "new"}, nullptr).value();
  EXPECT_EQ(found.at("b"), ConfigureNode(topology_, design_, "b"));
  const GivenRing ring = RingsOnDevices(found).value().at(0);
  EXPECT_EQ(ring.links, design_.rings.at(0).links);
  EXPECT_EQ(ring.capacity, 4);

  std::filesystem::create_directories(FileOf("new"));
  EXPECT_THAT(pusher_->ReadDevices({"a", "new"}, nullptr).status().ToString(),
              HasSubstr("ADM 'new': cannot read"));
}

TEST_F(PusherTest, NewNamesAndFlagsOfARingCauseNoWrite) {
  Start();
  Push(MakeTopology("a-b b-c c-a"));
  const auto before = Identity("a");
  design_.rings[0].pinned = true;
  design_.rings[0].label = "West 3";
  design_.rings[0].broken_rule = "MAX_RING_KM";
  ++version_;
  Submit();
  EXPECT_EQ(AwaitOutcome().devices.at(0).applied_version, 2);
  EXPECT_EQ(Identity("a"), before);
}

TEST_F(PusherTest, LastOfManyDesignsWinsAlsoAcrossStops) {
  Start();
  for (int i = 0; i < 30; ++i) {
    Plan(RedrawWeights(RandomMesh(12, 20, 1), Weights::kWhole, i));
    if (i % 7 == 0) Start();
    Submit();
  }
  pusher_->Submit(1, std::make_shared<Topology>(), std::make_shared<Design>());
  EXPECT_EQ(AwaitOutcome().applied_version, 30);
  EXPECT_EQ(Files(), ConfigureNetwork(topology_, design_));
}

}  // namespace
}  // namespace ringsmith
