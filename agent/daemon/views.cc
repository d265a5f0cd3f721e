#include "agent/daemon/views.h"

#include <google/protobuf/util/time_util.h>

#include <algorithm>
#include <set>

#include "agent/api/convert.h"
#include "solver/base/design_diff.h"

namespace ringsmith {
namespace {

std::set<std::string> UnprotectedIds(const DesignRecord& record) {
  std::set<std::string> ids(record.retired_links.begin(), record.retired_links.end());
  for (const UnprotectedLink& entry : record.design.unprotected) ids.insert(entry.link);
  return ids;
}

void DiffRings(const Design& from, const Design& to, v1::DesignDiff& diff) {
  const DesignDiff changes = CompareDesigns(from, to, RingIdentity::kId);
  for (const Ring* ring : changes.removed) *diff.add_removed_rings() = ToProto(*ring, from);
  for (std::size_t i = 0; i < to.rings.size(); ++i) {
    const Ring& ring = to.rings[i];
    const Ring* earlier = changes.earlier[i];
    if (earlier == nullptr) {
      *diff.add_added_rings() = ToProto(ring, to);
    } else if (earlier->capacity != ring.capacity) {
      v1::CapacityChange& change = *diff.add_resized_rings();
      change.set_ring(ring.id);
      change.set_from_capacity(earlier->capacity);
      change.set_to_capacity(ring.capacity);
    }
  }
}

v1::AdmSide SideMessage(const RingSide& side) {
  v1::AdmSide message;
  message.set_link(side.link);
  message.set_neighbor(side.neighbor);
  message.set_port(side.port);
  message.set_owner(side.owner);
  return message;
}

v1::HistoryEntry HistoryMessage(const DesignHeader& header) {
  v1::HistoryEntry entry;
  entry.set_version(header.version);
  entry.set_topology_version(header.topology_version);
  *entry.mutable_time() = TimeMessage(header.time);
  entry.set_cost(header.cost);
  entry.set_lower_bound(header.lower_bound);
  entry.set_optimal(header.optimal);
  entry.set_ring_count(header.ring_count);
  entry.set_approved_by(header.approved_by);
  for (const Trigger& trigger : header.triggers) {
    v1::Trigger& message = *entry.add_triggers();
    message.set_actor(trigger.actor);
    message.set_summary(trigger.summary);
    *message.mutable_time() = TimeMessage(trigger.time);
  }
  return entry;
}

}  // namespace

v1::Design DesignMessage(const DesignRecord& record) {
  v1::Design design = ToProto(record.design, record.header.version, record.header.topology_version);
  design.set_pending_approval(!record.header.accepted);
  for (const std::string& link : record.retired_links) {
    v1::UnprotectedLink& entry = *design.add_unprotected();
    entry.set_link(link);
    entry.set_reason(std::string(ReasonName(UnprotectedReason::kLinkDown)));
  }
  return design;
}

std::vector<std::string> TouchedNodes(const DesignRecord& from, const DesignRecord& to) {
  return TouchedNodes(ConfigureNetwork(from.topology, from.design),
                      ConfigureNetwork(to.topology, to.design));
}

v1::DesignDiff DiffMessage(const DesignRecord& from, const DesignRecord& to) {
  v1::DesignDiff diff;
  diff.set_from_version(from.header.version);
  diff.set_to_version(to.header.version);
  diff.set_from_cost(from.design.cost);
  diff.set_to_cost(to.design.cost);
  DiffRings(from.design, to.design, diff);
  for (const std::string& node : TouchedNodes(from, to)) diff.add_touched_nodes(node);

  const std::set<std::string> unprotected_before = UnprotectedIds(from);
  for (const std::string& link : unprotected_before) {
    if (to.design.owners.contains(link)) diff.add_newly_protected_links(link);
  }
  for (const std::string& link : UnprotectedIds(to)) {
    if (!unprotected_before.contains(link)) diff.add_newly_unprotected_links(link);
  }
  return diff;
}

v1::AdmConfig AdmMessage(const NodeConfig& config) {
  v1::AdmConfig message;
  message.set_node(config.node);
  for (const RingAssignment& assignment : config.rings) {
    v1::AdmRing& ring = *message.add_rings();
    ring.set_id(assignment.id);
    ring.set_position(assignment.position);
    ring.set_capacity(assignment.capacity);
    for (const std::string& node : assignment.ring_map.nodes()) ring.add_ring_map(node);
    *ring.mutable_east() = SideMessage(assignment.east);
    *ring.mutable_west() = SideMessage(assignment.west);
  }
  return message;
}

std::vector<v1::HistoryEntry> HistoryMessages(const std::vector<DesignHeader>& headers) {
  std::vector<v1::HistoryEntry> entries;
  bool passed_active = false;
  for (const DesignHeader& header : headers) {
    v1::DesignState state = entries.empty() ? v1::DESIGN_STATE_PENDING : v1::DESIGN_STATE_OUTDATED;
    if (header.accepted) {
      state = passed_active ? v1::DESIGN_STATE_REPLACED : v1::DESIGN_STATE_ACTIVE;
      passed_active = true;
    }
    entries.emplace_back(HistoryMessage(header)).set_state(state);
  }
  return entries;
}

google::protobuf::Timestamp TimeMessage(absl::Time time) {
  return google::protobuf::util::TimeUtil::MillisecondsToTimestamp(absl::ToUnixMillis(time));
}

}  // namespace ringsmith
