// What the agent keeps on disk, as plain values.
#ifndef RINGSMITH_PLATFORM_STORE_RECORDS_H_
#define RINGSMITH_PLATFORM_STORE_RECORDS_H_

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "absl/time/time.h"
#include "solver/design.h"
#include "solver/repair.h"
#include "solver/topology.h"

namespace ringsmith {

// The mark on a link that no device or source, but a person, has reported down.
inline constexpr char kOperatorMark[] = "operator";

struct StoredLink {
  Link link{};
  absl::Time down_since = absl::UnixEpoch();  // Set only while the link is down.
  absl::Time up_since = absl::UnixEpoch();    // Set only while it is up after a cut.
  std::vector<std::string> marks{};           // Who says that it is down, sorted.

  bool operator==(const StoredLink&) const = default;
};

// A change of the topology. An item that exists keeps its place; new ones go last, in order.
struct TopologyDelta {
  std::vector<Node> nodes{};
  std::vector<StoredLink> links{};
  std::vector<std::string> removed_nodes{};
  std::vector<std::string> removed_links{};

  bool operator==(const TopologyDelta&) const = default;
};

// As the API's message of this name.
struct ItemChange {
  std::string kind{};
  std::string id{};
  std::string field{};
  std::string old_value{};
  std::string new_value{};

  bool operator==(const ItemChange&) const = default;
};

struct ItemChanges {
  std::vector<ItemChange> items{};
  int omitted = 0;

  bool operator==(const ItemChanges&) const = default;
};

// Who did what, and when.
struct Trigger {
  std::string actor{};
  std::string summary{};
  absl::Time time = absl::UnixEpoch();
  ItemChanges changes{};

  bool operator==(const Trigger&) const = default;
};

// What the guard has found.
struct Losses {
  std::vector<std::string> reasons{};  // A sentence for each kind of loss.
  std::vector<std::string> links{};    // Those that lose their protection, sorted.

  bool empty() const { return reasons.empty(); }
  bool operator==(const Losses&) const = default;
};

struct ItemCounts {
  int added = 0;
  int changed = 0;
  int removed = 0;

  bool operator==(const ItemCounts&) const = default;
};

// The outcome of an accepted update; what a retry of it is answered with.
struct Receipt {
  std::uint64_t topology_version = 0;
  std::uint64_t fingerprint = 0;  // Of the request, to tell a retry from a reused id.
  ItemCounts nodes{};
  ItemCounts links{};
  bool adopts = false;
  Losses losses{};
  bool held = false;  // The losses await approval.
  std::vector<std::string> warnings{};

  bool changed() const { return nodes != ItemCounts{} || links != ItemCounts{} || adopts; }
  bool operator==(const Receipt&) const = default;
};

// Rings that came with a snapshot. They stand in for the design in service until a design for that
// topology version, or a later one, is accepted.
struct Adoption {
  std::uint64_t topology_version = 0;
  Design design{};
};

// The losses that an operator confirmed by forcing a snapshot. It lasts as an Adoption does.
struct Confirmation {
  std::uint64_t topology_version = 0;
  std::vector<std::string> links{};  // Sorted.
};

// What an update tells the planning loop, beside the topology. Null where it says nothing.
struct Orders {
  std::shared_ptr<const Adoption> adoption{};
  std::shared_ptr<const Confirmation> confirmation{};
};

struct UpdateRecord {
  std::string request_id{};  // May be empty.
  Trigger trigger{};
  Receipt receipt{};
  TopologyDelta delta{};
  Orders orders{};
};

// A design's line in the history.
struct DesignHeader {
  std::uint64_t version = 0;
  std::uint64_t topology_version = 0;
  std::uint64_t previous_version = 0;  // The design that was in service when this one was made.
  absl::Time time = absl::UnixEpoch();
  bool accepted = true;  // It is or was in service. Otherwise it is a proposal.
  std::string approved_by{};
  double cost = 0;
  double lower_bound = 0;
  bool optimal = false;
  int ring_count = 0;
  std::vector<Trigger> triggers{};
  std::string rejected_by{};
  bool guarded = false;  // It was the guard that made it a proposal.
  bool minor = false;    // It only follows a cut or a repair, so the history drops it first.

  bool rejected() const { return !rejected_by.empty(); }
  bool operator==(const DesignHeader&) const = default;
};

struct DesignRecord {
  DesignHeader header{};
  Design design{};
  // As planned, so without the expired links. Never null.
  std::shared_ptr<const Topology> topology = std::make_shared<Topology>();
  // Links that were down for so long that they were planned as if removed. Sorted.
  std::vector<std::string> expired_links{};
  RingRules rules{};
  Proof proof{};
  bool rolled_back = false;  // An operator chose the routes, not the solver.
  Losses losses{};           // Against the design that was in service.
  // The rings that stay against a rule only because the guard keeps them, and the topology version
  // at which the last of them joined.
  std::vector<std::string> held_rings{};
  std::uint64_t held_since = 0;
  // The topology version of the last rejected proposal. Orders up to it are void.
  std::uint64_t rejected_through = 0;
};

using DesignPtr = std::shared_ptr<const DesignRecord>;

// An operator's hold on all device writes.
struct Pause {
  absl::Time since = absl::UnixEpoch();
  std::string actor{};
};

// A controller or inventory that a client follows.
struct SourceRecord {
  std::string name{};
  double interval_seconds = 0;
  bool adds_links = false;
  absl::Time last_report = absl::UnixEpoch();
  absl::Time last_answer = absl::UnixEpoch();  // The epoch if it has never answered.
  std::string last_error{};
};

}  // namespace ringsmith

#endif  // RINGSMITH_PLATFORM_STORE_RECORDS_H_
