// The bounds of the dual ascent, on networks that are small enough to have a known optimum.
#include "solver/heuristics/soft_diver.h"
#include "solver/plan/partition.h"
#include "solver/request/request.h"
#include "tests/solver/expect.h"

namespace ringsmith::internal {
namespace {

struct Bounds {
  double quick = 0;
  double tightened = 0;
};

// The incumbent does not cap these, as it does a plan's bound.
void AddBounds(const BlockInput& input, Objective objective, Bounds& bounds) {
  const Levels levels(input.block.graph, objective);
  const Problem problem(input.block.graph, levels, input.needs);
  Incumbent incumbent(problem, input.witnesses);
  const Deadline deadline(kAmpleSeconds);
  const Tuning tuning;
  Workspace workspace{problem, incumbent, deadline, tuning};
  SoftDiver diver(workspace, input.witnesses);
  while (!diver.finished()) diver.Step();
  const std::unique_ptr<BoundTightener> tightener = diver.TakeTightener();
  while (tightener && !tightener->finished()) tightener->Step();
  bounds.quick += diver.lower_bound();
  bounds.tightened += tightener ? tightener->lower_bound() : 0;
}

TEST(AscentTest, TighteningRaisesTheBoundAndNeverPastTheOptimum) {
  int raised = 0, close = 0;
  for (int seed = 0; seed < 48; ++seed) {
    const Topology topology = RedrawWeights(
        seed % 5 < 3 ? Gabriel(40, seed) : RandomMesh(14, 22, seed), kAllWeights[seed % 6], seed);
    const PlanOptions options =
        Options({seed / 6 % 4 == 0 ? Objective::kSum : Objective::kMax, 6 + seed / 24 * 6});
    const Design nothing;
    const absl::StatusOr<Request> request = Request::Create(topology, options, nothing);
    ASSERT_TRUE(request.ok());
    Partition partition(request->network, request->scope, {});
    Bounds bounds;
    for (const BlockInput& input : partition.inputs())
      AddBounds(input, options.rules.objective, bounds);
    const double optimum = MustPlan(topology, options).cost;
    EXPECT_LE(std::max(bounds.quick, bounds.tightened), optimum * (1 + 1e-9)) << seed;
    raised += bounds.tightened > bounds.quick;
    close += bounds.tightened > 0.95 * optimum;
  }
  EXPECT_GT(raised, 36);
  EXPECT_GT(close, 12);
}

}  // namespace
}  // namespace ringsmith::internal
