#include "agent/push/pusher.h"

#include <algorithm>
#include <chrono>
#include <thread>
#include <utility>

#include "absl/base/thread_annotations.h"
#include "absl/synchronization/mutex.h"
#include "agent/push/coordinator.h"

namespace ringsmith {
namespace {

using push::Coordinator;
using push::Inquiry;
using push::Intent;
using push::Job;

constexpr absl::Duration kCancellationPoll = absl::Milliseconds(50);
// Abseil's timed waits follow the wall clock. This bounds the harm when that is set back.
constexpr absl::Duration kLongestNap = absl::Seconds(30);

// Timers must not follow the wall clock, which may be set.
absl::Time SteadyNow() {
  return absl::UnixEpoch() + absl::FromChrono(std::chrono::steady_clock::now().time_since_epoch());
}

DeviceDuty DutyOf(const std::string& node, const Intent& intent) {
  DeviceDuty duty;
  if (const push::SharedConfig& wanted = intent.Wanted(node)) duty.config = *wanted;
  for (const Link& link : intent.topology->links) {
    if (link.source == node) duty.link_ports.emplace(link.id, link.source_port);
    if (link.target == node) duty.link_ports.emplace(link.id, link.target_port);
  }
  return duty;
}

}  // namespace

// The threads that run the coordinator's jobs. They are started as they are needed, and one more
// than there are jobs, which minds the timers.
class Pusher::Workers {
 public:
  Workers(std::unique_ptr<AdmFleet> fleet, PushOptions options, std::function<void()> on_change)
      : step_timeout_(options.step_timeout),
        max_threads_(options.parallelism + 1),
        on_change_(std::move(on_change)),
        fleet_(std::move(fleet)) {
    const absl::MutexLock lock(&mutex_);
    fleet_->Listen({.on_session_lost =
                        [this](const std::string& node) {
                          Tell([&](Coordinator& to) { to.NoteLostSession(node, SteadyNow()); });
                        },
                    .on_ports = options.on_ports,
                    .on_poll_error =
                        [this](const std::string& node, const std::string& error) {
                          Tell([&](Coordinator& to) { to.Warn(node, error); });
                        },
                    .poll_timeout = step_timeout_});
    coordinator_ = std::make_unique<Coordinator>(*fleet_, fleet_->KnownNodes(), std::move(options));
    CopySummary();
    threads_.emplace_back([this] { Work(); });
  }

  // Drivers and the fleet join threads that may be in Tell, so they end with no lock held.
  ~Workers() {
    std::vector<std::thread> threads;
    {
      const absl::MutexLock lock(&mutex_);
      stopping_ = true;
      coordinator_->InterruptDevices();
      threads.swap(threads_);
      wake_.SignalAll();
    }
    for (std::thread& thread : threads) thread.join();
  }

  AdmFleet& fleet() const { return *fleet_; }
  absl::Duration step_timeout() const { return step_timeout_; }

  void Tell(const std::function<void(Coordinator&)>& news) ABSL_LOCKS_EXCLUDED(mutex_) {
    const absl::MutexLock lock(&mutex_);
    if (stopping_) return;
    news(*coordinator_);
    CopySummary();
    wake_.Signal();
  }

  template <typename Result>
  Result Ask(Result (Coordinator::*question)() const) const ABSL_LOCKS_EXCLUDED(mutex_) {
    const absl::MutexLock lock(&mutex_);
    return (*coordinator_.*question)();
  }

  // The intent is made with no lock held that the push needs.
  void Submit(std::uint64_t version, std::shared_ptr<const Topology> topology,
              std::shared_ptr<const Design> design, bool resumed) {
    const absl::MutexLock lock(&submit_mutex_);
    if (version <= newest_->version) return;
    auto intent = std::make_shared<Intent>(
        push::MakeIntent(version, std::move(topology), std::move(design), *newest_));
    intent->resumed = resumed;
    newest_ = intent;
    Tell([&](Coordinator& coordinator) { coordinator.Submit(std::move(intent)); });
  }

  std::shared_ptr<const Intent> Newest() ABSL_LOCKS_EXCLUDED(submit_mutex_) {
    const absl::MutexLock lock(&submit_mutex_);
    return newest_;
  }

  // Returns whether the inquiry is answered.
  bool AwaitAnswer(Inquiry& inquiry, absl::Duration timeout) ABSL_LOCKS_EXCLUDED(mutex_) {
    const absl::MutexLock lock(&mutex_);
    return mutex_.AwaitWithTimeout(
        absl::Condition(
            +[](Inquiry* open) { return open->awaited.empty(); }, &inquiry),
        timeout);
  }

  PushStatus Summary() const ABSL_LOCKS_EXCLUDED(summary_mutex_) {
    const absl::MutexLock lock(&summary_mutex_);
    return summary_;
  }

 private:
  void Work() ABSL_LOCKS_EXCLUDED(mutex_) {
    const absl::MutexLock lock(&mutex_);
    while (!stopping_) {
      std::optional<Job> job = coordinator_->Take(SteadyNow());
      CopySummary();
      const bool changed = std::exchange(unannounced_, false);
      if (!job && !changed) {
        Sleep();
        continue;
      }
      if (job) CallForHelp();
      mutex_.Unlock();
      if (changed && on_change_) on_change_();
      if (job) job->Run(step_timeout_);
      mutex_.Lock();
      if (job && !stopping_) coordinator_->Finish(*job, SteadyNow());
    }
  }

  void CopySummary() ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_) {
    if (!coordinator_->TakeStatusChange()) return;
    unannounced_ = true;
    const absl::MutexLock lock(&summary_mutex_);
    summary_ = coordinator_->summary();
  }

  void Sleep() ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_) {
    const absl::Duration nap = std::min(coordinator_->WakeTime() - SteadyNow(), kLongestNap);
    if (nap <= absl::ZeroDuration()) return;
    ++sleeping_;
    wake_.WaitWithTimeout(&mutex_, nap);
    --sleeping_;
  }

  void CallForHelp() ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_) {
    if (sleeping_ > 0) {
      wake_.Signal();
    } else if (threads_.size() < max_threads_) {
      threads_.emplace_back([this] { Work(); });
    }
  }

  const absl::Duration step_timeout_;
  const std::size_t max_threads_;
  const std::function<void()> on_change_;

  absl::Mutex submit_mutex_ ABSL_ACQUIRED_BEFORE(mutex_);
  std::shared_ptr<const Intent> newest_ ABSL_GUARDED_BY(submit_mutex_) = std::make_shared<Intent>();

  mutable absl::Mutex summary_mutex_ ABSL_ACQUIRED_AFTER(mutex_);
  PushStatus summary_ ABSL_GUARDED_BY(summary_mutex_);

  mutable absl::Mutex mutex_;
  absl::CondVar wake_;
  std::vector<std::thread> threads_ ABSL_GUARDED_BY(mutex_);
  int sleeping_ ABSL_GUARDED_BY(mutex_) = 0;
  bool unannounced_ ABSL_GUARDED_BY(mutex_) = false;
  bool stopping_ ABSL_GUARDED_BY(mutex_) = false;

  // Last, since their threads use the members above until these are destroyed.
  const std::unique_ptr<AdmFleet> fleet_;
  std::unique_ptr<Coordinator> coordinator_ ABSL_GUARDED_BY(mutex_);
};

Pusher::Pusher(std::unique_ptr<AdmFleet> fleet, PushOptions options,
               std::function<void()> on_change)
    : workers_(
          std::make_unique<Workers>(std::move(fleet), std::move(options), std::move(on_change))) {}

Pusher::~Pusher() = default;

void Pusher::Submit(std::uint64_t version, std::shared_ptr<const Topology> topology,
                    std::shared_ptr<const Design> design) {
  workers_->Submit(version, std::move(topology), std::move(design), /*resumed=*/false);
}

void Pusher::Resume(std::uint64_t version, std::shared_ptr<const Topology> topology,
                    std::shared_ptr<const Design> design) {
  workers_->Submit(version, std::move(topology), std::move(design), /*resumed=*/true);
}

void Pusher::SetLinkStates(std::set<std::string> down,
                           std::map<std::string, absl::Duration> up_for) {
  workers_->Tell([&](Coordinator& coordinator) {
    coordinator.SetLinkStates(std::move(down), up_for, SteadyNow());
  });
}

void Pusher::SetPaused(std::string reason) {
  workers_->Tell([&](Coordinator& coordinator) { coordinator.SetPaused(std::move(reason)); });
}

void Pusher::Reconcile() {
  workers_->Tell([](Coordinator& coordinator) { coordinator.Reconcile(); });
}

void Pusher::ReadUnheardDevices() {
  workers_->Tell([](Coordinator& coordinator) { coordinator.ReadUnheardDevices(); });
}

absl::StatusOr<NetworkConfig> Pusher::ReadDevices(const std::vector<std::string>& nodes,
                                                  const std::function<bool()>& cancelled) {
  std::shared_ptr<Inquiry> inquiry;
  workers_->Tell([&](Coordinator& coordinator) { inquiry = coordinator.Inquire(nodes); });
  while (inquiry == nullptr || !workers_->AwaitAnswer(*inquiry, kCancellationPoll)) {
    if (inquiry == nullptr || (cancelled && cancelled())) {
      return absl::CancelledError("gave up waiting for the devices");
    }
  }
  return inquiry->TakeResult();
}

std::vector<DeviceFinding> Pusher::CheckDevice(const std::string& node) {
  return workers_->fleet().Check(node, DutyOf(node, *workers_->Newest()), workers_->step_timeout());
}

PushStatus Pusher::Status() const {
  PushStatus status = workers_->Ask(&Coordinator::Status);
  std::sort(status.devices.begin(), status.devices.end(),
            [](const DeviceStatus& a, const DeviceStatus& b) { return a.node < b.node; });
  return status;
}

PushStatus Pusher::Summary() const { return workers_->Summary(); }

push::Exposure Pusher::FindExposure(const Topology& now, const Design& in_service,
                                    Objective objective) const {
  return push::FindExposure(now, in_service, workers_->Ask(&Coordinator::KnownHoldings), objective);
}

std::string Pusher::DriverName(const std::string& node) const {
  return workers_->fleet().DriverName(node);
}

std::vector<std::string> Pusher::NetconfNodes() const { return workers_->fleet().NetconfNodes(); }

}  // namespace ringsmith
