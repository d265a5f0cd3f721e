#include "platform/adm/port_path.h"

#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/string_view.h"
#include "absl/strings/strip.h"

namespace ringsmith {
namespace {

constexpr char kIetf[] = "urn:ietf:params:xml:ns:yang:ietf-interfaces";
constexpr char kOpenConfig[] = "http://openconfig.net/yang/interfaces";
constexpr std::size_t kMaxSteps = 32;

PortPath InterfacePath(const char* xml_namespace, const std::vector<std::string>& names) {
  PortPath path{.list = 1, .key = "name"};
  for (const std::string& name : names) path.steps.push_back({xml_namespace, name});
  return path;
}

std::string TakeName(absl::string_view& text) {
  const auto is_foreign = [](char c) {
    return !absl::ascii_isalnum(c) && c != '-' && c != '_' && c != '.';
  };
  std::string name(text.begin(), std::find_if(text.begin(), text.end(), is_foreign));
  text.remove_prefix(name.size());
  return name;
}

std::optional<PortPath> ParsePath(absl::string_view text) {
  PortPath path;
  std::string xml_namespace;
  while (path.steps.size() < kMaxSteps && absl::ConsumePrefix(&text, "/")) {
    if (absl::ConsumePrefix(&text, "{")) {
      xml_namespace = std::string(text.substr(0, text.find('}')));
      text.remove_prefix(std::min(text.size(), xml_namespace.size() + 1));
    }
    path.steps.push_back({xml_namespace, TakeName(text)});
    if (xml_namespace.empty() || path.steps.back().name.empty()) return std::nullopt;
    if (path.key.empty() && absl::ConsumePrefix(&text, "[")) {
      path.list = path.steps.size() - 1;
      path.key = TakeName(text);
      if (path.key.empty() || !absl::ConsumePrefix(&text, "]")) return std::nullopt;
    }
  }
  if (!text.empty() || path.key.empty() || path.list + 1 == path.steps.size()) return std::nullopt;
  return path;
}

std::string Plain(const std::string& word) {
  std::string plain = absl::AsciiStrToLower(word.substr(word.find(':') + 1));
  std::erase_if(plain, [](char c) { return c == '-' || c == '_'; });
  return plain;
}

}  // namespace

absl::StatusOr<std::vector<PortPath>> ParsePortPaths(const std::string& text) {
  if (text.empty() || text == "off") return std::vector<PortPath>();
  if (text == "ietf-interfaces") {  // RFC 7223, and then RFC 8343.
    return std::vector{InterfacePath(kIetf, {"interfaces-state", "interface", "oper-status"}),
                       InterfacePath(kIetf, {"interfaces", "interface", "oper-status"})};
  }
  if (text == "openconfig-interfaces") {
    return std::vector{
        InterfacePath(kOpenConfig, {"interfaces", "interface", "state", "oper-status"})};
  }
  if (std::optional<PortPath> path = ParsePath(text)) return std::vector{*std::move(path)};
  return absl::InvalidArgumentError(
      "must be ietf-interfaces, openconfig-interfaces, off, or a path such as "
      "/{NAMESPACE}shelf/port[name]/state");
}

std::optional<bool> PortWords::IsUp(const std::string& value) const {
  const auto is_value = [plain = Plain(value)](const std::string& word) {
    return Plain(word) == plain;
  };
  if (std::any_of(down.begin(), down.end(), is_value)) return false;
  if (std::any_of(up.begin(), up.end(), is_value)) return true;
  return std::nullopt;
}

}  // namespace ringsmith
