// The controllers and inventories that clients follow, and how each is doing.
#ifndef RINGSMITH_AGENT_DAEMON_TOPOLOGY_SOURCE_REGISTRY_H_
#define RINGSMITH_AGENT_DAEMON_TOPOLOGY_SOURCE_REGISTRY_H_

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/synchronization/mutex.h"
#include "agent/daemon/topology/topology_log.h"
#include "platform/store/store.h"
#include "platform/system/clock.h"
#include "ringsmith/v1/service.pb.h"

namespace ringsmith {

inline constexpr std::size_t kMaxSources = 64;

struct SourceState {
  SourceRecord record{};
  bool silent = false;  // Its follower has missed its reports.
};

struct SourceLinks {
  std::vector<std::string> reported{};
  std::vector<std::string> marked{};
};

// Thread-safe.
class SourceRegistry {
 public:
  // `records` are what Load gave.
  SourceRegistry(Store& store, TopologyLog& log, const Clock& clock,
                 const std::vector<SourceRecord>& records);
  static absl::StatusOr<std::vector<SourceRecord>> Load(Store& store);

  // As the API's ReportSource.
  absl::Status Report(const v1::ReportSourceRequest& report, const std::string& actor);

  // Sorted by name. Does not wait for the disk.
  std::vector<SourceState> List() const;
  absl::StatusOr<SourceLinks> LinksOf(const std::string& name) const;

 private:
  struct Entry {
    SourceRecord record{};
    absl::Time saved_at = absl::InfinitePast();
  };

  absl::Status Forget(const std::string& name, const std::string& actor);
  absl::StatusOr<Entry> Admit(const v1::ReportSourceRequest& report) const;

  Store& store_;
  TopologyLog& log_;
  const Clock& clock_;
  const absl::Time start_time_;

  absl::Mutex report_mutex_ ABSL_ACQUIRED_BEFORE(mutex_);  // Held through a report's writes.
  mutable absl::Mutex mutex_;
  std::map<std::string, Entry> sources_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_TOPOLOGY_SOURCE_REGISTRY_H_
