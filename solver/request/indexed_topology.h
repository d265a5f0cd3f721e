// A topology in indexed form: edge i of the graph is link i.
#ifndef RINGSMITH_SOLVER_REQUEST_INDEXED_TOPOLOGY_H_
#define RINGSMITH_SOLVER_REQUEST_INDEXED_TOPOLOGY_H_

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/status/statusor.h"
#include "solver/design.h"
#include "solver/graph/graph.h"
#include "solver/graph/tariff.h"
#include "solver/topology.h"

namespace ringsmith::internal {

class IndexedTopology {
 public:
  // Fails with InvalidArgument on bad input. `topology` must outlive the result.
  static absl::StatusOr<IndexedTopology> Create(const Topology& topology, const RingRules& rules);

  const Topology& topology() const { return *topology_; }
  const RingRules& rules() const { return rules_; }
  const Tariff& tariff() const { return tariff_; }
  const Graph& graph() const { return graph_; }

  std::optional<int> FindNode(std::string_view id) const;
  std::optional<int> FindLink(std::string_view id) const;

  // Nothing unless the route's links all exist and form an elementary cycle.
  std::optional<Cycle> ToCycle(const Route& route) const;
  // As ToCycle, but also nothing if the ring's links no longer join the nodes that they did.
  std::optional<Cycle> Locate(const Ring& ring) const;
  Route ToRoute(const Cycle& cycle) const;
  // Gives the ring the nodes and links of a closed walk.
  void SetRoute(const std::vector<Arc>& walk, Ring& ring) const;

  bool HasDownLink(const Cycle& cycle) const;
  double Cost(const Cycle& cycle) const;
  // As Ring::broken_rule names it; empty if the cycle keeps the limits and the SRLG rule.
  std::string_view BrokenRule(const Cycle& cycle) const;

 private:
  IndexedTopology(const Topology& topology, const RingRules& rules);

  const Topology* topology_;
  RingRules rules_;
  Tariff tariff_;
  Graph graph_;
  absl::flat_hash_map<std::string_view, int> nodes_;
  absl::flat_hash_map<std::string_view, int> links_;
};

// One fault to a line, and after many only how many more there are.
absl::Status InvalidInput(std::vector<std::string> faults);
inline constexpr std::size_t kMaxListed = 50;

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_REQUEST_INDEXED_TOPOLOGY_H_
