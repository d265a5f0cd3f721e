// A network in service, for tests that change it step by step.
#ifndef RINGSMITH_TESTS_SOLVER_SERVICE_H_
#define RINGSMITH_TESTS_SOLVER_SERVICE_H_

#include <utility>

#include "solver/repair.h"
#include "tests/solver/expect.h"

namespace ringsmith {

struct Service {
  explicit Service(Topology first, PlanOptions first_options = Options({}, 5))
      : topology(std::move(first)), options(std::move(first_options)), rules(options.rules) {
    Replan();
    options.max_replaced_rings = 2;
  }

  Deployment deployment() const { return {topology, rules, design, proof}; }

  void Replan() {
    PlanOptions whole = options;
    whole.max_replaced_rings.reset();
    design = MustPlan(topology, whole, design, &warm);
    proof = ProofOf(topology, design);
    rules = options.rules;
  }

  // Fails the test if the repair fails.
  void Change(Topology now) {
    absl::StatusOr<Repair> repair = RepairRings(now, options, deployment(), &warm);
    ASSERT_TRUE(repair.ok()) << repair.status() << "\n" << TopologyText(now);
    topology = std::move(now);
    rules = options.rules;
    design = std::move(repair->design);
    proof = std::move(repair->proof);
  }
  void Change(std::string_view text) { Change(MakeTopology(text)); }

  Topology topology;
  PlanOptions options;  // For the next change.
  RingRules rules;      // Those that the design was made under.
  Design design;
  Proof proof;
  WarmStart warm;
};

}  // namespace ringsmith

#endif  // RINGSMITH_TESTS_SOLVER_SERVICE_H_
