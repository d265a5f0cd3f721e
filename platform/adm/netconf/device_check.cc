#include "platform/adm/netconf/device_check.h"

#include <optional>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "platform/adm/netconf/datastores.h"
#include "platform/adm/netconf/model/device_model.h"
#include "platform/adm/netconf/port_states.h"
#include "solver/base/quoting.h"
#include "solver/base/status_macros.h"

namespace ringsmith::netconf {
namespace {

using Verdict = absl::StatusOr<std::string>;

DeviceFinding Finding(const char* topic, const Verdict& verdict) {
  return {topic, verdict.ok(),
          verdict.ok() ? *verdict : OneLine(std::string(verdict.status().message()))};
}

std::vector<DeviceFinding> LoginFindings(const DeviceSettings& device, const LoginTrace& trace,
                                         const absl::Status& status) {
  std::vector<DeviceFinding> findings;
  const auto passes = [&](const char* topic, bool ok, const std::string& text) {
    findings.push_back(Finding(topic, ok ? Verdict(text) : Verdict(status)));
    return ok;
  };
  const std::string address = absl::StrCat(device.host, ":", device.port);
  if (!passes("connection", !trace.fingerprint.empty(), address + " speaks SSH")) {
    findings.back().text.insert(0, address + ": ");
  } else if (!passes("host key", trace.host_key_accepted,
                     absl::StrCat(trace.fingerprint, " is in ", device.known_hosts.string()))) {
    if (!trace.known_hosts_line.empty()) findings.back().text += ":\n" + trace.known_hosts_line;
  } else if (passes("login", !trace.credential.empty(),
                    absl::StrCat("as ", Quote(device.user), " with ", trace.credential)) &&
             !status.ok()) {
    passes("capabilities", false, "");
  }
  return findings;
}

std::string ListCapabilities(const Capabilities& can) {
  std::vector<std::string> names = {can.base_1_1 ? "NETCONF 1.1" : "NETCONF 1.0"};
  for (const auto& [has, name] :
       {std::pair{can.candidate, "candidate"},
        {can.writable_running, "writable-running"},
        {can.confirmed_commit,
         can.confirmed_commit_1_1 ? "confirmed-commit 1.1" : "confirmed-commit 1.0"},
        {can.validate, "validate"},
        {can.rollback_on_error, "rollback-on-error"},
        {can.startup, "startup"},
        {can.notification, "notification"},
        {can.interleave, "interleave"}}) {
    if (has) names.emplace_back(name);
  }
  return absl::StrJoin(names, ", ");
}

Verdict CheckStartup(const DeviceSettings& device, const Capabilities& can) {
  if (!can.startup) return std::string("it has no :startup, so 'save-to-startup' does nothing");
  if (device.save_to_startup) return std::string("each write is saved to startup");
  return std::string("it restarts with the rings that were last saved; set save-to-startup = true");
}

Verdict CheckTemplate(NetconfSession& session, const DeviceSettings& device,
                      const RingTemplate& ring_template, const NodeConfig& intended) {
  RINGSMITH_ASSIGN_OR_RETURN(const auto model, DeviceModel::Load(session, device, ring_template));
  for (const RingAssignment& ring : intended.rings) {
    RINGSMITH_RETURN_IF_ERROR(model->codec().Encode(ring).status());
  }
  RINGSMITH_ASSIGN_OR_RETURN(const std::string xml, model->FetchXml(session));
  RINGSMITH_ASSIGN_OR_RETURN(const RingEntries entries, model->codec().Decode(xml));
  const std::string& why_no_shares = model->codec().why_no_shares();
  return absl::StrCat(
      "fits ", QuoteSome(model->modules()), "; the design has ",
      Count(intended.rings.size(), "ring"), " here, and the device ", entries.size(),
      why_no_shares.empty() ? "" : ". The objective 'equipment' would need shares, but ",
      why_no_shares);
}

Verdict CheckPorts(NetconfSession& session, DeviceSettings device, const DeviceDuty& duty) {
  if (device.port_paths.empty()) {
    return std::string("are not read; set 'port-state' to learn of cuts from this device");
  }
  RINGSMITH_ASSIGN_OR_RETURN(const PortStates states, ReadPortStates(session, device.port_paths));
  std::vector<std::string> ports;
  for (const auto& [port, word] : states) ports.push_back(port);
  std::vector<std::string> down;
  for (const auto& [link, port] : duty.link_ports) {
    const auto state = states.find(port);
    if (state == states.end()) {
      return absl::NotFoundError(
          absl::StrCat("link ", Quote(link),
                       port.empty() ? " has no port here" : " has the unknown port " + Quote(port),
                       ", so no cut of it is seen; give it one of ", QuoteSome(ports)));
    }
    const std::optional<bool> up = device.port_words.IsUp(state->second);
    if (!up) {
      return absl::NotFoundError(absl::StrCat("port ", Quote(port), " is ", Quote(state->second),
                                              "; put that into 'port-up' or 'port-down'"));
    }
    if (!*up) down.push_back(port);
  }
  return absl::StrCat("read every ", device.port_poll_seconds, " s",
                      session.capabilities().notification ? " and on any notification" : "",
                      "; it has ", QuoteSome(ports), "; of those with a link, ",
                      down.empty() ? "none is down" : "down: " + QuoteSome(down));
}

}  // namespace

std::vector<DeviceFinding> CheckDevice(const DeviceSettings& device,
                                       const RingTemplate& ring_template, const DeviceDuty& duty,
                                       absl::Duration timeout) {
  Line line;
  LoginTrace trace;
  const auto opened = NetconfSession::Open(line, device, timeout, &trace);
  std::vector<DeviceFinding> findings = LoginFindings(device, trace, opened.status());
  if (!opened.ok()) return findings;

  NetconfSession& session = **opened;
  const Capabilities& can = session.capabilities();
  findings.push_back(Finding("capabilities", ListCapabilities(can)));
  findings.push_back(Finding("transaction", DescribeTransaction(can)));
  if (can.startup || device.save_to_startup) {
    findings.push_back(Finding("startup", CheckStartup(device, can)));
  }
  findings.push_back(
      Finding("template", CheckTemplate(session, device, ring_template, duty.config)));
  if (session.IsOpen()) findings.push_back(Finding("ports", CheckPorts(session, device, duty)));
  session.Call("close-session").IgnoreError();
  return findings;
}

}  // namespace ringsmith::netconf
