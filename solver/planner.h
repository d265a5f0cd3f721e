// Plans the cheapest rings for a topology, and proves how good they are.
#ifndef RINGSMITH_SOLVER_PLANNER_H_
#define RINGSMITH_SOLVER_PLANNER_H_

#include <functional>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "solver/design.h"
#include "solver/topology.h"

namespace ringsmith {

struct PlanProgress {
  double seconds = 0;
  double cost = 0;
  double lower_bound = 0;
};

struct PlanOptions {
  RingRules rules{};
  double time_limit_seconds = 10;
  int threads = 1;
  // Each ring that is not yet deployed is charged this share of the deployed rings' mean cost.
  double change_cost_percent = 0;
  // A stop request ends the search as the time limit does: with the best design so far. Only on a
  // huge network can it come before there is any, and the plan then fails with Cancelled.
  std::stop_token stop{};
  // Called now and then, from any of the search's threads but never from two at once.
  std::function<void(const PlanProgress&)> on_progress{};
  // How many healthy deployed rings a plan may drop by choice; none: any. For PlanRings that is in
  // all, and for RepairRings for each link that was added, removed or left uncovered.
  std::optional<int> max_replaced_rings{};
  // Deployed rings, by id, that stay though they break a rule. They get their `broken_rule`. One
  // that breaks none is like any other.
  std::vector<std::string> excused_rings{};
  // New rings keep off these nodes, for each link that has another route. Deployed rings that pass
  // one stay. `lower_bound` ignores this, as it does `max_replaced_rings`.
  std::vector<std::string> avoided_nodes{};
  // A design to start from, or to step toward under `max_replaced_rings`. Routes that the topology
  // lacks are dropped.
  std::vector<RatedRoute> start{};
  // Gets verified designs, each better than the last, now and then while PlanRings goes on. Called
  // as `on_progress` is; but not where `max_replaced_rings` is below the number of healthy rings.
  std::function<void(const Design&)> on_design{};
};

// What one plan leaves for the next: ring columns, the LP's basis, and proven bounds of unchanged
// blocks. It is bounded in size and only ever saves time, whatever topology or rules it came from.
// Copies are cheap and independent, so a what-if plan can work on one. Not thread-safe.
class WarmStart {
 public:
  WarmStart();
  // From the `columns()` of an earlier one. Routes that the topology lacks are dropped on use.
  explicit WarmStart(std::vector<Route> columns);

  // The part that is worth storing across a restart.
  const std::vector<Route>& columns() const;

  struct State;  // Private to the solver.
  const State& state() const { return *state_; }
  void set_state(std::shared_ptr<const State> state) { state_ = std::move(state); }

 private:
  std::shared_ptr<const State> state_;
};

// Covers every link that some ring can cover. At the time limit, returns the best design so far.
//
// `deployed` is the design in service, made for this or an earlier topology. Its rings keep their
// ids, direction and owned links where they stay; those with a down link all stay, as degraded,
// and so do pinned ones. The result is no worse than `deployed` or `start`, charges included.
// `warm`, if given, is read and then replaced with what this plan learnt.
//
// Fails with InvalidArgument on an invalid topology or options, such as a km limit with links of no
// length. A design that is returned has passed VerifyDesign. Calls may run concurrently.
absl::StatusOr<Design> PlanRings(const Topology& topology, const PlanOptions& options,
                                 const Design& deployed = {}, WarmStart* warm = nullptr);

}  // namespace ringsmith

#endif  // RINGSMITH_SOLVER_PLANNER_H_
