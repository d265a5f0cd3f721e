#include "solver/master/problem.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <utility>

namespace ringsmith::internal {
namespace {

// Well inside the promised tolerance, which must hold for the sum of all blocks after rounding.
constexpr double kClosingGap = kOptimalityTolerance / 4;
// Far above the rounding error of a bound.
constexpr double kSafetyMargin = 1e-9;

// Each ring that passes a node uses two of its edges, and a ring holds only so many hops. That
// gives the fewest rings of each level or higher, and each of them pays the step up to that level.
double LevelBound(const Problem& problem) {
  const Graph& graph = problem.graph();
  const Levels& levels = problem.levels();
  std::vector<int> degree(graph.num_nodes());
  std::int64_t odd_nodes = 0;
  std::int64_t edges = 0;
  std::int64_t hops = 0;
  std::int64_t rings = 0;
  const auto at_least = [&](std::int64_t amount, std::int64_t per_ring) {
    rings = std::max(rings, (amount + per_ring - 1) / per_ring);
  };
  double bound = 0;
  for (int level = levels.size(); level-- > 0;) {
    for (int e : levels.edges(level)) {
      if (!problem.required()[e]) continue;
      ++edges;
      hops += graph.edge(e).hops;
      for (int node : {graph.edge(e).u, graph.edge(e).v}) {
        odd_nodes += ++degree[node] % 2 == 1 ? 1 : -1;
        at_least(degree[node], 2);
      }
    }
    at_least(hops + odd_nodes / 2, graph.limits().hops);
    at_least(edges + odd_nodes / 2, graph.num_nodes());
    const double step = levels.cost(level) - (level > 0 ? levels.cost(level - 1) : 0);
    bound += step * static_cast<double>(rings);
  }
  return bound;
}

// Each required edge is paid once, and a node with an odd number of them has one more edge use.
double EdgeBound(const Problem& problem) {
  const Graph& graph = problem.graph();
  double twice = 0;
  for (int node = 0; node < graph.num_nodes(); ++node) {
    bool odd = false;
    double cheapest = kInfinity;
    for (const Arc& arc : graph.arcs(node)) {
      const double cost = problem.levels().edge_cost(arc.edge);
      cheapest = std::min(cheapest, cost);
      if (!problem.required()[arc.edge]) continue;
      odd = !odd;
      twice += cost;
    }
    if (odd) twice += cheapest;
  }
  return twice / 2;
}

// The same in a rounding's points: each edge has its least, and at each node they add up to an even
// number. Or each edge by itself takes the rounding that gives it the most.
double RateBound(const Problem& problem) {
  const Graph& graph = problem.graph();
  const Levels& levels = problem.levels();
  std::vector<double> alone(graph.num_edges());
  double bound = 0;
  for (const Rounding& rounding : problem.tariff().roundings()) {
    std::vector<double> cheapest(graph.num_nodes(), kInfinity);
    Mask odd(graph.num_nodes());
    double sum = 0;
    for (int e = 0; e < graph.num_edges(); ++e) {
      double per_point = kInfinity;
      for (int rate = 0; rate < levels.size(); ++rate) {
        if (const int points = rounding.points()[rate]; points > 0)
          per_point = std::min(per_point, levels.edge_cost(e, rate) / points);
      }
      const int least = rounding.Least(problem.needs()[e]);
      sum += least * per_point;
      alone[e] = std::max(alone[e], least * per_point);
      for (int node : {graph.edge(e).u, graph.edge(e).v}) {
        odd[node] ^= least % 2;
        cheapest[node] = std::min(cheapest[node], per_point);
      }
    }
    for (int node = 0; node < graph.num_nodes(); ++node) sum += odd[node] ? cheapest[node] / 2 : 0;
    bound = std::max(bound, sum);
  }
  return std::max(bound, std::accumulate(alone.begin(), alone.end(), 0.0));
}

}  // namespace

Problem::Problem(const Graph& graph, const Levels& levels, Needs needs, std::vector<Cycle> deployed,
                 double charge)
    : graph_(graph),
      levels_(levels),
      needs_(std::move(needs)),
      deployed_(charge > 0 ? std::move(deployed) : std::vector<Cycle>()),
      deployed_set_(deployed_.begin(), deployed_.end()),
      charge_(charge) {
  std::vector<double> amounts = {charge};
  for (int e = 0; e < graph.num_edges(); ++e) {
    needs_[e] = tariff().RoundUp(needs_[e]);
    required_.push_back(needs_[e] > 0);
    for (int rate = 0; rate < tariff().size(); ++rate)
      amounts.push_back(levels.rated() ? levels.edge_cost(e, rate) : graph.edge(e).weight);
  }
  step_ = CommonStep(amounts);
}

double Problem::Cost(const Cycle& ring) const {
  return levels_.RingCost(ring) + (charge_ > 0 && !IsDeployed(ring) ? charge_ : 0);
}

double Problem::MostCopies(const Cycle& ring) const {
  double most = 1;
  for (int e : ring) most = std::max(most, std::ceil(needs_[e] / tariff().capacity(ring.rate)));
  return most;
}

double Problem::RoundUp(double bound) const {
  if (!(bound > 0)) return 0;
  const double safe = bound * (1 - kSafetyMargin);
  return step_ > 0 ? std::ceil(safe / step_) * step_ : safe;
}

bool Problem::Closes(double bound, double cost) const {
  return RoundUp(bound) >= cost * (1 - kClosingGap);
}

double CountingBound(const Problem& problem) {
  return problem.levels().rated() ? RateBound(problem) : LevelBound(problem) + EdgeBound(problem);
}

}  // namespace ringsmith::internal
