// An agent with the real store, solver and file driver, whose solver can be held or made to fail,
// and whose clock stands still. Tests wait for its announcements, never for time to pass.
#ifndef RINGSMITH_TESTS_AGENT_DAEMON_AGENT_FIXTURE_H_
#define RINGSMITH_TESTS_AGENT_DAEMON_AGENT_FIXTURE_H_

#include <gtest/gtest.h>

#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <string>

#include "agent/daemon/agent.h"
#include "platform/adm/device_settings.h"
#include "tests/agent/daemon/fake_clock.h"
#include "tests/agent/daemon/requests.h"
#include "tests/platform/adm/scratch_dir.h"

namespace ringsmith {

// Counts the calls of the solver, and holds those past a given number.
class SolverGate {
 public:
  static constexpr int kAll = 1 << 30;

  absl::Status Pass(const std::stop_token& stop);
  void Allow(int calls);
  void AwaitCalls(int calls);
  void SetFailing(bool failing);
  int calls() const;

 private:
  mutable absl::Mutex mutex_;
  absl::CondVar changed_;
  int calls_ ABSL_GUARDED_BY(mutex_) = 0;
  int allowed_ ABSL_GUARDED_BY(mutex_) = kAll;
  bool failing_ ABSL_GUARDED_BY(mutex_) = false;
};

class AgentTest : public ::testing::Test {
 protected:
  // Two triangles that share node c. Each has one ring, whatever the weights.
  static constexpr char kBowTie[] = "a-b:1 b-c:2 c-a:3 c-d:4 d-e:5 e-c:6";
  static constexpr char kLeft[] = "a-b b-c c-a";
  static constexpr char kRight[] = "c-d d-e e-c";
  // Four paths from a to c. The two heavy ones share a ring: the names say which they are.
  static constexpr char kHeavyBD[] = "a-b:10 b-c a-d:10 d-c a-e e-c a-f f-c";
  static constexpr char kHeavyBE[] = "a-b:10 b-c a-d d-c a-e:10 e-c a-f f-c";
  static constexpr char kHeavyBF[] = "a-b:10 b-c a-d d-c a-e e-c a-f:10 f-c";

  void Restart();
  // Stops the agent and deletes its database, or puts `backup` in its place. The ADM files stay.
  void LoseState(const std::string& backup = "");
  DesignPtr StartWith(const std::string& network);

  TopologyLog::Answer Try(const Update& update, const std::string& actor = "ada");
  std::uint64_t Send(const Update& update, const std::string& actor = "ada");
  absl::StatusOr<Transition> Wait(std::uint64_t topology_version = 0);
  // Sends the update, and returns the design that a client would be given for it.
  DesignPtr Apply(const Update& update);
  // Sends the update, and returns while the solver is held on it.
  void SendAndHoldSolver(const Update& update);
  void ReleaseSolver() { solver_.Allow(SolverGate::kAll); }
  void Await(const std::function<bool()>& holds) const;

  DesignPtr Active() const { return agent_->designs().current().active; }
  DesignPtr Newest() const { return agent_->designs().current().newest(); }
  PlanningLoop& Planning() { return agent_->planning(); }
  v1::AgentStatus Status() const;
  // By the sorted ids of their links: "a-b b-c c-a".
  static std::map<std::string, Ring> Rings(const DesignPtr& record);
  // Each ADM file's text, and when it was last written.
  std::map<std::string, std::string> AdmFiles() const;
  // Reasons, by link.
  std::map<std::string, std::string> Exposed() const;
  static std::string Message(const absl::Status& status) { return std::string(status.message()); }

  static inline const Cancelled kNever = [] { return false; };

  ScratchDir folder_;
  FakeClock clock_;
  AgentOptions options_{.search_limit_seconds = 0, .merge_window = absl::ZeroDuration()};
  std::vector<DeviceSettings> devices_;
  SolverGate solver_;
  std::atomic<int> searches_ = 0;  // Of the whole network.
  std::unique_ptr<Agent> agent_;
};

}  // namespace ringsmith

#endif  // RINGSMITH_TESTS_AGENT_DAEMON_AGENT_FIXTURE_H_
