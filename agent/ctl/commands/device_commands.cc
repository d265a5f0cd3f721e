#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/time/clock.h"
#include "agent/ctl/agent_client.h"
#include "agent/ctl/commands/commands.h"
#include "agent/ctl/display/json.h"
#include "agent/ctl/display/status_text.h"
#include "agent/ctl/terminal.h"
#include "solver/base/quoting.h"
#include "solver/base/status_macros.h"

namespace ringsmith::ctl {
namespace {

// A device that drifted during the pause has held the design before, so no version waits for it.
absl::Status WaitForRepairs(AgentClient& agent) {
  while (true) {
    RINGSMITH_ASSIGN_OR_RETURN(const auto now, agent.Call(v1::GetStatusRequest()));
    const auto& devices = now.status().devices();
    const auto is_pending = [](const auto& one) { return one.state() == v1::DEVICE_STATE_PENDING; };
    if (std::none_of(devices.begin(), devices.end(), is_pending)) return absl::OkStatus();
    absl::SleepFor(absl::Milliseconds(50));
  }
}

// Waits for the design in service. A proposal that is newer would end the wait at once.
absl::Status WaitUntilCaughtUp(AgentClient& agent) {
  const ProgressLine progress("waiting for the devices to catch up");
  RINGSMITH_ASSIGN_OR_RETURN(const auto now, agent.Call(v1::GetStatusRequest()));
  const v1::AgentStatus& status = now.status();
  v1::WaitForPushRequest request;
  request.set_changes_only(true);
  if (status.design_version() > status.intended_version()) {
    request.set_design_version(status.intended_version());
  }
  RINGSMITH_RETURN_IF_ERROR(agent.Call(request).status());
  return WaitForRepairs(agent);
}

}  // namespace

absl::Status RunPause(const Arguments& arguments) {
  const auto response = [&] {
    const ProgressLine progress("waiting for the commits that have begun");
    return AgentClient(arguments.connection).Call(v1::PauseDevicesRequest());
  }();
  if (!response.ok()) return response.status();
  if (arguments.json) return Print(ToJson(*response));
  return Print(absl::StrCat("Device writes are paused ", PauseText(response->pause()),
                            "; 'ringctl resume' ends that\n"));
}

absl::Status RunResume(const Arguments& arguments) {
  AgentClient agent(arguments.connection);
  RINGSMITH_ASSIGN_OR_RETURN(const auto response, agent.Call(v1::ResumeDevicesRequest()));
  if (arguments.change.wait) {
    if (const absl::Status pushed = WaitUntilCaughtUp(agent); !pushed.ok()) {
      return WithHint(pushed, pushed.code(), "writes are resumed; see 'ringctl status'");
    }
  }
  if (arguments.json) return Print(ToJson(response));
  return Print(absl::StrCat("Device writes ",
                            response.was_paused() ? "are resumed" : "were not paused",
                            arguments.change.wait ? ", and the devices have caught up\n" : "\n"));
}

absl::Status RunDeviceCheck(const Arguments& arguments) {
  v1::CheckDeviceRequest request;
  request.set_node(arguments.node.id);
  const auto response = [&] {
    const ProgressLine progress("trying the device");
    return AgentClient(arguments.connection).Call(request);
  }();
  if (!response.ok()) return response.status();
  RINGSMITH_RETURN_IF_ERROR(Print(arguments.json ? ToJson(*response) : DeviceCheckText(*response)));
  const auto& findings = response->findings();
  const auto failed = std::count_if(findings.begin(), findings.end(),
                                    [](const auto& finding) { return !finding.ok(); });
  if (failed == 0) return absl::OkStatus();
  return absl::FailedPreconditionError(
      absl::StrCat(Quote(arguments.node.id), " fails ", Count(failed, "check")));
}

}  // namespace ringsmith::ctl
