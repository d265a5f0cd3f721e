// The syntax of ringd's config file: `key = value` lines, `[section]` lines and `#` comments.
//
// CLI11's own reader is not used, since it splits a value at spaces and cuts it at a quoted `#`
// without a word, and cannot name the line of a fault.
#ifndef RINGSMITH_AGENT_DAEMON_CONFIG_CONFIG_FILE_H_
#define RINGSMITH_AGENT_DAEMON_CONFIG_CONFIG_FILE_H_

#include <string>
#include <vector>

namespace ringsmith {

struct ConfigLine {
  std::string place{};    // "FILE:LINE"
  std::string section{};  // Empty before the first.
  std::string key{};
  std::string value{};
};

// Adds one sentence to `faults` for each line that it cannot read, or for the file.
std::vector<ConfigLine> ReadConfigFile(const std::string& path, std::vector<std::string>& faults);

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_CONFIG_CONFIG_FILE_H_
