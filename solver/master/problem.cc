#include "solver/master/problem.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <utility>

namespace ringsmith::internal {
namespace {

// A scaled weight counts as an integer if it is at most this large, and within this share of one.
constexpr double kLargestExactInteger = 1e12;
constexpr double kScalingError = 1e-14;
// Well inside the promised tolerance, which must hold for the sum of all blocks after rounding.
constexpr double kClosingGap = kOptimalityTolerance / 4;
// Far above the rounding error of a bound.
constexpr double kSafetyMargin = 1e-9;

// The greatest common divisor of numbers with up to six decimals, or 0.
double CommonStep(const std::vector<double>& values) {
  for (int decimals = 0; decimals <= 6; ++decimals) {
    const double scale = std::pow(10.0, decimals);
    std::int64_t divisor = 0;
    const bool integral = std::all_of(values.begin(), values.end(), [&](double value) {
      const double scaled = value * scale;
      if (scaled > kLargestExactInteger ||
          std::abs(scaled - std::round(scaled)) > kScalingError * scaled)
        return false;
      divisor = std::gcd(divisor, static_cast<std::int64_t>(std::llround(scaled)));
      return true;
    });
    if (integral) return static_cast<double>(divisor) / scale;
  }
  return 0;
}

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

}  // namespace

Problem::Problem(const Graph& graph, const Levels& levels, Mask required,
                 std::vector<Cycle> deployed, double charge)
    : graph_(graph),
      levels_(levels),
      required_(std::move(required)),
      deployed_(charge > 0 ? std::move(deployed) : std::vector<Cycle>()),
      deployed_set_(deployed_.begin(), deployed_.end()),
      charge_(charge) {
  std::vector<double> amounts = {charge};
  for (int e = 0; e < graph.num_edges(); ++e) amounts.push_back(graph.edge(e).weight);
  step_ = CommonStep(amounts);
}

double Problem::Cost(const Cycle& ring) const {
  return levels_.RingCost(ring) + (charge_ > 0 && !IsDeployed(ring) ? charge_ : 0);
}

double Problem::RoundUp(double bound) const {
  if (!(bound > 0)) return 0;
  const double safe = bound * (1 - kSafetyMargin);
  return step_ > 0 ? std::ceil(safe / step_) * step_ : safe;
}

bool Problem::Closes(double bound, double cost) const {
  return RoundUp(bound) >= cost * (1 - kClosingGap);
}

double CountingBound(const Problem& problem) { return LevelBound(problem) + EdgeBound(problem); }

}  // namespace ringsmith::internal
