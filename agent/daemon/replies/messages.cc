#include "agent/daemon/replies/messages.h"

#include <google/protobuf/util/time_util.h>

#include <algorithm>
#include <set>

#include "absl/container/flat_hash_set.h"
#include "agent/api/convert.h"
#include "solver/base/quoting.h"

namespace ringsmith {
namespace {

std::set<std::string> UnprotectedIds(const DesignRecord& record) {
  std::set<std::string> ids(record.expired_links.begin(), record.expired_links.end());
  for (const UnprotectedLink& entry : record.design.unprotected) ids.insert(entry.link);
  return ids;
}

v1::AdmSide SideMessage(const RingSide& side) {
  v1::AdmSide message;
  message.set_link(side.link);
  message.set_neighbor(side.neighbor);
  message.set_port(side.port);
  message.set_owner(side.owner);
  if (side.working) message.set_working(*side.working);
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
  if (header.rejected()) entry.set_rejected_by(header.rejected_by);
  for (const Trigger& trigger : header.triggers) {
    v1::Trigger& message = *entry.add_triggers();
    message.set_actor(trigger.actor);
    message.set_summary(trigger.summary);
    *message.mutable_time() = TimeMessage(trigger.time);
    if (!trigger.changes.items.empty())
      *message.mutable_changes() = ChangesMessage(trigger.changes);
  }
  return entry;
}

}  // namespace

v1::Design DesignMessage(const DesignRecord& record, bool with_rings) {
  const DesignHeader& header = record.header;
  v1::Design design = ToProto(record.design, *record.topology, record.rules, with_rings);
  design.set_version(header.version);
  design.set_topology_version(header.topology_version);
  design.set_pending_approval(!header.accepted && !header.rejected());
  if (header.topology_version == 0) design.clear_rules();
  if (header.version > 0) *design.mutable_time() = TimeMessage(header.time);
  if (!record.losses.empty()) *design.mutable_losses() = LossesMessage(record.losses);
  for (const std::string& link : record.expired_links) {
    v1::UnprotectedLink& entry = *design.add_unprotected();
    entry.set_link(link);
    entry.set_reason(std::string(ReasonName(UnprotectedReason::kLinkDown)));
  }
  return design;
}

v1::DesignDiff DiffMessage(const DesignRecord& from, const DesignRecord& to) {
  v1::DesignDiff diff = DiffToProto(from.design, *from.topology, to.design, *to.topology);
  diff.set_from_version(from.header.version);
  diff.set_to_version(to.header.version);
  for (const std::string& node : TouchedNodes(*from.topology, from.design, *to.topology, to.design))
    diff.add_touched_nodes(node);

  // Here the expired links count too.
  diff.clear_newly_protected_links();
  diff.clear_newly_unprotected_links();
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
    if (header.rejected()) state = v1::DESIGN_STATE_REJECTED;
    if (header.accepted) {
      state = passed_active ? v1::DESIGN_STATE_REPLACED : v1::DESIGN_STATE_ACTIVE;
      passed_active = true;
    }
    entries.emplace_back(HistoryMessage(header)).set_state(state);
  }
  return entries;
}

v1::UpdateResult ResultMessage(const UpdateAnswer& answer) {
  const Receipt& receipt = answer.receipt;
  v1::UpdateResult result;
  result.set_topology_version(receipt.topology_version);
  result.set_changed(receipt.changed());
  result.set_duplicate(answer.duplicate);
  result.set_nodes_added(receipt.nodes.added);
  result.set_nodes_changed(receipt.nodes.changed);
  result.set_nodes_removed(receipt.nodes.removed);
  result.set_links_added(receipt.links.added);
  result.set_links_changed(receipt.links.changed);
  result.set_links_removed(receipt.links.removed);
  if (!receipt.losses.empty()) *result.mutable_losses() = LossesMessage(receipt.losses);
  if (receipt.held) result.set_held(true);
  for (const std::string& warning : receipt.warnings) result.mutable_warnings()->add_lines(warning);
  return result;
}

v1::ItemChanges ChangesMessage(const ItemChanges& changes) {
  v1::ItemChanges message;
  for (const ItemChange& change : changes.items) {
    v1::ItemChange& item = *message.add_items();
    item.set_kind(change.kind);
    item.set_id(change.id);
    item.set_field(change.field);
    item.set_old_value(change.old_value);
    item.set_new_value(change.new_value);
  }
  message.set_omitted(changes.omitted);
  return message;
}

v1::Losses LossesMessage(const Losses& losses) {
  v1::Losses message;
  message.mutable_reasons()->Assign(losses.reasons.begin(), losses.reasons.end());
  message.mutable_links()->Assign(losses.links.begin(), losses.links.end());
  return message;
}

v1::Exposure ExposureMessage(const push::Exposure& exposure, const Topology& topology) {
  v1::Exposure message;
  message.mutable_lost_links()->Assign(exposure.lost_links.begin(), exposure.lost_links.end());
  message.mutable_degraded_rings()->Assign(exposure.degraded_rings.begin(),
                                           exposure.degraded_rings.end());
  absl::flat_hash_set<std::string_view> named(exposure.lost_links.begin(),
                                              exposure.lost_links.end());
  for (const push::ExposedLink& link : exposure.exposed_links) {
    v1::ExposedLink& entry = *message.add_exposed_links();
    entry.set_link(link.link);
    entry.set_reason(link.reason);
    entry.set_ring(ValidUtf8(link.ring));
    named.insert(link.link);
  }
  for (const Link& link : topology.links) {
    if (named.contains(link.id)) *message.add_links() = ToProto(link);
  }
  return message;
}

v1::Source SourceMessage(const SourceState& source) {
  const SourceRecord& record = source.record;
  v1::Source message;
  message.set_name(record.name);
  *message.mutable_last_report() = TimeMessage(record.last_report);
  if (record.last_answer != absl::UnixEpoch())
    *message.mutable_last_answer() = TimeMessage(record.last_answer);
  message.set_last_error(record.last_error);
  message.set_silent(source.silent);
  message.set_adds_links(record.adds_links);
  return message;
}

v1::Pause PauseMessage(const Pause& pause) {
  v1::Pause message;
  *message.mutable_since() = TimeMessage(pause.since);
  message.set_actor(pause.actor);
  return message;
}

google::protobuf::Timestamp TimeMessage(absl::Time time) {
  return google::protobuf::util::TimeUtil::MillisecondsToTimestamp(absl::ToUnixMillis(time));
}

}  // namespace ringsmith
