// Pricing: for each level, the ring of least reduced cost.
//
// The duals of every row of the master fold into a price per level and a gain per level and edge:
//   reduced cost of ring r of level l  =  price[l] - sum over e in r of gain(l, e).
#ifndef RINGSMITH_SOLVER_PRICING_PRICER_H_
#define RINGSMITH_SOLVER_PRICING_PRICER_H_

#include <algorithm>
#include <cstdint>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "solver/graph/deadline.h"
#include "solver/graph/graph.h"

namespace ringsmith::internal {

using CycleSet = absl::flat_hash_set<Cycle>;

struct Prices {
  struct Gain {
    int edge;
    double amount;  // Of either sign.
  };

  // Turns the gains of the level below into those of `level`. Below level 0, all are 0.
  void Raise(int level, std::vector<double>& gains) const {
    if (!cumulative) std::fill(gains.begin(), gains.end(), 0);
    for (const Gain& gain : added[level]) gains[gain.edge] += gain.amount;
  }

  std::vector<double> price;
  std::vector<std::vector<Gain>> added;
  double tolerance = 0;    // A smaller difference in reduced cost is not worth searching for.
  bool cumulative = true;  // If not, `added` holds each level's whole gains.
};

struct Pricing {
  std::vector<Cycle> rings;  // Within the limits, and of negative reduced cost.
  // For each level, no ring outside the skipped ones has a lower reduced cost. This is a proof,
  // and holds even where the search was stopped early.
  std::vector<double> least;
  bool complete = true;   // If not, more effort could find better rings.
  std::int64_t work = 0;  // In the units of graph/work.h.
};

// An instance holds scratch memory, and serves one thread at a time.
class Pricer {
 public:
  virtual ~Pricer() = default;

  // Ignores the rings in `skip`. `effort` limits the steps of each depth-first search.
  virtual Pricing Price(const Prices& prices, const CycleSet& skip, std::int64_t effort,
                        const Deadline& deadline) = 0;
};

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_PRICING_PRICER_H_
