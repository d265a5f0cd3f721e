// Puts together the rings that devices hold, so that an agent can adopt them.
#ifndef RINGSMITH_PLATFORM_ADM_RINGS_ON_DEVICES_H_
#define RINGSMITH_PLATFORM_ADM_RINGS_ON_DEVICES_H_

#include <vector>

#include "absl/status/statusor.h"
#include "platform/adm/node_config.h"
#include "solver/adopt.h"

namespace ringsmith {

// `devices` should have every node of the network. A ring that some of its nodes lack is left out
// if it carries nothing, since it was being built or retired; otherwise those nodes have lost it.
// A ring gets the least capacity that any of its nodes has. Where a vendor's model has no place for
// link ids, a link is known by its port if `topology` names that, or else by its two nodes.
//
// Fails with FailedPrecondition, one line per fault, if devices contradict each other or do not
// reveal a ring's route.
absl::StatusOr<std::vector<GivenRing>> RingsOnDevices(const NetworkConfig& devices,
                                                      const Topology& topology = {});

}  // namespace ringsmith

#endif  // RINGSMITH_PLATFORM_ADM_RINGS_ON_DEVICES_H_
