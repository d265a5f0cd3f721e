// How the agent reaches each node's ADM, from the `[device]` sections of its config file.
#ifndef RINGSMITH_PLATFORM_ADM_DEVICE_SETTINGS_H_
#define RINGSMITH_PLATFORM_ADM_DEVICE_SETTINGS_H_

#include <filesystem>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "platform/adm/port_path.h"

namespace ringsmith {

enum class DriverKind { kFile, kNetconf };

// Holds the paths of secrets, never the secrets.
struct DeviceSettings {
  std::string node{};
  DriverKind driver = DriverKind::kNetconf;
  std::string host{};
  int port = 830;
  std::string user{};
  std::filesystem::path key_file{};  // One of these two may be empty.
  std::filesystem::path password_file{};
  std::filesystem::path passphrase_file{};  // Empty: the key is not encrypted.
  std::filesystem::path known_hosts{};
  bool legacy_ssh = false;
  std::filesystem::path template_file{};  // Empty: the device has the ringsmith-adm module.
  std::filesystem::path schema_dir{};     // YANG modules, for a device that does not serve its own.
  int wait_to_restore_seconds = 300;
  int confirm_timeout_seconds = 60;
  int commit_timeout_seconds = 60;
  bool save_to_startup = false;
  std::vector<PortPath> port_paths{};  // Empty: its ports are not read.
  PortWords port_words{};
  int port_poll_seconds = 2;
};

// One line of the config file: `key = value` under `[device.SECTION]`. An empty section stands for
// `[device]`, whose keys are defaults for the other sections.
struct DeviceKey {
  std::string section{};
  std::string key{};
  std::string value{};
};

// One entry per section. Relative paths start at `base_dir`, the config file's folder. Checks the
// values, and that the files can be read, but reaches no device. The error is InvalidArgument,
// with one line per fault.
absl::StatusOr<std::vector<DeviceSettings>> ParseDeviceSettings(
    const std::vector<DeviceKey>& keys, const std::filesystem::path& base_dir);

}  // namespace ringsmith

#endif  // RINGSMITH_PLATFORM_ADM_DEVICE_SETTINGS_H_
