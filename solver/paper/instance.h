// The problem as the paper states it: a graph whose every link has to be covered.
#ifndef RINGSMITH_SOLVER_PAPER_INSTANCE_H_
#define RINGSMITH_SOLVER_PAPER_INSTANCE_H_

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "solver/design.h"
#include "solver/graph/deadline.h"
#include "solver/graph/graph.h"
#include "solver/request/indexed_topology.h"
#include "solver/topology.h"

namespace ringsmith::paper {

using internal::Arc;
using internal::Cycle;
using internal::Deadline;
using internal::Edge;
using internal::Graph;
using internal::kInfinity;
using internal::Mask;

// The links of a topology that some ring can cover, numbered from the heaviest to the lightest.
class Instance {
 public:
  // Several steps of these methods take cubic time.
  static constexpr int kMostLinks = 2000;

  // Fails with InvalidArgument on bad input, and with FailedPrecondition past kMostLinks.
  static absl::StatusOr<Instance> Create(const Topology& topology, const RingRules& rules);

  const internal::IndexedTopology& network() const { return network_; }
  const Graph& graph() const { return network_.graph(); }
  int num_links() const { return graph().num_edges(); }
  double weight(int link) const { return weights_[link]; }
  const std::vector<double>& weights() const { return weights_; }
  bool sums_weights() const { return network_.rules().objective == Objective::kSum; }

  // Some ring through the link that obeys the rules.
  const Cycle& witness(int link) const { return witnesses_[link]; }

  double Cost(const Cycle& ring) const { return network_.Cost(ring); }
  double TotalCost(const std::vector<Cycle>& rings) const;

  // lp_solve sees costs in this unit, near the heaviest weight. A power of two, so nothing rounds.
  double cost_unit() const;
  // Every cost is a multiple of this; 0 if no such number is known.
  double cost_step() const;

 private:
  Instance(std::unique_ptr<const Topology> topology, internal::IndexedTopology network)
      : topology_(std::move(topology)), network_(std::move(network)) {}

  std::unique_ptr<const Topology> topology_;  // network_ points into it.
  internal::IndexedTopology network_;
  std::vector<double> weights_;
  std::vector<Cycle> witnesses_;
};

// What a method has found and proven so far.
struct Outcome {
  std::vector<Cycle> rings{};
  double lower_bound = 0;
  SolveStats stats{};
  std::optional<double> lp_value{};
  std::vector<std::string> notes{};
};

// Drops rings whose links all lie on other rings, the dearest first.
std::vector<Cycle> WithoutRedundantRings(const Instance& instance, std::vector<Cycle> rings);

// Replaces `best` if `rings` are a valid design and, without redundant rings, a cheaper one.
// Returns the cost of `best`.
double KeepIfCheaper(const Instance& instance, std::vector<Cycle> rings, std::vector<Cycle>& best);

}  // namespace ringsmith::paper

#endif  // RINGSMITH_SOLVER_PAPER_INSTANCE_H_
