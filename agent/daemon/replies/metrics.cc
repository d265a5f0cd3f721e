#include "agent/daemon/replies/metrics.h"

#include <algorithm>

#include "agent/daemon/replies/status.h"

namespace ringsmith {

std::vector<Metric> MetricsOf(const Agent& agent) {
  const v1::AgentStatus status = StatusOf(agent).status();
  const LoopState loop = agent.planning().state();
  const TopologyLog::Stats updates = agent.topology().stats();
  const DesignPtr active = agent.designs().current().active;
  const double gap = status.cost() > 0 ? 1 - status.lower_bound() / status.cost() : 0;
  const auto out_of_sync = std::count_if(
      status.devices().begin(), status.devices().end(),
      [](const v1::DeviceStatus& device) { return device.state() != v1::DEVICE_STATE_IN_SYNC; });
  const std::size_t unprotected = active->design.unprotected.size() + active->expired_links.size();
  const double saving = status.has_offer() ? 1 - status.offer().cost() / status.cost() : 0;
  LabelledGauges sources_up{"source"};
  LabelledGauges source_answers{"source"};
  for (const v1::Source& source : status.sources()) {
    sources_up.values[source.name()] = !source.silent() && source.last_error().empty() ? 1 : 0;
    source_answers.values[source.name()] = static_cast<double>(source.last_answer().seconds());
  }
  return {
      {"ringsmith_replan_duration_seconds", "Time to make and store a design.",
       loop.replan_seconds},
      {"ringsmith_replan_failures_total", "Replans that failed.", Counter{loop.failures}},
      {"ringsmith_updates_accepted_total", "Updates accepted.", Counter{updates.accepted}},
      {"ringsmith_updates_refused_total", "Updates refused.", Counter{updates.refused}},
      {"ringsmith_design_cost", "Cost of the design in service.", Gauge(status.cost())},
      {"ringsmith_design_lower_bound", "Its proven lower bound.", Gauge(status.lower_bound())},
      {"ringsmith_design_gap_ratio", "Share of its cost that lies above the bound.", Gauge(gap)},
      {"ringsmith_offer_saving_ratio",
       "Share of its cost that the offer saves; 0 if there is none.", Gauge(saving)},
      {"ringsmith_offer_rings_replaced", "Rings in service that the offer drops.",
       Gauge(status.offer().rings_replaced())},
      {"ringsmith_searching", "1 while the background search runs.", Gauge(status.searching())},
      {"ringsmith_rings", "Rings in service.", Gauge(status.ring_count())},
      {"ringsmith_degraded_rings", "Rings that have lost a link.",
       Gauge(status.degraded_rings_size())},
      {"ringsmith_flagged_rings", "Rings that stay in service against a rule.",
       Gauge(status.flagged_rings_size())},
      {"ringsmith_links", "Links of the topology.", Gauge(status.link_count())},
      {"ringsmith_down_links", "Links that are down.", Gauge(status.down_links_size())},
      {"ringsmith_unprotected_links", "Links on no ring of the design in service.",
       Gauge(unprotected)},
      {"ringsmith_exposed_links", "Links whose traffic a cut would take down now.",
       Gauge(status.exposed_links_size())},
      {"ringsmith_lost_links", "Links that are down, and whose traffic no ring carries.",
       Gauge(status.lost_links_size())},
      {"ringsmith_problems", "Things that need attention; 0 if a check of the status passes.",
       Gauge(status.problems_size())},
      {"ringsmith_guard_holding", "1 if the guard holds something back.", Gauge(status.has_held())},
      {"ringsmith_guard_warnings_total",
       "Updates and starts that went ahead though the guard found a loss.",
       Counter{updates.with_losses + (agent.start_guard().warned() ? 1 : 0)}},
      {"ringsmith_guard_stripped_links_total",
       "Links that lost their ring to a limit or a shared risk, with no approval.",
       Counter{loop.links_stripped}},
      {"ringsmith_paused", "1 if an operator has paused all device writes.",
       Gauge(status.has_pause())},
      {"ringsmith_source_up",
       "1 if the source's last poll went well, and its follower is reporting.", sources_up},
      {"ringsmith_source_last_answer_timestamp_seconds",
       "When the source last answered; 0 if never.", source_answers},
      {"ringsmith_devices_out_of_sync", "Devices not known to hold their intended configuration.",
       Gauge(out_of_sync)},
      {"ringsmith_approval_pending", "1 if a design awaits approval.",
       Gauge(status.design_version() > status.intended_version())},
      {"ringsmith_storage_failing", "1 if the last write to the state folder failed.",
       Gauge(!status.storage_error().empty())},
      {"ringsmith_topology_version", "Version of the topology.", Gauge(status.topology_version())},
      {"ringsmith_intended_version", "Version of the design in service.",
       Gauge(status.intended_version())},
      {"ringsmith_applied_version", "Last design that every device had in full.",
       Gauge(status.applied_version())},
  };
}

}  // namespace ringsmith
