// Small questions about the rings of a design.
#ifndef RINGSMITH_AGENT_DAEMON_PLANNING_RING_FACTS_H_
#define RINGSMITH_AGENT_DAEMON_PLANNING_RING_FACTS_H_

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "solver/design.h"
#include "solver/topology.h"

namespace ringsmith {

// Keeps pointers into the topology.
class LinkIndex {
 public:
  explicit LinkIndex(const Topology& topology);

  // True if all the ring's links still exist, between the same nodes. They may be down.
  bool IsIntact(const Ring& ring) const;

 private:
  absl::flat_hash_map<std::string_view, const Link*> links_;
};

// A capacity that merely follows the loads is left out.
RatedRoute RouteOf(const Ring& ring);
std::vector<RatedRoute> RoutesOf(const Design& design);

// The ids of the rings that stay in service against a rule, sorted.
std::vector<std::string> FlaggedRings(const Design& design);
// True if a replan would drop a ring for the rule that it breaks.
bool HasFlaggedUnpinnedRing(const Design& design);

// The links that `before` protects, and that `after` leaves on no ring, or hands to a degraded one.
std::set<std::string> LinksLeftBare(const Design& before, const Design& after);

// "3 links: 'L1', 'L2', 'L3'", or only the first few of many.
std::string NameSome(const std::vector<std::string>& ids, std::string_view noun);

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_PLANNING_RING_FACTS_H_
