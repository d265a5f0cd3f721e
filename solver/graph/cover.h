// How far some rings meet what the edges need.
#ifndef RINGSMITH_SOLVER_GRAPH_COVER_H_
#define RINGSMITH_SOLVER_GRAPH_COVER_H_

#include <vector>

#include "solver/graph/graph.h"
#include "solver/graph/tariff.h"

namespace ringsmith::internal {

// For each edge, the capacity that its rings must add up to. 0 where it needs no ring.
using Needs = std::vector<double>;

struct Need {
  int edge = 0;
  double amount = 0;
};

// It counts rings, so that no rounding error builds up as they come and go.
class Cover {
 public:
  Cover(const Tariff& tariff, Needs needs, const std::vector<Cycle>& rings = {});

  void Add(const Cycle& ring, int copies = 1) {
    for (int e : ring) counts_[e * capacities_.size() + ring.rate] += copies;
  }
  // What the edge still needs; 0 or less if nothing.
  double Lack(int e) const {
    double carried = 0;
    for (std::size_t t = 0; t < capacities_.size(); ++t)
      carried += counts_[e * capacities_.size() + t] * capacities_[t];
    return needs_[e] - carried;
  }
  bool Open(int e) const { return Lack(e) > 0; }
  bool AnyOpen(const Cycle& ring) const;
  bool Complete() const;

  // What would be open without these rings, which it holds, and is not open with them.
  std::vector<Need> Without(const std::vector<const Cycle*>& rings);
  // Takes each candidate that passes an open edge, and appends it to `rings`.
  void Take(const std::vector<Cycle>& candidates, std::vector<Cycle>& rings);
  // Takes and appends new rings on the route, of fair rates, until none of its edges is open.
  void Stack(const Graph& graph, Cycle route, std::vector<Cycle>& rings);

 private:
  Tariff tariff_;
  std::vector<double> capacities_;
  Needs needs_;
  std::vector<int> counts_;  // By edge, then rate.
};

// The same rings, of which as many as possible have the tag of one of `deployed`, and no other has
// a tag. Among equal deployed rings, the first are taken.
std::vector<Cycle> AsDeployed(std::vector<Cycle> rings, const std::vector<Cycle>& deployed);

// Takes one copy of the ring out of `rings`, if there is one.
bool RemoveOne(const Cycle& ring, std::vector<Cycle>& rings);

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_GRAPH_COVER_H_
