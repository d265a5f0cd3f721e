#include "agent/daemon/replies/queries.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "agent/api/convert.h"
#include "agent/daemon/replies/messages.h"
#include "agent/daemon/replies/status.h"
#include "solver/base/quoting.h"
#include "solver/base/spelling.h"
#include "solver/base/status_macros.h"

namespace ringsmith {
namespace {

absl::StatusOr<DesignPtr> NewestOr(const Agent& agent, std::uint64_t version) {
  if (version == 0) return agent.designs().current().newest();
  return agent.designs().Find(version);
}

// NotFound, with a message that starts with `lack`, unless `node` is in `topology` or among
// `others`.
absl::Status CheckNode(const std::string& node, const Topology& topology,
                       const std::vector<std::string>& others, const char* lack) {
  NearestName nearest(node);
  for (const Node& known : topology.nodes) {
    if (known.id == node) return absl::OkStatus();
    nearest.Offer(known.id);
  }
  for (const std::string& known : others) {
    if (known == node) return absl::OkStatus();
    nearest.Offer(known);
  }
  const std::string hint = nearest.Hint();
  return absl::NotFoundError(absl::StrCat(
      lack, Quote(node), hint.empty() ? "; use one of the devices that the status lists" : hint));
}

template <typename Response>
void Describe(const Transition& step, bool changes_only, Response& response) {
  const bool follows_a_design = step.from && step.from->header.version > 0;
  *response.mutable_design() = DesignMessage(*step.to, !(changes_only && follows_a_design));
  response.set_ring_count(step.to->design.rings.size());
  if (step.from) *response.mutable_diff() = DiffMessage(*step.from, *step.to);
}

}  // namespace

absl::Status Answer(const Agent& agent, const v1::GetTopologyRequest&,
                    v1::GetTopologyResponse& response) {
  const TopologySnapshot snapshot = agent.topology().Current();
  *response.mutable_topology() = ToProto(*snapshot.topology, snapshot.version);
  return absl::OkStatus();
}

absl::Status Answer(const Agent& agent, const v1::GetDesignRequest& request,
                    v1::GetDesignResponse& response) {
  RINGSMITH_ASSIGN_OR_RETURN(const DesignPtr record, NewestOr(agent, request.version()));
  *response.mutable_design() = DesignMessage(*record);
  response.set_previous_version(record->header.previous_version);
  if (request.with_topology())
    *response.mutable_topology() = ToProto(*record->topology, record->header.topology_version);
  return absl::OkStatus();
}

absl::Status Answer(const Agent& agent, const v1::GetStatusRequest&,
                    v1::GetStatusResponse& response) {
  response = StatusOf(agent);
  return absl::OkStatus();
}

absl::Status Answer(const Agent& agent, const v1::GetSourceRequest& request,
                    v1::GetSourceResponse& response) {
  for (const SourceState& source : agent.sources().List()) {
    if (source.record.name == request.name()) *response.mutable_source() = SourceMessage(source);
  }
  RINGSMITH_ASSIGN_OR_RETURN(const SourceLinks links, agent.sources().LinksOf(request.name()));
  response.mutable_reported_links()->Assign(links.reported.begin(), links.reported.end());
  response.mutable_marked_links()->Assign(links.marked.begin(), links.marked.end());
  return absl::OkStatus();
}

absl::Status Answer(const Agent& agent, const v1::GetAdmConfigRequest& request,
                    v1::GetAdmConfigResponse& response) {
  const DesignPtr active = agent.designs().current().active;
  RINGSMITH_RETURN_IF_ERROR(
      CheckNode(request.node(), *active->topology, {}, "the design in service has no node "));
  *response.mutable_config() =
      AdmMessage(ConfigureNode(*active->topology, active->design, request.node()));
  response.set_design_version(active->header.version);
  return absl::OkStatus();
}

absl::Status Answer(const Agent& agent, const v1::ListHistoryRequest& request,
                    v1::ListHistoryResponse& response) {
  RINGSMITH_ASSIGN_OR_RETURN(std::vector<DesignHeader> headers, agent.designs().List());
  if (request.limit() > 0 && request.limit() < headers.size()) headers.resize(request.limit());
  for (v1::HistoryEntry& entry : HistoryMessages(headers))
    *response.add_entries() = std::move(entry);
  return absl::OkStatus();
}

absl::Status Answer(const Agent& agent, const v1::DiffDesignsRequest& request,
                    v1::DiffDesignsResponse& response) {
  const DesignHistory& designs = agent.designs();
  RINGSMITH_ASSIGN_OR_RETURN(const DesignPtr to, NewestOr(agent, request.to_version()));
  RINGSMITH_ASSIGN_OR_RETURN(const DesignPtr from, request.from_version() > 0
                                                       ? designs.Find(request.from_version())
                                                       : designs.Predecessor(*to));
  *response.mutable_diff() = DiffMessage(*from, *to);
  return absl::OkStatus();
}

absl::Status Answer(const Agent& agent, const v1::PreviewRequest& request,
                    const Cancelled& cancelled, v1::PreviewResponse& response) {
  RINGSMITH_ASSIGN_OR_RETURN(const DryRun run, agent.previewer().Preview(request, cancelled));
  Describe(run.step, request.changes_only(), response);
  const DesignRecord& next = *run.step.to;
  // What writes nothing, as a cut does, meets the devices as they are now.
  const push::Exposure exposure =
      response.diff().touched_nodes().empty()
          ? agent.pusher().FindExposure(*run.topology, next.design, next.rules.objective)
          : push::ExposureOncePushed(*run.topology, next.design, next.rules.objective);
  *response.mutable_exposure() = ExposureMessage(exposure, *run.topology);
  if (!run.update) return absl::OkStatus();
  *response.mutable_result() = ResultMessage({run.update->receipt});
  *response.mutable_changes() = ChangesMessage(run.update->changes);
  return absl::OkStatus();
}

absl::Status Answer(const Agent& agent, const v1::WaitForPushRequest& request,
                    const Cancelled& cancelled, v1::WaitForPushResponse& response) {
  RINGSMITH_ASSIGN_OR_RETURN(const Transition step, agent.waiter().WaitForPush(request, cancelled));
  Describe(step, request.changes_only(), response);
  *response.mutable_exposure() = ExposureOf(agent);
  return absl::OkStatus();
}

absl::Status Answer(Agent& agent, const v1::CheckDeviceRequest& request,
                    v1::CheckDeviceResponse& response) {
  RINGSMITH_RETURN_IF_ERROR(CheckNode(request.node(), *agent.topology().Current().topology,
                                      agent.pusher().NetconfNodes(),
                                      "neither the topology nor the settings have a node "));
  for (const DeviceFinding& finding : agent.CheckDevice(request.node())) {
    v1::CheckDeviceResponse::Finding& message = *response.add_findings();
    message.set_topic(finding.topic);
    message.set_ok(finding.ok);
    message.set_text(ValidUtf8(finding.text));
  }
  return absl::OkStatus();
}

}  // namespace ringsmith
