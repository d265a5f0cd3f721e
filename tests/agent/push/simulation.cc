#include "tests/agent/push/simulation.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace ringsmith::push {
namespace {

using Step = Job::Step;

constexpr absl::Duration kConfirmTimeout = absl::Seconds(15);

}  // namespace

Simulation::Simulation(std::uint64_t seed, PushOptions options)
    : random_(seed), options_(std::move(options)) {
  RestartAgent();
}

void Simulation::Submit(const Topology& topology, const Design& design) {
  stored_ = MakeIntent(stored_.version + 1, std::make_shared<Topology>(topology),
                       std::make_shared<Design>(design), stored_);
  topology_ = topology;
  for (const Node& node : topology.nodes) network_.adm(node.id);
  network_.NoteDesign(stored_);
  agent_->Submit(std::make_shared<Intent>(stored_));
}

void Simulation::SetDownLinks(const std::set<std::string>& links) {
  for (const std::string& link : down_) up_since_[link] = now_;
  for (const std::string& link : links) up_since_.erase(link);
  down_ = links;
  for (Link& link : topology_.links) link.down = links.contains(link.id);
  network_.NoteDownLinks(links);
  TellLinkStates();
}

void Simulation::TellLinkStates() {
  std::map<std::string, absl::Duration> up_for;
  for (const auto& [link, since] : up_since_) up_for[link] = now_ - since;
  agent_->SetLinkStates(down_, up_for, now_);
}

void Simulation::SetPaused(const std::string& reason) {
  paused_ = reason;
  network_.NotePaused(!reason.empty());
  agent_->SetPaused(reason);
}

void Simulation::Wipe(const std::string& node) {
  network_.Tamper(node, {.node = node});
  network_.adm(node).tampered_unseen = false;
  agent_->NoteLostSession(node, now_);
}

void Simulation::RestartAgent() {
  ++life_;
  jobs_ = 0;
  AdmFleet& fleet = *this;
  const std::vector<std::string> nodes = KnownNodes();
  agent_ = std::make_unique<Coordinator>(fleet, nodes, options_);
  TellLinkStates();
  agent_->SetPaused(paused_);
  auto resumed = std::make_shared<Intent>(stored_);
  resumed->resumed = true;
  agent_->Submit(std::move(resumed));
}

Exposure Simulation::exposure() const {
  return FindExposure(topology_, *stored_.design, agent_->KnownHoldings(), Objective::kMax);
}

void Simulation::CheckExposure() {
  const Holdings holdings = agent_->KnownHoldings();
  Knowledge knowledge = jobs_ == 0 ? Knowledge::kWhole : Knowledge::kPartial;
  for (const auto& [node, holding] : holdings.exceptions) {
    if (holding.trust == Trust::kBeingRead) knowledge = Knowledge::kBeingRead;
    if (holding.trust == Trust::kUnreachable) knowledge = std::max(knowledge, Knowledge::kPartial);
  }
  network_.CheckExposure(
      topology_, FindExposure(topology_, *stored_.design, holdings, Objective::kMax), knowledge);
}

std::vector<std::string> Simulation::KnownNodes() const {
  std::vector<std::string> nodes;
  for (const auto& [node, device] : network_.adms()) nodes.push_back(node);
  return nodes;
}

void Simulation::RunFor(absl::Duration duration) {
  RunUntil([] { return false; }, duration);
}

bool Simulation::RunUntil(const std::function<bool()>& done, absl::Duration limit) {
  const absl::Time end = now_ + limit;
  for (TakeJobs(); !done(); TakeJobs()) {
    const absl::Time event = events_.empty() ? absl::InfiniteFuture() : events_.begin()->first;
    now_ = std::max(now_, std::min({event, agent_->WakeTime(), end}));
    if (now_ == event) {
      events_.extract(events_.begin()).mapped()();
    } else if (now_ == end) {
      return false;
    }
  }
  return true;
}

bool Simulation::Converge(absl::Duration limit) {
  return RunUntil(
      [&] {
        if (jobs_ > 0 || status().applied_version != stored_.version) return false;
        const std::vector<DeviceStatus> devices = agent_->Status().devices;
        return network_.HoldsLatestDesign() &&
               std::all_of(devices.begin(), devices.end(),
                           [](const DeviceStatus& d) { return d.state == DeviceState::kInSync; });
      },
      limit);
}

DeviceStatus Simulation::StatusOf(const std::string& node) const {
  for (const DeviceStatus& device : agent_->Status().devices) {
    if (device.node == node) return device;
  }
  throw std::out_of_range("no status for " + node);
}

void Simulation::TakeJobs() {
  while (std::optional<Job> taken = agent_->Take(now_)) {
    const auto job = std::make_shared<Job>(*std::move(taken));
    if (job->step == Step::kPrepare) network_.NotePrepareSent(job->node);
    if (job->step == Step::kCommit) network_.NoteCommitSent(job->node);
    most_jobs_at_once_ = std::max(most_jobs_at_once_, ++jobs_);
    events_.emplace(now_ + Latency(), [this, job, life = life_] { Deliver(job, life); });
  }
  if (jobs_ == 0) NoteIdle();
  if (network_.checks()) CheckExposure();
}

void Simulation::NoteIdle() {
  network_.NoteIdle();
  const bool blames = std::any_of(status().devices.begin(), status().devices.end(),
                                  [](const DeviceStatus& d) { return !d.last_error.empty(); });
  if (status().applied_version != stored_.version &&
      !(status().stalled_version == stored_.version && blames)) {
    ++unanswered_waits_;
  }
}

void Simulation::Deliver(const std::shared_ptr<Job>& job, int life) {
  if (life != life_) return;
  const Fault kind = network_.adm(job->node).dead ? Fault::kSilence : fault(*job);
  if (kind == Fault::kNone || kind == Fault::kLostReply || kind == Fault::kCrashAfter) Apply(*job);
  switch (kind) {
    case Fault::kNone:
      return Reply(job, Latency(), life);
    case Fault::kRefusal:
      job->status = absl::FailedPreconditionError("refused");
      return Reply(job, Latency(), life);
    case Fault::kRestart:
      network_.RollBack(job->node);
      job->status = absl::UnavailableError("connection lost");
      return Reply(job, Latency(), life);
    case Fault::kCrashBefore:
    case Fault::kCrashAfter:
      return RestartAgent();
    case Fault::kLateEffect:
      events_.emplace(now_ + options_.step_timeout + 20 * Latency(),
                      [this, late = *job, session = sessions_[job->node]]() mutable {
                        if (session == sessions_[late.node]) Apply(late);
                      });
      [[fallthrough]];
    case Fault::kSilence:
    case Fault::kLostReply:
      job->status = absl::DeadlineExceededError("no answer");
      return Reply(job, options_.step_timeout, life);
  }
}

void Simulation::Apply(Job& job) {
  SimulatedAdm& device = network_.adm(job.node);
  switch (job.step) {
    case Step::kRead:
      ++sessions_[job.node];
      network_.RollBack(job.node);
      job.reading = std::make_shared<Reading>(Reading{.config = device.running});
      break;
    case Step::kPrepare:
      device.candidate = *job.config;
      break;
    case Step::kCommit:
      if (!network_.Commit(job.node)) job.status = absl::AbortedError("nothing to commit");
      events_.emplace(now_ + kConfirmTimeout, [this, node = job.node, at = device.prepared_at] {
        if (network_.adm(node).prepared_at == at) network_.RollBack(node);
      });
      break;
    case Step::kConfirm:
      if (!network_.Confirm(job.node)) job.status = absl::AbortedError("nothing to confirm");
      break;
    case Step::kAbort:
      network_.RollBack(job.node);
      break;
    case Step::kRelease:
      break;
  }
}

void Simulation::Reply(const std::shared_ptr<Job>& job, absl::Duration delay, int life) {
  events_.emplace(now_ + delay, [this, job, life] {
    if (life != life_) return;
    --jobs_;
    SimulatedAdm& device = network_.adm(job->node);
    if (job->status.ok() && job->reading != nullptr && job->reading->config == device.running) {
      device.tampered_unseen = false;
    }
    agent_->Finish(*job, now_);
  });
}

absl::Duration Simulation::Latency() { return absl::Milliseconds(1 + random_() % 10); }

}  // namespace ringsmith::push
