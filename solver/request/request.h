// The checked and indexed input of a plan or a repair, and the way from cycles to its design.
#ifndef RINGSMITH_SOLVER_REQUEST_REQUEST_H_
#define RINGSMITH_SOLVER_REQUEST_REQUEST_H_

#include <vector>

#include "absl/status/statusor.h"
#include "solver/planner.h"
#include "solver/request/scope.h"

namespace ringsmith::internal {

struct Request {
  // Fails as PlanRings does. The arguments must outlive the result.
  static absl::StatusOr<Request> Create(const Topology& topology, const PlanOptions& options,
                                        const Design& deployed);

  // The design of these rings, which include the fixed ones. It is not yet verified.
  Design ToDesign(const std::vector<Cycle>& rings, double lower_bound) const;

  IndexedTopology network;
  const Design& deployed;
  Survivors survivors;
  Scope scope;
  std::vector<UnprotectedReason> reasons;
  double charge;  // For each ring that is not deployed.
};

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_REQUEST_REQUEST_H_
