#include <unistd.h>

#include <algorithm>
#include <array>
#include <climits>
#include <ctime>
#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "absl/strings/str_cat.h"
#include "agent/api/convert.h"
#include "agent/ctl/agent_client.h"
#include "agent/ctl/commands/commands.h"
#include "agent/ctl/commands/file_planning.h"
#include "agent/ctl/commands/judgement.h"
#include "agent/ctl/display/design_text.h"
#include "agent/ctl/display/status_text.h"
#include "agent/ctl/display/wording.h"
#include "agent/ctl/input_output.h"
#include "agent/ctl/terminal.h"
#include "agent/push/exposure.h"
#include "platform/report/reasons.h"
#include "platform/report/report.h"
#include "solver/base/status_macros.h"

namespace ringsmith::ctl {
namespace {

using enum Notice::Tone;

struct Picture {
  Topology topology{};
  Design design{};
  std::string network{};  // Its name.
  ReportOptions options{};
};

std::vector<LinkAtRisk> RisksOncePushed(const Topology& topology, const Design& design,
                                        const RingRules& rules) {
  const push::Exposure exposure = push::ExposureOncePushed(topology, design, rules.objective);
  const std::set<std::string> lost(exposure.lost_links.begin(), exposure.lost_links.end());
  std::vector<LinkAtRisk> risks;
  risks.reserve(exposure.exposed_links.size());
  for (const auto& [link, reason, ring] : exposure.exposed_links) {
    risks.push_back({link, reason, ring, lost.contains(link)});
  }
  return risks;
}

std::vector<LinkAtRisk> RisksNow(const v1::AgentStatus& status) {
  const std::set<std::string> lost(status.lost_links().begin(), status.lost_links().end());
  std::vector<LinkAtRisk> risks;
  for (const v1::ExposedLink& entry : status.exposed_links()) {
    risks.push_back({entry.link(), entry.reason(), entry.ring(), lost.contains(entry.link())});
  }
  return risks;
}

// The best design against the given rings, with the links that those leave at risk.
absl::Status ShowDifference(const Arguments& arguments, Picture& picture) {
  RINGSMITH_ASSIGN_OR_RETURN(Judgement judgement, JudgeRings(picture.topology, arguments));
  ReportOptions& options = picture.options;
  options.notices = {{kPlain, VerdictText(judgement)}};
  options.at_risk = RisksOncePushed(picture.topology, judgement.given, options.rules);
  for (LinkAtRisk& risk : options.at_risk) {
    if (risk.ring.empty() && judgement.repaired.owners.contains(risk.link)) {
      risk.reason = kNoRingReason;
    }
  }
  options.draw_difference = true;
  options.previous = std::move(judgement.given);
  picture.design = std::move(judgement.best);
  return absl::OkStatus();
}

absl::StatusOr<Picture> PictureOfFile(const Arguments& arguments) {
  RINGSMITH_ASSIGN_OR_RETURN(ReadResult input, ReadInput(arguments));
  const std::string& path = arguments.input_path;
  Picture picture{
      .topology = std::move(input.topology),
      .network = path == "-" ? "standard input" : std::filesystem::path(path).filename().string(),
      .options = {.notes = {"Weights: " + input.weight_source, "Lengths: " + input.length_source},
                  .rules = arguments.planning.options.plan.rules}};
  if (!arguments.rings_path.empty()) {
    RINGSMITH_RETURN_IF_ERROR(ShowDifference(arguments, picture));
    return picture;
  }
  RINGSMITH_ASSIGN_OR_RETURN(picture.design, PlanFile(picture.topology, arguments.planning));
  return picture;
}

// A topology has no name, so an agent's network goes by where the agent runs.
std::string NetworkName(const std::string& address) {
  std::array<char, HOST_NAME_MAX + 1> host{};
  const bool local = address.starts_with("unix:") && gethostname(host.data(), HOST_NAME_MAX) == 0;
  return local ? absl::StrCat("the agent on ", host.data()) : "the agent at " + address;
}

std::vector<Notice> NoticesOf(const v1::AgentStatus& status, bool shows_service) {
  std::vector<Notice> notices;
  if (!shows_service && !status.lost_links().empty()) {
    notices.push_back({kAlarm, "Traffic is lost now on " + ListText(status.lost_links())});
  }
  if (!shows_service) {
    notices.push_back({kWarning,
                       "This design is not in service. The page shows the network as it "
                       "was planned for, with the design on all devices."});
  }
  for (const std::string& reason : status.held().reasons()) {
    notices.push_back({kWarning, "Held back for approval: " + reason});
  }
  if (status.has_pause()) {
    notices.push_back({kWarning, "Device writes are paused " + PauseText(status.pause())});
  }
  if (shows_service && status.has_offer())
    notices.push_back({kPlain, "Offer: " + OfferText(status)});
  if (shows_service && status.searching()) {
    notices.push_back({kPlain, "The agent is still searching, so the lower bound may rise."});
  }
  return notices;
}

// The design in service is shown on today's topology, with what the devices are known to hold.
absl::Status ShowService(AgentClient& agent, const v1::AgentStatus& status, Picture& picture) {
  RINGSMITH_ASSIGN_OR_RETURN(const auto now, agent.Call(v1::GetTopologyRequest()));
  picture.topology = FromProto(now.topology());
  picture.design.lower_bound = status.lower_bound();
  picture.design.optimal = status.optimal();
  picture.options.at_risk = RisksNow(status);
  return absl::OkStatus();
}

void ShowStored(const v1::GetDesignResponse& stored, Picture& picture) {
  picture.topology = FromProto(stored.topology());
  std::vector<LinkAtRisk>& risks = picture.options.at_risk;
  risks = RisksOncePushed(picture.topology, picture.design, picture.options.rules);
  // The message keeps a reason that this release does not know.
  std::map<std::string, std::string> reasons;
  for (const auto& entry : stored.design().unprotected()) reasons[entry.link()] = entry.reason();
  for (LinkAtRisk& risk : risks) {
    if (reasons.contains(risk.link)) risk.reason = reasons[risk.link];
  }
}

std::optional<Design> PreviousDesign(AgentClient& agent, std::uint64_t version) {
  if (version == 0) return std::nullopt;
  v1::GetDesignRequest request;
  request.set_version(version);
  const auto previous = agent.Call(request);
  if (previous.ok()) return FromProto(previous->design());
  Warn(absl::StrCat("the report shows no changes: ", previous.status().message()));
  return std::nullopt;
}

// An older agent does not say which rules a design was made under.
RingRules RulesOf(const v1::Design& design, const v1::PlanningSettings& settings) {
  if (design.has_rules()) return FromProto(design.rules());
  v1::RingRules rules;
  rules.set_objective(settings.objective());
  rules.set_max_ring_nodes(settings.max_ring_nodes());
  rules.set_max_ring_km(settings.max_ring_km());
  return FromProto(rules);
}

absl::StatusOr<Picture> PictureOfAgent(const Arguments& arguments) {
  AgentClient agent(arguments.connection);
  RINGSMITH_ASSIGN_OR_RETURN(const auto answer, agent.Call(v1::GetStatusRequest()));
  const v1::AgentStatus& status = answer.status();
  v1::GetDesignRequest request;
  request.set_version(arguments.version > 0
                          ? arguments.version
                          : std::max(status.design_version(), status.intended_version()));
  const bool in_service = request.version() == status.intended_version();
  request.set_with_topology(!in_service);
  const auto shown = agent.Call(request);
  if (!shown.ok()) return WithHistoryHint(shown.status());

  const v1::Design& design = shown->design();
  const std::string made = design.has_time() ? ", made " + TimeText(design.time().seconds()) : "";
  Picture picture{.design = FromProto(design),
                  .network = NetworkName(agent.address()),
                  .options = {.notes = {DesignName(design) + made},
                              .rules = RulesOf(design, status.settings()),
                              .previous = PreviousDesign(agent, shown->previous_version()),
                              .notices = NoticesOf(status, in_service)}};
  if (in_service) {
    RINGSMITH_RETURN_IF_ERROR(ShowService(agent, status, picture));
  } else {
    ShowStored(*shown, picture);
  }
  return picture;
}

}  // namespace

absl::Status RunReport(const Arguments& arguments) {
  RINGSMITH_ASSIGN_OR_RETURN(Picture picture, arguments.input_path.empty()
                                                  ? PictureOfAgent(arguments)
                                                  : PictureOfFile(arguments));
  ReportOptions& options = picture.options;
  options.notes.insert(options.notes.begin(), "As of " + TimeText(std::time(nullptr)));
  if (arguments.title.empty()) {
    options.title = "Protection rings of " + Printable(picture.network);
  } else {
    options.title = Printable(arguments.title);
    options.notes.insert(options.notes.begin(), "Network: " + Printable(picture.network));
  }
  const auto render = HasSuffix(arguments.output_path, ".svg") ? RenderSvg : RenderHtml;
  return DeliverOutput(arguments, render(picture.topology, picture.design, options));
}

}  // namespace ringsmith::ctl
