// A set of protection rings, and the rules that rings obey.
#ifndef RINGSMITH_SOLVER_DESIGN_H_
#define RINGSMITH_SOLVER_DESIGN_H_

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ringsmith {

// A design is optimal when its lower bound is within this share of its cost.
inline constexpr double kOptimalityTolerance = 1e-6;
// A ring may pass the length limit by this much, so that rounding in a sum decides nothing.
inline constexpr double kLengthToleranceKm = 1e-7;

enum class Objective {
  kMax,  // A ring costs its largest link weight.
  kSum,  // A ring costs the sum of its link weights.
  // A ring has one of the `rates` as its capacity, for life, and may pass a link of any weight. A
  // link is protected by rings whose capacities add up to its weight, and a route may repeat.
  kEquipment,
};

struct RingRate {
  double capacity = 0;
  double price = 0;  // For each node of the ring.

  bool operator==(const RingRate&) const = default;
};

// Beyond these, a ring never holds two links of one SRLG.
struct RingRules {
  Objective objective = Objective::kMax;
  int max_ring_nodes = 0;  // 0: no limit.
  double max_ring_km = 0;  // 0: no limit.
  // Only under kEquipment. The rates may come in any order.
  std::vector<RingRate> rates{};
  double km_price = 0;  // For each kilometre of each ring.

  bool operator==(const RingRules&) const = default;
};

// The ids of a ring's links, in the order in which the ring passes them.
using Route = std::vector<std::string>;

// All that is chosen about a ring.
struct RatedRoute {
  Route links{};
  double capacity = 0;  // Its rate under kEquipment, and otherwise ignored.

  bool operator==(const RatedRoute&) const = default;
};

struct Ring {
  std::string id{};  // "R1", "R2", ...; kept for life and never reused.
  double cost = 0;
  std::vector<std::string> nodes{};
  Route links{};  // links[i] joins nodes[i] to the next node.
  // One of its links is down, so it carries protection traffic and stays exactly as deployed.
  bool degraded = false;
  // What its ADMs are set to: `cost`, except that a degraded ring keeps the value it had. Under
  // kEquipment, its rate.
  double capacity = 0;
  std::optional<double> length_km{};  // If all its links have a length.
  // It keeps its route through every plan for as long as its links exist, whatever the rules.
  bool pinned = false;
  std::string label{};  // Its name in the records from which it was adopted.
  // Empty, unless it stays in service against a rule: "MAX_RING_NODES", "MAX_RING_KM",
  // "SHARED_RISK", "CAPACITY" for an adopted ring whose capacity is below its cost, or "RATE" under
  // kEquipment for a capacity that is none of the rates.
  std::string broken_rule{};
  // The capacity that it was adopted with, or 0. It keeps that until its cost outgrows it.
  double adopted_capacity = 0;
  // Under kEquipment, how much of the weight of links[i] it carries: at most `capacity`. A link's
  // shares add up to its weight, unless a cut has frozen them or no further ring fits. Under the
  // other objectives this is empty, and a link's owner carries it all.
  std::vector<double> working{};

  bool operator==(const Ring&) const = default;
};

enum class UnprotectedReason {
  kBridge,      // It lies on no cycle.
  kSelfLoop,    // Both its ends are one node.
  kRingLimits,  // Every cycle through it has too many nodes or kilometres.
  kSharedRisk,  // No cycle through it was found that is within the limits and has no SRLG twice.
  kLinkDown,    // It is down, or only a ring through a down link could protect it.
  kUnknown,     // Never from the solver: a reason that a later release has sent.
};

// "BRIDGE", "SELF_LOOP", "RING_LIMITS", "SHARED_RISK" or "LINK_DOWN".
std::string_view ReasonName(UnprotectedReason reason);

struct UnprotectedLink {
  std::string link{};
  UnprotectedReason reason = UnprotectedReason::kBridge;

  bool operator==(const UnprotectedLink&) const = default;
};

// Limits under which some ring would pass a link. 0 where the present limit is enough.
struct EnoughLimits {
  int max_ring_nodes = 0;
  double max_ring_km = 0;

  bool operator==(const EnoughLimits&) const = default;
};

struct SolveStats {
  double solve_seconds = 0;
  std::int64_t columns_reused = 0;
  std::int64_t columns_generated = 0;
  std::int64_t lp_iterations = 0;
  std::int64_t branch_nodes = 0;

  bool operator==(const SolveStats&) const = default;
};

struct Design {
  double cost = 0;
  // No design costs less that obeys the rules, keeps the degraded, pinned and flagged rings, and
  // moves no traffic from a healthy ring to a degraded one.
  double lower_bound = 0;
  bool optimal = false;
  std::vector<Ring> rings{};
  std::vector<UnprotectedLink> unprotected{};
  // For each protected link, the id of the ring that carries its working traffic. Under kEquipment
  // that is a ring that passes it: one with a share, unless it has no weight or a ring is degraded.
  std::map<std::string, std::string> owners{};
  // The number in the id of the next new ring.
  std::uint64_t next_ring_number = 1;
  SolveStats stats{};
  // For links that are unprotected for kRingLimits, by link id.
  std::map<std::string, EnoughLimits> enough_limits{};

  bool operator==(const Design&) const = default;
};

}  // namespace ringsmith

#endif  // RINGSMITH_SOLVER_DESIGN_H_
