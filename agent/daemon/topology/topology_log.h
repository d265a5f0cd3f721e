// Takes updates in order, and makes them durable before anyone sees them.
#ifndef RINGSMITH_AGENT_DAEMON_TOPOLOGY_TOPOLOGY_LOG_H_
#define RINGSMITH_AGENT_DAEMON_TOPOLOGY_TOPOLOGY_LOG_H_

#include <cstddef>
#include <cstdint>
#include <functional>
#include <future>
#include <memory>
#include <string>
#include <thread>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/synchronization/mutex.h"
#include "agent/daemon/topology/topology_table.h"
#include "agent/daemon/topology/update.h"
#include "platform/store/store.h"
#include "platform/system/clock.h"
#include "solver/adopt.h"

namespace ringsmith {

inline constexpr std::size_t kMaxQueuedUpdates = 10'000;
inline constexpr std::size_t kMaxQueuedBytes = std::size_t{128} << 20;

struct Submission {
  Update update{};
  std::string actor{};
  // For an adoption: the rings that the devices were just seen to hold, or why they were not.
  absl::StatusOr<std::vector<GivenRing>> rings_on_devices = std::vector<GivenRing>();
};

struct UpdateAnswer {
  Receipt receipt{};
  bool duplicate = false;  // It is the answer that the same request got before.
};

// One thread writes. Updates that arrive while it syncs share the next sync. Thread-safe.
class TopologyLog {
 public:
  using Answer = absl::StatusOr<UpdateAnswer>;

  // Neither may call Submit and wait for its answer.
  struct Hooks {
    // Has the last word on an update that is legal: it may refuse it, or add to its record.
    std::function<absl::Status(const Submission&, const TopologyTable& before, UpdateRecord&)>
        review;
    // Runs after each commit that raised the version, before its updates are answered.
    std::function<void()> on_change;
  };

  struct Stats {
    std::uint64_t accepted = 0;
    std::uint64_t refused = 0;
    std::uint64_t with_losses = 0;  // Accepted, though the guard found something, and not held.
  };

  // What an update would do.
  struct Trial {
    Receipt receipt{};
    ItemChanges changes{};
    TopologySnapshot after{};
  };

  // Takes the topology and the orders out of `stored`.
  TopologyLog(Store& store, StoredState& stored, const RingRules& rules, const Clock& clock,
              Hooks hooks);
  ~TopologyLog();

  // Answers the updates that are queued, and refuses all later ones. No hook runs after it returns.
  void Close();

  // Does not block. The answer is ResourceExhausted at once if the queue is full.
  std::future<Answer> Submit(Submission submission);
  // Refused as Submit would be, but changes nothing.
  absl::StatusOr<Trial> Try(const Submission& submission) const;

  // These speak of the last durable topology.
  TopologySnapshot Current() const;
  std::shared_ptr<const LinkStates> link_states() const;
  std::uint64_t version() const;
  Stats stats() const;

 private:
  struct Entry {
    Submission submission;
    std::promise<Answer> answer;
  };
  struct Group;

  void WriteUntilClosed();
  std::vector<Entry> TakeQueue();
  void Commit(std::vector<Entry>& entries);
  Answer Stage(const Submission& submission, Group& group);
  absl::StatusOr<UpdateRecord> Judge(const Submission& submission,
                                     const TopologyTable& table) const;

  Store& store_;
  const RingRules rules_;
  const Clock& clock_;
  const Hooks hooks_;

  TopologyTable staged_;  // The writer's own. Ahead of `committed_` only within a commit.

  mutable absl::Mutex mutex_;
  absl::CondVar work_arrived_;
  TopologyTable committed_ ABSL_GUARDED_BY(mutex_);
  mutable std::shared_ptr<const Topology> flat_ ABSL_GUARDED_BY(mutex_);  // Made on demand.
  std::vector<Entry> queue_ ABSL_GUARDED_BY(mutex_);
  std::size_t queued_bytes_ ABSL_GUARDED_BY(mutex_) = 0;
  Stats stats_ ABSL_GUARDED_BY(mutex_);
  bool closed_ ABSL_GUARDED_BY(mutex_) = false;

  std::thread writer_;
};

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_TOPOLOGY_TOPOLOGY_LOG_H_
