#include <sys/stat.h>

#include "absl/strings/str_cat.h"
#include "agent/api/convert.h"
#include "agent/ctl/agent_client.h"
#include "agent/ctl/commands/commands.h"
#include "agent/ctl/commands/design_output.h"
#include "agent/ctl/display/design_text.h"
#include "agent/ctl/display/json.h"
#include "agent/ctl/display/status_text.h"
#include "agent/ctl/display/topology_text.h"
#include "agent/ctl/display/wording.h"
#include "agent/ctl/input_output.h"
#include "agent/ctl/terminal.h"
#include "solver/base/status_macros.h"

namespace ringsmith::ctl {
namespace {

// Prints a message as JSON, or as `text_of` words it.
template <typename Message, typename TextOf>
absl::Status Show(const Arguments& arguments, const Message& message, TextOf text_of) {
  return Print(arguments.json ? ToJson(message) : text_of(message));
}

std::string WatchText(const v1::WatchDesignsResponse& update) {
  const v1::Design& design = update.design();
  if (!update.has_diff()) return DesignText(design);
  return absl::StrCat("\n", DesignHeadline(design, design.rings_size()),
                      DiffText(update.diff(), kShortList), WeakRingsText(design));
}

std::string ProblemsText(const v1::AgentStatus& status) {
  std::string text;
  for (const std::string& problem : status.problems()) {
    absl::StrAppend(&text, Printable(problem), "\n");
  }
  return text.empty() ? "OK: all that can be protected is, and all devices are in sync\n" : text;
}

absl::Status CheckStatus(const Arguments& arguments, AgentClient& agent,
                         const v1::AgentStatus& status) {
  // An older agent reports no problems, whatever is wrong.
  if (status.settings().guard().empty()) return agent.RequireSupportFor("--check");
  RINGSMITH_RETURN_IF_ERROR(Show(arguments, status, ProblemsText));
  if (status.problems().empty()) return absl::OkStatus();
  return absl::FailedPreconditionError(
      absl::StrCat(Count(status.problems_size(), "problem"), "; see 'ringctl status'"));
}

bool HoldsData(const std::string& path) {
  struct stat file {};
  return path != "-" && stat(path.c_str(), &file) == 0 && S_ISREG(file.st_mode) && file.st_size > 0;
}

}  // namespace

absl::Status RunDesign(const Arguments& arguments) {
  v1::GetDesignRequest request;
  request.set_version(arguments.version);
  const auto response = AgentClient(arguments.connection).Call(request);
  if (!response.ok()) return WithHistoryHint(response.status());
  if (response->design().version() == 0) Note("There is no design yet; see 'ringctl load --help'.");
  NoteOversizedRings(response->design(), response->design().rings());
  return PrintDesign(arguments, response->design());
}

absl::Status RunTopology(const Arguments& arguments) {
  const auto response = AgentClient(arguments.connection).Call(v1::GetTopologyRequest());
  if (!response.ok()) return response.status();
  if (arguments.csv) return PrintCsv(FromProto(response->topology()));
  return Show(arguments, response->topology(), TopologyText);
}

absl::Status RunStatus(const Arguments& arguments) {
  AgentClient agent(arguments.connection);
  const auto response = agent.Call(v1::GetStatusRequest());
  if (!response.ok()) return response.status();
  if (arguments.check) return CheckStatus(arguments, agent, response->status());
  if (arguments.json) return Print(ToJson(response->status()));
  return Print(
      StatusText(*response, agent.address(),
                 {.all_devices = arguments.all_devices, .all_links = arguments.all_links}));
}

absl::Status RunWatch(const Arguments& arguments) {
  const InterruptWatch interrupt;
  absl::Status printed;
  std::int64_t seen = 0;
  const auto print = [&](const v1::WatchDesignsResponse& update) {
    printed = Print(arguments.json ? ToJsonLine(update.design()) : WatchText(update));
    return printed.ok() && ++seen != arguments.count;
  };
  absl::Status status = AgentClient(arguments.connection).Watch(print, interrupt.token());
  status.Update(printed);
  return status;
}

absl::Status RunHistory(const Arguments& arguments) {
  v1::ListHistoryRequest request;
  request.set_limit(arguments.count);
  const auto response = AgentClient(arguments.connection).Call(request);
  return response.ok() ? Show(arguments, *response, HistoryText) : response.status();
}

absl::Status RunDiff(const Arguments& arguments) {
  v1::DiffDesignsRequest request;
  request.set_from_version(arguments.from_version);
  request.set_to_version(arguments.version);
  const auto response = AgentClient(arguments.connection).Call(request);
  if (!response.ok()) return WithHistoryHint(response.status());
  return Show(arguments, response->diff(), [](const v1::DesignDiff& diff) {
    if (diff.to_version() == 0) return std::string("No designs yet\n");
    return absl::StrCat("Design ", diff.to_version(), "\n", DiffText(diff, kWholeList));
  });
}

absl::Status RunAdm(const Arguments& arguments) {
  v1::GetAdmConfigRequest request;
  request.set_node(arguments.node.id);
  const auto response = AgentClient(arguments.connection).Call(request);
  if (response.ok()) return Show(arguments, response->config(), AdmText);
  return WithHint(response.status(), absl::StatusCode::kNotFound,
                  "'ringctl status --devices' lists the nodes");
}

absl::Status RunBackup(const Arguments& arguments) {
  if (!arguments.force && HoldsData(arguments.output_path)) {
    return absl::AlreadyExistsError(
        absl::StrCat(arguments.output_path, " exists; choose another name, or give --force"));
  }
  const absl::StatusOr<std::string> bytes = AgentClient(arguments.connection).Backup();
  return bytes.ok() ? DeliverOutput(arguments, *bytes, S_IRUSR | S_IWUSR) : bytes.status();
}

}  // namespace ringsmith::ctl
