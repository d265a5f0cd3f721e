// Which traffic is down, and which the next cut would take down, by what the devices hold.
#ifndef RINGSMITH_AGENT_PUSH_EXPOSURE_H_
#define RINGSMITH_AGENT_PUSH_EXPOSURE_H_

#include <memory>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "agent/push/intent.h"
#include "solver/design.h"
#include "solver/topology.h"

namespace ringsmith::push {

// The fields of both are those of AgentStatus and ExposedLink in status.proto.
struct ExposedLink {
  std::string link{};
  std::string reason{};
  std::string ring{};

  bool operator==(const ExposedLink&) const = default;
};

// Links are in the order of the topology, and rings in that of their numbers.
struct Exposure {
  std::vector<std::string> lost_links{};
  std::vector<std::string> degraded_rings{};
  std::vector<ExposedLink> exposed_links{};

  bool operator==(const Exposure&) const = default;
};

// What it would be with `design` on all devices. Under Objective::kSum a ring needs the capacity
// for all its links together.
Exposure ExposureOncePushed(const Topology& topology, const Design& design,
                            Objective objective = Objective::kMax);

enum class Trust {
  kKnown,
  kBeingRead,    // Its rings protect nothing yet, but no traffic is called lost for that.
  kUnreachable,  // It may hold nothing.
};

struct Holding {
  SharedConfig config{};     // What it held when last seen; null for nothing.
  SharedConfig attempted{};  // What it may hold instead, if not null.
  Trust trust = Trust::kKnown;
};

// What the devices hold: what `intent` wants, but for the exceptions.
struct Holdings {
  std::shared_ptr<const Intent> intent{};
  absl::flat_hash_map<std::string, Holding> exceptions{};  // By node.
};

// A link is protected if, whatever becomes of the writes under way, each of its ends gives it to a
// ring that is on all its nodes, has the capacity, and has no link that is down or gone. The two
// ends may name different rings only while a write is moving the link. Where its load is split,
// that holds of each ring with a share, and at each end the shares add up to the load.
Exposure FindExposure(const Topology& now, const Design& in_service, const Holdings& holdings,
                      Objective objective);

}  // namespace ringsmith::push

#endif  // RINGSMITH_AGENT_PUSH_EXPOSURE_H_
