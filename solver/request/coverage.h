// Which links a new ring can protect, and why not the others.
#ifndef RINGSMITH_SOLVER_REQUEST_COVERAGE_H_
#define RINGSMITH_SOLVER_REQUEST_COVERAGE_H_

#include <map>
#include <stop_token>
#include <string>
#include <vector>

#include "solver/design.h"
#include "solver/graph/graph.h"
#include "solver/request/indexed_topology.h"

namespace ringsmith::internal {

struct Coverage {
  std::vector<Cycle> rings;  // Within the rules, and with no down link.
  std::vector<int> witness;  // For each link, one of `rings` that holds it, or -1.
  // For each link that was asked about and has no witness, why.
  std::vector<UnprotectedReason> reason;
  // False for the links that are proven to lie on no new ring.
  Mask usable;
  bool complete = true;
};

// Asks about every link that is not `covered` already.
// There is no design without the answer, so `stop` ends only a long search, leaving it incomplete.
Coverage FindCoverage(const IndexedTopology& network, const Mask& covered,
                      const std::stop_token& stop = {});

// For links that no ring within the limits passes, limits under which one would. It leaves out a
// link that no limits would help, and on a huge network those that its budget does not reach.
std::map<std::string, EnoughLimits> FindEnoughLimits(const IndexedTopology& network,
                                                     const std::vector<int>& links);

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_REQUEST_COVERAGE_H_
