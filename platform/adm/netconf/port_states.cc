#include "platform/adm/netconf/port_states.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"

namespace ringsmith::netconf {
namespace {

std::string Filter(const PortPath& path) {
  std::string filter;
  for (std::size_t i = path.steps.size(); i-- > 0;) {
    const PortPath::Step& step = path.steps[i];
    filter = absl::StrCat("<", step.name, " xmlns=\"", EscapeXml(step.xml_namespace), "\">",
                          i == path.list ? absl::StrCat("<", path.key, "/>") : "", filter, "</",
                          step.name, ">");
  }
  return filter;
}

// `port` is the name of the entry that `parent` is in, if it is in one.
void Collect(pugi::xml_node parent, const PortPath& path, std::size_t step, const std::string& port,
             PortStates& states) {
  if (step + 1 == path.steps.size()) {
    const std::string word = ChildText(parent, path.steps[step].name);
    if (port.empty() || word.empty()) return;
    const auto [entry, is_new] = states.try_emplace(port, word);
    if (!is_new && entry->second != word) entry->second.clear();
    return;
  }
  constexpr std::size_t kLongestName = 1024;
  for (const pugi::xml_node child : Children(parent, path.steps[step].name)) {
    const std::string name = step == path.list ? ChildText(child, path.key) : port;
    if (name.size() <= kLongestName) Collect(child, path, step + 1, name, states);
  }
}

}  // namespace

PortStates PortStatesIn(pugi::xml_node data, const PortPath& path) {
  PortStates states;
  Collect(data, path, 0, "", states);
  std::erase_if(states, [](const auto& entry) { return entry.second.empty(); });
  return states;
}

absl::StatusOr<PortStates> ReadPortStates(NetconfSession& session, std::vector<PortPath>& paths) {
  std::string refusal;
  for (PortPath& path : paths) {
    const absl::StatusOr<Reply> reply = session.Get(Filter(path));
    if (absl::IsFailedPrecondition(reply.status())) {
      refusal = absl::StrCat(": ", reply.status().message());
      continue;
    }
    if (!reply.ok()) return reply.status();
    PortStates states = PortStatesIn(reply->data(), path);
    if (states.empty()) continue;
    std::iter_swap(&paths.front(), &path);
    return states;
  }
  return absl::FailedPreconditionError(
      absl::StrCat("the device shows no port there; check 'port-state'", refusal));
}

}  // namespace ringsmith::netconf
