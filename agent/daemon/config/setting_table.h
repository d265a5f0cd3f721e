// ringd's settings by name. Each is a flag and, without the dashes, a key of the config file.
#ifndef RINGSMITH_AGENT_DAEMON_CONFIG_SETTING_TABLE_H_
#define RINGSMITH_AGENT_DAEMON_CONFIG_SETTING_TABLE_H_

#include <string>
#include <vector>

#include "agent/daemon/config/daemon_settings.h"
#include "agent/options/option.h"

namespace ringsmith {

struct Setting : Option {
  std::string group;  // The heading under which the help lists it.
};

// Each row writes to `settings`.
std::vector<Setting> SettingTable(DaemonSettings& settings);

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_CONFIG_SETTING_TABLE_H_
