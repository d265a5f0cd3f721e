#include "agent/ctl/commands/change_sender.h"

#include <algorithm>
#include <set>
#include <utility>

#include "absl/strings/str_cat.h"
#include "agent/ctl/agent_client.h"
#include "agent/ctl/display/design_text.h"
#include "agent/ctl/display/json.h"
#include "agent/ctl/display/status_text.h"
#include "agent/ctl/display/topology_text.h"
#include "agent/ctl/display/wording.h"
#include "agent/ctl/terminal.h"

namespace ringsmith::ctl {
namespace {

// A design, and how it differs from the one before.
struct Outcome {
  const v1::Design& design;  // Perhaps without its rings.
  std::size_t ring_count;
  const v1::DesignDiff* diff;  // Null if the design is not this command's doing.
  const v1::Exposure& exposure;
};

template <typename Response>
Outcome OutcomeOf(const Response& response, bool with_diff) {
  return {response.design(),
          std::max<std::size_t>(response.ring_count(), response.design().rings_size()),
          with_diff && response.has_diff() ? &response.diff() : nullptr, response.exposure()};
}

// Only a first design is listed; of a later one, what changed.
std::string OutcomeText(const Outcome& outcome) {
  const v1::Design& design = outcome.design;
  const bool alarming = IsAlarming(outcome.exposure);
  const bool is_first = outcome.diff != nullptr && outcome.diff->from_version() == 0;
  std::string text = absl::StrCat(alarming ? ExposureText(outcome.exposure, kShortList) : "",
                                  DesignHeadline(design, outcome.ring_count));
  if (is_first) text += RingsText(design.rings(), kShortList);
  // A dry run of a first design also tells how many ADMs it would touch.
  if (outcome.diff != nullptr && (!is_first || design.version() == 0)) {
    text += is_first ? DiffHeadline(*outcome.diff) : DiffText(*outcome.diff, kShortList);
  }
  const std::string gaps = WeakRingsText(design) + UnprotectedText(design, kShortList);
  absl::StrAppend(&text, gaps.empty() && !alarming ? "Unprotected links: none\n" : gaps);
  if (outcome.diff == nullptr) return text;
  const bool open = !design.optimal() && design.version() > 0 && !design.pending_approval();
  return absl::StrCat(
      text, StatsText(design.stats()),
      open ? "'ringctl status' has the latest bound, and any saving on offer.\n" : "");
}

bool Cuts(const v1::ApplyChangesRequest& request) {
  return std::any_of(request.changes().begin(), request.changes().end(),
                     [](const v1::Change& c) { return c.has_link_down() || c.has_srlg_down(); });
}

bool Cuts(const v1::ReplaceTopologyRequest& request) {
  const auto& links = request.topology().links();
  return std::any_of(links.begin(), links.end(), [](const v1::Link& link) { return link.down(); });
}

class Sender {
 public:
  explicit Sender(const Arguments& arguments)
      : arguments_(arguments), change_(arguments.change), agent_(arguments.connection) {}

  // `slot` is the request's place in a dry run's request.
  template <typename Request>
  absl::Status Update(Request request, Request* (v1::PreviewRequest::*slot)()) {
    request.set_request_id(change_.request_id);
    if (change_.expected_version) request.set_expected_version(*change_.expected_version);
    if (change_.dry_run) return Preview(std::move(request), slot);

    const auto response = agent_.Call(request);
    if (!response.ok()) return response.status();
    const v1::UpdateResult& result = response->result();
    // If this cannot be printed, neither can what follows.
    absl::Status printed = arguments_.json ? absl::OkStatus() : Print(UpdateText(result));
    WarnOf(result);
    if (change_.wait) {
      v1::WaitForPushRequest wait;
      wait.set_topology_version(result.topology_version());
      return PrintWhenPushed(
          wait, absl::StrCat("the change is stored, as topology ", result.topology_version()),
          result.changed() && !result.duplicate());
    }
    if (result.held()) {
      Note(
          "The guard holds this back, and the rings in service stay. 'ringctl status' names the "
          "proposal, for 'ringctl approve' or 'ringctl reject'.");
    }
    if (arguments_.json) return Print(ToJson(result));
    if (Cuts(request)) printed.Update(PrintExposure());
    return printed;
  }

  template <typename Request>
  absl::Status Redesign(const Request& request, Request* (v1::PreviewRequest::*slot)()) {
    if (change_.dry_run) return Preview(request, slot);
    const auto response = CallShowing(request, "planning");
    if (!response.ok()) return response.status();
    const v1::Design& design = response->design();
    if (change_.wait) {
      v1::WaitForPushRequest wait;
      wait.set_design_version(design.version());
      return PrintWhenPushed(wait, absl::StrCat("design ", design.version(), " is stored"),
                             /*changed=*/true);
    }
    if (arguments_.json) {
      RemarkOn(design, design.rings());
      return Print(ToJson(design));
    }
    v1::DiffDesignsRequest ask;
    ask.set_to_version(design.version());
    const auto compared = agent_.Call(ask);
    return PrintOutcome({design, static_cast<std::size_t>(design.rings_size()),
                         compared.ok() ? &compared->diff() : nullptr,
                         v1::Exposure::default_instance()});
  }

 private:
  template <typename Request>
  auto CallShowing(const Request& request, const char* activity) {
    const ProgressLine progress(activity);
    return agent_.Call(request);
  }

  // An update and its design often report the same loss.
  void WarnOnce(const std::string& warning) {
    if (warned_.insert(warning).second) Warn(warning);
  }

  void WarnOf(const v1::Losses& losses) {
    for (const std::string& reason : losses.reasons()) WarnOnce(reason);
  }

  void WarnOf(const v1::UpdateResult& result) {
    WarnOf(result.losses());
    for (const std::string& line : result.warnings().lines()) WarnOnce(line);
  }

  void RemarkOn(const v1::Design& design, const RingMessages& new_rings) {
    WarnOf(design.losses());
    NoteOversizedRings(design, new_rings);
    if (!design.pending_approval() || change_.dry_run) return;
    const std::string version = absl::StrCat(design.version());
    Note(absl::StrCat(design.has_losses() ? "The guard holds this back. " : "",
                      "Nothing is pushed until you run: ringctl approve ", version,
                      "\nTo keep the rings in service: ringctl reject ", version));
  }

  absl::Status PrintOutcome(const Outcome& outcome) {
    absl::Status printed = Print(OutcomeText(outcome));
    RemarkOn(outcome.design,
             outcome.diff == nullptr ? RingMessages() : outcome.diff->added_rings());
    return printed;
  }

  absl::Status PrintExposure() {
    const auto now = agent_.Call(v1::GetStatusRequest());
    if (now.ok()) return Print(ExposureText(now->exposure(), kShortList));
    Warn(absl::StrCat("the change is stored, but what it exposes is unknown: ",
                      now.status().message()));
    return absl::OkStatus();
  }

  template <typename Request>
  absl::Status Preview(Request change, Request* (v1::PreviewRequest::*slot)()) {
    v1::PreviewRequest request;
    *(request.*slot)() = std::move(change);
    request.set_changes_only(!arguments_.json);
    const auto preview = CallShowing(request, "planning");
    if (!preview.ok()) return preview.status();
    WarnOf(preview->result());
    RemarkOn(preview->design(), preview->diff().added_rings());
    if (arguments_.json) {
      ExtraFields extras = {{"diff", &preview->diff()}};
      if (preview->has_exposure()) extras.emplace_back("exposure", &preview->exposure());
      if (preview->has_result()) extras.emplace_back("result", &preview->result());
      if (preview->has_changes()) extras.emplace_back("changes", &preview->changes());
      return Print(ExtendedJson(preview->design(), extras));
    }
    std::string text = OutcomeText(OutcomeOf(*preview, /*with_diff=*/true));
    if (preview->has_result()) {
      absl::StrAppend(&text, "Topology: ", EffectText(preview->result()), "\n",
                      ItemChangesText(preview->changes()));
    }
    if (preview->result().held()) text += "The guard would hold this back for approval.\n";
    return Print(text + "This was a dry run: nothing has changed.\n");
  }

  // `done` is what stands even if the push fails. The design's changes are shown if they are this
  // command's doing, that is if `changed`.
  absl::Status PrintWhenPushed(v1::WaitForPushRequest request, const std::string& done,
                               bool changed) {
    request.set_changes_only(!arguments_.json);
    const auto pushed = CallShowing(request, "waiting for the design to reach the devices");
    if (!pushed.ok()) {
      return {pushed.status().code(),
              absl::StrCat(pushed.status().message(), "\n", done, "; see 'ringctl status'")};
    }
    if (!arguments_.json) return PrintOutcome(OutcomeOf(*pushed, changed));
    RemarkOn(pushed->design(), changed ? pushed->diff().added_rings() : RingMessages());
    return Print(ToJson(pushed->design()));
  }

  const Arguments& arguments_;
  const ChangeArguments& change_;
  AgentClient agent_;
  std::set<std::string> warned_;
};

}  // namespace

absl::Status SendChange(const Arguments& arguments, v1::ApplyChangesRequest request) {
  return Sender(arguments).Update(std::move(request), &v1::PreviewRequest::mutable_apply_changes);
}

absl::Status SendChange(const Arguments& arguments, v1::ReplaceTopologyRequest request) {
  return Sender(arguments).Update(std::move(request),
                                  &v1::PreviewRequest::mutable_replace_topology);
}

absl::Status SendChange(const Arguments& arguments, const v1::ReplanRequest& request) {
  return Sender(arguments).Redesign(request, &v1::PreviewRequest::mutable_replan);
}

absl::Status SendChange(const Arguments& arguments, const v1::ApproveDesignRequest& request) {
  return Sender(arguments).Redesign(request, &v1::PreviewRequest::mutable_approve_design);
}

absl::Status SendChange(const Arguments& arguments, const v1::RollbackDesignRequest& request) {
  return Sender(arguments).Redesign(request, &v1::PreviewRequest::mutable_rollback_design);
}

absl::Status SendChange(const Arguments& arguments, const v1::PinRingRequest& request) {
  return Sender(arguments).Redesign(request, &v1::PreviewRequest::mutable_pin_ring);
}

}  // namespace ringsmith::ctl
