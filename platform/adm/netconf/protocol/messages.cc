#include "platform/adm/netconf/protocol/messages.h"

#include <array>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "platform/adm/netconf/protocol/xml.h"
#include "solver/base/quoting.h"

namespace ringsmith::netconf {
namespace {

constexpr std::size_t kMaxListItems = 256;  // Features or deviations of one module.
constexpr std::size_t kMaxItemsInAll = 100'000;

constexpr std::array<std::pair<const char*, bool Capabilities::*>, 12> kFlags = {{
    {"base:1.1", &Capabilities::base_1_1},
    {"capability:candidate:1.0", &Capabilities::candidate},
    {"capability:writable-running:1.0", &Capabilities::writable_running},
    {"capability:confirmed-commit:1.0", &Capabilities::confirmed_commit},
    {"capability:confirmed-commit:1.1", &Capabilities::confirmed_commit},
    {"capability:confirmed-commit:1.1", &Capabilities::confirmed_commit_1_1},
    {"capability:validate:1.0", &Capabilities::validate},
    {"capability:validate:1.1", &Capabilities::validate},
    {"capability:rollback-on-error:1.0", &Capabilities::rollback_on_error},
    {"capability:startup:1.0", &Capabilities::startup},
    {"capability:notification:1.0", &Capabilities::notification},
    {"capability:interleave:1.0", &Capabilities::interleave},
}};

void NoteCapability(absl::string_view uri, Capabilities& capabilities) {
  capabilities.monitoring |= uri == kMonitoringNamespace;
  capabilities.is_netconfd |= absl::StartsWith(uri, "http://netconfcentral.org/ns/yuma-") ||
                              absl::StartsWith(uri, "http://yuma123.org/ns/yuma123-");
  // Older devices use the second form, from a draft.
  if (!absl::ConsumePrefix(&uri, "urn:ietf:params:netconf:") &&
      !absl::ConsumePrefix(&uri, "urn:ietf:params:xml:ns:netconf:")) {
    return;
  }
  for (const auto& [name, flag] : kFlags) capabilities.*flag |= uri == name;
}

// `room` counts down the items of all lists.
std::vector<std::string> SplitList(absl::string_view text, std::size_t& room) {
  std::vector<std::string> items;
  for (const absl::string_view item : absl::StrSplit(text, ',', absl::SkipEmpty())) {
    if (items.size() == kMaxListItems || room == 0) return {};
    items.emplace_back(item);
    --room;
  }
  return items;
}

AdvertisedModule ReadModule(absl::string_view uri, absl::string_view query, std::size_t& room) {
  AdvertisedModule module{.xml_namespace = std::string(uri)};
  for (absl::string_view value : absl::StrSplit(query, '&')) {
    absl::ConsumePrefix(&value, "amp;");  // Some devices escape twice.
    if (absl::ConsumePrefix(&value, "module=")) {
      module.name = std::string(value);
    } else if (absl::ConsumePrefix(&value, "revision=")) {
      module.revision = std::string(value);
    } else if (absl::ConsumePrefix(&value, "features=")) {
      module.features = SplitList(value, room);
    } else if (absl::ConsumePrefix(&value, "deviations=")) {
      module.deviations = SplitList(value, room);
    }
  }
  return module;
}

std::uint32_t SessionId(pugi::xml_node parent) {
  std::uint32_t id = 0;
  return absl::SimpleAtoi(ChildText(parent, "session-id"), &id) ? id : 0;
}

Refusal ReadRefusal(pugi::xml_node error) {
  Refusal refusal{.tag = OneLine(ChildText(error, "error-tag")),
                  .holder = SessionId(Child(error, "error-info"))};
  const auto add = [&](const char* before, const std::string& value) {
    if (!value.empty()) absl::StrAppend(&refusal.text, refusal.text.empty() ? "" : before, value);
  };
  add("", refusal.tag);
  add(": ", OneLine(ChildText(error, "error-message")));
  add(" at ", OneLine(ChildText(error, "error-path")));
  if (refusal.text.empty()) refusal.text = "it gives no reason";
  if (refusal.holder != 0) absl::StrAppend(&refusal.text, ", held by session ", refusal.holder);
  return refusal;
}

}  // namespace

absl::StatusOr<Hello> ReadHello(pugi::xml_node root) {
  if (LocalName(root) != "hello") {
    return absl::InvalidArgumentError(
        absl::StrCat(Quote(LocalName(root)), " in place of a NETCONF hello"));
  }
  Hello hello{.session_id = SessionId(root)};
  std::size_t room = kMaxItemsInAll;
  for (const pugi::xml_node element : Children(Child(root, "capabilities"), "capability")) {
    const std::string text = Text(element);
    const std::pair<absl::string_view, absl::string_view> parts =
        absl::StrSplit(absl::StripAsciiWhitespace(text), absl::MaxSplits('?', 1));
    NoteCapability(parts.first, hello.capabilities);
    AdvertisedModule module = ReadModule(parts.first, parts.second, room);
    if (!module.name.empty()) hello.modules.push_back(std::move(module));
  }
  hello.capabilities.confirmed_commit &= hello.capabilities.candidate;
  hello.capabilities.confirmed_commit_1_1 &= hello.capabilities.candidate;
  return hello;
}

std::optional<Refusal> FindRefusal(pugi::xml_node reply) {
  for (const pugi::xml_node child : reply.children()) {
    if (LocalName(child) == "rpc-error") {
      if (!absl::EndsWith(ChildText(child, "error-severity"), "warning")) return ReadRefusal(child);
    } else if (LocalName(child) != "data") {
      if (std::optional<Refusal> refusal = FindRefusal(child)) return refusal;
    }
  }
  return std::nullopt;
}

}  // namespace ringsmith::netconf
