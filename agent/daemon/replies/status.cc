#include "agent/daemon/replies/status.h"

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "agent/api/convert.h"
#include "agent/daemon/planning/approval.h"
#include "agent/daemon/planning/ring_facts.h"
#include "agent/daemon/replies/messages.h"
#include "solver/base/quoting.h"

namespace ringsmith {
namespace {

v1::DeviceState StateMessage(DeviceState state) {
  switch (state) {
    case DeviceState::kUpdating:
      return v1::DEVICE_STATE_PENDING;
    case DeviceState::kInSync:
      return v1::DEVICE_STATE_IN_SYNC;
    case DeviceState::kWaiting:
      return v1::DEVICE_STATE_WAITING;
    case DeviceState::kHeld:
      return v1::DEVICE_STATE_HELD;
    case DeviceState::kFailed:
      return v1::DEVICE_STATE_FAILED;
  }
  return v1::DEVICE_STATE_UNSPECIFIED;
}

v1::DeviceStatus DeviceMessage(const DeviceStatus& device) {
  v1::DeviceStatus message;
  message.set_node(device.node);
  message.set_driver(device.driver);
  message.set_state(StateMessage(device.state));
  message.set_applied_version(device.applied_version);
  message.set_last_error(ValidUtf8(device.last_error));
  message.set_drift_count(device.drift_count);
  message.set_last_drift(ValidUtf8(device.last_drift));
  return message;
}

v1::PlanningSettings SettingsMessage(const AgentOptions& options) {
  const PlanOptions& plan = options.plan;
  v1::PlanningSettings settings;
  const v1::RingRules rules = ToProto(plan.rules);
  settings.set_objective(rules.objective());
  *settings.mutable_rates() = rules.rates();
  settings.set_km_price(rules.km_price());
  settings.set_max_ring_nodes(plan.rules.max_ring_nodes);
  settings.set_max_ring_km(plan.rules.max_ring_km);
  settings.set_time_limit_seconds(plan.time_limit_seconds);
  settings.set_threads(plan.threads);
  settings.set_change_cost_percent(plan.change_cost_percent);
  if (plan.max_replaced_rings) settings.set_max_replaced_rings(*plan.max_replaced_rings);
  settings.set_search_limit_seconds(options.search_limit_seconds);
  settings.set_require_approval(options.require_approval);
  settings.set_guard(options.guard == GuardMode::kHold ? "hold" : "warn");
  return settings;
}

void AddDesign(const DesignRecord& active, const SearchFindings& search, v1::AgentStatus& status) {
  const DesignHeader& header = active.header;
  status.set_intended_version(header.version);
  status.set_cost(header.cost);
  status.set_lower_bound(header.lower_bound);
  status.set_optimal(header.optimal);
  status.set_ring_count(header.ring_count);
  for (const std::string& ring : FlaggedRings(active.design)) status.add_flagged_rings(ring);
  status.set_searching(search.running);
  if (search.design_version != header.version) return;

  if (search.lower_bound > header.lower_bound) {
    status.set_lower_bound(std::min(search.lower_bound, header.cost));
    status.set_optimal(status.flagged_rings().empty() &&
                       search.lower_bound >= header.cost * (1 - kOptimalityTolerance));
  }
  if (search.offers.empty() || header.topology_version != status.topology_version()) return;
  const Offer& offer = *search.offers.back();
  status.mutable_offer()->set_id(offer.id);
  status.mutable_offer()->set_cost(offer.cost);
  status.mutable_offer()->set_rings_replaced(offer.removed_rings.size());
}

void AddCuts(const LinkStates& states, v1::AgentStatus& status) {
  for (const auto& [link, stored] : states.down) {
    status.add_down_links(link);
    v1::Cut& cut = *status.add_cuts();
    cut.set_link(link);
    *cut.mutable_since() = TimeMessage(stored->down_since);
    cut.mutable_marks()->Assign(stored->marks.begin(), stored->marks.end());
  }
}

// True if no ring could protect a link that is exposed for this reason.
bool IsPermanent(const std::string& reason) {
  using enum UnprotectedReason;
  const auto permanent = {kBridge, kSelfLoop, kRingLimits, kSharedRisk};
  return std::any_of(permanent.begin(), permanent.end(),
                     [&](UnprotectedReason known) { return ReasonName(known) == reason; });
}

std::vector<std::string> ProblemsOf(const v1::AgentStatus& status) {
  std::vector<std::string> problems;
  if (!status.lost_links().empty()) {
    problems.push_back("traffic is lost on " +
                       NameSome({status.lost_links().begin(), status.lost_links().end()}, "link"));
  }
  std::map<std::string, std::vector<std::string>> exposed;
  for (const v1::ExposedLink& link : status.exposed_links()) {
    if (!IsPermanent(link.reason())) exposed[link.reason()].push_back(link.link());
  }
  for (const auto& [reason, links] : exposed)
    problems.push_back(absl::StrCat("exposed, for ", reason, ", on ", NameSome(links, "link")));
  std::vector<std::string> nodes;
  for (const v1::DeviceStatus& device : status.devices()) {
    if (device.state() != v1::DEVICE_STATE_IN_SYNC) nodes.push_back(device.node());
  }
  if (!nodes.empty()) problems.push_back("out of sync on " + NameSome(nodes, "device"));
  if (!status.planning_error().empty())
    problems.push_back("planning fails: " + OneLine(status.planning_error()));
  if (!status.storage_error().empty())
    problems.push_back("storage fails: " + status.storage_error());
  for (const v1::Source& source : status.sources()) {
    const std::string name = "source " + Quote(source.name());
    if (source.silent()) problems.push_back("the follower of " + name + " has stopped reporting");
    if (!source.last_error().empty()) problems.push_back(name + " fails: " + source.last_error());
  }
  return problems;
}

v1::Exposure ExposureIn(const Agent& agent, const Topology& topology, const DesignRecord& active) {
  return ExposureMessage(
      agent.pusher().FindExposure(topology, active.design, active.rules.objective), topology);
}

}  // namespace

v1::GetStatusResponse StatusOf(const Agent& agent) {
  // In this order, so that no version is ahead of the one that it follows from.
  const PushStatus push = agent.pusher().Status();
  const Designs designs = agent.designs().current();
  const LoopState loop = agent.planning().state();
  const TopologySnapshot snapshot = agent.topology().Current();

  v1::GetStatusResponse response;
  v1::AgentStatus& status = *response.mutable_status();
  status.set_agent_version(RINGSMITH_VERSION);
  *status.mutable_start_time() = TimeMessage(agent.start_time());
  *status.mutable_settings() = SettingsMessage(agent.options());
  status.set_topology_version(snapshot.version);
  status.set_node_count(snapshot.topology->nodes.size());
  status.set_link_count(snapshot.topology->links.size());
  status.set_design_version(designs.newest()->header.version);
  status.set_applied_version(push.applied_version);
  status.set_planning(loop.making || designs.proposal_due() ||
                      designs.latest->header.topology_version != snapshot.version);
  status.set_planning_error(ValidUtf8(std::string(loop.last_plan.message())));
  status.set_storage_error(ValidUtf8(std::string(agent.storage_status().message())));
  AddDesign(*designs.active, agent.search().findings(), status);
  AddCuts(*snapshot.states, status);

  const v1::Exposure& exposure = *response.mutable_exposure() =
      ExposureIn(agent, *snapshot.topology, *designs.active);
  *status.mutable_lost_links() = exposure.lost_links();
  *status.mutable_exposed_links() = exposure.exposed_links();
  *status.mutable_degraded_rings() = exposure.degraded_rings();
  for (const DeviceStatus& device : push.devices) *status.add_devices() = DeviceMessage(device);
  if (const std::optional<Pause> pause = agent.devices().pause())
    *status.mutable_pause() = PauseMessage(*pause);
  const Losses held = HeldLosses(designs, agent.options(), agent.start_guard().held());
  if (!held.empty()) *status.mutable_held() = LossesMessage(held);
  for (const SourceState& source : agent.sources().List())
    *status.add_sources() = SourceMessage(source);
  for (std::string& problem : ProblemsOf(status)) status.add_problems(std::move(problem));
  return response;
}

v1::Exposure ExposureOf(const Agent& agent) {
  const DesignPtr active = agent.designs().current().active;
  return ExposureIn(agent, *agent.topology().Current().topology, *active);
}

}  // namespace ringsmith
