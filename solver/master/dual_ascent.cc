#include "solver/master/dual_ascent.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "solver/graph/work.h"
#include "solver/master/cuts.h"
#include "solver/master/dual_bound.h"
#include "solver/master/master.h"

namespace ringsmith::internal {
namespace {

// Limits on exponents, which keep a share finite, and one step of a dual moderate.
constexpr double kMaxExponent = 200;
constexpr double kMaxStep = 20;
constexpr double kReducedCostTolerance = 1e-9;  // As a share of the softness.
constexpr int kPassesPerRound = 60;
constexpr double kTightShare = 0.3;  // Of a ring with no reduced cost.
// A ring leaves the core when its reduced cost is this share of its cost.
constexpr double kIdle = 0.5;
constexpr int kEffort = 20000;        // Steps of each path search.
constexpr double kOvershoot = 0.002;  // Saves finding many rings that are barely negative.
constexpr int kMaxLoweringsIfInexact = 3;
constexpr int kMaxLowerings = 200;
// A ring can cross the boundary of several nodes more than twice, and a full step then overshoots.
constexpr double kDamping = 0.6;
constexpr double kLeastShare = 1e-3;  // Separation ignores a ring with less.
constexpr int kEdgesPerNewCut = 3;
// The shares fall a little short on many edges, so vast sets seem violated, and take long to check.
constexpr int kMostNodesInCut = 24;
constexpr std::size_t kMaxCoreEntries = 3'000'000;

double Sum(const std::vector<int>& indices, const std::vector<double>& values) {
  double sum = 0;
  for (int i : indices) sum += values[i];
  return sum;
}

using RowKey = std::tuple<MasterRow::Kind, int, std::vector<int>>;

RowKey Key(const MasterRow& row) { return {row.kind, row.level, row.edges}; }

}  // namespace

DualAscent::DualAscent(Workspace& workspace, const std::vector<Cycle>& cover)
    : workspace_(workspace),
      search_(workspace.problem.graph(), workspace.problem.levels()),
      rows_of_edge_(workspace.problem.graph().num_edges()),
      permanent_(cover.size()) {
  for (const Cycle& ring : cover) core_.push_back(ToRing(ring));
}

void DualAscent::StartRound(const Mask& required, double softness) {
  softness_ = softness;
  if (required != required_) SetRows(required, {});
  const auto reduced = [&](const Ring& ring) {
    return (ring.cost - Sum(ring.rows, duals_)) / softness_;
  };
  const auto idle = [&](const Ring& ring) {
    return ring.rows.empty() || reduced(ring) * softness_ > kIdle * ring.cost;
  };
  core_.erase(std::remove_if(core_.begin() + permanent_, core_.end(), idle), core_.end());
  rings_of_row_.assign(rows_.size(), {});
  shares_.clear();
  std::size_t entries = 0;
  for (const Ring& ring : core_) {
    entries += ring.rows.size();
    if (entries > kMaxCoreEntries && shares_.size() >= permanent_) break;
    for (int i : ring.rows) rings_of_row_[i].push_back(static_cast<int>(shares_.size()));
    shares_.push_back(kTightShare *
                      std::exp(std::clamp(-reduced(ring), -kMaxExponent, kMaxExponent)));
  }
  core_.resize(shares_.size());
  workspace_.work += static_cast<std::int64_t>(entries);
  passes_left_ = kPassesPerRound;
}

void DualAscent::RenewCuts() {
  const Problem& problem = workspace_.problem;
  std::vector<Share> solution;
  for (std::size_t i = 0; i < shares_.size(); ++i) {
    if (shares_[i] > kLeastShare)
      solution.push_back({workspace_.pool.Intern(core_[i].edges), shares_[i]});
  }
  const int num_edges = problem.graph().num_edges();
  const std::vector<RowPtr> cuts =
      SeparateCuts(problem, required_, solution, num_edges / kEdgesPerNewCut + 1,
                   workspace_.deadline, kMostNodesInCut);
  if (!workspace_.deadline.Expired()) SetRows(required_, cuts);
  workspace_.work += work::kSeparationPerEdgeAndLevel * num_edges * problem.levels().size();
}

// A row that stays keeps its dual.
void DualAscent::SetRows(const Mask& required, const std::vector<RowPtr>& new_cuts) {
  absl::flat_hash_map<RowKey, double> before;
  LpState earlier{.rows = new_cuts};
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    if (duals_[i] == 0) continue;
    before[Key(*rows_[i])] = duals_[i];
    if (rows_[i]->inside.size() > 1) earlier.rows.push_back(rows_[i]);
  }
  required_ = required;
  rows_ = StartingState(workspace_.problem, required, earlier).rows;
  duals_.clear();
  for (std::vector<int>& rows : rows_of_edge_) rows.clear();
  for (const RowPtr& row : rows_) {
    for (int e : row->edges) rows_of_edge_[e].push_back(static_cast<int>(duals_.size()));
    duals_.push_back(before[Key(*row)]);
  }
  for (Ring& ring : core_) ring = ToRing(std::move(ring.edges));
  workspace_.work += work::kAscentSetUpPerRow * static_cast<std::int64_t>(rows_.size()) +
                     work::kAscentSetUpPerRing * core_.size();
}

bool DualAscent::Step() {
  const std::int64_t until = workspace_.work + work::kAscentStep;
  while (passes_left_ > 0 || sweeping_) {
    if (workspace_.work >= until || workspace_.deadline.Expired()) return true;
    sweeping_ ? SweepLeader() : Ascend();
  }
  return false;
}

// A ring has an even number of edges in a cut, each counted by half.
DualAscent::Ring DualAscent::ToRing(Cycle edges) const {
  const Levels& levels = workspace_.problem.levels();
  const int level = levels.OfRing(edges);
  Ring ring{.edges = std::move(edges)};
  ring.cost = levels.RingCost(ring.edges);
  for (int e : ring.edges) {
    for (int i : rows_of_edge_[e]) {
      if (rows_[i]->level <= level) ring.rows.push_back(i);
    }
  }
  std::sort(ring.rows.begin(), ring.rows.end());
  std::size_t kept = 0;
  for (std::size_t i = 0; i < ring.rows.size(); ++kept) {
    ring.rows[kept] = ring.rows[i];
    i += rows_[ring.rows[i]]->kind == MasterRow::kCut ? 2 : 1;
  }
  ring.rows.resize(kept);
  ring.rows.shrink_to_fit();
  return ring;
}

void DualAscent::Ascend() {
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const double cover = Sum(rings_of_row_[i], shares_);
    const double damping = rows_[i]->inside.size() > 1 ? kDamping : 1;
    const double wanted =
        damping * std::clamp(std::log(rows_[i]->rhs / cover), -kMaxStep, kMaxStep);
    const double step = std::max(wanted, -duals_[i] / softness_);
    workspace_.work += work::kAscentPerRow + static_cast<std::int64_t>(rings_of_row_[i].size()) /
                                                 work::kAscentEntriesPerUnit;
    if (step == 0) continue;
    duals_[i] = std::max(0.0, duals_[i] + step * softness_);
    const double factor = std::exp(step);
    for (int ring : rings_of_row_[i]) shares_[ring] *= factor;
  }
  if (--passes_left_ == 0) StartSweep();
}

void DualAscent::StartSweep() {
  sweeping_ = true;
  feasible_ = duals_;
  gains_.assign(rows_of_edge_.size(), 0);
  least_.assign(workspace_.problem.levels().size(), kInfinity);
  prices_ = FoldDuals(workspace_.problem, rows_, feasible_);
  level_ = 0;
  prices_.Raise(0, gains_);
}

void DualAscent::SweepLeader() {
  const Levels& levels = workspace_.problem.levels();
  const double price = prices_.price[level_];
  PathSearch::Result result = search_.Run({.leader = levels.edges(level_)[next_leader_],
                                           .gains = gains_,
                                           .to_beat = price + kReducedCostTolerance * softness_,
                                           .tolerance = 0,
                                           .effort = kEffort},
                                          {}, workspace_.deadline);
  workspace_.work += result.work;
  if (!result.ring.empty()) {
    core_.push_back(ToRing(std::move(result.ring)));
    ++workspace_.stats.columns_generated;
    if (++lowerings_ < (result.complete ? kMaxLowerings : kMaxLoweringsIfInexact))
      return LowerDuals(core_.back());
  }
  least_[level_] = std::min(least_[level_], price - result.most_gain);
  lowerings_ = 0;
  if (++next_leader_ < levels.edges(level_).size()) return;
  next_leader_ = 0;
  if (++level_ == levels.size()) return EndSweep();
  prices_.Raise(level_, gains_);
}

// The ring's rows are all of the current level or lower, so `gains_` holds them already.
void DualAscent::LowerDuals(const Ring& ring) {
  const double total = Sum(ring.rows, feasible_);
  if (!(total > ring.cost)) return;
  const double loss = std::min(1.0, 1 - ring.cost / total + kOvershoot);
  for (int i : ring.rows) {
    const double change = loss * feasible_[i];
    feasible_[i] -= change;
    for (int e : rows_[i]->edges) gains_[e] -= change * rows_[i]->per_edge;
  }
}

void DualAscent::EndSweep() {
  sweeping_ = false;
  double value = 0;
  for (std::size_t i = 0; i < rows_.size(); ++i) value += feasible_[i] * rows_[i]->rhs;
  bound_ = DualBound(workspace_.problem, required_, value, least_);
}

}  // namespace ringsmith::internal
