// Runs the real coordinator against simulated ADMs, on one thread and in simulated time.
#ifndef RINGSMITH_TESTS_AGENT_PUSH_SIMULATION_H_
#define RINGSMITH_TESTS_AGENT_PUSH_SIMULATION_H_

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <random>
#include <set>
#include <string>
#include <vector>

#include "agent/push/coordinator.h"
#include "tests/agent/push/simulated_network.h"

namespace ringsmith::push {

enum class Fault {
  kNone,
  kRefusal,
  kSilence,      // The call times out and has no effect.
  kLostReply,    // It has its effect, and times out.
  kLateEffect,   // It times out, and has its effect afterwards.
  kRestart,      // The device restarts with its last confirmed configuration.
  kCrashBefore,  // The agent dies before the call has its effect.
  kCrashAfter,
};
inline constexpr int kFaultKinds = 8;

// Stands in for the drivers too: it carries out the coordinator's jobs itself.
class Simulation : private AdmFleet {
 public:
  explicit Simulation(std::uint64_t seed = 1, PushOptions options = {});

  // Asked once for each job.
  std::function<Fault(const Job&)> fault = [](const Job&) { return Fault::kNone; };

  absl::Duration wait_to_restore;  // Of every device.

  void Submit(const Topology& topology, const Design& design);
  void SetDownLinks(const std::set<std::string>& links);
  void SetPaused(const std::string& reason);
  // The device restarts with no rings, which ends the agent's session.
  void Wipe(const std::string& node);
  void RestartAgent();
  void RunFor(absl::Duration duration);
  // Returns whether `done` came true within `limit`.
  bool RunUntil(const std::function<bool()>& done, absl::Duration limit = absl::Minutes(5));
  bool Converge(absl::Duration limit = absl::Minutes(5));

  SimulatedNetwork& network() { return network_; }
  Coordinator& agent() { return *agent_; }
  const PushStatus& status() const { return agent_->summary(); }
  DeviceStatus StatusOf(const std::string& node) const;
  // For the newest design, and the links that are down now.
  Exposure exposure() const;
  absl::Time now() const { return now_; }
  int most_jobs_at_once() const { return most_jobs_at_once_; }
  // Times that the agent fell idle without telling a waiter either success or who is at fault.
  int unanswered_waits() const { return unanswered_waits_; }

 private:
  std::unique_ptr<AdmDriver> Open(const std::string&) override { return nullptr; }
  std::string DriverName(const std::string&) const override { return "simulated"; }
  std::vector<std::string> KnownNodes() const override;
  DeviceTimes Times(const std::string&) const override { return {wait_to_restore}; }

  void TellLinkStates();
  void TakeJobs();
  void CheckExposure();
  void NoteIdle();
  void Deliver(const std::shared_ptr<Job>& job, int life);
  void Apply(Job& job);
  void Reply(const std::shared_ptr<Job>& job, absl::Duration delay, int life);
  absl::Duration Latency();

  std::mt19937_64 random_;
  const PushOptions options_;
  SimulatedNetwork network_;
  std::unique_ptr<Coordinator> agent_;
  int life_ = 0;  // Counts the agent's starts.
  Intent stored_;
  Topology topology_;  // That of `stored_`, with the links that are down now.
  std::set<std::string> down_;
  std::map<std::string, absl::Time> up_since_;
  std::string paused_;
  absl::Time now_ = absl::UnixEpoch();
  std::multimap<absl::Time, std::function<void()>> events_;
  std::map<std::string, int> sessions_;  // Each reading ends what earlier calls may still do.
  int jobs_ = 0;
  int most_jobs_at_once_ = 0;
  int unanswered_waits_ = 0;
};

}  // namespace ringsmith::push

#endif  // RINGSMITH_TESTS_AGENT_PUSH_SIMULATION_H_
