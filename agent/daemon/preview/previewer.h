// Answers "what if?" with the same Designer that the planning loop uses. Changes nothing.
#ifndef RINGSMITH_AGENT_DAEMON_PREVIEW_PREVIEWER_H_
#define RINGSMITH_AGENT_DAEMON_PREVIEW_PREVIEWER_H_

#include <functional>
#include <memory>
#include <optional>

#include "absl/status/statusor.h"
#include "agent/daemon/announcer.h"
#include "agent/daemon/planning/planning_loop.h"
#include "agent/daemon/topology/topology_log.h"
#include "agent/push/pusher.h"
#include "ringsmith/v1/service.pb.h"

namespace ringsmith {

struct DryRun {
  Transition step{};
  std::shared_ptr<const Topology> topology{};  // With the expired links.
  std::optional<TopologyLog::Trial> update{};  // If the request is one.
};

// Works on the caller's thread. Thread-safe.
class Previewer {
 public:
  // All must outlive it.
  struct Inputs {
    const Solver& solver;
    const Announcer& announcer;
    const TopologyLog& topology;
    const DesignHistory& designs;
    const PlanningLoop& loop;
    Pusher& pusher;  // Only to read the devices.
  };
  // False once the caller has gone away.
  using Sender = std::function<bool(const v1::SuggestLinksResponse&)>;

  explicit Previewer(const Inputs& inputs) : in_(inputs) {}

  // These two are as the API describes them.
  absl::StatusOr<DryRun> Preview(const v1::PreviewRequest& request,
                                 const Cancelled& cancelled) const;
  absl::Status Suggest(const v1::SuggestLinksRequest& request, const Sender& send,
                       const Cancelled& cancelled) const;

 private:
  absl::StatusOr<DesignRecord> RecordFor(const v1::PreviewRequest& request,
                                         const Basis& basis) const;

  const Inputs in_;
};

absl::StatusOr<ReplanChoices> ChoicesOf(const v1::ReplanRequest& request);

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_PREVIEW_PREVIEWER_H_
