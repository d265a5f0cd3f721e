// Designs with split loads, made without the planner's help for that.
#ifndef RINGSMITH_TESTS_AGENT_PUSH_STACKED_DESIGN_H_
#define RINGSMITH_TESTS_AGENT_PUSH_STACKED_DESIGN_H_

#include <random>

#include "solver/design.h"
#include "solver/topology.h"

namespace ringsmith::push {

// Has each ring of `plain` once or twice, and splits the whole weight of each link at random over
// the rings that pass it. Degraded rings, and about half of the links, keep their shares of
// `earlier`.
Design StackRings(const Topology& topology, const Design& plain, const Design& earlier,
                  std::mt19937_64& random);

}  // namespace ringsmith::push

#endif  // RINGSMITH_TESTS_AGENT_PUSH_STACKED_DESIGN_H_
