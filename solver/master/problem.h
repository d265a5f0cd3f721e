// One block's covering problem: choose rings of least total cost so that each edge has what it
// needs. A ring that is not deployed costs `charge` more.
#ifndef RINGSMITH_SOLVER_MASTER_PROBLEM_H_
#define RINGSMITH_SOLVER_MASTER_PROBLEM_H_

#include <vector>

#include "solver/graph/cover.h"
#include "solver/graph/graph.h"
#include "solver/graph/levels.h"
#include "solver/pricing/pricer.h"

namespace ringsmith::internal {

class Problem {
 public:
  // `graph` and `levels` must outlive the problem.
  Problem(const Graph& graph, const Levels& levels, Needs needs, std::vector<Cycle> deployed = {},
          double charge = 0);

  const Graph& graph() const { return graph_; }
  const Levels& levels() const { return levels_; }
  const Tariff& tariff() const { return levels_.tariff(); }
  const Needs& needs() const { return needs_; }
  const Mask& required() const { return required_; }  // The edges that need anything.
  double charge() const { return charge_; }
  // The rings that are spared the charge; none if there is no charge.
  const std::vector<Cycle>& deployed() const { return deployed_; }
  bool IsDeployed(const Cycle& ring) const { return deployed_set_.contains(ring); }

  double Cost(const Cycle& ring) const;
  // No design without a redundant ring holds the ring more often.
  double MostCopies(const Cycle& ring) const;

  // The least cost that a design can have, given that it is at least `bound`.
  double RoundUp(double bound) const;
  // Whether `bound` shows that no design is cheaper than `cost`, within the tolerance.
  bool Closes(double bound, double cost) const;

 private:
  const Graph& graph_;
  const Levels& levels_;
  Needs needs_;
  Mask required_;
  std::vector<Cycle> deployed_;
  CycleSet deployed_set_;
  double charge_;
  double step_;  // Every design costs a multiple of it; 0 if no such step is known.
};

// A lower bound on plain cost from counting edges alone. It needs no search.
double CountingBound(const Problem& problem);

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_MASTER_PROBLEM_H_
