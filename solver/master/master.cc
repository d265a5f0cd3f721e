#include "solver/master/master.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>
#include <utility>

#include "solver/graph/tolerances.h"
#include "solver/graph/work.h"
#include "solver/master/cuts.h"
#include "solver/master/dual_bound.h"
#include "solver/master/rate_cuts.h"
#include "solver/master/restricted_lp.h"

namespace ringsmith::internal {
namespace {

// A reduced cost above minus this share of the incumbent's cost is not worth a column.
constexpr double kReducedCostTolerance = 1e-10;
// Of the sum of the duals' terms. Those of opposing rows cancel, but their rounding errors do not.
constexpr double kDualRoundingError = 1e-13;
// Duals from the parent stay the center of smoothing until new ones prove this share of its bound.
constexpr double kInheritedCenterShare = 0.995;
constexpr double kSmoothing = 0.6;    // How far pricing leans from the LP's duals to the center.
constexpr int kColumnsFromPool = 20;  // In one round.
constexpr int kEnoughFromPool = 15;   // With fewer, exact pricing runs as well.
constexpr double kSpareColumnsPerRow = 0.4;  // What a purge keeps beside the basis.
constexpr double kPurgeColumnsPerRow = 0.8;
// Pricing may stop once the bound is within both of these of the LP's value.
constexpr double kNearShareOfGap = 0.1;
constexpr double kNearShareOfCost = 0.005;
constexpr int kCutsPerRound = 20;         // And one more per eight edges.
constexpr double kIdleShareOfGap = 0.01;  // A round of cuts that gains less is idle.
constexpr int kMaxIdleCutRounds = 1;
constexpr int kMaxCutRounds = 100;
constexpr std::int64_t kFirstEffort = 300;
constexpr double kMaxPenalty = 1e5;
constexpr double kMostCopies = 16'384;  // Of one ring in a design.

}  // namespace

void Remainder::Fix(const Problem& problem, const Cycle& ring) {
  for (int e : ring) required[e] = false;
  fixed.push_back(ring);
  fixed_cost += problem.Cost(ring);
}

LpState StartingState(const Problem& problem, const Mask& required, const LpState& earlier) {
  LpState state;
  if (problem.levels().rated()) {
    for (RowPtr& row : LoadRows(problem)) state.AddRow(std::move(row));
    return state;
  }
  for (int e = 0; e < problem.graph().num_edges(); ++e) {
    if (required[e]) state.AddRow(CoverRow(problem, e));
  }
  std::vector<RowPtr> cuts = NodeCuts(problem, required);
  for (const RowPtr& row : earlier.rows) {
    if (row->kind == MasterRow::kCut)
      cuts.push_back(LevelCut(problem, required, row->inside, row->level));
  }
  std::set<std::pair<int, std::vector<int>>> seen;
  for (RowPtr& cut : cuts) {
    if (cut && seen.emplace(cut->level, cut->edges).second) state.AddRow(std::move(cut));
  }
  for (const ColumnPtr& column : earlier.columns) {
    if (HoldsAny(column->edges, required)) state.AddColumn(column);
  }
  return state;
}

Master::Master(Workspace& workspace)
    : workspace_(workspace), lp_(std::make_unique<RestrictedLp>(workspace)) {}

Master::~Master() = default;

const std::vector<Share>& Master::solution() const { return lp_->solution(); }

void Master::Start(Remainder remainder, LpState state, double bound) {
  remainder_ = std::move(remainder);
  named_.clear();
  skip_.clear();
  const auto name = [&](const ColumnPtr& column) {
    if (skip_.insert(column->edges).second) named_.push_back(column);
  };
  for (const Cycle& ring : workspace_.problem.deployed()) name(workspace_.pool.Intern(ring));
  for (const RowPtr& row : state.rows) {
    if (row->only_ring) name(row->only_ring);
  }
  bound_ = value_ = bound;
  const bool has_center =
      std::any_of(state.center.begin(), state.center.end(), [](double dual) { return dual > 0; });
  center_bound_ = has_center ? kInheritedCenterShare * bound : -kInfinity;
  effort_ = kFirstEffort;
  spare_columns_ = static_cast<int>(state.rows.size() * kSpareColumnsPerRow) + 10;
  value_at_purge_ = kInfinity;
  value_at_cuts_ = -kInfinity;
  cut_rounds_ = idle_cut_rounds_ = 0;
  Reload(std::move(state));
}

Master::Outcome Master::Step() {
  const auto closed = [&] {
    return workspace_.problem.Closes(bound_, workspace_.incumbent.cost());
  };
  if (closed()) return Outcome::kClosed;
  if (!lp_->Solve()) return Outcome::kFailed;
  solved_ = true;
  value_ = remainder_.fixed_cost + lp_->value();
  OfferIfIntegral();
  if (closed()) return Outcome::kClosed;

  Priced priced;
  if (!CloseEnough()) {
    priced.columns = PricePool();
    if (static_cast<int>(priced.columns.size()) < kEnoughFromPool) {
      Priced exact = PriceExactly();
      priced.complete = exact.complete;
      priced.columns.insert(priced.columns.end(), exact.columns.begin(), exact.columns.end());
    }
  }
  if (closed()) return Outcome::kClosed;
  if (!CloseEnough()) {
    if (!priced.columns.empty()) {
      AddColumns(priced.columns);
      return Outcome::kWorking;
    }
    if (!priced.complete) {
      effort_ = std::min(effort_ * 4, std::int64_t{1} << 60);
      return Outcome::kWorking;
    }
  }
  return AddCuts() || RaisePenalty() ? Outcome::kWorking : Outcome::kSolved;
}

LpState Master::Save() const { return solved_ ? lp_->Trimmed(spare_columns_) : lp_->state(); }

void Master::OfferIfIntegral() {
  const Problem& problem = workspace_.problem;
  const bool rated = problem.levels().rated();
  const auto integral = [&](const Share& share) {
    if (rated) {
      return share.value > kMostCopies ||
             std::abs(share.value - std::round(share.value)) < kIntegralityTolerance;
    }
    return share.value > 1 - kIntegralityTolerance || share.value < kIntegralityTolerance;
  };
  if (!std::all_of(solution().begin(), solution().end(), integral)) return;
  std::vector<Cycle> rings = remainder_.fixed;
  for (const Share& share : solution()) {
    const double copies = std::min(std::round(share.value), rated ? kMostCopies : 1);
    rings.insert(rings.end(), static_cast<std::size_t>(copies), share.column->edges);
  }
  if (rated) {  // A count that was rounded down or capped leaves something open.
    Cover cover(problem.tariff(), problem.needs(), rings);
    for (const Share& share : solution()) cover.Stack(problem.graph(), share.column->edges, rings);
  }
  workspace_.incumbent.Offer(std::move(rings));
}

// More columns only lower the value. Once it is too low to close the subproblem, and the bound is
// near it, they would change neither the verdict nor much of the bound.
bool Master::CloseEnough() const {
  const Problem& problem = workspace_.problem;
  const double cost = workspace_.incumbent.cost();
  if (problem.Closes(value_, cost)) return false;
  return problem.RoundUp(bound_) >= problem.RoundUp(value_) ||
         value_ - bound_ <= std::min(kNearShareOfGap * (cost - value_), kNearShareOfCost * cost);
}

double Master::tolerance() const { return kReducedCostTolerance * workspace_.incumbent.cost(); }

bool Master::Improves(const Column& column) const {
  return !lp_->Has(column) && lp_->ReducedCost(column, lp_->duals()) < -tolerance();
}

std::vector<ColumnPtr> Master::PricePool() {
  Prices prices = FoldDuals(workspace_.problem, lp_->rows(), lp_->duals());
  prices.tolerance = tolerance();
  std::vector<ColumnPtr> columns = workspace_.pool.Cheapest(prices, kColumnsFromPool);
  workspace_.work += workspace_.pool.entries() / work::kPoolEntriesPerUnit;
  columns.insert(columns.end(), named_.begin(), named_.end());
  std::erase_if(columns, [&](const ColumnPtr& column) { return !Improves(*column); });
  return columns;
}

// The LP's duals jump about, so we price nearer the best ones first (Wentges smoothing).
Master::Priced Master::PriceExactly() {
  Priced priced;
  if (center_bound_ > -kInfinity) {
    std::vector<double> duals = lp_->duals();
    for (std::size_t i = 0; i < duals.size(); ++i)
      duals[i] += kSmoothing * (lp_->state().center[i] - duals[i]);
    PriceAt(duals, priced);
  }
  if (priced.columns.empty()) PriceAt(lp_->duals(), priced);
  return priced;
}

void Master::PriceAt(const std::vector<double>& duals, Priced& priced) {
  Prices prices = FoldDuals(workspace_.problem, lp_->rows(), duals);
  prices.tolerance = tolerance();
  const Pricing pricing = workspace_.pricer->Price(prices, skip_, effort_, workspace_.deadline);
  workspace_.work += pricing.work;
  priced.complete = pricing.complete;

  double dual_value = 0;
  double magnitude = 0;
  for (std::size_t i = 0; i < duals.size(); ++i) {
    dual_value += duals[i] * lp_->rows()[i]->rhs;
    magnitude += duals[i] * (1 + std::abs(lp_->rows()[i]->rhs));
  }
  for (const ColumnPtr& column : named_) {
    const double copies = column->deployed ? 1 : workspace_.problem.MostCopies(column->edges);
    dual_value += copies * std::min(0.0, lp_->ReducedCost(*column, duals));
  }
  dual_value -= kDualRoundingError * magnitude;
  const double bound = remainder_.fixed_cost + DualBound(workspace_.problem, remainder_.required,
                                                         dual_value, pricing.least);
  bound_ = std::max(bound_, bound);
  if (bound > center_bound_) {
    center_bound_ = bound;
    lp_->SetCenter(duals);
  }

  for (const Cycle& ring : pricing.rings) {
    ColumnPtr column = workspace_.pool.Intern(ring);
    if (!Improves(*column)) continue;
    ++workspace_.stats.columns_generated;
    priced.columns.push_back(std::move(column));
  }
}

// lp_solve's iterations cost in proportion to its columns, so idle ones go back to the pool. It
// keeps more of them whenever that brought no progress, so that the rounds cannot cycle.
void Master::AddColumns(const std::vector<ColumnPtr>& columns) {
  const std::size_t limit = lp_->rows().size() * kPurgeColumnsPerRow + 2 * spare_columns_;
  if (lp_->state().columns.size() > limit) {
    if (value_ > value_at_purge_ - tolerance()) spare_columns_ += spare_columns_ / 4;
    value_at_purge_ = value_;
    Reload(lp_->WithFewerColumns(spare_columns_));
  }
  for (const ColumnPtr& column : columns) lp_->AddColumn(column);
}

bool Master::AddCuts() {
  const double gain = value_ - value_at_cuts_;
  idle_cut_rounds_ =
      gain > kIdleShareOfGap * (workspace_.incumbent.cost() - value_) ? 0 : idle_cut_rounds_ + 1;
  if (idle_cut_rounds_ > kMaxIdleCutRounds || ++cut_rounds_ > kMaxCutRounds) return false;
  value_at_cuts_ = value_;
  const Graph& graph = workspace_.problem.graph();
  const std::vector<RowPtr> cuts =
      workspace_.problem.levels().rated()
          ? SeparateRateCuts(workspace_, solution())
          : SeparateCuts(workspace_.problem, remainder_.required, solution(),
                         kCutsPerRound + graph.num_edges() / 8, workspace_.deadline);
  workspace_.work +=
      work::kSeparationPerEdgeAndLevel * graph.num_edges() * workspace_.problem.levels().size();
  if (cuts.empty()) return false;
  LpState state = lp_->Trimmed(2 * spare_columns_);
  for (const RowPtr& cut : cuts) state.AddRow(cut);
  value_at_purge_ = kInfinity;
  Reload(std::move(state));
  return true;
}

bool Master::RaisePenalty() {
  if (!lp_->breaks_a_branch() || lp_->state().penalty >= kMaxPenalty) return false;
  LpState state = lp_->state();
  state.penalty *= 10;
  Reload(std::move(state));
  return true;
}

void Master::Reload(LpState state) {
  solved_ = false;
  lp_->Load(std::move(state));
}

}  // namespace ringsmith::internal
