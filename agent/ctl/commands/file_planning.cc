#include "agent/ctl/commands/file_planning.h"

#include <utility>

#include "absl/strings/str_cat.h"
#include "agent/api/convert.h"
#include "agent/ctl/display/design_text.h"
#include "agent/ctl/display/wording.h"
#include "agent/ctl/terminal.h"

namespace ringsmith::ctl {

void Supervise(MethodOptions options, const std::function<void(const MethodOptions&)>& search) {
  const InterruptWatch interrupt;
  {
    ProgressLine progress("searching; Ctrl-C prints the best so far");
    options.plan.stop = interrupt.token();
    options.plan.on_progress = [&](const PlanProgress& now) {
      progress.Set(CostText(now.cost, now.lower_bound, /*optimal=*/false));
    };
    search(options);
  }
  if (interrupt.interrupted()) Note("Interrupted: this is the best found so far.");
}

absl::StatusOr<Design> PlanFile(const Topology& topology, const PlanningArguments& planning) {
  absl::StatusOr<MethodResult> result;
  Supervise(planning.options, [&](const MethodOptions& options) {
    result = RunMethod(planning.method, topology, options);
  });
  if (!result.ok()) return result.status();
  Note(result->note, MethodName(planning.method) + ": ");
  if (const std::size_t count = result->design.unprotected.size(); count > 0) {
    Warn(absl::StrCat("no ring can protect ", Count(count, "link")));
  }
  const v1::Design message = ToProto(result->design, topology, planning.options.plan.rules);
  NoteOversizedRings(message, message.rings());
  return std::move(result->design);
}

}  // namespace ringsmith::ctl
