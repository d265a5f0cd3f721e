#include "solver/plan/plan.h"

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "solver/base/status_macros.h"
#include "solver/graph/tolerances.h"
#include "solver/local/holes.h"
#include "solver/local/step.h"
#include "solver/plan/partition.h"
#include "solver/plan/scheduler.h"
#include "solver/plan/warm_state.h"
#include "solver/request/request.h"
#include "solver/verifier.h"

namespace ringsmith::internal {
namespace {

// Where further searches follow, one has this share of the time that is left.
constexpr double kShareOfTime = 0.4;
// The pause between two looks for a design to report, and as a multiple of what the last one took.
constexpr double kSecondsPerDesign = 0.25;
constexpr double kPausePerDesignSecond = 15;

using Tasks = std::vector<std::unique_ptr<BlockTask>>;

std::vector<Cycle> Join(std::vector<Cycle> rings, const std::vector<Cycle>& more) {
  rings.insert(rings.end(), more.begin(), more.end());
  return rings;
}

// One call of PlanRings. It searches the blocks; under avoided nodes once for the design and once
// for the bound; and if that design drops too many live rings, takes a step toward it instead.
class Planner {
 public:
  Planner(const Request& request, const PlanOptions& options, WarmStart* warm, const Tuning& tuning,
          const Deadline& deadline)
      : request_(request),
        network_(request.network),
        options_(options),
        warm_(warm),
        tuning_(tuning),
        deadline_(deadline) {
    for (const Survivor& survivor : request.survivors.rings) deployed_.insert(survivor.cycle);
  }

  absl::StatusOr<Design> Run() {
    const std::optional<Scope> narrow =
        KeepOff(network_, request_.scope, options_.avoided_nodes, tuning_, deadline_);
    const Scope& scope = narrow ? *narrow : request_.scope;
    const std::vector<Cycle> start = Start(scope);
    const bool limited =
        options_.max_replaced_rings && *options_.max_replaced_rings < std::ssize(scope.healthy);
    if (scope.witnesses.empty() && request_.survivors.broken.empty()) {
      reported_cost_ = ChargedCost(Join(scope.fixed, scope.healthy));
    }
    std::vector<Cycle> rings = Search(scope, start,
                                      {.for_design = true,
                                       .for_bound = !narrow,
                                       .last = !narrow && !limited,
                                       .reports_designs = !limited});
    if (narrow) {
      // With rates, the rings that both scopes fix would count twice.
      const std::size_t shared = network_.tariff().rated() ? request_.scope.fixed.size() : 0;
      Search(request_.scope, Join({scope.fixed.begin() + shared, scope.fixed.end()}, rings),
             {.for_bound = true, .last = !limited});
    }
    if (limited && Dropped(scope, rings) > *options_.max_replaced_rings) {
      rings = Step(scope, start, rings, *options_.max_replaced_rings);
    }
    Design design = request_.ToDesign(Join(scope.fixed, rings), bound_);
    RINGSMITH_RETURN_IF_ERROR(VerifyDesign(network_.topology(), options_.rules, design));
    if (warm_ != nullptr) warm_->set_state(std::move(learnt_));
    design.stats = stats_;
    design.stats.solve_seconds = deadline_.elapsed();
    return design;
  }

 private:
  struct Purpose {
    bool for_design = false;
    bool for_bound = false;
    bool last = false;
    bool reports_designs = false;
  };

  // The caller's start, made a cover.
  std::vector<Cycle> Start(const Scope& scope) const {
    std::vector<Cycle> rings = StartingRings(network_, scope, options_.start);
    if (rings.empty()) return rings;
    Cover cover(network_.tariff(), scope.needs, rings);
    cover.Take(scope.healthy, rings);
    cover.Take(scope.witnesses, rings);
    return AsDeployed(std::move(rings), scope.healthy);
  }

  double Cost(const std::vector<Cycle>& rings) const {
    double cost = 0;
    for (const Cycle& ring : rings) cost += network_.Cost(ring);
    return cost;
  }

  double ChargedCost(const std::vector<Cycle>& rings) const {
    const auto is_new = [&](const Cycle& ring) { return !deployed_.contains(ring); };
    return Cost(rings) +
           request_.charge * static_cast<double>(std::count_if(rings.begin(), rings.end(), is_new));
  }

  static int Dropped(const Scope& scope, const std::vector<Cycle>& rings) {
    const CycleSet kept(rings.begin(), rings.end());
    return static_cast<int>(std::count_if(scope.healthy.begin(), scope.healthy.end(),
                                          [&](const Cycle& ring) { return !kept.contains(ring); }));
  }

  // Returns the rings besides the fixed ones.
  std::vector<Cycle> Search(const Scope& scope, const std::vector<Cycle>& start, Purpose purpose) {
    const Deadline deadline = purpose.last ? deadline_ : deadline_.Share(kShareOfTime);
    Partition partition(network_, scope, start);
    if (warm_ != nullptr) ApplyWarmState(warm_->state(), network_, options_, partition);
    Tasks tasks;
    for (BlockInput& input : partition.inputs()) {
      tasks.push_back(std::make_unique<BlockTask>(std::move(input), network_.tariff(),
                                                  purpose.for_design ? request_.charge : 0, tuning_,
                                                  deadline));
    }
    const double fixed_cost = Cost(scope.fixed);
    const auto take_stock = [&] {
      if (purpose.for_design) cost_ = fixed_cost;
      if (purpose.for_bound) bound_ = fixed_cost;
      for (const auto& task : tasks) {
        if (purpose.for_design) cost_ += task->cost();
        if (purpose.for_bound) bound_ += task->lower_bound();
      }
    };
    AddStats(RunTasks(tasks, options_.threads, deadline,
                      [&] {
                        take_stock();
                        if (options_.on_progress)
                          options_.on_progress({deadline_.elapsed(), cost_, bound_});
                        if (purpose.reports_designs && !deadline.Expired())
                          ReportDesign(scope, tasks);
                      }),
             stats_);
    take_stock();

    std::vector<Cycle> rings;
    std::vector<std::vector<Cycle>> block_rings;
    for (const auto& task : tasks) {
      block_rings.push_back(task->Rings());
      for (const Cycle& ring : block_rings.back()) rings.push_back(Lift(task->input().block, ring));
      AddStats(task->stats(), stats_);
    }
    if (warm_ != nullptr && purpose.for_bound)
      learnt_ = CollectWarmState(network_, tasks, block_rings, options_);
    return rings;
  }

  void ReportDesign(const Scope& scope, const Tasks& tasks) {
    const double begun = deadline_.elapsed();
    if (!options_.on_design || begun < next_design_) return;
    std::vector<Cycle> rings = scope.fixed;
    for (const auto& task : tasks) {
      for (const Cycle& ring : task->RingsSoFar()) rings.push_back(Lift(task->input().block, ring));
    }
    if (const double cost = ChargedCost(rings); cost < reported_cost_ * (1 - kSumTolerance)) {
      Design design = request_.ToDesign(rings, bound_);
      design.stats.solve_seconds = begun;
      // If it is invalid, the last design will be too, and the plan fails then.
      if (VerifyDesign(network_.topology(), options_.rules, design).ok())
        options_.on_design(design);
      reported_cost_ = cost;
    }
    const double now = deadline_.elapsed();
    next_design_ = now + std::max(kSecondsPerDesign, kPausePerDesignSecond * (now - begun));
  }

  std::vector<Cycle> Step(const Scope& scope, const std::vector<Cycle>& start,
                          const std::vector<Cycle>& target, int most_dropped) {
    Draft draft(network_, scope, {.per_new_ring = request_.charge}, tuning_, deadline_);
    FillHoles(draft, {}, 0);
    TakeStep(draft, target, most_dropped);
    AddStats(draft.parts().stats(), stats_);
    std::vector<Cycle> rings = draft.Rings();
    const bool start_will_do = !start.empty() && Dropped(scope, start) <= most_dropped;
    return start_will_do && ChargedCost(start) < ChargedCost(rings) ? start : rings;
  }

  const Request& request_;
  const IndexedTopology& network_;
  const PlanOptions& options_;
  WarmStart* warm_;
  const Tuning& tuning_;
  const Deadline& deadline_;
  CycleSet deployed_;

  double cost_ = 0;
  double bound_ = 0;
  SolveStats stats_;
  std::shared_ptr<const WarmStart::State> learnt_;
  double reported_cost_ = kInfinity;  // With charges.
  double next_design_ = 0;
};

}  // namespace

absl::StatusOr<Design> Plan(const Topology& topology, const PlanOptions& options,
                            const Design& deployed, WarmStart* warm, const Tuning& tuning) {
  const Deadline deadline(options.time_limit_seconds, options.stop);
  RINGSMITH_ASSIGN_OR_RETURN(const Request request, Request::Create(topology, options, deployed));
  return Planner(request, options, warm, tuning, deadline).Run();
}

}  // namespace ringsmith::internal
