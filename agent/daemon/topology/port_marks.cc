#include "agent/daemon/topology/port_marks.h"

#include <algorithm>
#include <optional>
#include <tuple>
#include <utility>

namespace ringsmith {
namespace {

// None if the device has said nothing of this link's port. A self-loop has two there.
std::optional<bool> IsDownAt(const std::string& node, const Link& link,
                             const std::map<std::string, bool>& up_by_port) {
  std::optional<bool> down;
  for (const auto& [end, port] :
       {std::tie(link.source, link.source_port), std::tie(link.target, link.target_port)}) {
    if (end != node || port.empty()) continue;
    const auto state = up_by_port.find(port);
    if (state != up_by_port.end()) down = down.value_or(false) || !state->second;
  }
  return down;
}

}  // namespace

void MarkPorts(const std::string& node, const std::map<std::string, bool>& up_by_port,
               TopologyLog& log) {
  const std::string mark = kDeviceMarkPrefix + node;
  const auto is_marked = [&](const auto& cut) {
    return std::binary_search(cut.second->marks.begin(), cut.second->marks.end(), mark);
  };
  const auto is_up = [](const auto& port) { return port.second; };
  // Nearly every poll ends here, without a look at the topology.
  const std::shared_ptr<const LinkStates> states = log.link_states();
  if (std::all_of(up_by_port.begin(), up_by_port.end(), is_up) &&
      std::none_of(states->down.begin(), states->down.end(), is_marked)) {
    return;
  }

  const TopologySnapshot snapshot = log.Current();
  v1::ApplyChangesRequest batch;
  batch.set_source(mark);
  for (const Link& link : snapshot.topology->links) {
    const std::optional<bool> down = IsDownAt(node, link, up_by_port);
    if (!down) continue;
    const auto cut = snapshot.states->down.find(link.id);
    const bool marked = cut != snapshot.states->down.end() && is_marked(*cut);
    if (*down && !marked) batch.add_changes()->set_link_down(link.id);
    if (!*down && marked) batch.add_changes()->set_link_up(link.id);
  }
  if (batch.changes_size() > 0) log.Submit({.update = std::move(batch), .actor = mark});
}

}  // namespace ringsmith
