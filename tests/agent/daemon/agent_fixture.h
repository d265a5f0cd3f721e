// An agent with the real store, solver and file driver, whose solver can be held or made to fail.
#ifndef RINGSMITH_TESTS_AGENT_DAEMON_AGENT_FIXTURE_H_
#define RINGSMITH_TESTS_AGENT_DAEMON_AGENT_FIXTURE_H_

#include <gtest/gtest.h>

#include <atomic>
#include <chrono>
#include <filesystem>
#include <map>
#include <set>
#include <thread>

#include "absl/strings/str_join.h"
#include "agent/daemon/agent.h"
#include "agent/daemon/status.h"
#include "platform/adm/fleet/fleet.h"
#include "tests/agent/daemon/requests.h"
#include "tests/platform/adm/scratch_dir.h"

namespace ringsmith {

class AgentTest : public ::testing::Test {
 protected:
  // Two triangles that share node c. Each has one ring, whatever the weights.
  static constexpr char kBowTie[] = "a-b:1 b-c:2 c-a:3 c-d:4 d-e:5 e-c:6";

  void Restart() {
    agent_.reset();
    const auto plan = [this](const Topology& topology, const PlanOptions& options,
                             const Design& deployed, WarmStart* warm) -> absl::StatusOr<Design> {
      const int number = ++searches_;
      while (number > searches_allowed_ && !options.stop.stop_requested()) Pause();
      if (solver_fails_) return absl::InternalError("the solver broke");
      return PlanRings(topology, options, deployed, warm);
    };
    agent_ = Agent::Open(options_, OpenStore(folder_.path()).value(),
                         MakeFleet(folder_.path(), {}).value(), plan)
                 .value();
    agent_->Start();
  }

  // Stops the agent and deletes its database. The ADM files stay.
  void LoseState() {
    agent_.reset();
    for (const char* file : {"state.db", "state.db-wal", "state.db-shm"}) {
      std::filesystem::remove(folder_.path() / file);
    }
  }

  DesignPtr StartWith(const std::string& network) {
    Restart();
    return Apply(Snapshot(network));
  }

  std::uint64_t Send(const Update& update, const std::string& actor = "ada") {
    return agent_->ledger().Submit(update, actor).get().value().topology_version();
  }

  absl::StatusOr<Transition> Wait() {
    const auto deadline = std::chrono::steady_clock::now() + kPatience;
    return agent_->WaitForPush({}, [&] { return std::chrono::steady_clock::now() > deadline; });
  }

  DesignPtr Apply(const Update& update) {
    Send(update);
    return Wait().value().to;
  }

  // Sends the update, and returns while the solver is held on it.
  void SendAndHoldSolver(const Update& update) {
    const int before = searches_;
    searches_allowed_ = before;
    Send(update);
    Eventually([&] { return searches_ > before; });
  }
  void ReleaseSolver() { searches_allowed_ = kAllSearches; }

  static void Eventually(const std::function<bool()>& holds) {
    const auto deadline = std::chrono::steady_clock::now() + kPatience;
    while (!holds()) {
      if (std::chrono::steady_clock::now() > deadline) throw std::runtime_error("gave up waiting");
      Pause();
    }
  }

  // By the sorted ids of their links: "a-b b-c c-a".
  static std::map<std::string, Ring> Rings(const DesignPtr& record) {
    std::map<std::string, Ring> rings;
    for (const Ring& ring : record->design.rings) {
      rings[absl::StrJoin(std::set(ring.links.begin(), ring.links.end()), " ")] = ring;
    }
    return rings;
  }

  // When each ADM file was last written.
  std::map<std::string, std::filesystem::file_time_type> AdmFiles() const {
    std::map<std::string, std::filesystem::file_time_type> files;
    std::error_code none_yet;
    for (const auto& file : std::filesystem::directory_iterator(folder_.path() / "adm", none_yet)) {
      files[file.path().filename()] = file.last_write_time();
    }
    return files;
  }

  // Reasons, by link.
  std::map<std::string, std::string> Exposed() const {
    const v1::AgentStatus status = StatusOf(*agent_);
    std::map<std::string, std::string> reasons;
    for (const v1::ExposedLink& link : status.exposed_links()) reasons[link.link()] = link.reason();
    return reasons;
  }

  static std::string Message(const absl::Status& status) { return std::string(status.message()); }

  static constexpr int kAllSearches = 1 << 30;
  static constexpr auto kPatience = std::chrono::seconds(60);
  static void Pause() { std::this_thread::sleep_for(std::chrono::milliseconds(1)); }

  ScratchDir folder_;
  AgentOptions options_{.merge_window = absl::ZeroDuration(),
                        .first_retry = absl::Milliseconds(10)};
  std::atomic<int> searches_ = 0;
  std::atomic<int> searches_allowed_ = kAllSearches;
  std::atomic<bool> solver_fails_ = false;
  std::unique_ptr<Agent> agent_;
};

}  // namespace ringsmith

#endif  // RINGSMITH_TESTS_AGENT_DAEMON_AGENT_FIXTURE_H_
