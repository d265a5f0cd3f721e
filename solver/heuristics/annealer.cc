#include "solver/heuristics/annealer.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>

#include "solver/graph/tolerances.h"
#include "solver/graph/work.h"
#include "solver/heuristics/neighbourhood.h"

namespace ringsmith::internal {
namespace {

// An edge's first penalty is this share of the cost of a ring of a few such edges.
constexpr double kFirstPenalty = 0.7;
constexpr double kFewEdges = 4;
constexpr double kHopeless = 12;  // A move that loses this many times the heat is refused unseen.
constexpr int kRingsPerEpisode = 16;
constexpr double kFirstSweeps = 50;  // Episodes grow longer with each pass over the rings.
constexpr double kSweepGrowth = 1.5;
constexpr double kMostSweeps = 3000.0;
constexpr int kTriesPerEdge = 2;           // In each sweep.
constexpr double kSqueezedEpisodes = 0.7;  // The share that start with Squeeze.
constexpr double kFirstHeat = 0.7;         // As a share of the mean cost per needed edge.
constexpr double kLastHeat = 0.28;
constexpr double kPenaltyRise = 0.08;
constexpr double kMostPenalty = 10;  // As a multiple of the dearest ring.
// Penalties sink at a rate that keeps about this many edges uncovered; by the end, none.
constexpr double kUncoveredAtFirst = 5;
constexpr double kBirthMargin = 1.3;  // A new ring must save this multiple of its cost.

// With rates, an edge has several rings and moves are finer. Many short episodes do best, in which
// rings are born easily.
constexpr double kRatedHeat = 0.35;
constexpr double kMostRatedSweeps = 100;
constexpr double kRatedBirthMargin = 0.75;
// How much dearer its own design may become, in mean ring costs: in one episode, and in all.
constexpr double kMeanLeeway = 0.2;
constexpr double kMostDrift = 0.35;
constexpr double kProgressBeforeLeeway = 0.3;

}  // namespace

Annealer::Annealer(Workspace& workspace, const std::vector<Cycle>& witnesses, std::uint64_t seed)
    : workspace_(workspace),
      graph_(workspace.problem.graph()),
      tariff_(workspace.problem.tariff()),
      rated_(tariff_.rated()),
      charge_(workspace.problem.charge()),
      cycles_(graph_, witnesses),
      random_(seed),
      position_(graph_.num_edges(), -1),
      degree_(graph_.num_nodes()),
      srlgs_(graph_) {
  const Levels& levels = workspace.problem.levels();
  for (int e = 0; e < graph_.num_edges(); ++e) {
    top_cost_.push_back(levels.cost(levels.of_edge(e)));
    keys_.push_back(random_.Next());
    sum_cost_.push_back(levels.edge_cost(e));
    penalty_.push_back(kFirstPenalty * (top_cost_[e] + kFewEdges * sum_cost_[e]));
  }
  if (!rated_) return;
  for (int rate = 1; rate < tariff_.size(); ++rate) {
    for (int e : levels.edges(rate)) sum_cost_.push_back(levels.edge_cost(e, rate));
  }
  ScaleShortfalls();
}

// A lack of the smallest rate pays the penalty once. A larger one pays more, as its cure costs
// more: half the cheapest ring, and the rest at the best price for a unit of load.
void Annealer::ScaleShortfalls() {
  double cheapest = kInfinity;
  double per_load = kInfinity;
  for (int rate = 0; rate < tariff_.size(); ++rate) {
    const double cost = std::accumulate(EdgeCosts(rate), EdgeCosts(rate) + graph_.num_edges(), 0.0);
    cheapest = std::min(cheapest, cost);
    per_load = std::min(per_load, cost / tariff_.capacity(rate));
  }
  const double total = cheapest / 2 + per_load * tariff_.capacity(0);
  flat_share_ = total > 0 ? cheapest / 2 / total : 0;
  share_per_load_ = (1 - flat_share_) / tariff_.capacity(0);
}

void Annealer::Step() {
  if (sweeps_left_ == 0) StartEpisode();
  const std::int64_t until = workspace_.work + work::kHeuristicStep;
  for (; sweeps_left_ > 0 && workspace_.work < until; --sweeps_left_) Sweep();
  if (sweeps_left_ == 0) EndEpisode();
}

// The design for the next episode: its own, unless another search has found a better incumbent.
std::vector<Cycle> Annealer::Wander() {
  const double best = workspace_.incumbent.cost();
  if (best < record_) own_ = workspace_.incumbent.rings();
  record_ = best;
  double cost = 0;
  for (const Cycle& ring : own_) cost += workspace_.problem.Cost(ring);
  const double mean = best / static_cast<double>(own_.size());
  leeway_ = std::clamp(best + kMostDrift * mean - cost, 0.0,
                       -kMeanLeeway * mean * std::log(1 - random_.Unit()));
  return std::move(own_);
}

void Annealer::StartEpisode() {
  std::vector<Cycle> others = rated_ ? Wander() : workspace_.incumbent.rings();
  const int total = others.size();
  before_ = TakeNeighbours(workspace_.problem, kRingsPerEpisode, random_, others);
  const Cover elsewhere(tariff_, workspace_.problem.needs(), others);
  if (rated_) own_ = std::move(others);
  needed_.clear();
  cover_.assign(graph_.num_edges(), 1);
  if (rated_) lack_.assign(graph_.num_edges(), -kInfinity);
  for (int e = 0; e < graph_.num_edges(); ++e) {
    if (!elsewhere.Open(e)) continue;
    if (rated_) lack_[e] = elsewhere.Lack(e);
    cover_[e] = 0;
    needed_.push_back(e);
  }
  uncovered_ = static_cast<int>(needed_.size());
  loops_.clear();
  best_.clear();
  best_cost_ = dearest_ = 0;
  for (const Cycle& ring : before_) {
    AddLoop(ring, ring.rate);
    if (workspace_.problem.IsDeployed(ring)) loops_.back().difference = 0;
    best_cost_ += Cost(loops_.back());
    dearest_ = std::max(dearest_, Cost(loops_.back()) + charge_);
  }
  first_cost_ = best_cost_;
  spare_ = kInfinity;
  if (!rated_ && passes_ > 2 && random_.Unit() < kSqueezedEpisodes) Squeeze();
  passes_ += static_cast<double>(before_.size()) / total;
  sweeps_ = sweeps_left_ = std::min(rated_ ? kMostRatedSweeps : kMostSweeps,
                                    kFirstSweeps * std::pow(kSweepGrowth, std::min(passes_, 30.0)));
  workspace_.work += work::kEpisodePerEdge * graph_.num_edges();
}

// One move seldom takes all the heavy edges off a long ring, so moves alone do not lower its cost.
// This drops a ring that few edges depend on, and lets only part of its cost be spent again.
void Annealer::Squeeze() {
  Loop* weakest = nullptr;
  double least = kInfinity;
  for (Loop& loop : loops_) {
    const auto own =
        std::count_if(loop.edges.begin(), loop.edges.end(), [&](int e) { return cover_[e] == 1; });
    const double worth = static_cast<double>(own) * (1 + random_.Unit()) / Cost(loop);
    if (worth < least) std::tie(weakest, least) = std::pair(&loop, worth);
  }
  if (weakest == nullptr) return;
  const double kept = 1 - std::pow(random_.Unit(), 2);
  spare_ = 0;
  Drop(*weakest);
  spare_ *= kept;
}

void Annealer::Drop(Loop& loop) {
  spare_ += Cost(loop);
  for (int e : loop.edges) Count(e, loop.rate, -1);
  loop = {};
}

void Annealer::EndEpisode() {
  for (Cycle& ring : best_) std::sort(ring.begin(), ring.end());
  if (!rated_) {
    if (!best_.empty()) workspace_.incumbent.Exchange(before_, best_);
    return;
  }
  const std::vector<Cycle>& rings = best_.empty() && !needed_.empty() ? before_ : best_;
  own_.insert(own_.end(), rings.begin(), rings.end());
  own_ = AsDeployed(std::move(own_), workspace_.problem.deployed());
  if (workspace_.incumbent.Offer(own_)) record_ = kInfinity;
}

void Annealer::Sweep() {
  const std::int64_t steps = cycles_.steps();
  // Once it has had time to leave the rings that it began with, dearer ones will do.
  if (progress() > kProgressBeforeLeeway && leeway_ > 0) {
    const double leeway = std::exchange(leeway_, 0);
    if (best_cost_ >= first_cost_ * (1 - kSumTolerance)) best_cost_ += leeway;
  }
  for (Loop& loop : loops_) {
    Improve(loop);
    if (uncovered_ == 0) KeepIfBest();
  }
  std::erase_if(loops_, [](const Loop& loop) { return loop.edges.empty(); });
  const double mean = best_cost_ / needed_.size();
  const double decay =
      1 - kPenaltyRise * std::min(0.5, kUncoveredAtFirst / needed_.size()) * (1 - progress());
  for (int e : needed_) {
    if (!Open(e)) {
      penalty_[e] *= decay;
    } else {
      penalty_[e] =
          std::min(penalty_[e] + kPenaltyRise * (penalty_[e] + mean), kMostPenalty * dearest_);
      TryBirth(e);
    }
  }
  workspace_.work +=
      cycles_.steps() - steps + static_cast<std::int64_t>(needed_.size()) / work::kPenaltiesPerUnit;
}

void Annealer::Improve(Loop& loop) {
  if (loop.edges.empty()) return;
  Mark(loop, true);
  const int tries = kTriesPerEdge * static_cast<int>(loop.edges.size());
  const double heat = (kFirstHeat * (1 - progress()) + kLastHeat * progress()) * best_cost_ /
                      needed_.size() * (rated_ ? kRatedHeat : 1);
  for (int i = 0; i < tries; ++i) {
    const int edge = loop.edges[random_.Below(loop.edges.size())];
    const int count = cycles_.Count(edge);
    if (count == 0) continue;
    const std::span<const Arc> cycle = cycles_.Get(edge, random_.Below(count));
    rated_ ? TryMove<true>(loop, cycle, heat) : TryMove<false>(loop, cycle, heat);
  }
  Mark(loop, false);
  workspace_.work += work::kAnnealingMove * tries;
  if (tariff_.size() > 1) TryRate(loop, heat);

  double worth = 0;
  for (int e : loop.edges) worth += Loss(e, tariff_.capacity(loop.rate), rated_);
  if (worth < Cost(loop) || worth == 0) Drop(loop);
}

void Annealer::TryRate(Loop& loop, double heat) {
  const int rate = (loop.rate + 1 + random_.Below(tariff_.size() - 1)) % tariff_.size();
  Loop other = loop;
  other.rate = rate;
  other.difference ^= static_cast<std::uint64_t>(loop.rate ^ rate) << 1;
  other.sum = 0;
  double change = 0;
  for (int e : loop.edges) {
    other.sum += EdgeCosts(rate)[e];
    change += Loss(e, tariff_.capacity(loop.rate) - tariff_.capacity(rate), true);
  }
  change += Cost(other) - Cost(loop);
  if (change > 0 && change > -heat * std::log(random_.Unit())) return;
  for (int e : loop.edges) {
    Count(e, loop.rate, -1);
    Count(e, rate, 1);
  }
  loop = std::move(other);
}

// Takes the symmetric difference of the loop and the cycle, which is a ring if they share one
// stretch and no other node.
template <bool kRated>
void Annealer::TryMove(Loop& loop, std::span<const Arc> cycle, double heat) {
  const double* costs = EdgeCosts(kRated ? loop.rate : 0);
  const double capacity = kRated ? tariff_.capacity(loop.rate) : 1;
  int stretches = 0;
  int hops = loop.hops;
  double km = loop.km;
  double dearer = 0;
  double change = 0;  // In penalties, and then with the cost.
  double top = loop.top;
  bool loses_top = false;
  const Arc* previous = &cycle.back();
  bool previous_on = position_[previous->edge] >= 0;
  for (const Arc& arc : cycle) {
    const int e = arc.edge;
    const Edge& edge = graph_.edge(e);
    const bool on = position_[e] >= 0;
    if (on) {
      stretches += !previous_on;
      hops -= edge.hops;
      km -= edge.km;
      dearer -= costs[e];
      change += Loss(e, capacity, kRated);
      loses_top = loses_top || top_cost_[e] == loop.top;
    } else {
      if (!previous_on && degree_[previous->to] > 0) return;
      hops += edge.hops;
      km += edge.km;
      dearer += costs[e];
      change -= Gain(e, capacity, kRated);
      top = std::max(top, top_cost_[e]);
    }
    previous = &arc;
    previous_on = on;
  }
  if (stretches != 1 || hops > graph_.limits().hops || km > graph_.limits().km) return;
  if (loses_top && top == loop.top) top = TopAfter(loop, cycle);
  dearer += top - loop.top;
  if (charge_ > 0) {
    std::uint64_t difference = loop.difference;
    for (const Arc& arc : cycle) difference ^= keys_[arc.edge];
    dearer += charge_ * ((difference != 0) - (loop.difference != 0));
  }
  if (dearer > spare_) return;
  change += dearer;
  if (change > 0 && (change > kHopeless * heat || change > -heat * std::log(random_.Unit())))
    return;
  if (graph_.num_srlgs() > 0 && ClashesAfter(cycle)) return;
  for (const Arc& arc : cycle) Flip(loop, arc.edge);
  loop.top = top;
  spare_ -= dearer;
}

double Annealer::TopAfter(const Loop& loop, std::span<const Arc> cycle) {
  double top = 0;
  for (const Arc& arc : cycle) {
    if (position_[arc.edge] < 0) top = std::max(top, top_cost_[arc.edge]);
  }
  for (std::size_t i = 0; i < loop.edges.size() && top < loop.top; ++i) {
    const int e = loop.edges[i];
    const auto is_edge = [e](const Arc& arc) { return arc.edge == e; };
    if (top_cost_[e] > top && std::none_of(cycle.begin(), cycle.end(), is_edge)) top = top_cost_[e];
  }
  return top;
}

bool Annealer::ClashesAfter(std::span<const Arc> cycle) {
  const auto tally = [&](bool forward) {
    for (const Arc& arc : cycle) {
      const Edge& edge = graph_.edge(arc.edge);
      (position_[arc.edge] < 0) == forward ? srlgs_.Add(edge) : srlgs_.Remove(edge);
    }
  };
  tally(true);
  const bool clash = srlgs_.clash();
  tally(false);
  return clash;
}

void Annealer::Flip(Loop& loop, int e) {
  const Edge& edge = graph_.edge(e);
  const int sign = position_[e] < 0 ? 1 : -1;
  if (sign > 0) {
    position_[e] = static_cast<int>(loop.edges.size());
    loop.edges.push_back(e);
    srlgs_.Add(edge);
  } else {
    position_[loop.edges.back()] = position_[e];
    loop.edges[position_[e]] = loop.edges.back();
    loop.edges.pop_back();
    position_[e] = -1;
    srlgs_.Remove(edge);
  }
  loop.difference ^= keys_[e];
  loop.hops += sign * edge.hops;
  loop.km += sign * edge.km;
  loop.sum += sign * EdgeCosts(loop.rate)[e];
  degree_[edge.u] += sign;
  degree_[edge.v] += sign;
  Count(e, loop.rate, sign);
}

void Annealer::Mark(const Loop& loop, bool on) {
  for (std::size_t i = 0; i < loop.edges.size(); ++i) {
    const Edge& edge = graph_.edge(loop.edges[i]);
    position_[loop.edges[i]] = on ? static_cast<int>(i) : -1;
    degree_[edge.u] = degree_[edge.v] = on ? 2 : 0;
    on ? srlgs_.Add(edge) : srlgs_.Remove(edge);
  }
}

void Annealer::TryBirth(int edge) {
  const int count = cycles_.Count(edge);
  if (count == 0) return;
  const std::span<const Arc> cycle = cycles_.Get(edge, random_.Below(count));
  const int rate = rated_ ? random_.Below(tariff_.size()) : 0;
  double top = 0;
  double cost = charge_;
  double worth = 0;
  for (const Arc& arc : cycle) {
    top = std::max(top, top_cost_[arc.edge]);
    cost += EdgeCosts(rate)[arc.edge];
    worth += Gain(arc.edge, tariff_.capacity(rate), rated_);
  }
  cost += top;
  if (worth < cost * (rated_ ? kRatedBirthMargin : kBirthMargin) || cost > spare_) return;
  std::vector<int> edges;
  for (const Arc& arc : cycle) edges.push_back(arc.edge);
  if (!graph_.Fits(edges)) return;
  AddLoop(std::move(edges), rate);
  spare_ -= cost;
}

void Annealer::AddLoop(std::vector<int> edges, int rate) {
  Loop loop{.edges = std::move(edges), .rate = rate};
  for (int e : loop.edges) {
    loop.hops += graph_.edge(e).hops;
    loop.km += graph_.edge(e).km;
    loop.top = std::max(loop.top, top_cost_[e]);
    loop.sum += EdgeCosts(rate)[e];
    Count(e, rate, 1);
  }
  loops_.push_back(std::move(loop));
}

void Annealer::Count(int edge, int rate, int change) {
  uncovered_ -= Open(edge);
  cover_[edge] += change;
  if (rated_) lack_[edge] -= change * tariff_.capacity(rate);
  uncovered_ += Open(edge);
}

void Annealer::KeepIfBest() {
  double cost = 0;
  for (const Loop& loop : loops_) cost += Cost(loop);
  if (cost > best_cost_) return;
  // The running lengths drift a little, so the limit is checked anew.
  const auto fits = [&](const Loop& loop) { return graph_.Fits(loop.edges); };
  if (graph_.limits().has_km() && !std::all_of(loops_.begin(), loops_.end(), fits)) return;
  best_cost_ = cost;
  best_.clear();
  for (const Loop& loop : loops_) {
    if (!loop.edges.empty()) best_.emplace_back(loop.edges).rate = loop.rate;
  }
}

}  // namespace ringsmith::internal
