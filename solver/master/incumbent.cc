#include "solver/master/incumbent.h"

#include <algorithm>
#include <utility>

#include "solver/graph/tolerances.h"

namespace ringsmith::internal {

Incumbent::Incumbent(const Problem& problem, std::vector<Cycle> rings) : problem_(problem) {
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
  for (const Cycle& ring : rings_) {
    if (std::find(removed.begin(), removed.end(), ring) == removed.end()) added.push_back(ring);
  }
  return TakeIfBelow(std::move(added), cost_ * (1 + kSumTolerance));
}

// Drops redundant rings, the dearest first, and among equals the last.
bool Incumbent::TakeIfBelow(std::vector<Cycle> rings, double limit) {
  const Mask& required = problem_.required();
  std::vector<int> cover(required.size());
  std::vector<std::pair<double, int>> by_cost;
  for (const Cycle& ring : rings) {
    for (int e : ring) ++cover[e];
    by_cost.emplace_back(problem_.Cost(ring), by_cost.size());
  }
  for (std::size_t e = 0; e < required.size(); ++e) {
    if (required[e] && cover[e] == 0) return false;
  }
  std::sort(by_cost.rbegin(), by_cost.rend());
  std::vector<Cycle> kept;
  double total = 0;
  for (const auto& [cost, index] : by_cost) {
    Cycle& ring = rings[index];
    if (std::any_of(ring.begin(), ring.end(),
                    [&](int e) { return required[e] && cover[e] == 1; })) {
      total += cost;
      kept.push_back(std::move(ring));
    } else {
      for (int e : ring) --cover[e];
    }
  }
  if (!(total < limit)) return false;
  rings_ = std::move(kept);
  cost_ = total;
  return true;
}

}  // namespace ringsmith::internal
