// The true optimum of a small network under `equipment`. Shares no code with the solver.
#ifndef RINGSMITH_TESTS_SUPPORT_RATE_SEARCH_H_
#define RINGSMITH_TESTS_SUPPORT_RATE_SEARCH_H_

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "solver/design.h"
#include "solver/topology.h"

namespace ringsmith {

// Tries every ring and rate for the first link that lacks anything, and remembers what each list
// of lacks cost. Loads and capacities count in thousandths. Ten links of a few rings each are
// quick.
class RateSearch {
 public:
  // Each new ring costs `charge` more. `topology` must outlive the search.
  RateSearch(const Topology& topology, const RingRules& rules, double charge = 0);

  // The least cost of a design that has the `kept` rings, at their own cost, and new ones. A
  // degraded ring carries only its shares.
  double Cheapest(const std::vector<Ring>& kept = {});

 private:
  using Lacks = std::vector<std::int32_t>;
  struct Choice {
    std::vector<int> links;
    std::int32_t capacity = 0;
    double cost = 0;
  };

  int IndexOf(const std::string& link) const;
  double Fill(const Lacks& lacks);

  const Topology& topology_;
  std::vector<std::vector<Choice>> through_;  // By link.
  std::map<Lacks, double> known_;
};

}  // namespace ringsmith

#endif  // RINGSMITH_TESTS_SUPPORT_RATE_SEARCH_H_
