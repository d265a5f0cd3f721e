#include "agent/daemon/setting_table.h"

#include <utility>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "agent/daemon/network.h"
#include "solver/base/status_macros.h"

namespace ringsmith {
namespace {

using Take = std::function<absl::Status(const std::string&)>;

constexpr double kMaxSeconds = 1e9;
constexpr double kShortestInterval = 0.001;

absl::Status Expected(const std::string& wanted, const std::string& text) {
  return absl::InvalidArgumentError(absl::StrCat("expected ", wanted, ", not ", Quote(text)));
}

Take Text(std::string& target) {
  return [&target](const std::string& text) {
    target = text;
    return text.empty() ? Expected("a value", text) : absl::OkStatus();
  };
}

Take Names(std::vector<std::string>& target) {
  return [&target](const std::string& text) { return Text(target.emplace_back())(text); };
}

Take Whole(int& target, int least, int most) {
  return [=, &target](const std::string& text) {
    if (absl::SimpleAtoi(text, &target) && target >= least && target <= most) {
      return absl::OkStatus();
    }
    return Expected(absl::StrCat("a whole number from ", least, " to ", most), text);
  };
}

Take Number(double& target, double least, double most) {
  return [=, &target](const std::string& text) {
    if (absl::SimpleAtod(text, &target) && target >= least && target <= most) {
      return absl::OkStatus();
    }
    return Expected(absl::StrCat("a number from ", least, " to ", most), text);
  };
}

Take Seconds(absl::Duration& target, double least) {
  return [=, &target](const std::string& text) {
    double seconds = 0;
    RINGSMITH_RETURN_IF_ERROR(Number(seconds, least, kMaxSeconds)(text));
    target = absl::Seconds(seconds);
    return absl::OkStatus();
  };
}

template <typename Value>
Take Choice(Value& target, std::vector<std::pair<std::string, Value>> choices) {
  return [&target, choices = std::move(choices)](const std::string& text) {
    std::vector<std::string> names;
    for (const auto& [name, value] : choices) {
      names.push_back(name);
      if (name != text) continue;
      target = value;
      return absl::OkStatus();
    }
    return Expected(absl::StrJoin(names, " or "), text);
  };
}

Take Switch(bool& target) { return Choice(target, {{"true", true}, {"false", false}}); }

Take RingNodes(int& target) {
  return [&target](const std::string& text) {
    if (absl::SimpleAtoi(text, &target) && (target == 0 || target >= 2)) return absl::OkStatus();
    return Expected("a whole number from 2 up, or 0 for no limit", text);
  };
}

Take SecondsOrNever(absl::Duration& target) {
  return [&target](const std::string& text) {
    RINGSMITH_RETURN_IF_ERROR(Seconds(target, 0)(text));
    if (target == absl::ZeroDuration()) target = absl::InfiniteDuration();
    return absl::OkStatus();
  };
}

Take Listen(std::vector<ListenAddress>& target) {
  return [&target](const std::string& text) {
    RINGSMITH_ASSIGN_OR_RETURN(target.emplace_back(), ParseListenAddress(text));
    return absl::OkStatus();
  };
}

Take MetricsAddress(Settings& settings) {
  return [&settings](const std::string& text) {
    settings.metrics.reset();
    settings.metrics_by_default = false;
    if (text == "off") return absl::OkStatus();
    const absl::StatusOr<ListenAddress> address = ParseListenAddress(text);
    if (!address.ok() || address->is_unix()) return Expected("HOST:PORT or off", text);
    settings.metrics = *address;
    return absl::OkStatus();
  };
}

std::vector<Setting> PlanningSettings(AgentOptions& agent) {
  const std::string group = "Planning";
  PlanOptions& plan = agent.plan;
  return {
      {group, "objective", "max|sum", "A ring costs its largest weight (default), or their sum",
       Choice(plan.rules.objective, {{"max", Objective::kMax}, {"sum", Objective::kSum}})},
      {group, "max-ring-nodes", "N", "The most nodes on a ring (default 0: no limit)",
       RingNodes(plan.rules.max_ring_nodes)},
      {group, "max-ring-km", "KM", "The longest ring (default 0: no limit)",
       Number(plan.rules.max_ring_km, 0, kMaxWeight)},
      {group, "time-limit", "SECONDS", "For each replan (default 2)",
       Number(plan.time_limit_seconds, 0, kMaxSeconds)},
      {group, "threads", "N", "Cores for a replan (default 1)", Whole(plan.threads, 1, 256)},
      {group, "change-cost", "PERCENT", "Charge per new ring, of the mean ring cost (default 5)",
       Number(plan.change_cost_percent, 0, 1e6)},
      {group, "require-approval", "", "Push a design only after 'ringctl approve'",
       Switch(agent.require_approval)},
      {group, "remove-down-after", "SECONDS",
       "Treat a link down this long as removed (default 0: never)",
       SecondsOrNever(agent.remove_down_after)},
      {group, "merge-window", "SECONDS", "Replan when updates pause this long (default 0.01)",
       Seconds(agent.merge_window, 0)},
      {group, "merge-limit", "SECONDS", "Or this long after the first of them (default 0.5)",
       Seconds(agent.merge_limit, 0)},
  };
}

std::vector<Setting> DeviceSettingRows(PushOptions& push) {
  const std::string group = "Devices";
  return {
      {group, "push-parallelism", "N", "Devices driven at once (default 16)",
       Whole(push.parallelism, 1, 1024)},
      {group, "device-timeout", "SECONDS", "For each step on a device (default 10)",
       Seconds(push.step_timeout, kShortestInterval)},
      {group, "reconcile-interval", "SECONDS", "Between readings of all devices (default 30)",
       Seconds(push.reconcile_interval, kShortestInterval)},
  };
}

std::vector<Setting> AccessSettings(Settings& settings) {
  const std::string group = "Access";
  return {
      {group, "listen", "ADDRESS", "unix:PATH or HOST:PORT (default: the socket ringctl finds)",
       Listen(settings.listen), true},
      {group, "tls-cert", "FILE", "The server's certificate, for TCP", Text(settings.tls.cert)},
      {group, "tls-key", "FILE", "Its private key", Text(settings.tls.key)},
      {group, "tls-client-ca", "FILE", "The CA that signs client certificates",
       Text(settings.tls.client_ca)},
      {group, "writer", "NAME", "A client certificate's common name that may make changes",
       Names(settings.roles.writers), true},
      {group, "reader", "NAME", "One that may only read; '*' is any", Names(settings.roles.readers),
       true},
      {group, "insecure", "", "Allow TCP beyond loopback without TLS", Switch(settings.insecure)},
  };
}

std::vector<Setting> OperationSettings(Settings& settings) {
  const std::string group = "Operation";
  return {
      {group, "state-dir", "DIR", "For the database and adm/ (default ~/.local/state/ringsmith)",
       Text(settings.state_dir)},
      {group, "history-limit", "N", "Designs to keep (default 200)",
       Whole(settings.retention.designs, 1, 10'000)},
      {group, "metrics-listen", "HOST:PORT|off", "For Prometheus (default 127.0.0.1:9747)",
       MetricsAddress(settings)},
      {group, "log-level", "LEVEL", "debug, info (default), warning or error",
       Choice(settings.log_level, {{"debug", LogLevel::kDebug},
                                   {"info", LogLevel::kInfo},
                                   {"warning", LogLevel::kWarning},
                                   {"error", LogLevel::kError}})},
      {group, "log-format", "text|json", "key=value pairs (default), or a JSON object per line",
       Choice(settings.log_format, {{"text", LogFormat::kText}, {"json", LogFormat::kJson}})},
  };
}

}  // namespace

std::vector<Setting> SettingTable(Settings& settings) {
  std::vector<Setting> table;
  for (const auto& part :
       {OperationSettings(settings), AccessSettings(settings), PlanningSettings(settings.agent),
        DeviceSettingRows(settings.agent.push)}) {
    table.insert(table.end(), part.begin(), part.end());
  }
  return table;
}

}  // namespace ringsmith
