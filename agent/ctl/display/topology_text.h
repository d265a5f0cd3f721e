// The agent's topology, its changes and their history, as text for people.
#ifndef RINGSMITH_AGENT_CTL_DISPLAY_TOPOLOGY_TEXT_H_
#define RINGSMITH_AGENT_CTL_DISPLAY_TOPOLOGY_TEXT_H_

#include <string>

#include "ringsmith/v1/service.pb.h"

namespace ringsmith::ctl {

std::string TopologyText(const v1::Topology& topology);
// Such as "1 link added, 2 links changed".
std::string EffectText(const v1::UpdateResult& result);
// That, in a line that names the topology's version.
std::string UpdateText(const v1::UpdateResult& result);
// A line for each of the first changes, with old and new values.
std::string ItemChangesText(const v1::ItemChanges& changes);
std::string HistoryText(const v1::ListHistoryResponse& history);

}  // namespace ringsmith::ctl

#endif  // RINGSMITH_AGENT_CTL_DISPLAY_TOPOLOGY_TEXT_H_
