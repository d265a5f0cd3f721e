#include "solver/master/dual_bound.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace ringsmith::internal {
namespace {

// Lagrange for the rates that would lose the largest shares, and Farley for the others.
double BoundByRate(const Problem& problem, double dual_value, std::span<const double> least) {
  const Levels& levels = problem.levels();
  std::vector<std::pair<double, double>> losses;  // As a share, and as an amount.
  for (int rate = 0; rate < levels.size(); ++rate) {
    if (least[rate] >= 0) continue;
    double cheapest = kInfinity;
    double rings = 0;
    for (int e : levels.edges(rate)) {
      cheapest = std::min(cheapest, 2 * levels.edge_cost(e, rate) + problem.charge());
      rings += std::ceil(problem.needs()[e] / problem.tariff().capacity(rate));
    }
    losses.emplace_back(cheapest > 0 ? -least[rate] / cheapest : kInfinity, -least[rate] * rings);
  }
  std::sort(losses.rbegin(), losses.rend());
  double bound = 0;
  for (const auto& [share, amount] : losses) {
    bound = std::max(bound, dual_value / (1 + share));
    dual_value -= amount;
  }
  return std::max(bound, dual_value);
}

}  // namespace

// Tries each split: Lagrange for the cheap levels below it, and Farley from there up.
double DualBound(const Problem& problem, const Mask& required, double dual_value,
                 std::span<const double> least) {
  const Levels& levels = problem.levels();
  if (levels.rated()) return BoundByRate(problem, dual_value, least);
  std::vector<double> share(levels.size() + 1);
  for (int level = levels.size(); level-- > 0;) {
    // A level's first edge is its lightest, and a ring of the level holds one of its edges.
    const double cheapest =
        levels.cost(level) + levels.edge_cost(levels.edges(level).front()) + problem.charge();
    const double here = least[level] >= 0 ? 0 : cheapest > 0 ? -least[level] / cheapest : kInfinity;
    share[level] = std::max(share[level + 1], here);
  }
  double bound = dual_value / (1 + share[0]);
  double worst = 0;
  int rings = 0;
  for (int level = 0; level < levels.size() && least[level] > -kInfinity; ++level) {
    for (int e : levels.edges(level)) rings += required[e];
    worst = std::min(worst, least[level]);
    bound = std::max(bound, (dual_value + rings * worst) / (1 + share[level + 1]));
  }
  return bound > 0 ? bound : 0;
}

}  // namespace ringsmith::internal
