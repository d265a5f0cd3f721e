// The solver against brute force, on thousands of seeded networks.
#include <algorithm>
#include <cmath>
#include <map>
#include <random>

#include "tests/solver/expect.h"

namespace ringsmith {
namespace {

using internal::LinearProgram;
using internal::LpSolution;
using internal::Tuning;

struct Case {
  Topology topology;
  RingRules rules;
};

// Runs through every objective, kind of weights, and combination of limits and SRLGs.
Case MakeCase(int seed) {
  std::mt19937 random(seed);
  const int nodes = 3 + static_cast<int>(random() % 6);
  const RandomShape shape{.nodes = nodes,
                          .links = std::min(14, nodes + 2 + static_cast<int>(random() % 7)),
                          .weights = kAllWeights[seed / 16 % 6],
                          .multigraph = random() % 2 == 0,
                          .srlgs = seed / 8 % 2 == 0 ? 0 : 1 + static_cast<int>(random() % 4)};
  return {RandomNetwork(seed, shape),
          {.objective = seed % 2 == 0 ? Objective::kMax : Objective::kSum,
           .max_ring_nodes = seed / 2 % 2 == 0 ? 0 : 2 + static_cast<int>(random() % 5),
           .max_ring_km = seed / 4 % 2 == 0 ? 0 : 120.0 + static_cast<double>(random() % 200)}};
}

void ExpectNoRedundantRing(const Design& design) {
  std::map<std::string, int> rings_on;
  for (const Ring& ring : design.rings) {
    for (const std::string& link : ring.links) ++rings_on[link];
  }
  for (const Ring& ring : design.rings) {
    EXPECT_TRUE(std::any_of(ring.links.begin(), ring.links.end(), [&](const std::string& link) {
      return rings_on[link] == 1;
    })) << ring.id;
  }
}

// Returns whether the design was proven.
bool ExpectTruthful(const Case& test, const Tuning& tuning, const PlanOptions& base = Options()) {
  PlanOptions options = base;
  options.rules = test.rules;
  const Design design = MustPlan(test.topology, options, {}, nullptr, tuning);
  const BruteForceResult best = BruteForce(test.topology, test.rules);
  EXPECT_EQ(ProtectedLinks(design), best.coverable);
  EXPECT_LE(design.lower_bound, best.cost * (1 + 1e-12));
  if (design.optimal) {
    EXPECT_NEAR(design.cost, best.cost, 1e-6 * best.cost);
  }
  ExpectNoRedundantRing(design);
  return design.optimal;
}

void ExpectAllProven(int first_seed, int count, const Tuning& tuning) {
  for (int seed = first_seed; seed < first_seed + count; ++seed) {
    const Case test = MakeCase(seed);
    EXPECT_TRUE(ExpectTruthful(test, tuning));
    ASSERT_FALSE(testing::Test::HasFailure()) << seed << ": " << TopologyText(test.topology);
  }
}

TEST(ExactTest, ProvesTheOptimum) { ExpectAllProven(0, 3000, {}); }

TEST(ExactTest, TheTreeAloneProvesTheOptimum) {
  ExpectAllProven(10'000, 2000, {.heuristics = false});
}

TEST(ExactTest, PathSearchProvesTheOptimumWithoutADiagram) {
  ExpectAllProven(20'000, 1500, {.max_diagram_nodes = 0, .heuristics = false});
}

TEST(ExactTest, ADiagramTooSmallToHoldEveryLimitStillProves) {
  ExpectAllProven(30'000, 1000, {.max_diagram_nodes = 40, .heuristics = false});
}

TEST(ExactTest, TheBoundForLargeBlocksIsTrue) {
  ExpectAllProven(40'000, 1000, {.max_lp_edges = 0, .heuristics = false});
}

TEST(ExactTest, ProvesThePetersenGraphUnderEveryRule) {
  for (Weights weights : {Weights::kUnit, Weights::kFewValues}) {
    for (Objective objective : {Objective::kMax, Objective::kSum}) {
      for (int nodes : {0, 4, 5, 6, 8}) {
        const Case test{RedrawWeights(Petersen(), weights, nodes), {objective, nodes}};
        EXPECT_TRUE(ExpectTruthful(test, {}));
        EXPECT_TRUE(ExpectTruthful(test, {.heuristics = false}));
      }
    }
  }
  // Its shortest cycle cover is one longer than its postman tour.
  EXPECT_EQ(MustPlan(Petersen(), Options({Objective::kSum})).lower_bound, 21);
}

// In a full mesh with an odd number of nodes, the LP uses each link exactly once long before it is
// whole, so that no count of rings or edge uses is left to branch on.
TEST(ExactTest, CasesThatReachTheLastBranchingRuleAreProven) {
  int ring_branches = 0;
  const Tuning tuning{.heuristics = false, .on_ring_branch = [&] { ++ring_branches; }};
  for (const auto& [nodes, ring_nodes] : {std::pair(9, 3), {9, 4}, {11, 5}, {13, 3}}) {
    const Topology mesh = FullMesh(nodes);
    const Design design =
        MustPlan(mesh, Options({Objective::kSum, ring_nodes}), {}, nullptr, tuning);
    EXPECT_EQ(design.cost, mesh.links.size());  // Each of these splits into such rings.
    EXPECT_TRUE(design.optimal);
  }
  EXPECT_GT(ring_branches, 0);
}

// Few random networks need a tree at all; many dense ones with short rings do.
TEST(ExactTest, DenseNetworksAreProvenByEachKindOfBranch) {
  int ring_branches = 0;
  int trees = 0;
  for (int seed = 0; seed < 400; ++seed) {
    const Topology topology =
        RedrawWeights(RandomMesh(6 + seed % 4, 15, seed), kAllWeights[seed / 4 % 6], seed);
    const PlanOptions options =
        Options({seed % 5 == 0 ? Objective::kSum : Objective::kMax, 4 + seed % 3});
    const double best = BruteForce(topology, options.rules).cost;
    for (bool on_counts : {true, false}) {
      const Tuning tuning{.max_diagram_nodes = seed % 7 == 0 ? 0 : 100'000,
                          .heuristics = false,
                          .branch_on_counts = on_counts,
                          .on_ring_branch = [&] { ++ring_branches; }};
      const Design design = MustPlan(topology, options, {}, nullptr, tuning);
      ASSERT_TRUE(design.optimal) << seed;
      ASSERT_NEAR(design.cost, best, 1e-6 * best) << seed;
      ASSERT_LE(design.lower_bound, best * (1 + 1e-12)) << seed;
      trees += on_counts && design.stats.branch_nodes > 0;
    }
  }
  EXPECT_GT(trees, 80);
  EXPECT_GT(ring_branches, 300);
}

TEST(ExactTest, SeveralThreadsProveTheOptimum) {
  PlanOptions options = Options();
  options.threads = 3;
  for (int seed = 0; seed < 200; ++seed) EXPECT_TRUE(ExpectTruthful(MakeCase(seed), {}, options));
}

// lp_solve, with some share of its answers withheld or spoilt.
class FaultyProgram final : public LinearProgram {
 public:
  FaultyProgram(int seed, unsigned percent, bool lies)
      : random_(seed), percent_(percent), lies_(lies) {}

  void Reset(std::span<const double> sides) override { real_->Reset(sides); }
  void AddColumn(const internal::LpColumn& column) override { real_->AddColumn(column); }
  std::int64_t iterations() const override { return real_->iterations(); }

  std::optional<LpSolution> Solve(const internal::LpBasis& basis, std::int64_t limit,
                                  const internal::Deadline& deadline) override {
    std::optional<LpSolution> solution = real_->Solve(basis, limit, deadline);
    if (!solution || random_() % 100 >= percent_) return solution;
    if (!lies_) return std::nullopt;
    const double factors[] = {0, -1, 0.5, 1.01, 3, 1e9, NAN};
    const double factor = factors[random_() % std::size(factors)];
    for (double& number : random_() % 3 == 0 ? solution->values : solution->duals) {
      if (random_() % 2 == 0) number *= factor;
    }
    return solution;
  }

 private:
  std::unique_ptr<LinearProgram> real_ = internal::NewLpSolveProgram();
  std::mt19937 random_;
  unsigned percent_;
  bool lies_;
};

// The number of cases proven.
int RunWithFaults(int cases, unsigned percent, bool lies) {
  int proven = 0;
  for (int seed = 0; seed < cases; ++seed) {
    const auto new_lp = [=] { return std::make_unique<FaultyProgram>(seed, percent, lies); };
    PlanOptions options = Options();
    if (lies) options.time_limit_seconds = 0.05;  // Lies can keep a search going for ever.
    proven += ExpectTruthful(MakeCase(seed), {.new_lp = new_lp, .heuristics = false}, options);
  }
  return proven;
}

TEST(FaultyLpTest, OccasionalFailuresAreRetried) { EXPECT_EQ(RunWithFaults(400, 20, false), 400); }

TEST(FaultyLpTest, ConstantFailureEndsWithoutAProof) {
  EXPECT_LT(RunWithFaults(200, 100, false), 200);
}

TEST(FaultyLpTest, WrongAnswersForgeNoProof) { EXPECT_GT(RunWithFaults(600, 40, true), 0); }

}  // namespace
}  // namespace ringsmith
