// What the agent knows of the devices, summed up ring by ring.
#ifndef RINGSMITH_AGENT_PUSH_SURVEY_H_
#define RINGSMITH_AGENT_PUSH_SURVEY_H_

#include <functional>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/node_hash_map.h"
#include "absl/time/time.h"
#include "agent/push/intent.h"
#include "agent/push/outages.h"
#include "platform/adm/node_config.h"

namespace ringsmith::push {

struct DeviceView {
  const NodeConfig* config = nullptr;     // What it held when last seen; null if it never was.
  const NodeConfig* attempted = nullptr;  // What it may hold instead, after a write.
  bool current = false;  // It still holds `config`: it answers, and no call is under way.
  bool unreachable = false;
  bool may_write = false;  // It is current, and not backing off from a refusal.
  bool needs_rewrite = false;
};

// A new ring whose last transaction did not end well.
struct FailedBuild {
  int failures = 0;  // Those caused by one of its own nodes.
  bool backing_off = false;
};

// All that the next steps depend on.
struct Situation {
  const Intent& intent;
  const Outages& outages;
  // The rings that designs of this run have added, and that have yet to reach all their nodes.
  const std::set<std::string>& unbuilt;
  // A node with no device is current, and has no `config`.
  std::function<DeviceView(const std::string& node)> device{};
  std::function<absl::Duration(const std::string& node)> wait_to_restore{};
  // The nodes that are not known to hold just what is intended, sorted. Only rings through them
  // can need a step, which keeps the work in proportion to the change.
  std::vector<std::string> unsettled{};
  std::map<std::string, FailedBuild> failed_builds{};  // By ring.
  absl::Time now{};
};

struct RingState {
  std::string id{};
  const Ring* intended = nullptr;  // Null for an old ring.
  RingMap map{};                   // Empty if no device can tell.
  std::vector<std::string> holders{};
  // Its links. Where no device can tell which they are, all that they could be.
  std::vector<std::string> links{};
  std::string cut{};  // One of `links` that is down, if any.
  // One that is up again, while the ring's devices still wait to restore its traffic.
  std::string restoring{};
  absl::Time restored_at = absl::InfinitePast();
  bool complete = false;    // Every one of its nodes is current and holds it.
  bool ready = false;       // Complete, and exactly as intended apart from ownership.
  bool absent = false;      // One of its nodes is current and lacks it.
  bool intact = true;       // The topology still has all its links.
  bool in_service = false;  // It carries some of a protected link at some node, or may do.

  // It may be carrying protection traffic.
  bool frozen() const {
    return (!cut.empty() || !restoring.empty()) && (intended != nullptr || (intact && !absent));
  }
};

// Looks at a ring only when it is asked about it. `situation` must outlive it.
class Survey {
 public:
  explicit Survey(const Situation& situation);

  // The intended rings that pass an unsettled node or have failed, in the order of their ids.
  const std::vector<const RingState*>& open_rings() const { return open_; }
  const std::map<std::string, RingState>& old_rings() const { return old_; }
  const RingState& Intended(const std::string& ring) const;
  // The ring behind an entry that `node` holds.
  const RingState& RingOf(const std::string& node, const RingAssignment& held) const;

  DeviceView Device(const std::string& node) const { return situation_.device(node); }
  // Null where the node is not to be on that ring, or does not hold it.
  const RingAssignment* Wanted(const std::string& node, const std::string& ring) const;
  const RingAssignment* Held(const std::string& node, const std::string& ring) const;
  // The rings that carry `link` at `node`: at most one, unless it is split or somebody has edited
  // the device.
  std::vector<const RingState*> Owners(const std::string& node, const std::string& link) const;

 private:
  void AddHolder(const std::string& node, const RingAssignment& held, RingState& ring) const;
  bool OwnsProtectedLink(const std::string& node, const RingAssignment& held) const;
  void FindLinks(RingState& ring);
  void AddLinksAt(const std::string& node, const std::string* neighbor, RingState& ring);
  void FindOutage(RingState& ring) const;
  void Judge(RingState& ring) const;

  const Situation& situation_;
  const Intent& intent_;
  mutable absl::node_hash_map<std::string, RingState> intended_;  // Filled on demand.
  std::vector<const RingState*> open_;
  std::map<std::string, RingState> old_;
  absl::flat_hash_map<std::string_view, std::vector<const Link*>> links_at_;  // Filled on demand.
};

// Whether `held` equals `wanted` in all but the owner flags and the shares.
bool SameApartFromOwners(const RingAssignment& held, const RingAssignment& wanted);

}  // namespace ringsmith::push

#endif  // RINGSMITH_AGENT_PUSH_SURVEY_H_
