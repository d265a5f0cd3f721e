#include "tests/support/rate_search.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "tests/support/brute_force.h"

namespace ringsmith {
namespace {

std::int32_t Thousandths(double amount) {
  return static_cast<std::int32_t>(std::lround(1000 * amount));
}

}  // namespace

RateSearch::RateSearch(const Topology& topology, const RingRules& rules, double charge)
    : topology_(topology), through_(topology.links.size()) {
  for (const Route& route : ListAllRings(topology, rules)) {
    for (const RingRate& rate : rules.rates) {
      Choice choice{{}, Thousandths(rate.capacity), charge};
      for (const std::string& id : route) {
        const int link = choice.links.emplace_back(IndexOf(id));
        choice.cost += rate.price + rules.km_price * topology.links[link].length_km.value_or(0);
      }
      for (const int link : choice.links) through_[link].push_back(choice);
    }
  }
}

int RateSearch::IndexOf(const std::string& link) const {
  int index = 0;
  while (topology_.links.at(index).id != link) ++index;
  return index;
}

double RateSearch::Cheapest(const std::vector<Ring>& kept) {
  Lacks lacks;
  for (const Link& link : topology_.links) lacks.push_back(std::max(1, Thousandths(link.weight)));
  double cost = 0;
  for (const Ring& ring : kept) {
    cost += ring.cost;
    for (std::size_t i = 0; i < ring.links.size(); ++i) {
      const int link = IndexOf(ring.links[i]);
      lacks[link] -= Thousandths(ring.degraded ? ring.working[i] : ring.capacity);
      if (topology_.links[link].weight == 0) lacks[link] = 0;
    }
  }
  for (std::size_t link = 0; link < lacks.size(); ++link) {
    if (lacks[link] < 0 || through_[link].empty()) lacks[link] = 0;
  }
  return cost + Fill(lacks);
}

double RateSearch::Fill(const Lacks& lacks) {
  const auto open = std::find_if(lacks.begin(), lacks.end(), [](int lack) { return lack > 0; });
  if (open == lacks.end()) return 0;
  if (const auto found = known_.find(lacks); found != known_.end()) return found->second;
  double least = std::numeric_limits<double>::infinity();
  Lacks left;
  for (const Choice& choice : through_[open - lacks.begin()]) {
    if (choice.cost >= least) continue;
    left = lacks;
    for (const int link : choice.links) left[link] = std::max(0, left[link] - choice.capacity);
    least = std::min(least, choice.cost + Fill(left));
  }
  return known_[lacks] = least;
}

}  // namespace ringsmith
