#include "platform/adm/device_settings.h"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <map>
#include <string_view>
#include <system_error>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"

namespace ringsmith {
namespace {

using Section = std::map<std::string, std::string>;

constexpr std::array kKeys = {
    "node",          "driver",          "address",         "user",
    "key-file",      "passphrase-file", "known-hosts",     "template",
    "schema-dir",    "wait-to-restore", "confirm-timeout", "commit-timeout",
    "password-file", "legacy-ssh",      "save-to-startup", "port-state",
    "port-up",       "port-down",       "port-poll"};

std::string Heading(const std::string& section) {
  return section.empty() ? "[device]" : absl::StrCat("[device.", section, "]");
}

// Reads one section, and notes its faults. No fault repeats a value that could be a misplaced
// secret.
class SectionReader {
 public:
  SectionReader(const std::string& name, const Section& values,
                const std::filesystem::path& base_dir, std::vector<std::string>& faults)
      : name_(name), values_(values), base_dir_(base_dir), faults_(faults) {}

  DeviceSettings Read() {
    DeviceSettings device{.node = Text("node").empty() ? name_ : Text("node")};
    if (Text("driver") == "file") {
      device.driver = DriverKind::kFile;
      return device;
    }
    if (!Text("driver").empty() && Text("driver") != "netconf") {
      Fault("driver", "must be netconf or file");
    }
    for (const char* key : {"address", "user", "known-hosts"}) {
      if (Text(key).empty()) Fault(key, "is missing; a NETCONF device needs it");
    }
    if (Text("key-file").empty() && Text("password-file").empty()) {
      Fault("key-file", "is missing; a NETCONF device needs it, or 'password-file'");
    }
    ReadAddress(device);
    device.user = Text("user");
    device.key_file = Path("key-file");
    device.passphrase_file = Path("passphrase-file");
    device.password_file = Path("password-file");
    device.legacy_ssh = Switch("legacy-ssh");
    device.known_hosts = Path("known-hosts");
    device.template_file = Path("template");
    device.schema_dir = Path("schema-dir", std::filesystem::file_type::directory);
    ReadSeconds("wait-to-restore", 0, 3600, device.wait_to_restore_seconds);
    ReadSeconds("confirm-timeout", 1, 3600, device.confirm_timeout_seconds);
    ReadSeconds("commit-timeout", 1, 3600, device.commit_timeout_seconds);
    device.save_to_startup = Switch("save-to-startup");
    ReadPorts(device);
    return device;
  }

 private:
  std::string Text(const std::string& key) const {
    const auto it = values_.find(key);
    return it == values_.end() ? "" : it->second;
  }

  void Fault(const std::string& key, const std::string& problem) {
    faults_.push_back(absl::StrCat(Heading(name_), ": '", key, "' ", problem));
  }

  void ReadAddress(DeviceSettings& device) {
    std::string host = Text("address");
    if (host.empty()) return;
    bool valid = true;
    const std::size_t colon = host.rfind(':');
    if (colon != std::string::npos && !absl::EndsWith(host, "]")) {
      valid = absl::SimpleAtoi(host.substr(colon + 1), &device.port) && device.port >= 1 &&
              device.port <= 65535;
      host.resize(colon);
    }
    const bool bracketed = absl::StartsWith(host, "[") && absl::EndsWith(host, "]");
    device.host = bracketed ? host.substr(1, host.size() - 2) : host;
    if (!valid || device.host.empty() ||
        device.host.find_first_of(bracketed ? "[]@/ " : "[]@/ :") != std::string::npos) {
      Fault("address", "must be HOST, HOST:PORT or [IPV6]:PORT, with a port from 1 to 65535");
    }
  }

  std::filesystem::path Path(const std::string& key, std::filesystem::file_type type =
                                                         std::filesystem::file_type::regular) {
    if (Text(key).empty()) return {};
    std::error_code error;
    std::filesystem::path path = std::filesystem::absolute(base_dir_ / Text(key), error);
    if (std::filesystem::status(path, error).type() != type || access(path.c_str(), R_OK) != 0) {
      const bool secret = key == "key-file" || key == "passphrase-file" || key == "password-file";
      Fault(key, absl::StrCat("must name a ",
                              type == std::filesystem::file_type::directory ? "folder" : "file",
                              " that the agent can read", secret ? "" : ", not " + path.string()));
    }
    return path;
  }

  void ReadPorts(DeviceSettings& device) {
    absl::StatusOr<std::vector<PortPath>> paths = ParsePortPaths(Text("port-state"));
    if (!paths.ok()) Fault("port-state", std::string(paths.status().message()));
    device.port_paths = std::move(paths).value_or(std::vector<PortPath>());
    PortWords& words = device.port_words;
    for (const auto& [key, list] : {std::pair{"port-up", &words.up}, {"port-down", &words.down}}) {
      if (Text(key).empty()) continue;
      *list = absl::StrSplit(Text(key), absl::ByAnyChar(", "), absl::SkipEmpty());
    }
    for (const std::string& word : words.up) {
      if (words.IsUp(word) != true) Fault("port-up", "has a word of 'port-down'; keep it in one");
    }
    ReadSeconds("port-poll", 1, 3600, device.port_poll_seconds);
  }

  bool Switch(const std::string& key) {
    const std::string text = absl::AsciiStrToLower(Text(key));
    bool on = text == "on";
    if (!text.empty() && !on && text != "off" && !absl::SimpleAtob(text, &on)) {
      Fault(key, "must be true or false");
    }
    return on;
  }

  void ReadSeconds(const std::string& key, int least, int most, int& seconds) {
    if (Text(key).empty()) return;
    if (!absl::SimpleAtoi(Text(key), &seconds) || seconds < least || seconds > most) {
      Fault(key, absl::StrCat("must be a whole number of seconds from ", least, " to ", most));
    }
  }

  const std::string& name_;
  const Section& values_;
  const std::filesystem::path& base_dir_;
  std::vector<std::string>& faults_;
};

std::map<std::string, Section> GroupKeys(const std::vector<DeviceKey>& keys,
                                         std::vector<std::string>& faults) {
  std::map<std::string, Section> sections;
  for (const DeviceKey& line : keys) {
    const std::string key = absl::StrReplaceAll(line.key, {{"_", "-"}});
    const std::string place = absl::StrCat(Heading(line.section), ": '", line.key, "' ");
    if (std::find(kKeys.begin(), kKeys.end(), key) == kKeys.end()) {
      faults.push_back(absl::StrCat(place, "is not a key; use ", absl::StrJoin(kKeys, ", ")));
    } else if (line.section.empty() && (key == "node" || key == "address")) {
      faults.push_back(place + "cannot be shared; put it under [device.NODE]");
    } else if (!sections[line.section].emplace(key, line.value).second) {
      faults.push_back(place + "is given twice; keep one");
    }
  }
  return sections;
}

}  // namespace

absl::StatusOr<std::vector<DeviceSettings>> ParseDeviceSettings(
    const std::vector<DeviceKey>& keys, const std::filesystem::path& base_dir) {
  std::vector<std::string> faults;
  std::map<std::string, Section> sections = GroupKeys(keys, faults);
  const Section defaults = std::move(sections[""]);
  sections.erase("");

  std::vector<DeviceSettings> devices;
  std::map<std::string, std::string> claims;
  for (auto& entry : sections) {
    const std::string& name = entry.first;
    const auto claim = [&](const std::string& what) {
      const auto [first, added] = claims.emplace(what, name);
      if (added) return;
      faults.push_back(absl::StrCat(Heading(name), ": ", what, " belongs to ",
                                    Heading(first->second), " already; each device needs its own"));
    };
    entry.second.insert(defaults.begin(), defaults.end());
    DeviceSettings device = SectionReader(name, entry.second, base_dir, faults).Read();
    claim(absl::StrCat("node '", device.node, "'"));
    if (!device.host.empty()) claim(absl::StrCat("address ", device.host, ":", device.port));
    devices.push_back(std::move(device));
  }
  if (!faults.empty()) return absl::InvalidArgumentError(absl::StrJoin(faults, "\n"));
  return devices;
}

}  // namespace ringsmith
