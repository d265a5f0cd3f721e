// Checks an update against the topology, and works out what it would change.
#ifndef RINGSMITH_AGENT_DAEMON_TOPOLOGY_UPDATE_H_
#define RINGSMITH_AGENT_DAEMON_TOPOLOGY_UPDATE_H_

#include <cstddef>
#include <cstdint>
#include <string>
#include <variant>

#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "agent/daemon/topology/topology_table.h"
#include "platform/store/records.h"
#include "ringsmith/v1/service.pb.h"
#include "solver/design.h"

namespace ringsmith {

inline constexpr int kMaxChangesPerBatch = 200'000;
inline constexpr std::size_t kMaxRequestIdBytes = 128;

inline constexpr std::size_t kMaxSourceNameBytes = 128;
inline constexpr char kDeviceMarkPrefix[] = "device:";

using Update = std::variant<v1::ApplyChangesRequest, v1::ReplaceTopologyRequest>;

const std::string& RequestId(const Update& update);

// InvalidArgument unless `name` can be that of a source.
absl::Status CheckSourceName(const std::string& name);

// A hash of the request without its `expected_version` and `stated`. It is stored, so it must never
// change.
std::uint64_t Fingerprint(const Update& update);

// The record of `update` applied to `table` at `now`, but for its actor, fingerprint and orders.
// Fails with Aborted if the expected version is stale, ResourceExhausted past a size limit, and
// otherwise InvalidArgument with one line per fault.
absl::StatusOr<UpdateRecord> StageUpdate(const TopologyTable& table, const Update& update,
                                         const RingRules& rules, absl::Time now);

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_TOPOLOGY_UPDATE_H_
