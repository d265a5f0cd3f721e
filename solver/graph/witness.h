// Decides whether any ring within the limits passes through an edge, by finding a short one.
//
// Node and length limits are a shortest path with two resources, which labels solve in polynomial
// time. SRLGs make the question NP-hard: the search branches on each clash, within a budget.
#ifndef RINGSMITH_SOLVER_GRAPH_WITNESS_H_
#define RINGSMITH_SOLVER_GRAPH_WITNESS_H_

#include <cstdint>
#include <vector>

#include "solver/graph/graph.h"

namespace ringsmith::internal {

struct Witness {
  enum Verdict {
    kFound,
    kNoneWithinLimits,
    kNoneWithoutSharedRisk,
    kUndecided,  // The budget for SRLG clashes ran out.
  };
  Verdict verdict = kNoneWithinLimits;
  Cycle ring{};
};

class WitnessFinder {
 public:
  // Rings use only `usable` edges. `graph` has no merged chains, and must outlive the finder.
  WitnessFinder(const Graph& graph, const Mask& usable)
      : WitnessFinder(graph, usable, graph.limits(), /*least_km=*/false) {}
  // With other limits than the graph's. It prefers few nodes, or with `least_km` few kilometres.
  WitnessFinder(const Graph& graph, const Mask& usable, Limits limits, bool least_km);

  Witness Find(int edge);
  // A measure of the work so far.
  std::int64_t steps() const { return steps_; }

 private:
  struct PathLabel {
    int node;
    int hops;
    double km;
    int via;
    int parent;
  };

  Witness Decide(int edge);
  void SpreadAlongChain(int edge, Witness::Verdict verdict);
  Cycle RingWithinLimits(int edge);
  Cycle RingOfFewestNodes(int edge);
  Cycle RingWithinLength(int edge);
  Witness AvoidClashes(int edge, int depth);
  void BanRivals(int edge, int change);

  const Graph& graph_;
  Limits limits_;
  bool least_km_;
  std::vector<int> bans_;         // An edge may be used while it has none.
  std::vector<int> fewest_hops_;  // Of the settled labels at each node.
  std::vector<PathLabel> labels_;
  std::vector<int> via_[2];  // How the search from each end of the edge reached a node, or -1.
  std::vector<Witness::Verdict> failed_;  // Per edge; kFound while it is not known to fail.
  std::int64_t steps_ = 0;
  std::int64_t step_limit_ = 0;
  std::int64_t spare_steps_;
};

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_GRAPH_WITNESS_H_
