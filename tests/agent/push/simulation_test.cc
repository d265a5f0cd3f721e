// Seeded storms of changes and faults. SimulatedNetwork checks every write.
#include "tests/agent/push/simulation.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdlib>

#include "solver/planner.h"
#include "tests/agent/push/stacked_design.h"
#include "tests/support/networks.h"

namespace ringsmith::push {
namespace {

using ::testing::IsEmpty;

struct Weather {
  bool cuts = false;
  bool tampering = false;  // Devices restart empty and are edited by hand.
  bool pauses = false;     // The devices also wait to restore.
  bool shares = false;     // Rings are stacked, and loads split over them.
};

struct Tally {
  int pushes = 0;
  int guarded_ends = 0;
  int lowered_loads = 0;
  int frozen_rings = 0;
  int exposed_links = 0;
  std::set<std::pair<Job::Step, Fault>> faults;
};

class Storm {
 public:
  Storm(std::uint64_t seed, Weather weather, Tally& tally)
      : random_(seed),
        weather_(weather),
        tally_(tally),
        simulation_(seed, {.parallelism = static_cast<int>(2 + seed % 9)}),
        topology_(RedrawWeights(RandomMesh(8, 13, seed), Weights::kWhole, seed)),
        options_{.rules = {.max_ring_nodes = seed % 3 == 0 ? 0 : 5}} {
    for (const Node& node : topology_.nodes) {
      simulation_.network().adm(node.id).commits_are_final = Chance(25);
    }
    if (weather.pauses) simulation_.wait_to_restore = absl::Seconds(20);
    simulation_.fault = [this](const Job& job) {
      if (calm_ || !Chance(job.step == Job::Step::kAbort ? 30 : 4)) return Fault::kNone;
      const auto kind = static_cast<Fault>(1 + random_() % (kFaultKinds - 1));
      tally_.faults.emplace(job.step, kind);
      return kind;
    };
  }

  void Run() {
    for (int round = 0; round < 4; ++round) {
      calm_ = false;
      for (int i = 0; i < 5; ++i) {
        ChangeTopology();
        Push();
        Disturb();
      }
      Calm();
      ASSERT_TRUE(simulation_.Converge()) << StallReason(simulation_.status());
      ASSERT_THAT(simulation_.network().violations(), IsEmpty());
      simulation_.network().RequireRingsFromHere();
    }
    EXPECT_EQ(simulation_.unanswered_waits(), 0);
    tally_.guarded_ends += simulation_.network().guarded_ends_checked();
    tally_.lowered_loads += simulation_.network().lowered_loads_checked();
    tally_.frozen_rings += simulation_.network().frozen_rings_checked();
    tally_.exposed_links += simulation_.network().exposed_links_checked();
  }

  // With no faults, and each push finished before the next change.
  void RunInOrder() {
    calm_ = true;
    for (int i = 0; i < 20; ++i) {
      if (Chance(30)) {
        AnyLink().down ^= true;
        TellDownLinks();
      } else {
        ChangeTopology();
      }
      Push();
      ASSERT_TRUE(simulation_.Converge()) << StallReason(simulation_.status()) << "\n"
                                          << TopologyText(topology_);
    }
    EXPECT_THAT(simulation_.network().violations(), IsEmpty());
  }

 private:
  bool Chance(unsigned percent) { return random_() % 100 < percent; }
  Link& AnyLink() { return topology_.links[random_() % topology_.links.size()]; }
  std::string AnyNode() { return topology_.nodes[random_() % topology_.nodes.size()].id; }

  void AddLink(const std::string& source, const std::string& target) {
    topology_.links.push_back({.id = "new" + std::to_string(++names_),
                               .source = source,
                               .target = target,
                               .weight = static_cast<double>(1 + random_() % 400)});
  }

  void ChangeTopology() {
    const std::uint64_t dice = random_() % 10;
    if (dice < 3 || topology_.links.size() < 11) {
      AddLink(AnyNode(), AnyNode());
    } else if (dice < 5) {
      std::erase_if(topology_.links, [id = AnyLink().id](const Link& l) { return l.id == id; });
    } else if (dice < 6) {
      const std::string gone = AnyNode();
      std::erase_if(topology_.nodes, [&](const Node& node) { return node.id == gone; });
      std::erase_if(topology_.links,
                    [&](const Link& l) { return l.source == gone || l.target == gone; });
      const std::string added = "node" + std::to_string(++names_);
      for (int i = 0; i < 3; ++i) AddLink(added, AnyNode());
      topology_.nodes.push_back({.id = added});
    } else {
      topology_ = RedrawWeights(topology_, Weights::kWhole, random_());
    }
    TellDownLinks();
  }

  void TellDownLinks() {
    std::set<std::string> down;
    for (const Link& link : topology_.links) {
      if (link.down) down.insert(link.id);
    }
    simulation_.SetDownLinks(down);
  }

  void Push() {
    const absl::StatusOr<Design> design = PlanRings(topology_, options_, design_);
    ASSERT_TRUE(design.ok()) << design.status() << " " << TopologyText(topology_);
    design_ = *design;
    if (weather_.shares) stacked_ = StackRings(topology_, design_, stacked_, random_);
    simulation_.Submit(topology_, weather_.shares ? stacked_ : design_);
    ++tally_.pushes;
  }

  // Most events fall into the middle of a push, which takes some 300 ms.
  void Disturb() {
    for (int i = 0; i < 2; ++i) {
      simulation_.RunFor(absl::Milliseconds(random_() % (Chance(60) ? 300 : 25'000)));
      if (Chance(8)) simulation_.network().adm(AnyNode()).dead ^= true;
      if (weather_.tampering && Chance(25)) Tamper(AnyNode());
      if (weather_.pauses && Chance(30)) simulation_.SetPaused(Chance(40) ? "paused" : "");
      if (weather_.cuts && Chance(20)) {
        AnyLink().down ^= true;
        TellDownLinks();
      }
    }
  }

  void Tamper(const std::string& node) {
    simulation_.network().RollBack(node);
    NodeConfig config = simulation_.network().adm(node).running;
    if (config.rings.empty()) return;
    RingAssignment& ring = config.rings[random_() % config.rings.size()];
    const std::uint64_t dice = random_() % 5;
    if (dice == 0) ring.capacity += 1;
    if (dice == 1) ring.east.owner ^= true;
    if (dice == 1 && ring.west.working) ring.west.working = 1;
    if (dice == 2) config.Remove(std::string(ring.id));
    if (dice == 3) config.rings.clear();
    if (dice == 4) return simulation_.Wipe(node);
    simulation_.network().Tamper(node, config);
  }

  void Calm() {
    calm_ = true;
    simulation_.SetPaused("");
    for (const auto& [node, device] : simulation_.network().adms()) {
      simulation_.network().adm(node).dead = false;
    }
    for (Link& link : topology_.links) link.down = false;
    TellDownLinks();
    if (weather_.cuts) Push();
  }

  std::mt19937_64 random_;
  const Weather weather_;
  Tally& tally_;
  Simulation simulation_;
  Topology topology_;
  const PlanOptions options_;
  Design design_;
  Design stacked_;
  bool calm_ = false;
  int names_ = 0;
};

// RINGSMITH_SEEDS asks for a longer run.
std::uint64_t Seeds() {
  const char* asked = std::getenv("RINGSMITH_SEEDS");
  return asked != nullptr ? std::stoull(asked) : 50;
}

Tally RunStorms(std::uint64_t first_seed, Weather weather) {
  Tally tally;
  for (std::uint64_t i = 0; i < Seeds() && !testing::Test::HasFailure(); ++i) {
    SCOPED_TRACE("seed " + std::to_string(first_seed + i));
    Storm(first_seed + i, weather, tally).Run();
  }
  EXPECT_GE(tally.pushes, 1000);
  EXPECT_GT(tally.guarded_ends, 10'000);
  EXPECT_GT(tally.exposed_links, 10'000);
  return tally;
}

TEST(SimulationTest, LinksStayProtectedThroughEveryFaultAtEveryStep) {
  const Tally tally = RunStorms(0, {});
  for (const Job::Step step : {Job::Step::kRead, Job::Step::kPrepare, Job::Step::kCommit,
                               Job::Step::kConfirm, Job::Step::kAbort}) {
    for (int kind = 1; kind < kFaultKinds; ++kind) {
      EXPECT_TRUE(tally.faults.contains({step, static_cast<Fault>(kind)}))
          << "fault " << kind << " never struck step " << static_cast<int>(step);
    }
  }
}

TEST(SimulationTest, DegradedRingsAreLeftAloneAndWipedDevicesRecover) {
  EXPECT_GT(RunStorms(1'000'000, {.cuts = true, .tampering = true}).frozen_rings, 500);
}

TEST(SimulationTest, PausesAndWaitsToRestoreHoldWritesAndEnd) {
  RunStorms(2'000'000, {.cuts = true, .tampering = true, .pauses = true});
}

TEST(SimulationTest, SplitLoadsStayOnCompleteRings) {
  EXPECT_GT(RunStorms(3'000'000, {.shares = true}).lowered_loads, 1000);
}

TEST(SimulationTest, SplitLoadsSurviveCutsAndWipedDevices) {
  RunStorms(4'000'000, {.cuts = true, .tampering = true, .shares = true});
}

TEST(SimulationTest, PlannerNeverAsksForWhatACutForbids) {
  Tally tally;
  for (std::uint64_t seed = 0; seed < Seeds() / 2 && !HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Storm(seed, {}, tally).RunInOrder();
  }
}

}  // namespace
}  // namespace ringsmith::push
