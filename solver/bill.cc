#include "solver/bill.h"

#include <algorithm>
#include <map>
#include <string_view>
#include <utility>

#include "absl/container/flat_hash_map.h"

namespace ringsmith {
namespace {

using Lines = std::map<std::pair<std::string_view, double>, BilledAdms>;

void AddAdm(std::string_view node, double capacity, double price, Lines& lines) {
  BilledAdms& line = lines[{node, capacity}];
  if (line.count++ == 0) line = {std::string(node), capacity, 1};
  line.cost += price;
}

std::vector<BilledAdms> Listed(const Lines& lines) {
  std::vector<BilledAdms> list;
  list.reserve(lines.size());
  for (const auto& [key, line] : lines) list.push_back(line);
  return list;
}

// A flagged ring may have a capacity that is not on the list; its cost tells what it was given.
double PricePerAdm(const Ring& ring, const RingRules& rules) {
  const double km_cost = rules.km_price * ring.length_km.value_or(0);
  const auto listed = std::find_if(rules.rates.begin(), rules.rates.end(),
                                   [&](RingRate rate) { return rate.capacity == ring.capacity; });
  return listed != rules.rates.end() ? listed->price : (ring.cost - km_cost) / ring.nodes.size();
}

}  // namespace

Bill BillOf(const Topology& topology, const RingRules& rules, const Design& design) {
  Bill bill;
  Lines by_rate, by_site;
  absl::flat_hash_map<std::string_view, double> reserved;
  for (const Ring& ring : design.rings) {
    const double price = PricePerAdm(ring, rules);
    for (const std::string& node : ring.nodes) {
      AddAdm("", ring.capacity, price, by_rate);
      AddAdm(node, ring.capacity, price, by_site);
    }
    for (const std::string& link : ring.links) reserved[link] += ring.capacity;
    bill.ring_km += ring.length_km.value_or(0);
  }
  bill.by_rate = Listed(by_rate);
  bill.by_site = Listed(by_site);
  bill.km_cost = rules.km_price * bill.ring_km;
  bill.links.reserve(topology.links.size());
  for (const Link& link : topology.links)
    bill.links.push_back({link.id, link.weight, reserved[link.id]});
  return bill;
}

}  // namespace ringsmith
