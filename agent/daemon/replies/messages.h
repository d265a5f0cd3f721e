// The agent's records as messages of the API.
#ifndef RINGSMITH_AGENT_DAEMON_REPLIES_MESSAGES_H_
#define RINGSMITH_AGENT_DAEMON_REPLIES_MESSAGES_H_

#include <string>
#include <vector>

#include "absl/time/time.h"
#include "agent/daemon/topology/source_registry.h"
#include "agent/daemon/topology/topology_log.h"
#include "agent/push/exposure.h"
#include "platform/adm/node_config.h"
#include "platform/store/records.h"
#include "ringsmith/v1/service.pb.h"

namespace ringsmith {

// Expired links are listed as unprotected.
v1::Design DesignMessage(const DesignRecord& record, bool with_rings = true);
v1::DesignDiff DiffMessage(const DesignRecord& from, const DesignRecord& to);
v1::AdmConfig AdmMessage(const NodeConfig& config);
// `headers` are newest first, and so is the result.
std::vector<v1::HistoryEntry> HistoryMessages(const std::vector<DesignHeader>& headers);

v1::UpdateResult ResultMessage(const UpdateAnswer& answer);
v1::ItemChanges ChangesMessage(const ItemChanges& changes);
v1::Losses LossesMessage(const Losses& losses);
v1::Exposure ExposureMessage(const push::Exposure& exposure, const Topology& topology);
v1::Source SourceMessage(const SourceState& source);
v1::Pause PauseMessage(const Pause& pause);
google::protobuf::Timestamp TimeMessage(absl::Time time);

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_REPLIES_MESSAGES_H_
