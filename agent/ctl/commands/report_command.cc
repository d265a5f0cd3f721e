#include <utility>

#include "absl/strings/str_cat.h"
#include "agent/api/convert.h"
#include "agent/ctl/agent_client.h"
#include "agent/ctl/commands/commands.h"
#include "agent/ctl/commands/file_planning.h"
#include "agent/ctl/display/design_text.h"
#include "agent/ctl/display/wording.h"
#include "agent/ctl/input_output.h"
#include "agent/ctl/terminal.h"
#include "platform/report/report.h"

namespace ringsmith::ctl {
namespace {

struct Picture {
  Topology topology{};
  Design design{};
  ReportOptions options{};
};

absl::StatusOr<Picture> PictureOfFile(const Arguments& arguments) {
  absl::StatusOr<ReadResult> input = ReadInput(arguments);
  if (!input.ok()) return input.status();
  absl::StatusOr<Design> design = PlanFile(input->topology, arguments.planning);
  if (!design.ok()) return design.status();
  return Picture{std::move(input->topology),
                 *std::move(design),
                 {.notes = {"Weights: " + input->weight_source, "Lengths: " + input->length_source},
                  .rules = arguments.planning.options.plan.rules}};
}

absl::StatusOr<Picture> PictureOfAgent(const Arguments& arguments) {
  AgentClient agent(arguments.connection);
  const auto status = agent.Call(v1::GetStatusRequest());
  if (!status.ok()) return status.status();
  v1::GetDesignRequest request;
  request.set_version(arguments.version);
  request.set_with_topology(true);
  const auto shown = agent.Call(request);
  if (!shown.ok()) return shown.status();

  Picture picture{FromProto(shown->topology()), FromProto(shown->design())};
  const v1::PlanningSettings& settings = status->status().settings();
  picture.options.rules = {
      .objective = settings.objective() == "sum" ? Objective::kSum : Objective::kMax,
      .max_ring_nodes = static_cast<int>(settings.max_ring_nodes()),
      .max_ring_km = settings.max_ring_km()};
  picture.options.notes = {DesignName(shown->design())};
  if (shown->previous_version() == 0) return picture;

  request.set_version(shown->previous_version());
  request.set_with_topology(false);
  const auto previous = agent.Call(request);
  if (previous.ok()) {
    picture.options.previous = FromProto(previous->design());
  } else {
    Warn(absl::StrCat("the report shows no changes: ", previous.status().message()));
  }
  return picture;
}

}  // namespace

absl::Status RunReport(const Arguments& arguments) {
  absl::StatusOr<Picture> picture =
      arguments.input_path.empty() ? PictureOfAgent(arguments) : PictureOfFile(arguments);
  if (!picture.ok()) return picture.status();
  if (!arguments.title.empty()) picture->options.title = Printable(arguments.title);
  const auto render = HasSuffix(arguments.output_path, ".svg") ? RenderSvg : RenderHtml;
  return DeliverOutput(arguments, render(picture->topology, picture->design, picture->options));
}

}  // namespace ringsmith::ctl
