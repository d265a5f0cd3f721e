// Takes over rings that are in service already.
#ifndef RINGSMITH_SOLVER_ADOPT_H_
#define RINGSMITH_SOLVER_ADOPT_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "solver/design.h"
#include "solver/topology.h"

namespace ringsmith {

struct GivenRing {
  std::string name{};                // "R7" stays its id. Any other becomes its label.
  std::vector<std::string> nodes{};  // In order. May be empty if `links` is not.
  Route links{};                     // Needed only between parallel fibres.
  // None: its cost, or under kEquipment the smallest rate that carries what is left to carry.
  std::optional<double> capacity{};
  // A link that no ring claims goes to the first that passes it, and to a healthy one if it can.
  std::vector<std::string> owned_links{};
  bool pinned = false;
  std::string label{};
  std::string place{};  // Where it was read, such as "rings.csv:4".
  // Empty, or its share of each of `links`. Only kEquipment reads it, and keeps it where it fits.
  std::vector<double> working{};
};

// The design of exactly these rings, with their routes, starting nodes, directions, owners and
// capacities. New ids start at `next_ring_number`, or past the given ones. A ring that breaks a
// rule gets its `broken_rule`, and one over a down link is degraded.
//
// Links on no ring are in neither `owners` nor `unprotected`. RepairRings completes the design,
// given `max_replaced_rings` 0, the flagged rings as `excused_rings`, and an empty Proof.
//
// Fails with InvalidArgument: one line per fault, which starts with the ring's `place`.
absl::StatusOr<Design> AdoptRings(const Topology& topology, const RingRules& rules,
                                  const std::vector<GivenRing>& rings,
                                  std::uint64_t next_ring_number);

}  // namespace ringsmith

#endif  // RINGSMITH_SOLVER_ADOPT_H_
