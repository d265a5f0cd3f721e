// Keeps the agent in step with one source, through the public API.
//
// A poll reads the source, compares that with the agent's topology, sends the difference, and
// reports how it went. The agent keeps which links the source has reported and marked, so either
// side may restart at any point, and the next poll makes up for it.
#ifndef RINGSMITH_AGENT_FOLLOW_FOLLOWER_H_
#define RINGSMITH_AGENT_FOLLOW_FOLLOWER_H_

#include <cstdint>
#include <optional>
#include <stop_token>
#include <string>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "agent/follow/difference.h"
#include "agent/follow/feed.h"
#include "agent/follow/options.h"
#include "ringsmith/v1/service.pb.h"

namespace ringsmith::follow {

class AgentApi {
 public:
  virtual ~AgentApi() = default;

  virtual absl::StatusOr<v1::GetStatusResponse> GetStatus() = 0;
  virtual absl::StatusOr<v1::GetTopologyResponse> GetTopology() = 0;
  virtual absl::StatusOr<v1::GetSourceResponse> GetSource(const v1::GetSourceRequest& request) = 0;
  virtual absl::StatusOr<v1::ApplyChangesResponse> Apply(const v1::ApplyChangesRequest& batch) = 0;
  virtual absl::StatusOr<v1::ReportSourceResponse> Report(
      const v1::ReportSourceRequest& report) = 0;
};

// Hears only of what is new since the poll before.
class Listener {
 public:
  virtual ~Listener() = default;

  virtual void Updated(const v1::UpdateResult& result) = 0;
  virtual void Warned(const std::string& warning) = 0;
  virtual void Noted(const std::string& note) = 0;
};

// Not thread-safe.
class Follower {
 public:
  // `agent` and `listener` must outlive it.
  Follower(Feed feed, Options options, AgentApi& agent, Listener& listener);

  // Polls until a stop is requested, and rides out what may pass. Fails only if the agent will
  // never take its reports; or with `once`, if that one poll does.
  absl::Status Run(const std::stop_token& stop);

  // The changes that a poll would send, as one batch. Changes nothing.
  absl::StatusOr<v1::ApplyChangesRequest> Preview(const std::stop_token& stop);

 private:
  struct Snapshot {
    std::uint64_t version = 0;
    Topology topology{};
  };

  // Each of these two fails with the source's error, or the agent's.
  absl::Status Poll(const std::stop_token& stop);
  absl::StatusOr<Difference> Compare();
  absl::Status Recall();
  absl::Status DecideWhoAdds();
  absl::Status Send(const Difference& difference);
  absl::Status Apply(const v1::ApplyChangesRequest& batch);
  v1::ApplyChangesRequest Batch(const std::vector<v1::Change>& changes) const;
  v1::ReportSourceRequest ReportAsKnown() const;
  absl::Status Report(const absl::Status& outcome, absl::Duration period);
  void WarnOfNew(const std::vector<std::string>& warnings);

  Feed feed_;
  const Options options_;
  const std::string name_;
  AgentApi& agent_;
  Listener& listener_;

  // Read from the agent at each poll, but for the aliases.
  v1::Source source_;
  Memory memory_;
  // Dropped when the reply or the topology's version changes, and after a failure.
  std::optional<Snapshot> snapshot_;
  // Decided at the first good reply.
  std::optional<bool> adds_links_;
  absl::Time last_small_rise_ = absl::InfinitePast();
  Ids warned_;
};

}  // namespace ringsmith::follow

#endif  // RINGSMITH_AGENT_FOLLOW_FOLLOWER_H_
