#include <map>
#include <set>
#include <utility>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "agent/api/convert.h"
#include "agent/api/remedies.h"
#include "agent/ctl/agent_client.h"
#include "agent/ctl/commands/change_sender.h"
#include "agent/ctl/commands/commands.h"
#include "agent/ctl/display/json.h"
#include "agent/ctl/input_output.h"
#include "agent/ctl/terminal.h"
#include "solver/base/quoting.h"
#include "solver/base/status_macros.h"

namespace ringsmith::ctl {
namespace {

// Sends the one change that `fill` writes.
template <typename Fill>
absl::Status Apply(const Arguments& arguments, Fill fill) {
  v1::ApplyChangesRequest request;
  fill(*request.add_changes());
  return SendChange(arguments, std::move(request));
}

// One batch for all the links and shared-risk groups that are named.
absl::Status MarkLinks(const Arguments& arguments, bool down) {
  v1::ApplyChangesRequest request;
  for (const std::string& id : arguments.link.ids) {
    v1::Change& change = *request.add_changes();
    *(down ? change.mutable_link_down() : change.mutable_link_up()) = id;
  }
  for (const std::string& name : arguments.link.srlgs.value_or(std::vector<std::string>())) {
    v1::Change& change = *request.add_changes();
    *(down ? change.mutable_srlg_down() : change.mutable_srlg_up()) = name;
  }
  return SendChange(arguments, std::move(request));
}

absl::Status SetPinned(const Arguments& arguments, bool pinned) {
  v1::PinRingRequest request;
  request.set_ring(arguments.ring);
  request.set_pinned(pinned);
  RINGSMITH_RETURN_IF_ERROR(WithHint(SendChange(arguments, request), absl::StatusCode::kNotFound,
                                     "'ringctl design' lists the rings"));
  if (arguments.json || arguments.change.dry_run) return absl::OkStatus();
  return Print(
      absl::StrCat(Printable(arguments.ring), pinned ? " is pinned\n" : " is not pinned\n"));
}

v1::Node NodeOf(const NodeArguments& arguments) {
  Node node{.id = arguments.id};
  if (arguments.longitude && arguments.latitude) {
    node.location = Location{.x = *arguments.longitude, .y = *arguments.latitude};
  }
  return ToProto(node);
}

// A table or a topology of our own could hold any value of a link.
bool MeansAbsence(const ReadResult& input) {
  return input.format == "csv" || input.format == "xlsx" || input.format == "json";
}

// A controller's export knows nothing of loads, and a spreadsheet nothing of cuts: neither should
// wipe what the agent was told by other means.
void KeepUnstated(const ReadResult& input, v1::ReplaceTopologyRequest& request) {
  const StatedFields& stated = input.stated;
  request.set_keep_down(!stated.down);
  request.set_keep_locations(!stated.locations);
  if (MeansAbsence(input)) return;
  request.set_keep_weights(!stated.weights);
  request.set_keep_lengths(!stated.lengths);
  request.set_keep_srlgs(!stated.srlgs);
  request.set_keep_ports(!stated.ports);
  if (!stated.weights) Note("Links that the agent already has keep their weights.");
}

// The same for a single link, whose state the export calls unknown, or whose load it alone lacks.
absl::Status KeepUnstatedOfLinks(const Arguments& arguments, ReadResult& input) {
  const std::set<std::string> no_state(input.unstated.down.begin(), input.unstated.down.end());
  std::set<std::string> no_weight;
  if (input.stated.weights && !MeansAbsence(input)) {
    no_weight.insert(input.unstated.weight.begin(), input.unstated.weight.end());
  }
  if (no_state.empty() && no_weight.empty()) return absl::OkStatus();
  RINGSMITH_ASSIGN_OR_RETURN(const v1::GetTopologyResponse reply,
                             AgentClient(arguments.connection).Call(v1::GetTopologyRequest()));
  std::map<std::string_view, const v1::Link*> stored;
  for (const v1::Link& link : reply.topology().links()) stored[link.id()] = &link;
  for (Link& link : input.topology.links) {
    const auto known = stored.find(link.id);
    if (known == stored.end()) continue;
    if (no_state.contains(link.id)) link.down = known->second->down();
    if (no_weight.contains(link.id)) link.weight = known->second->weight();
  }
  return absl::OkStatus();
}

// Tells the guard which columns the file has. With --reset-unstated, an absence is meant.
void DeclareStated(const StatedFields& stated, bool reset_unstated, v1::StatedFields& message) {
  message.set_weights(reset_unstated || stated.weights);
  message.set_lengths(reset_unstated || stated.lengths);
  message.set_srlgs(reset_unstated || stated.srlgs);
  message.set_ports(reset_unstated || stated.ports);
}

absl::StatusOr<v1::Adoption> AdoptionOf(const Arguments& arguments) {
  v1::Adoption adoption;
  adoption.set_from_devices(arguments.rings_path == kRingsOfDevices);
  if (adoption.from_devices()) return adoption;
  RINGSMITH_ASSIGN_OR_RETURN(const std::vector<GivenRing> rings, ReadGivenRings(arguments));
  for (const GivenRing& ring : rings) {
    v1::GivenRing& message = *adoption.add_rings();
    message.set_name(ring.name);
    message.mutable_nodes()->Assign(ring.nodes.begin(), ring.nodes.end());
    message.mutable_links()->Assign(ring.links.begin(), ring.links.end());
    if (ring.capacity) message.set_capacity(*ring.capacity);
    message.mutable_owned_links()->Assign(ring.owned_links.begin(), ring.owned_links.end());
    message.mutable_working()->Assign(ring.working.begin(), ring.working.end());
    message.set_pinned(ring.pinned);
    message.set_label(ring.label);
    message.set_place(ValidUtf8(ring.place));
  }
  return adoption;
}

}  // namespace

absl::Status RunLoad(const Arguments& arguments) {
  absl::StatusOr<ReadResult> input = ReadInput(arguments);
  if (!input.ok()) return input.status();
  if (!arguments.change.reset_unstated) {
    RINGSMITH_RETURN_IF_ERROR(KeepUnstatedOfLinks(arguments, *input));
  }
  v1::ReplaceTopologyRequest request;
  *request.mutable_topology() = ToProto(input->topology);
  if (!arguments.change.reset_unstated) KeepUnstated(*input, request);
  DeclareStated(input->stated, arguments.change.reset_unstated, *request.mutable_stated());
  request.set_force(arguments.force);
  if (!arguments.rings_path.empty()) {
    RINGSMITH_ASSIGN_OR_RETURN(*request.mutable_adoption(), AdoptionOf(arguments));
    RINGSMITH_RETURN_IF_ERROR(AgentClient(arguments.connection).RequireSupportFor("--rings"));
  }
  absl::Status status = SendChange(arguments, std::move(request));
  if (!absl::EndsWith(status.message(), kForceRemedy)) return status;
  return WithHint(status, status.code(), "to do so, run the command again with --force");
}

absl::Status RunLinkAdd(const Arguments& arguments) {
  const LinkArguments& given = arguments.link;
  const Link link{.id = given.id,
                  .source = given.source,
                  .target = given.target,
                  .weight = given.weight.value_or(Link().weight),
                  .length_km = given.length_km,
                  .srlgs = given.srlgs.value_or(std::vector<std::string>()),
                  .source_port = given.source_port.value_or(""),
                  .target_port = given.target_port.value_or("")};
  return Apply(arguments, [&](v1::Change& change) {
    *change.mutable_add_link()->mutable_link() = ToProto(link);
    change.mutable_add_link()->set_new_nodes(given.new_nodes);
  });
}

absl::Status RunLinkSet(const Arguments& arguments) {
  return Apply(arguments, [&given = arguments.link](v1::Change& change) {
    v1::SetLink& set = *change.mutable_set_link();
    set.set_id(given.id);
    if (given.weight) set.set_weight(*given.weight);
    if (given.length_km) set.set_length_km(*given.length_km);
    if (given.srlgs)
      set.mutable_srlgs()->mutable_names()->Add(given.srlgs->begin(), given.srlgs->end());
    if (given.source_port) set.set_source_port(*given.source_port);
    if (given.target_port) set.set_target_port(*given.target_port);
  });
}

absl::Status RunLinkRemove(const Arguments& arguments) {
  return Apply(arguments, [&](v1::Change& change) { change.set_remove_link(arguments.link.id); });
}

absl::Status RunLinkDown(const Arguments& arguments) { return MarkLinks(arguments, /*down=*/true); }

absl::Status RunLinkUp(const Arguments& arguments) { return MarkLinks(arguments, /*down=*/false); }

absl::Status RunNodeAdd(const Arguments& arguments) {
  return Apply(arguments,
               [&](v1::Change& change) { *change.mutable_add_node() = NodeOf(arguments.node); });
}

absl::Status RunNodeSet(const Arguments& arguments) {
  return Apply(arguments,
               [&](v1::Change& change) { *change.mutable_set_node() = NodeOf(arguments.node); });
}

absl::Status RunNodeRemove(const Arguments& arguments) {
  return Apply(arguments, [&](v1::Change& change) {
    change.mutable_remove_node()->set_id(arguments.node.id);
    change.mutable_remove_node()->set_with_links(arguments.node.with_links);
  });
}

absl::Status RunRingPin(const Arguments& arguments) {
  return SetPinned(arguments, /*pinned=*/true);
}

absl::Status RunRingUnpin(const Arguments& arguments) {
  return SetPinned(arguments, /*pinned=*/false);
}

absl::Status RunReplan(const Arguments& arguments) {
  const ChangeArguments& change = arguments.change;
  v1::ReplanRequest request;
  request.set_cold(change.cold);
  request.set_offer(change.offer);
  if (change.max_replaced_rings) request.set_max_replaced_rings(*change.max_replaced_rings);
  if (change.offer.empty() && !change.max_replaced_rings) return SendChange(arguments, request);
  RINGSMITH_RETURN_IF_ERROR(
      AgentClient(arguments.connection)
          .RequireSupportFor(change.offer.empty() ? "--max-replaced-rings" : "--offer"));
  return SendChange(arguments, request);
}

absl::Status RunApprove(const Arguments& arguments) {
  v1::ApproveDesignRequest request;
  request.set_version(arguments.version);
  return WithHistoryHint(SendChange(arguments, request));
}

absl::Status RunReject(const Arguments& arguments) {
  v1::RejectDesignRequest request;
  request.set_version(arguments.version);
  const auto response = AgentClient(arguments.connection).Call(request);
  if (!response.ok()) return WithHistoryHint(response.status());
  if (arguments.json) return Print(ToJson(response->design()));
  const std::uint64_t kept = response->design().version();
  return Print(absl::StrCat("Design ", arguments.version, " is rejected; ",
                            kept == 0 ? "no design is" : absl::StrCat("design ", kept, " is"),
                            " in service\n"));
}

absl::Status RunRollback(const Arguments& arguments) {
  v1::RollbackDesignRequest request;
  request.set_version(arguments.version);
  return WithHistoryHint(SendChange(arguments, request));
}

}  // namespace ringsmith::ctl
