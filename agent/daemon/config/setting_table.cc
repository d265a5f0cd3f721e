#include "agent/daemon/config/setting_table.h"

#include <utility>

#include "absl/strings/str_cat.h"
#include "agent/options/planning_options.h"
#include "platform/system/paths.h"

namespace ringsmith {
namespace {

constexpr double kShortestInterval = 0.001;

OptionValue NamesValue(std::vector<std::string>& target) {
  return {"a value",
          [&target](const std::string& text) { return !target.emplace_back(text).empty(); }};
}

OptionValue SecondsValue(absl::Duration& target, double least) {
  double unused = 0;
  return {NumberValue(unused, least, kMaxOptionSeconds).expected,
          [&target, least](const std::string& text) {
            double seconds = 0;
            if (!NumberValue(seconds, least, kMaxOptionSeconds).accept(text)) return false;
            target = absl::Seconds(seconds);
            return true;
          }};
}

OptionValue SecondsOrNeverValue(absl::Duration& target) {
  const OptionValue seconds = SecondsValue(target, 0);
  return {seconds.expected, [&target, seconds](const std::string& text) {
            if (!seconds.accept(text)) return false;
            if (target == absl::ZeroDuration()) target = absl::InfiniteDuration();
            return true;
          }};
}

OptionValue ListenValue(std::vector<ListenAddress>& target) {
  return {
      absl::StrCat("HOST:PORT, or unix:PATH with a path of 1 to ", kMaxSocketPathBytes, " bytes"),
      [&target](const std::string& text) {
        const absl::StatusOr<ListenAddress> address = ParseListenAddress(text);
        if (address.ok()) target.push_back(*address);
        return address.ok();
      }};
}

OptionValue MetricsAddressValue(DaemonSettings& settings) {
  return {"HOST:PORT or off", [&settings](const std::string& text) {
            settings.metrics.reset();
            settings.metrics_by_default = false;
            if (text == "off") return true;
            const absl::StatusOr<ListenAddress> address = ParseListenAddress(text);
            if (!address.ok() || address->is_unix()) return false;
            settings.metrics = *address;
            return true;
          }};
}

std::vector<Option> OperationOptions(DaemonSettings& settings) {
  return {
      {"state-dir", "DIR", "For the database and adm/ (default ~/.local/state/ringsmith)",
       TextValue(settings.state_dir)},
      {"history-limit", "N", "Designs to keep (default 200)",
       WholeValue(settings.retention.designs, 1, 10'000)},
      {"metrics-listen", "HOST:PORT|off", "For Prometheus (default 127.0.0.1:9747)",
       MetricsAddressValue(settings)},
      {"log-level", "LEVEL", "debug, info (default), warning or error",
       ChoiceValue(settings.log_level, {{"debug", LogLevel::kDebug},
                                        {"info", LogLevel::kInfo},
                                        {"warning", LogLevel::kWarning},
                                        {"error", LogLevel::kError}})},
      {"log-format", "text|json", "key=value pairs (default), or a JSON object per line",
       ChoiceValue(settings.log_format, {{"text", LogFormat::kText}, {"json", LogFormat::kJson}})},
  };
}

std::vector<Option> AccessOptions(DaemonSettings& settings) {
  return {
      {"listen", "ADDRESS", "unix:PATH or HOST:PORT (default: the socket ringctl finds)",
       ListenValue(settings.listen), true},
      {"tls-cert", "FILE", "The server's certificate, for TCP", TextValue(settings.tls.cert)},
      {"tls-key", "FILE", "Its private key", TextValue(settings.tls.key)},
      {"tls-client-ca", "FILE", "The CA that signs client certificates",
       TextValue(settings.tls.client_ca)},
      {"writer", "NAME", "A client certificate's name that may make changes",
       NamesValue(settings.roles.writers), true},
      {"reader", "NAME", "One that may only read; '*' is any", NamesValue(settings.roles.readers),
       true},
      {"insecure", "", "Allow TCP beyond loopback without TLS", SwitchValue(settings.insecure)},
      {"public-metrics", "", "Allow only the metrics beyond loopback",
       SwitchValue(settings.public_metrics)},
  };
}

std::vector<Option> LiveOptions(AgentOptions& agent) {
  return {
      {"search-limit", "SECONDS", "Of background search after a change (default 60; 0: none)",
       NumberValue(agent.search_limit_seconds, 0, kMaxOptionSeconds)},
      {"guard", "warn|hold", "For a change that would take protection away (default warn)",
       ChoiceValue(agent.guard, {{"warn", GuardMode::kWarn}, {"hold", GuardMode::kHold}})},
      {"require-approval", "", "Push a design only after 'ringctl approve'",
       SwitchValue(agent.require_approval)},
      {"remove-down-after", "SECONDS", "Treat a link down this long as removed (default 0: never)",
       SecondsOrNeverValue(agent.remove_down_after)},
      {"merge-window", "SECONDS", "Repair when updates pause this long (default 0.01)",
       SecondsValue(agent.merge_window, 0)},
      {"merge-limit", "SECONDS", "Or this long after the first of them (default 0.5)",
       SecondsValue(agent.merge_limit, 0)},
  };
}

std::vector<Option> DeviceOptions(PushOptions& push) {
  return {
      {"push-parallelism", "N", "Devices driven at once (default 16)",
       WholeValue(push.parallelism, 1, 1024)},
      {"device-timeout", "SECONDS", "For each step on a device (default 10)",
       SecondsValue(push.step_timeout, kShortestInterval)},
      {"reconcile-interval", "SECONDS", "Between readings of all devices (default 30)",
       SecondsValue(push.reconcile_interval, kShortestInterval)},
  };
}

}  // namespace

std::vector<Setting> SettingTable(DaemonSettings& settings) {
  std::vector<Setting> table;
  const auto add = [&](const char* group, std::vector<Option> options) {
    for (Option& option : options) table.push_back({std::move(option), group});
  };
  add("Operation", OperationOptions(settings));
  add("Access", AccessOptions(settings));
  add("Planning", PlanningOptionTable(settings.agent.plan));
  add("Changes", LiveOptions(settings.agent));
  add("Devices", DeviceOptions(settings.agent.push));
  return table;
}

}  // namespace ringsmith
