// The contents of a WarmStart, which speak of links and nodes by id, and their way into and out of
// the blocks of one plan.
#ifndef RINGSMITH_SOLVER_PLAN_WARM_STATE_H_
#define RINGSMITH_SOLVER_PLAN_WARM_STATE_H_

#include <memory>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "solver/plan/partition.h"
#include "solver/planner.h"

namespace ringsmith {

struct WarmStart::State {
  struct TightRow {
    std::string link;  // The cover row's link, or one across the cut. It identifies the block.
    std::vector<std::string> inside;
    double weight = 0;
    double dual = 0;
    bool basic = false;
  };
  struct Result {
    double lower_bound = 0;
    std::vector<internal::Cycle> rings;  // Sorted; none if the search was cancelled.
  };

  std::vector<Route> columns{};
  std::vector<char> basic{};  // Per column; empty after a restart.
  std::vector<TightRow> rows{};
  // Per block, with the id of one of its links, by which the block is found again.
  std::vector<std::pair<std::string, std::vector<internal::PseudoCosts::LevelCost>>> pseudo_costs{};
  // By the block's whole problem, spelt out: a bound is reused only where nothing differs.
  absl::flat_hash_map<std::string, Result> results{};
  std::uint64_t generation = 0;  // As in Hints.
  std::size_t topology_hash = 0;
  double change_cost_percent = 0;
};

namespace internal {

// Gives each block the columns and rows that still fit it, and its earlier result if it is
// unchanged.
void ApplyWarmState(const WarmStart::State& state, const IndexedTopology& network,
                    const PlanOptions& options, Partition& partition);

// `rings` are the chosen rings of each task.
std::shared_ptr<const WarmStart::State> CollectWarmState(
    const IndexedTopology& network, const std::vector<std::unique_ptr<BlockTask>>& tasks,
    const std::vector<std::vector<Cycle>>& rings, const PlanOptions& options);

}  // namespace internal
}  // namespace ringsmith

#endif  // RINGSMITH_SOLVER_PLAN_WARM_STATE_H_
