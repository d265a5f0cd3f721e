#include "agent/daemon/config/daemon_settings.h"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <filesystem>
#include <iostream>
#include <map>
#include <set>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "agent/daemon/config/config_file.h"
#include "agent/daemon/config/setting_table.h"
#include "platform/system/paths.h"
#include "solver/base/quoting.h"
#include "solver/base/spelling.h"
#include "solver/rules.h"

namespace ringsmith {
namespace {

using Faults = std::vector<std::string>;

constexpr std::size_t kHelpWidth = 80;
constexpr std::size_t kHelpIndent = 32;
constexpr char kDescription[] =
    "Plans protection rings for a live network, and keeps its ADMs set to them.";
constexpr char kFooter[] =
    R"(Each flag from Operation on is also a key of the config file. Flags win.

Examples:
  ringd
  ringd --state-dir state --max-ring-nodes 16 --guard hold
  ringd --config /etc/ringsmith/ringd.conf --check-config)";

struct CommandLine {
  std::map<std::string, std::vector<std::string>> values;  // By setting.
  std::optional<std::string> config_path;
  bool check_only = false;
};

// `help` in lines that end within 80 columns.
std::string Wrapped(const std::string& help) {
  std::string wrapped;
  std::size_t used = 0;
  for (const absl::string_view word : absl::StrSplit(help, ' ')) {
    const bool fits = used + 1 + word.size() <= kHelpWidth - kHelpIndent;
    absl::StrAppend(&wrapped, used == 0 ? "" : (fits ? " " : "\n"), word);
    used = (used > 0 && fits ? used + 1 : 0) + word.size();
  }
  return wrapped;
}

std::string NearestSetting(const std::string& name, const std::vector<Setting>& table,
                           const char* prefix) {
  NearestName nearest(name);
  for (const Setting& setting : table) nearest.Offer(prefix + setting.name);
  return nearest.Hint();
}

// A fault, or "" once the value is taken.
std::string Take(const Setting& setting, const std::string& value) {
  if (setting.value.accept(value)) return "";
  return absl::StrCat(setting.name, ": expected ", setting.value.expected, ", not ", Quote(value));
}

void AddFlag(CLI::App& app, const Setting& setting, CommandLine& given) {
  const std::string flag = "--" + setting.name;
  const auto store = [&given, name = setting.name](const CLI::results_t& values) {
    given.values[name] = values;
    return true;
  };
  if (setting.placeholder.empty()) {
    app.add_flag_callback(
           flag, [store] { store({"true"}); }, Wrapped(setting.help))
        ->group(setting.group);
    return;
  }
  CLI::Option* option = app.add_option(flag, store, Wrapped(setting.help));
  option->group(setting.group)->type_name(setting.placeholder);
  if (setting.repeatable) option->take_all()->type_name(setting.placeholder + " (repeatable)");
}

std::variant<CommandLine, int> ReadCommandLine(const std::vector<Setting>& table, int argc,
                                               const char* const* argv) {
  CommandLine given;
  CLI::App app(kDescription, "ringd");
  app.footer(kFooter);
  app.get_formatter()->column_width(kHelpIndent);
  app.set_version_flag("--version", "ringd " RINGSMITH_VERSION);
  app.add_option("--config", given.config_path, "Read settings and devices from this file")
      ->type_name("FILE");
  app.add_flag("--check-config", given.check_only, "Check the settings, and start nothing");
  for (const Setting& setting : table) AddFlag(app, setting, given);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() == 0) return app.exit(error);
    const std::vector<std::string> unknown = app.remaining();
    const std::string hint = unknown.empty() ? "" : NearestSetting(unknown.front(), table, "--");
    std::cerr << "ringd: " << Printable(error.what())
              << (hint.empty() ? "; see 'ringd --help'" : hint) << '\n';
    return kExitUsage;
  }
  return given;
}

// Paths in the config file start at its folder.
std::string Anchored(const Setting& setting, const std::string& value,
                     const std::filesystem::path& folder) {
  if (value.empty()) return value;
  if (setting.placeholder == "FILE" || setting.placeholder == "DIR") return folder / value;
  if (setting.name == "listen" && value.starts_with("unix:") && value.size() > 5 &&
      value[5] != '/') {
    return "unix:" + (folder / value.substr(5)).string();
  }
  return value;
}

Faults ApplyConfigFile(const CommandLine& given, const std::string& path,
                       const std::vector<Setting>& table, DaemonSettings& settings,
                       std::set<std::string>& seen) {
  Faults faults;
  const std::filesystem::path folder = std::filesystem::path(path).parent_path();
  std::vector<DeviceKey> device_keys;
  for (const ConfigLine& line : ReadConfigFile(path, faults)) {
    const auto report = [&](const auto&... text) {
      faults.push_back(absl::StrCat(line.place, ": ", text...));
    };
    const auto setting = std::find_if(table.begin(), table.end(),
                                      [&](const Setting& entry) { return entry.name == line.key; });
    if (line.section == "device" || line.section.starts_with("device.")) {
      const std::string label = line.section == "device" ? "" : line.section.substr(7);
      device_keys.push_back({label, line.key, line.value});
    } else if (!line.section.empty()) {
      report("unknown section ", Quote(line.section), "; use [device] or [device.NODE], and put ",
             "other keys before the first section");
    } else if (setting == table.end()) {
      const std::string hint = NearestSetting(line.key, table, "");
      report("unknown key ", Quote(line.key), hint.empty() ? "; 'ringd --help' lists them" : hint);
    } else if (!seen.insert(line.key).second && !setting->repeatable) {
      report(line.key, " is set twice; keep one");
    } else if (!(setting->repeatable && given.values.contains(line.key))) {
      const std::string fault = Take(*setting, Anchored(*setting, line.value, folder));
      if (!fault.empty()) report(fault);
    }
  }
  auto devices = ParseDeviceSettings(device_keys, folder.empty() ? "." : folder);
  if (devices.ok()) {
    settings.devices = *std::move(devices);
  } else {
    faults.push_back(absl::StrCat(path, ": ", devices.status().message()));
  }
  return faults;
}

Faults ApplyFlags(const CommandLine& given, const std::vector<Setting>& table) {
  Faults faults;
  for (const Setting& setting : table) {
    const auto values = given.values.find(setting.name);
    if (values == given.values.end()) continue;
    for (const std::string& value : values->second) {
      if (const std::string fault = Take(setting, value); !fault.empty())
        faults.push_back("--" + fault);
    }
  }
  return faults;
}

Faults AccessFaults(const DaemonSettings& settings) {
  Faults faults;
  const TlsFiles& tls = settings.tls;
  const bool has_roles = !settings.roles.writers.empty() || !settings.roles.readers.empty();
  const bool all_files = !tls.cert.empty() && !tls.key.empty() && !tls.client_ca.empty();
  if (!all_files && !(tls.cert.empty() && tls.key.empty() && tls.client_ca.empty())) {
    faults.emplace_back("TLS needs all of --tls-cert, --tls-key and --tls-client-ca");
  } else if (all_files && !has_roles) {
    faults.emplace_back("with TLS, name the clients that may connect with --writer or --reader");
  } else if (!all_files && has_roles) {
    faults.emplace_back(
        "--writer and --reader name client certificates, so they need --tls-cert, --tls-key and "
        "--tls-client-ca");
  }
  if (settings.insecure) return faults;
  for (const ListenAddress& address : settings.listen) {
    if (address.IsLocal() || all_files) continue;
    faults.push_back(absl::StrCat(
        "--listen ", address.ToString(), " reaches beyond loopback, so it needs mutual TLS ",
        "(--tls-cert, --tls-key, --tls-client-ca); or give --insecure to let anyone change the "
        "network"));
  }
  if (settings.metrics && !settings.metrics->IsLocal() && !settings.public_metrics) {
    faults.push_back(
        absl::StrCat("--metrics-listen ", settings.metrics->ToString(),
                     " reaches beyond loopback without TLS, so it needs --public-metrics, or "
                     "--insecure, which also allows gRPC without TLS"));
  }
  return faults;
}

bool Print(const Faults& faults) {
  for (const std::string& fault : faults) std::cerr << "ringd: " << fault << '\n';
  return !faults.empty();
}

}  // namespace

std::variant<DaemonSettings, int> ReadSettings(int argc, const char* const* argv) {
  DaemonSettings settings{.state_dir = DefaultStateDir()};
  const std::vector<Setting> table = SettingTable(settings);
  const std::variant<CommandLine, int> parsed = ReadCommandLine(table, argc, argv);
  if (const int* exit_status = std::get_if<int>(&parsed)) return *exit_status;
  const auto& given = std::get<CommandLine>(parsed);

  settings.check_only = given.check_only;
  std::set<std::string> in_file;
  if (given.config_path &&
      Print(ApplyConfigFile(given, *given.config_path, table, settings, in_file))) {
    return kExitFailed;
  }
  if (Print(ApplyFlags(given, table)) || Print(AccessFaults(settings)) ||
      Print(PriceFaults(settings.agent.plan.rules))) {
    return kExitUsage;
  }
  // Whoever has tuned the change cost alone has tuned it for a search of the whole network.
  const auto is_set = [&](const char* name) {
    return given.values.contains(name) || in_file.contains(name);
  };
  if (is_set("change-cost") && !is_set("max-replaced-rings"))
    settings.agent.plan.max_replaced_rings.reset();
  if (settings.state_dir.empty()) {
    Print({"this user has no home folder for the state; give --state-dir"});
    return kExitUsage;
  }
  return settings;
}

}  // namespace ringsmith
