#include "platform/formats/draft/kinds.h"

#include <algorithm>
#include <map>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "platform/formats/draft/link_identity.h"
#include "platform/formats/syntax/scalars.h"
#include "platform/formats/syntax/unicode.h"

namespace ringsmith::formats {
namespace {

struct Kind {
  const char* name;
  std::string_view words;  // Folded, and separated by spaces.
};

constexpr char kManagement[] = "management";

constexpr Kind kNoFibres[] = {
    {kManagement, "management mgmt oob outofband"},
    {"virtual", "virtual logical mpls vpls evpl internet iptransit"},
    {"tunnel", "tunnel vpn gre vxlan ipsec"},
    {"radio", "radio wireless microwave satellite"},
    {"copper",
     "copper coaxial coax cat3 cat5 cat5e cat6 cat6a cat7 cat7a cat8 dacactive dacpassive "
     "mrj21trunk power usb"}};

constexpr Kind kNotInService[] = {
    {"planned", "planned proposed provisioning underconstruction"},
    {"retired", "retired decommissioned decommissioning deprovisioning"}};

const char* FindKind(const auto& kinds, std::string_view word) {
  for (const Kind& kind : kinds) {
    if (HasWord(kind.words, word)) return kind.name;
  }
  return nullptr;
}

bool IsManagementPort(const std::string& port) {
  const std::string word = Fold(port);
  return word.starts_with("mgmt") || word.starts_with(kManagement);
}

}  // namespace

const char* NoFibreKind(std::string_view type) {
  constexpr std::string_view kEnumPrefix = "linktype";
  const std::string word = Fold(type.substr(type.rfind(':') + 1));
  return FindKind(kNoFibres, word.substr(word.starts_with(kEnumPrefix) ? kEnumPrefix.size() : 0));
}

bool IsAmplifier(std::string_view type) {
  const std::string word = Fold(type.substr(type.rfind(':') + 1));
  return word.ends_with("amplifier") ||
         HasWord("ila ola olr amp edfa fused repeater repeatersite amplifiersite", word);
}

bool ApplyStatus(std::string_view status, DraftLink& link) {
  if (const char* kind = FindKind(kNotInService, Fold(status))) {
    if (link.left_out == nullptr) link.left_out = kind;
    return true;
  }
  const std::optional<bool> down = ParseDownState(status);
  link.down = link.down || down.value_or(false);
  return down.has_value();
}

void LeaveOutOtherKinds(Draft& draft, Diagnostics& log) {
  std::map<std::string, std::vector<const DraftLink*>> by_kind;
  absl::flat_hash_set<std::string> stranded;
  for (DraftLink& link : draft.links) {
    if (!draft.verbatim &&
        (IsManagementPort(link.source_port) || IsManagementPort(link.target_port))) {
      link.left_out = kManagement;
    }
    if (link.left_out == nullptr) continue;
    by_kind[link.left_out].push_back(&link);
    stranded.insert({link.source, link.target});
  }
  for (const auto& [kind, links] : by_kind) {
    log.Warn(links[0]->line,
             absl::StrCat("left out ", Count(links.size(), "link"), " (", kind, "), such as ",
                          Mention(*links[0]), "; only a fibre in service can carry a ring"));
  }
  if (by_kind.empty()) return;
  std::erase_if(draft.links, [](const DraftLink& link) { return link.left_out != nullptr; });
  for (const DraftLink& link : draft.links) {
    stranded.erase(link.source);
    stranded.erase(link.target);
  }
  std::erase_if(draft.nodes, [&](const DraftNode& node) { return stranded.contains(node.key); });
}

}  // namespace ringsmith::formats
