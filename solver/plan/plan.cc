#include "solver/plan/plan.h"

#include <cmath>
#include <memory>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "solver/base/status_macros.h"
#include "solver/plan/partition.h"
#include "solver/plan/scheduler.h"
#include "solver/plan/warm_state.h"
#include "solver/verifier.h"

namespace ringsmith::internal {
namespace {

constexpr int kMaxThreads = 256;
constexpr double kMaxChangeCostPercent = 1e6;

absl::Status CheckOptions(const PlanOptions& options) {
  if (!(options.time_limit_seconds >= 0)) {
    return absl::InvalidArgumentError(
        absl::StrCat("the time limit is ", options.time_limit_seconds, " seconds; give 0 or more"));
  }
  if (options.threads < 1 || options.threads > kMaxThreads) {
    return absl::InvalidArgumentError(
        absl::StrCat("the number of threads is ", options.threads, "; give 1 to ", kMaxThreads));
  }
  if (!(options.change_cost_percent >= 0 && options.change_cost_percent <= kMaxChangeCostPercent)) {
    return absl::InvalidArgumentError(absl::StrCat("the change cost is ",
                                                   options.change_cost_percent,
                                                   " percent; give 0 to ", kMaxChangeCostPercent));
  }
  return absl::OkStatus();
}

double Charge(const PlanOptions& options, const Design& deployed) {
  double total = 0;
  for (const Ring& ring : deployed.rings) total += ring.cost;
  if (!(total > 0) || !std::isfinite(total)) return 0;
  return options.change_cost_percent / 100 * total / static_cast<double>(deployed.rings.size());
}

// The links that need no witness.
Mask AlreadyCovered(const Survivors& survivors) {
  Mask covered = survivors.settled;
  for (const Cycle& ring : survivors.healthy) {
    for (int link : ring) covered[link] = true;
  }
  return covered;
}

}  // namespace

absl::StatusOr<Design> Plan(const Topology& topology, const PlanOptions& options,
                            const Design& deployed, WarmStart* warm, const Tuning& tuning) {
  RINGSMITH_RETURN_IF_ERROR(CheckOptions(options));
  const Deadline deadline(options.time_limit_seconds, options.stop);
  RINGSMITH_ASSIGN_OR_RETURN(const IndexedTopology network,
                             IndexedTopology::Create(topology, options.rules));

  const Survivors survivors = FindSurvivors(network, deployed);
  const Coverage coverage = FindCoverage(network, AlreadyCovered(survivors), options.stop);
  if (!coverage.complete)
    return absl::CancelledError("planning was stopped before it had a design");
  Partition partition(network, survivors, coverage);
  if (warm != nullptr) ApplyWarmState(warm->state(), network, options, partition);
  const double charge = Charge(options, deployed);
  std::vector<std::unique_ptr<BlockTask>> tasks;
  for (BlockInput& input : partition.inputs()) {
    tasks.push_back(std::make_unique<BlockTask>(std::move(input), options.rules.objective, charge,
                                                tuning, deadline));
  }

  double degraded_cost = 0;
  for (const Cycle& ring : survivors.degraded) degraded_cost += network.Cost(ring);
  const auto progress = [&] {
    PlanProgress sum{deadline.elapsed(), degraded_cost, degraded_cost};
    for (const auto& task : tasks) {
      sum.cost += task->cost();
      sum.lower_bound += task->lower_bound();
    }
    return sum;
  };
  SolveStats stats = RunTasks(tasks, options.threads, deadline, [&] {
    if (options.on_progress) options.on_progress(progress());
  });

  std::vector<Cycle> cycles = survivors.degraded;
  std::vector<std::vector<Cycle>> block_rings;
  for (const auto& task : tasks) {
    block_rings.push_back(task->Rings());
    for (const Cycle& ring : block_rings.back()) cycles.push_back(Lift(task->input().block, ring));
    AddStats(task->stats(), stats);
  }
  Design design = Describe(network, cycles, coverage.reason, progress().lower_bound, deployed);
  RINGSMITH_RETURN_IF_ERROR(VerifyDesign(topology, options.rules, design));
  if (warm != nullptr) {
    warm->set_state(CollectWarmState(network, tasks, block_rings, options));
  }
  design.stats = stats;
  design.stats.solve_seconds = deadline.elapsed();
  return design;
}

}  // namespace ringsmith::internal
