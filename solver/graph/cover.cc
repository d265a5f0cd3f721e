#include "solver/graph/cover.h"

#include <algorithm>
#include <map>
#include <utility>

#include "solver/rules.h"

namespace ringsmith::internal {

Cover::Cover(const Tariff& tariff, Needs needs, const std::vector<Cycle>& rings)
    : tariff_(tariff), needs_(std::move(needs)), counts_(needs_.size() * tariff.size()) {
  for (int rate = 0; rate < tariff.size(); ++rate) capacities_.push_back(tariff.capacity(rate));
  for (const Cycle& ring : rings) Add(ring);
}

bool Cover::AnyOpen(const Cycle& ring) const {
  return std::any_of(ring.begin(), ring.end(), [&](int e) { return Open(e); });
}

bool Cover::Complete() const {
  for (int e = 0; e < std::ssize(needs_); ++e) {
    if (Open(e)) return false;
  }
  return true;
}

std::vector<Need> Cover::Without(const std::vector<const Cycle*>& rings) {
  std::vector<Need> opened;
  for (const Cycle* ring : rings) {
    for (int e : *ring) {
      const bool was_open = Open(e);
      --counts_[e * capacities_.size() + ring->rate];
      if (!was_open && Open(e)) opened.push_back({e});
    }
  }
  for (Need& need : opened) need.amount = Lack(need.edge);
  for (const Cycle* ring : rings) Add(*ring);
  return opened;
}

void Cover::Take(const std::vector<Cycle>& candidates, std::vector<Cycle>& rings) {
  for (const Cycle& ring : candidates) {
    if (AnyOpen(ring)) Add(rings.emplace_back(ring));
  }
}

// Each ring has the rate that costs least for what it carries of the greatest lack.
void Cover::Stack(const Graph& graph, Cycle route, std::vector<Cycle>& rings) {
  route.tag = 0;
  while (AnyOpen(route)) {
    double lack = capacities_.front();
    for (int e : route) lack = std::max(lack, Lack(e));
    route.rate = tariff_.size() - 1;
    double least = kInfinity;
    for (int rate = route.rate; tariff_.rated() && rate >= 0; --rate) {
      if (capacities_[rate] * kMaxRingsPerLink < lack) break;
      double cost = 0;
      for (int e : route) cost += tariff_.EdgeCost(graph.edge(e), rate);
      cost /= std::min(lack, capacities_[rate]);
      if (cost < least) route.rate = rate;
      least = std::min(least, cost);
    }
    Add(rings.emplace_back(route));
  }
}

std::vector<Cycle> AsDeployed(std::vector<Cycle> rings, const std::vector<Cycle>& deployed) {
  std::multimap<Cycle, int> tags;
  for (const Cycle& ring : deployed) {
    if (ring.tag == 0) continue;
    Cycle plain = ring;
    plain.tag = 0;
    tags.emplace(std::move(plain), ring.tag);
  }
  for (Cycle& ring : rings) {
    ring.tag = 0;
    const auto first = tags.lower_bound(ring);
    if (first != tags.end() && first->first == ring) ring.tag = tags.extract(first).mapped();
  }
  return rings;
}

bool RemoveOne(const Cycle& ring, std::vector<Cycle>& rings) {
  const auto found = std::find(rings.begin(), rings.end(), ring);
  if (found == rings.end()) return false;
  rings.erase(found);
  return true;
}

}  // namespace ringsmith::internal
