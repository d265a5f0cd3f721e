#include "agent/daemon/config/config_file.h"

#include <optional>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "platform/system/whole_file.h"

namespace ringsmith {
namespace {

constexpr std::size_t kMaxConfigBytes = 16 << 20;

bool IsBlank(absl::string_view text) {
  text = absl::StripAsciiWhitespace(text);
  return text.empty() || text.front() == '#' || text.front() == ';';
}

// A comment begins at a `#` after a space, outside quotes.
std::optional<std::string> ParseValue(absl::string_view text) {
  text = absl::StripAsciiWhitespace(text);
  if (absl::StartsWith(text, "\"") || absl::StartsWith(text, "'")) {
    const std::size_t close = text.find(text.front(), 1);
    if (close == absl::string_view::npos || !IsBlank(text.substr(close + 1))) return std::nullopt;
    return std::string(text.substr(1, close - 1));
  }
  if (absl::StartsWith(text, "[\"")) return std::nullopt;  // A TOML list would be misread.
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '#' && (i == 0 || absl::ascii_isspace(text[i - 1]))) text = text.substr(0, i);
  }
  return std::string(absl::StripAsciiWhitespace(text));
}

}  // namespace

std::vector<ConfigLine> ReadConfigFile(const std::string& path, std::vector<std::string>& faults) {
  const absl::StatusOr<std::string> content = ReadWholeFile(path, kMaxConfigBytes);
  if (!content.ok()) {
    faults.push_back(absl::StrCat("--config: ", content.status().message()));
    return {};
  }
  std::vector<ConfigLine> lines;
  std::string section;
  int number = 0;
  for (absl::string_view line : absl::StrSplit(absl::StripPrefix(*content, "\xEF\xBB\xBF"), '\n')) {
    const std::string place = absl::StrCat(path, ":", ++number);
    line = absl::StripAsciiWhitespace(line);
    if (IsBlank(line)) continue;
    const std::size_t close = line.find(']');
    const std::size_t equals = line.find('=');
    if (line.front() == '[' && close != absl::string_view::npos &&
        IsBlank(line.substr(close + 1))) {
      section = std::string(absl::StripAsciiWhitespace(line.substr(1, close - 1)));
    } else if (equals == absl::string_view::npos) {
      faults.push_back(place + ": cannot read this line; write 'key = value' or '[section]'");
    } else if (std::optional<std::string> value = ParseValue(line.substr(equals + 1))) {
      const std::string key(absl::StripAsciiWhitespace(line.substr(0, equals)));
      lines.push_back({place, section, key, *std::move(value)});
    } else {
      faults.push_back(place + ": write one value, bare or in quotes; for more, repeat the key");
    }
  }
  return lines;
}

}  // namespace ringsmith
