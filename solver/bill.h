// What a design under Objective::kEquipment buys.
#ifndef RINGSMITH_SOLVER_BILL_H_
#define RINGSMITH_SOLVER_BILL_H_

#include <string>
#include <vector>

#include "solver/design.h"
#include "solver/topology.h"

namespace ringsmith {

struct BilledAdms {
  std::string node{};  // Empty in a total over all sites.
  double capacity = 0;
  int count = 0;
  double cost = 0;

  bool operator==(const BilledAdms&) const = default;
};

struct BilledLink {
  std::string link{};
  double load = 0;
  double reserved = 0;  // The capacities of the rings that pass it, added up.

  bool operator==(const BilledLink&) const = default;
};

// The costs of `by_rate` and `km_cost` add up to the design's.
struct Bill {
  std::vector<BilledAdms> by_rate{};  // By capacity.
  std::vector<BilledAdms> by_site{};  // By node, then by capacity.
  double ring_km = 0;                 // Of the rings whose length is known.
  double km_cost = 0;
  std::vector<BilledLink> links{};  // All of the topology's, in its order.
};

Bill BillOf(const Topology& topology, const RingRules& rules, const Design& design);

}  // namespace ringsmith

#endif  // RINGSMITH_SOLVER_BILL_H_
