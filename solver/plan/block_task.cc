#include "solver/plan/block_task.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solver/graph/tolerances.h"
#include "solver/heuristics/polish.h"

namespace ringsmith::internal {
namespace {

constexpr int kStepsPerBoundUpdate = 16;  // Reading the tree's bound scans its open nodes.
constexpr double kTieCharge = 1e-3;       // As a share of the mean ring cost.
// Breaking ties gets this share of the work that the proof took, within these limits.
constexpr double kTieShare = 0.2;
constexpr double kLeastTieWork = 2e5;
constexpr double kMostTieWork = 5e6;
// The charged search gets as much work as the plain one, except on a large block. There, after a
// start per edge, it yields to the dual ascent, whose dive finds the better design; and once the
// bound has stalled, it takes most of the time.
constexpr std::int64_t kChargedStart = 30'000;
constexpr double kChargedShareBesideAscent = 0.15;
constexpr double kChargedShareAfterStall = 6;

double ChargedShare(const Searcher& plain, int edges, const Tuning& tuning) {
  if (plain.bound_has_stalled()) return kChargedShareAfterStall;
  const bool yields = edges > tuning.max_lp_edges && plain.work() > kChargedStart * edges;
  return yields ? kChargedShareBesideAscent : 1;
}

std::vector<Cycle> DeployedCover(const BlockInput& input, const Tariff& tariff) {
  std::vector<Cycle> rings = input.deployed;
  const Cover cover(tariff, input.needs, rings);
  for (const Cycle& ring : input.witnesses) {
    if (cover.AnyOpen(ring)) rings.push_back(ring);
  }
  return rings;
}

double TotalCost(const Problem& problem, const std::vector<Cycle>& rings) {
  double cost = 0;
  for (const Cycle& ring : AsDeployed(rings, problem.deployed())) cost += problem.Cost(ring);
  return cost;
}

bool NoDearer(const Problem& problem, const std::vector<Cycle>& a, const std::vector<Cycle>& b) {
  return TotalCost(problem, a) <= TotalCost(problem, b) * (1 + kSumTolerance);
}

}  // namespace

BlockTask::BlockTask(BlockInput input, const Tariff& tariff, double charge, const Tuning& tuning,
                     const Deadline& deadline)
    : input_(std::move(input)),
      tuning_(tuning),
      deadline_(deadline),
      levels_(input_.block.graph, tariff),
      pricers_(input_.block.graph, levels_, tuning.max_diagram_nodes),
      plain_(input_.block.graph, levels_, input_.needs),
      plain_incumbent_(plain_, DeployedCover(input_, tariff)) {
  plain_incumbent_.Offer(input_.start);
  favourite_ = first_ = plain_incumbent_.rings();
  stats_.columns_reused = static_cast<std::int64_t>(input_.hints.columns.size());
  lower_bound_ =
      std::min(cost(), std::max(input_.known_bound, plain_.RoundUp(CountingBound(plain_))));
  const bool one_ring = input_.block.graph.num_edges() == 2 && !tariff.rated();
  if (one_ring) lower_bound_ = cost();
  finished_ = input_.leave_alone || one_ring;
  if (charge == 0 || finished_) return;
  charged_.emplace(input_.block.graph, levels_, input_.needs, input_.deployed, charge);
  std::vector<Cycle> cover = DeployedCover(input_, tariff);
  if (cover.size() > input_.deployed.size()) least_charge_ = charge;
  charged_incumbent_.emplace(*charged_, std::move(cover));
  if (input_.start.empty()) return;
  charged_incumbent_->Offer(input_.start);
  favourite_ = first_ = charged_incumbent_->rings();
}

Searcher::Context BlockTask::context() {
  return {tuning_, deadline_, pricers_, input_.witnesses, input_.deployed, input_.hints};
}

std::unique_ptr<Searcher> BlockTask::NewHelper(int number) {
  if (charged_)
    return std::make_unique<Searcher>(context(), *charged_, *charged_incumbent_, number);
  return std::make_unique<Searcher>(context(), plain_, plain_incumbent_, number);
}

void BlockTask::Step() {
  if (!plain_search_) {
    plain_search_ = std::make_unique<Searcher>(context(), plain_, plain_incumbent_, 0);
    plain_search_->RaiseBound(lower_bound_);
    if (charged_) charged_search_ = NewHelper(0);
  }
  ShareResults();
  const bool plain_open = !plain_search_->finished();
  const bool charged_open = charged_search_ && !charged_search_->finished();
  if (charged_open && (!plain_open || owed_to_charged_ > 0)) {
    const std::int64_t before = charged_search_->work();
    charged_search_->Step();
    owed_to_charged_ -= charged_search_->work() - before;
  } else if (plain_open) {
    const std::int64_t before = plain_search_->work();
    plain_search_->Step();
    const double share = ChargedShare(*plain_search_, input_.block.graph.num_edges(), tuning_);
    owed_to_charged_ += std::llround(share * static_cast<double>(plain_search_->work() - before));
  } else {
    if (!charged_) BreakTies();
    Finish();
  }
}

// Keeping one more deployed ring often means rerouting several others, which Polish cannot do. So
// a short search under a token charge follows the proof.
void BlockTask::BreakTies() {
  if (input_.deployed.empty() ||
      NoDearer(plain_, Incumbent(plain_, DeployedCover(input_, levels_.tariff())).rings(),
               plain_incumbent_.rings()))
    return;
  std::vector<Cycle> rings = plain_incumbent_.rings();
  const Problem problem(input_.block.graph, levels_, input_.needs, input_.deployed,
                        kTieCharge * cost() / static_cast<double>(rings.size()));
  Incumbent best(problem, std::move(rings));
  const Hints hints = plain_search_->ExportHints();
  Searcher search({tuning_, deadline_, pricers_, input_.witnesses, input_.deployed, hints}, problem,
                  best, 0);
  search.RaiseBound(lower_bound_ + problem.charge());
  const auto work = static_cast<std::int64_t>(std::clamp(
      kTieShare * static_cast<double>(plain_search_->work()), kLeastTieWork, kMostTieWork));
  while (!search.finished() && search.work() < work && !deadline_.Expired()) search.Step();
  AddStats(search.stats(), stats_);
  favourite_ = best.rings();
}

void BlockTask::ShareResults() {
  if (steps_++ % kStepsPerBoundUpdate == 0 || plain_search_->finished()) {
    lower_bound_ = std::max<double>(lower_bound_, plain_search_->lower_bound());
  }
  if (!charged_) return;
  charged_search_->RaiseBound(lower_bound_ + least_charge_);
  if (plain_incumbent_.cost() < shared_costs_[0] || charged_incumbent_->cost() < shared_costs_[1]) {
    charged_incumbent_->Offer(plain_incumbent_.rings());
    plain_incumbent_.Offer(charged_incumbent_->rings());
    shared_costs_[0] = plain_incumbent_.cost();
    shared_costs_[1] = charged_incumbent_->cost();
  }
}

void BlockTask::Finish() {
  if (plain_search_) {
    ShareResults();
    lower_bound_ = std::max<double>(lower_bound_, plain_search_->lower_bound());
    hints_ = plain_search_->ExportHints();
    AddStats(plain_search_->stats(), stats_);
    if (charged_search_) AddStats(charged_search_->stats(), stats_);
  }
  plain_search_.reset();
  charged_search_.reset();
  finished_ = true;
}

std::vector<Cycle> BlockTask::Rings() const { return Choose(favourite_); }

std::vector<Cycle> BlockTask::RingsSoFar() const { return Choose(first_); }

std::vector<Cycle> BlockTask::Choose(const std::vector<Cycle>& favourite) const {
  const Problem& problem = charged_ ? *charged_ : plain_;
  std::vector<Cycle> rings = charged_ ? charged_incumbent_->rings() : plain_incumbent_.rings();
  if (NoDearer(problem, favourite, rings)) rings = favourite;
  // Polishing one ring can make another redundant.
  const Incumbent polished(problem, Polish(problem, std::move(rings), input_.deployed));
  return AsDeployed(polished.rings(), input_.deployed);
}

}  // namespace ringsmith::internal
