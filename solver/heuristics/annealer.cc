#include "solver/heuristics/annealer.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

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

}  // namespace

Annealer::Annealer(Workspace& workspace, const std::vector<Cycle>& witnesses, std::uint64_t seed)
    : workspace_(workspace),
      graph_(workspace.problem.graph()),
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
}

void Annealer::Step() {
  if (sweeps_left_ == 0) StartEpisode();
  const std::int64_t until = workspace_.work + work::kHeuristicStep;
  for (; sweeps_left_ > 0 && workspace_.work < until; --sweeps_left_) Sweep();
  if (sweeps_left_ == 0) EndEpisode();
}

void Annealer::StartEpisode() {
  std::vector<Cycle> others = workspace_.incumbent.rings();
  const int total = others.size();
  before_ = TakeNeighbours(workspace_.problem, kRingsPerEpisode, random_, others);
  const Mask elsewhere = EdgesOf(others, graph_.num_edges());
  needed_.clear();
  cover_.assign(graph_.num_edges(), 1);
  for (int e = 0; e < graph_.num_edges(); ++e) {
    if (!workspace_.problem.required()[e] || elsewhere[e]) continue;
    cover_[e] = 0;
    needed_.push_back(e);
  }
  uncovered_ = static_cast<int>(needed_.size());
  loops_.clear();
  best_.clear();
  best_cost_ = dearest_ = 0;
  for (const Cycle& ring : before_) {
    AddLoop(ring);
    if (workspace_.problem.IsDeployed(ring)) loops_.back().difference = 0;
    best_cost_ += Cost(loops_.back());
    dearest_ = std::max(dearest_, Cost(loops_.back()) + charge_);
  }
  spare_ = kInfinity;
  if (passes_ > 2 && random_.Unit() < kSqueezedEpisodes) Squeeze();
  passes_ += static_cast<double>(before_.size()) / total;
  sweeps_ = sweeps_left_ =
      std::min(kMostSweeps, kFirstSweeps * std::pow(kSweepGrowth, std::min(passes_, 30.0)));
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
  for (int e : loop.edges) Cover(e, -1);
  loop = {};
}

void Annealer::EndEpisode() {
  if (best_.empty()) return;
  for (Cycle& ring : best_) std::sort(ring.begin(), ring.end());
  workspace_.incumbent.Exchange(before_, best_);
}

void Annealer::Sweep() {
  const std::int64_t steps = cycles_.steps();
  for (Loop& loop : loops_) {
    Improve(loop);
    if (uncovered_ == 0) KeepIfBest();
  }
  std::erase_if(loops_, [](const Loop& loop) { return loop.edges.empty(); });
  const double mean = best_cost_ / needed_.size();
  const double decay =
      1 - kPenaltyRise * std::min(0.5, kUncoveredAtFirst / needed_.size()) * (1 - progress());
  for (int e : needed_) {
    if (cover_[e] > 0) {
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
  const double heat =
      (kFirstHeat * (1 - progress()) + kLastHeat * progress()) * best_cost_ / needed_.size();
  for (int i = 0; i < tries; ++i) {
    const int edge = loop.edges[random_.Below(loop.edges.size())];
    const int count = cycles_.Count(edge);
    if (count > 0) TryMove(loop, cycles_.Get(edge, random_.Below(count)), heat);
  }
  Mark(loop, false);
  workspace_.work += work::kAnnealingMove * tries;

  double worth = 0;
  for (int e : loop.edges) worth += cover_[e] == 1 ? penalty_[e] : 0;
  if (worth < Cost(loop) || worth == 0) Drop(loop);
}

// Takes the symmetric difference of the loop and the cycle, which is a ring if they share one
// stretch and no other node.
void Annealer::TryMove(Loop& loop, std::span<const Arc> cycle, double heat) {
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
      dearer -= sum_cost_[e];
      change += cover_[e] == 1 ? penalty_[e] : 0;
      loses_top = loses_top || top_cost_[e] == loop.top;
    } else {
      if (!previous_on && degree_[previous->to] > 0) return;
      hops += edge.hops;
      km += edge.km;
      dearer += sum_cost_[e];
      change -= cover_[e] == 0 ? penalty_[e] : 0;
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
  loop.sum += sign * sum_cost_[e];
  degree_[edge.u] += sign;
  degree_[edge.v] += sign;
  Cover(e, sign);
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
  double top = 0;
  double cost = charge_;
  double worth = 0;
  for (const Arc& arc : cycle) {
    top = std::max(top, top_cost_[arc.edge]);
    cost += sum_cost_[arc.edge];
    worth += cover_[arc.edge] == 0 ? penalty_[arc.edge] : 0;
  }
  cost += top;
  if (worth < cost * kBirthMargin || cost > spare_) return;
  std::vector<int> edges;
  for (const Arc& arc : cycle) edges.push_back(arc.edge);
  if (!graph_.Fits(edges)) return;
  AddLoop(std::move(edges));
  spare_ -= cost;
}

void Annealer::AddLoop(std::vector<int> edges) {
  Loop loop{.edges = std::move(edges)};
  for (int e : loop.edges) {
    loop.hops += graph_.edge(e).hops;
    loop.km += graph_.edge(e).km;
    loop.top = std::max(loop.top, top_cost_[e]);
    loop.sum += sum_cost_[e];
    Cover(e, 1);
  }
  loops_.push_back(std::move(loop));
}

void Annealer::Cover(int edge, int change) {
  uncovered_ -= cover_[edge] == 0;
  cover_[edge] += change;
  uncovered_ += cover_[edge] == 0;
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
    if (!loop.edges.empty()) best_.push_back(loop.edges);
  }
}

}  // namespace ringsmith::internal
