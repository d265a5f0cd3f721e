// What clients are shown of designs.
#ifndef RINGSMITH_AGENT_DAEMON_VIEWS_H_
#define RINGSMITH_AGENT_DAEMON_VIEWS_H_

#include <cstdint>
#include <string>
#include <vector>

#include "absl/time/time.h"
#include "platform/adm/node_config.h"
#include "platform/store/records.h"
#include "ringsmith/v1/design.pb.h"
#include "ringsmith/v1/status.pb.h"

namespace ringsmith {

// Retired links are listed as unprotected.
v1::Design DesignMessage(const DesignRecord& record);

std::vector<std::string> TouchedNodes(const DesignRecord& from, const DesignRecord& to);
v1::DesignDiff DiffMessage(const DesignRecord& from, const DesignRecord& to);

v1::AdmConfig AdmMessage(const NodeConfig& config);

// `headers` are newest first, and so is the result.
std::vector<v1::HistoryEntry> HistoryMessages(const std::vector<DesignHeader>& headers);

google::protobuf::Timestamp TimeMessage(absl::Time time);

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_VIEWS_H_
