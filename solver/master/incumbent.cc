#include "solver/master/incumbent.h"

#include <algorithm>
#include <utility>

#include "solver/graph/tolerances.h"

namespace ringsmith::internal {

Incumbent::Incumbent(const Problem& problem, std::vector<Cycle> rings) : problem_(problem) {
  if (problem.levels()
          .rated()) {  // A need that was worked out in another order can differ a little.
    Cover cover(problem.tariff(), problem.needs(), rings);
    for (std::size_t i = 0, given = rings.size(); i < given; ++i)
      cover.Stack(problem.graph(), rings[i], rings);
  }
  Offer(std::move(rings));
}

std::vector<Cycle> Incumbent::rings() const {
  const std::scoped_lock lock(mutex_);
  return rings_;
}

bool Incumbent::Offer(std::vector<Cycle> rings) {
  const std::scoped_lock lock(mutex_);
  return TakeIfBelow(std::move(rings), cost_ * (1 - kSumTolerance));
}

bool Incumbent::Exchange(const std::vector<Cycle>& removed, std::vector<Cycle> added) {
  const std::scoped_lock lock(mutex_);
  std::vector<Cycle> leaving = removed;
  for (const Cycle& ring : rings_) {
    if (!RemoveOne(ring, leaving)) added.push_back(ring);
  }
  return TakeIfBelow(std::move(added), cost_ * (1 + kSumTolerance));
}

// Drops redundant rings, the dearest first, and among equals the last.
bool Incumbent::TakeIfBelow(std::vector<Cycle> rings, double limit) {
  Cover cover(problem_.tariff(), problem_.needs(), rings);
  if (!cover.Complete()) return false;
  if (problem_.levels().rated()) rings = AsDeployed(std::move(rings), problem_.deployed());
  std::vector<std::pair<double, int>> by_cost;
  by_cost.reserve(rings.size());
  for (const Cycle& ring : rings) by_cost.emplace_back(problem_.Cost(ring), by_cost.size());
  std::sort(by_cost.rbegin(), by_cost.rend());
  std::vector<Cycle> kept;
  double total = 0;
  for (const auto& [cost, index] : by_cost) {
    Cycle& ring = rings[index];
    cover.Add(ring, -1);
    if (!cover.AnyOpen(ring)) continue;
    cover.Add(ring);
    total += cost;
    kept.push_back(std::move(ring));
  }
  if (!(total < limit)) return false;
  rings_ = std::move(kept);
  cost_ = total;
  return true;
}

}  // namespace ringsmith::internal
