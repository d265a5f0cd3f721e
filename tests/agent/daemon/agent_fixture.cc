#include "tests/agent/daemon/agent_fixture.h"

#include <fstream>
#include <set>
#include <stdexcept>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/time/clock.h"
#include "agent/daemon/replies/status.h"
#include "platform/adm/fleet/fleet.h"
#include "platform/system/whole_file.h"
#include "solver/base/status_macros.h"

namespace ringsmith {
namespace {

// Ends a wait that a fault has made endless.
Cancelled AfterAMinute() {
  return [deadline = absl::Now() + absl::Minutes(1)] { return absl::Now() > deadline; };
}

}  // namespace

absl::Status SolverGate::Pass(const std::stop_token& stop) {
  const std::stop_callback wake(stop, [this] {
    const absl::MutexLock lock(&mutex_);
    changed_.SignalAll();
  });
  const absl::MutexLock lock(&mutex_);
  const int number = ++calls_;
  changed_.SignalAll();
  while (number > allowed_ && !stop.stop_requested()) changed_.Wait(&mutex_);
  return failing_ ? absl::InternalError("the solver broke") : absl::OkStatus();
}

void SolverGate::Allow(int calls) {
  const absl::MutexLock lock(&mutex_);
  allowed_ = calls;
  changed_.SignalAll();
}

void SolverGate::AwaitCalls(int calls) {
  const absl::MutexLock lock(&mutex_);
  while (calls_ < calls) {
    if (changed_.WaitWithTimeout(&mutex_, absl::Minutes(1)))
      throw std::runtime_error("the solver was not called");
  }
}

void SolverGate::SetFailing(bool failing) {
  const absl::MutexLock lock(&mutex_);
  failing_ = failing;
}

int SolverGate::calls() const {
  const absl::MutexLock lock(&mutex_);
  return calls_;
}

void AgentTest::Restart() {
  agent_.reset();
  const auto plan = [this](const Topology& topology, const PlanOptions& options,
                           const Design& deployed, WarmStart* warm) -> absl::StatusOr<Design> {
    ++searches_;
    RINGSMITH_RETURN_IF_ERROR(solver_.Pass(options.stop));
    return PlanRings(topology, options, deployed, warm);
  };
  const auto repair = [this](const Topology& topology, const PlanOptions& options,
                             const Deployment& before, WarmStart* warm) -> absl::StatusOr<Repair> {
    RINGSMITH_RETURN_IF_ERROR(solver_.Pass(options.stop));
    return RepairRings(topology, options, before, warm);
  };
  const auto make_fleet = [this](DeviceNotes& notes) {
    return MakeFleet(folder_.path(), devices_, notes);
  };
  agent_ = Agent::Open(options_,
                       {OpenStore(folder_.path()).value(), make_fleet, &clock_, {plan, repair}})
               .value();
  agent_->Start();
}

void AgentTest::LoseState(const std::string& backup) {
  agent_.reset();
  for (const char* file : {"state.db", "state.db-wal", "state.db-shm"})
    std::filesystem::remove(folder_.path() / file);
  if (!backup.empty()) std::ofstream(folder_.path() / "state.db", std::ios::binary) << backup;
}

DesignPtr AgentTest::StartWith(const std::string& network) {
  Restart();
  return Apply(Snapshot(network));
}

TopologyLog::Answer AgentTest::Try(const Update& update, const std::string& actor) {
  return agent_->Submit(update, actor, kNever).get();
}

std::uint64_t AgentTest::Send(const Update& update, const std::string& actor) {
  return Try(update, actor).value().receipt.topology_version;
}

absl::StatusOr<Transition> AgentTest::Wait(std::uint64_t topology_version) {
  v1::WaitForPushRequest request;
  request.set_topology_version(topology_version);
  return agent_->waiter().WaitForPush(request, AfterAMinute());
}

DesignPtr AgentTest::Apply(const Update& update) { return Wait(Send(update)).value().to; }

void AgentTest::SendAndHoldSolver(const Update& update) {
  const int before = solver_.calls();
  solver_.Allow(before);
  Send(update);
  solver_.AwaitCalls(before + 1);
}

void AgentTest::Await(const std::function<bool()>& holds) const {
  if (!agent_->announcer().WaitUntil(holds, AfterAMinute()).ok())
    throw std::runtime_error("gave up waiting");
}

v1::AgentStatus AgentTest::Status() const { return StatusOf(*agent_).status(); }

std::map<std::string, Ring> AgentTest::Rings(const DesignPtr& record) {
  std::map<std::string, Ring> rings;
  for (const Ring& ring : record->design.rings) {
    rings[absl::StrJoin(std::set(ring.links.begin(), ring.links.end()), " ")] = ring;
  }
  return rings;
}

std::map<std::string, std::string> AgentTest::AdmFiles() const {
  std::map<std::string, std::string> files;
  for (const auto& file : std::filesystem::directory_iterator(folder_.path() / "adm")) {
    files[file.path().filename()] = absl::StrCat(file.last_write_time().time_since_epoch().count(),
                                                 ReadWholeFile(file.path()).value());
  }
  return files;
}

std::map<std::string, std::string> AgentTest::Exposed() const {
  const v1::AgentStatus status = Status();
  std::map<std::string, std::string> reasons;
  for (const v1::ExposedLink& link : status.exposed_links()) reasons[link.link()] = link.reason();
  return reasons;
}

}  // namespace ringsmith
