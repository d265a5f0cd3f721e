// A small network whose first design is on its simulated devices.
#ifndef RINGSMITH_TESTS_AGENT_PUSH_COORDINATOR_FIXTURE_H_
#define RINGSMITH_TESTS_AGENT_PUSH_COORDINATOR_FIXTURE_H_

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "solver/assemble.h"
#include "tests/agent/push/simulation.h"
#include "tests/support/networks.h"

namespace ringsmith::push {

// Two squares with a diagonal each, which meet at node a. A square is covered either by its rim and
// one triangle, or by both triangles.
inline constexpr char kNetwork[] = "a-b b-c c-d d-a a-c a-x x-y y-z z-a a-y";

inline std::vector<Route> Routes(bool left_triangles, bool right_triangles) {
  return {{"a-b", "b-c", "a-c"},
          left_triangles ? Route{"c-d", "d-a", "a-c"} : Route{"a-b", "b-c", "c-d", "d-a"},
          {"a-x", "x-y", "a-y"},
          right_triangles ? Route{"y-z", "z-a", "a-y"} : Route{"a-x", "x-y", "y-z", "z-a"}};
}

class CoordinatorTest : public testing::Test {
 protected:
  void SetUp() override {
    Push(Routes(false, false));
    ASSERT_TRUE(sim_.Converge());
    sim_.network().RequireRingsFromHere();
    left_rim_ = RingsOn("d").at(0);
  }

  void TearDown() override {
    EXPECT_THAT(sim_.network().violations(), testing::IsEmpty());
    EXPECT_EQ(sim_.unanswered_waits(), 0);
  }

  void Push(const std::vector<Route>& routes) {
    const absl::StatusOr<Design> design = AssembleDesign(topology_, {}, routes, 0, design_);
    ASSERT_TRUE(design.ok()) << design.status();
    design_ = *design;
    sim_.Submit(topology_, design_);
  }

  void SetDown(const std::string& id, bool down) {
    for (Link& link : topology_.links) link.down = down && link.id == id;
    sim_.SetDownLinks(down ? std::set{id} : std::set<std::string>{});
  }

  const NodeConfig& Running(const std::string& node) { return sim_.network().adm(node).running; }

  std::vector<std::string> RingsOn(const std::string& node) {
    std::vector<std::string> ids;
    for (const RingAssignment& ring : Running(node).rings) ids.push_back(ring.id);
    return ids;
  }

  bool InSync(const std::string& node) {
    return Running(node) == ConfigureNetwork(topology_, design_).at(node);
  }

  int Writes() {
    int writes = 0;
    for (const auto& [node, device] : sim_.network().adms()) writes += device.writes;
    return writes;
  }

  void FailAt(const std::string& node, Job::Step step, Fault kind) {
    sim_.fault = [=](const Job& job) {
      return job.node == node && job.step == step ? kind : Fault::kNone;
    };
  }

  void Heal() {
    sim_.fault = [](const Job&) { return Fault::kNone; };
  }

  Simulation sim_{1, {.parallelism = 4}};
  Topology topology_ = MakeTopology(kNetwork);
  Design design_;
  std::string left_rim_;
};

}  // namespace ringsmith::push

#endif  // RINGSMITH_TESTS_AGENT_PUSH_COORDINATOR_FIXTURE_H_
