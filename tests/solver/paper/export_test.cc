// Exported models are judged by a solver that is not ours: CBC.
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <stdexcept>

#include "solver/paper/methods.h"
#include "tests/support/brute_force.h"
#include "tests/support/networks.h"
#include "tests/support/rate_search.h"

namespace ringsmith {
namespace {

using ::testing::HasSubstr;
using enum ModelFormat;
using enum ModelKind;

std::string Refusal(const Topology& topology, const MethodOptions& options, ModelKind kind) {
  const absl::Status status = ExportModel(topology, options, kind, kLp).status();
  EXPECT_EQ(status.code(), absl::StatusCode::kFailedPrecondition) << status;
  return std::string(status.message());
}

class CbcTest : public ::testing::Test {
 protected:
  void SetUp() override {
    if (std::system("command -v cbc >/dev/null") != 0) GTEST_SKIP() << "needs coinor-cbc";
    ASSERT_NE(mkdtemp(folder_.data()), nullptr);
  }
  void TearDown() override { std::filesystem::remove_all(folder_); }

  // `action` is "solve", or "initialSolve" for the LP.
  double Optimum(const Topology& topology, const RingRules& rules, ModelKind kind,
                 ModelFormat format, const std::string& action = "solve") const {
    const auto model =
        ExportModel(topology, {.plan = {.rules = rules, .time_limit_seconds = 300}}, kind, format);
    if (!model.ok()) throw std::runtime_error(model.status().ToString());
    const std::string file = format == kLp ? "model.lp" : "model.mps";
    std::ofstream(folder_ + "/" + file) << *model;
    std::filesystem::remove(folder_ + "/answer");
    const std::string command =
        "cd '" + folder_ + "' && cbc " + file + " " + action + " solution answer >/dev/null";
    EXPECT_EQ(std::system(command.c_str()), 0);
    std::string verdict;
    std::getline(std::ifstream(folder_ + "/answer"), verdict);
    EXPECT_THAT(verdict, HasSubstr("Optimal - objective value "));
    return std::stod(verdict.substr(verdict.rfind(' ')));
  }

  void CheckAgainstBruteForce(ModelKind kind, int seeds, int nodes, int links) const {
    for (int seed = 0; seed < seeds; ++seed) {
      const Topology topology =
          RandomNetwork(seed, {nodes, links, kAllWeights[seed % 5], true, seed % 3});
      const RingRules rules{.objective = seed % 4 < 2 ? Objective::kMax : Objective::kSum,
                            .max_ring_nodes = seed % 7 < 2 ? 4 : 0,
                            .max_ring_km = seed % 7 > 4 ? 230.0 : 0};
      if (ListAllRings(topology, rules).empty()) continue;
      EXPECT_NEAR(Optimum(topology, rules, kind, seed % 2 == 0 ? kLp : kMps),
                  BruteForce(topology, rules).cost, 1e-5)
          << "seed " << seed << ": " << TopologyText(topology);
    }
  }

  std::string folder_ = ::testing::TempDir() + "ringsmith-model-XXXXXX";
};

TEST_F(CbcTest, CycleModelAgreesWithBruteForce) { CheckAgainstBruteForce(kCycle, 60, 8, 14); }

TEST_F(CbcTest, FlowModelAgreesWithBruteForce) { CheckAgainstBruteForce(kFlow, 20, 5, 7); }

TEST_F(CbcTest, EquipmentModelAgreesWithBruteForce) {
  const RingRules rules{Objective::kEquipment, 4, 0, {{16, 10}, {48, 20}}, 0.01};
  for (int seed = 0; seed < 12; ++seed) {
    const Topology topology =
        RandomNetwork(seed, {5, 7, seed % 3 == 0 ? Weights::kWithZeros : Weights::kFewValues});
    if (ListAllRings(topology, rules).empty()) continue;
    EXPECT_NEAR(Optimum(topology, rules, kCycle, seed % 2 == 0 ? kLp : kMps),
                RateSearch(topology, rules).Cheapest(), 1e-5)
        << seed;
  }
}

TEST(ExportTest, OnlyTheCycleModelAndTheExactMethodKnowRates) {
  const MethodOptions options{.plan = {.rules = {Objective::kEquipment, 0, 0, {{16, 10}}}}};
  EXPECT_THAT(Refusal(FullMesh(3), options, kFlow), HasSubstr("knows no rates"));
  for (const Method method : AllMethods()) {
    const absl::Status status = RunMethod(method, FullMesh(3), options).status();
    EXPECT_THAT(status.message(), HasSubstr(method == Method::kExact ? "" : "know no rates"));
    EXPECT_EQ(status.ok(), method == Method::kExact);
  }
}

TEST_F(CbcTest, K4HasAnLpValueOfOneAndAHalfAndAnOptimumOfTwo) {
  EXPECT_EQ(Optimum(FullMesh(4), {}, kCycle, kLp, "initialSolve"), 1.5);
  EXPECT_EQ(Optimum(FullMesh(4), {}, kCycle, kLp), 2);
}

TEST_F(CbcTest, NamesStayComments) {
  const std::string longest(kMaxNameBytes, 'n');
  const Topology topology{{{"End"}, {longest}},
                          {{"Subject To x_1 >= 5 \\ *", "End", longest, 3},
                           {"서울 ENDATA", "End", longest, 4},
                           {longest, "End", longest, 0}}};
  for (const ModelKind kind : {kCycle, kFlow}) {
    for (const ModelFormat format : {kLp, kMps}) EXPECT_EQ(Optimum(topology, {}, kind, format), 7);
  }
}

TEST(ExportTest, CycleModelHasEachRingOnceAndNamesTheLinks) {
  const std::string text = ExportModel(Petersen(), {}, kCycle, kLp).value_or("");
  EXPECT_THAT(text, HasSubstr(" x_57\nEnd\n"));
  EXPECT_THAT(text, HasSubstr("\\ link 15: e14\n"));
}

TEST(ExportTest, RefusesEmptyAndOversizedModels) {
  EXPECT_THAT(Refusal(MakeTopology("a-b"), {}, kCycle), HasSubstr("no ring fits"));
  EXPECT_THAT(Refusal(FullMesh(20), {.plan = {.time_limit_seconds = 300}}, kCycle),
              HasSubstr("too many to write"));
  EXPECT_THAT(Refusal(FullMesh(5), {.plan = {.time_limit_seconds = 0}}, kCycle),
              HasSubstr("time limit"));
  EXPECT_THAT(Refusal(Grid(9, 9), {}, kFlow), HasSubstr("over the limit of 1000000"));
}

}  // namespace
}  // namespace ringsmith
