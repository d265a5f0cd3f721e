#include "agent/api/convert.h"
#include "agent/ctl/commands/commands.h"
#include "agent/ctl/commands/design_output.h"
#include "agent/ctl/commands/file_planning.h"
#include "agent/ctl/commands/judgement.h"
#include "agent/ctl/display/design_text.h"
#include "agent/ctl/display/json.h"
#include "agent/ctl/input_output.h"
#include "agent/ctl/terminal.h"
#include "solver/base/status_macros.h"

namespace ringsmith::ctl {
namespace {

constexpr char kBashCompletion[] =
#include "bash_completion.inc"
    ;

absl::Status Export(const Topology& topology, const PlanningArguments& planning) {
  const ModelKind usual =
      planning.method == Method::kFlowMip ? ModelKind::kFlow : ModelKind::kCycle;
  const absl::StatusOr<std::string> model =
      ExportModel(topology, planning.options, planning.export_kind.value_or(usual),
                  HasSuffix(planning.export_path, ".mps") ? ModelFormat::kMps : ModelFormat::kLp);
  return model.ok() ? WriteOutput(planning.export_path, *model) : model.status();
}

absl::Status PrintJudgement(const Topology& topology, const Arguments& arguments) {
  RINGSMITH_ASSIGN_OR_RETURN(const Judgement judgement, JudgeRings(topology, arguments));
  if (arguments.csv || arguments.bill) {
    return PrintDesign(arguments, ToProto(judgement.repaired, topology, judgement.rules));
  }
  return Print(arguments.json ? JudgementJson(judgement) : JudgementText(judgement));
}

}  // namespace

absl::Status RunPlan(const Arguments& arguments) {
  const absl::StatusOr<ReadResult> input = ReadInput(arguments);
  if (!input.ok()) return input.status();
  if (!arguments.planning.export_path.empty()) {
    absl::Status status = Export(input->topology, arguments.planning);
    if (!status.ok() || arguments.planning.export_path == "-") return status;
  }
  if (!arguments.rings_path.empty()) return PrintJudgement(input->topology, arguments);
  const absl::StatusOr<Design> design = PlanFile(input->topology, arguments.planning);
  if (!design.ok()) return design.status();
  return PrintDesign(arguments,
                     ToProto(*design, input->topology, arguments.planning.options.plan.rules));
}

absl::Status RunConvert(const Arguments& arguments) {
  const absl::StatusOr<ReadResult> input = ReadInput(arguments);
  if (!input.ok()) return input.status();
  return arguments.json ? Print(ToJson(ToProto(input->topology))) : PrintCsv(input->topology);
}

absl::Status RunCompare(const Arguments& arguments) {
  const absl::StatusOr<ReadResult> input = ReadInput(arguments);
  if (!input.ok()) return input.status();
  absl::StatusOr<std::vector<ComparisonRow>> rows;
  Supervise(arguments.planning.options,
            [&](const MethodOptions& options) { rows = CompareMethods(input->topology, options); });
  if (!rows.ok()) return rows.status();
  return Print(arguments.json
                   ? ComparisonJson(*rows, input->topology, arguments.planning.options.plan.rules)
                   : ComparisonText(*rows));
}

absl::Status RunCompletion(const Arguments& /*arguments*/) { return Print(kBashCompletion); }

}  // namespace ringsmith::ctl
