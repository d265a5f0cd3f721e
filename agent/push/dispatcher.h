// Turns readings and transactions into single device calls.
#ifndef RINGSMITH_AGENT_PUSH_DISPATCHER_H_
#define RINGSMITH_AGENT_PUSH_DISPATCHER_H_

#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/status/status.h"
#include "absl/time/time.h"
#include "agent/push/steps.h"
#include "platform/adm/driver.h"

namespace ringsmith::push {

// One call to one device.
struct Job {
  enum class Step { kRead, kPrepare, kCommit, kConfirm, kAbort, kRelease };

  std::string node{};
  Step step = Step::kRead;
  std::shared_ptr<AdmDriver> driver{};
  SharedConfig config{};  // The one to write for kPrepare; the intended one, or null, for kRead.
  bool probe = false;     // A try at a device that is unreachable. Nothing waits for it.
  absl::Duration confirm_delay{};  // For kCommit: how long the other nodes may need.
  std::uint64_t serial = 0;        // Jobs are numbered as they are taken.

  absl::Status status{};               // Set by Run.
  std::shared_ptr<Reading> reading{};  // Set by a kRead that succeeds.

  void Run(absl::Duration timeout);
};

// Queues jobs, and takes each transaction through its steps: a step starts on its nodes once the
// one before has succeeded on all of them, and after a failure the other nodes abort.
// Not thread-safe.
class Dispatcher {
 public:
  explicit Dispatcher(int parallelism) : parallelism_(parallelism) {}

  // The nodes must be idle.
  void Start(Job job);
  void Begin(Change change, absl::Duration confirm_delay,
             const std::function<std::shared_ptr<AdmDriver>(const std::string& node)>& driver_of);
  // Aborts the transactions that alter a ring through one of `links`, unless they have begun to
  // commit.
  void CancelAround(const std::vector<std::string>& links);
  // The same for all transactions, and drops the releases that have not begun.
  void CancelWrites();

  // The next job, if the bound on parallelism allows one. It must come back to Finish.
  std::optional<Job> Take();
  // Returns the change that the job was part of, or null.
  std::shared_ptr<const Change> Finish(const Job& job);

  bool IsIdle(const std::string& node) const { return !busy_.contains(node); }
  // These two disregard probes.
  bool HasQueued() const { return !queue_.empty(); }
  bool IsQuiet() const { return queue_.empty() && running_ == running_probes_; }
  // The transactions that have begun to commit and not ended, and the releases under way.
  std::size_t committing() const { return committing_; }
  std::uint64_t last_serial() const { return last_serial_; }

 private:
  struct Member {
    std::string node{};
    std::shared_ptr<AdmDriver> driver{};
  };
  struct Transaction {
    std::shared_ptr<const Change> change{};
    absl::Duration confirm_delay{};
    std::vector<Member> done{};  // The nodes that have passed the present step.
    std::size_t busy_nodes = 0;
    bool committing = false;
    bool failed = false;
  };

  Job Hand(Job job);
  void Free(const std::string& node);
  void Continue(Transaction& transaction, Job::Step step);
  void Fail(Transaction& transaction);

  const int parallelism_;
  int running_ = 0;
  int running_probes_ = 0;
  std::size_t committing_ = 0;
  std::uint64_t last_serial_ = 0;
  std::deque<Job> queue_;
  std::deque<Job> probes_;
  std::vector<std::weak_ptr<Transaction>> transactions_;  // In order; some may have ended.
  absl::flat_hash_map<std::string, std::shared_ptr<Transaction>> busy_;  // Null outside one.
};

}  // namespace ringsmith::push

#endif  // RINGSMITH_AGENT_PUSH_DISPATCHER_H_
