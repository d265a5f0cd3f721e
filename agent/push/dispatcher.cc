#include "agent/push/dispatcher.h"

#include <algorithm>
#include <utility>

namespace ringsmith::push {

using Step = Job::Step;

void Job::Run(absl::Duration timeout) {
  switch (step) {
    case Step::kRead: {
      absl::StatusOr<Reading> result = config != nullptr ? driver->Read(*config, timeout)
                                                         : driver->Read({.node = node}, timeout);
      status = result.status();
      if (result.ok()) reading = std::make_shared<Reading>(*std::move(result));
      break;
    }
    case Step::kPrepare:
      status = driver->Prepare(*config, timeout);
      break;
    case Step::kCommit:
      status = driver->Commit(timeout, confirm_delay);
      break;
    case Step::kConfirm:
      status = driver->Confirm(timeout);
      break;
    case Step::kAbort:
      status = driver->Abort(timeout);
      break;
    case Step::kRelease:
      status = driver->Release();
      break;
  }
}

void Dispatcher::Start(Job job) {
  busy_[job.node] = nullptr;
  (job.probe ? probes_ : queue_).push_back(std::move(job));
}

void Dispatcher::Begin(
    Change change, absl::Duration confirm_delay,
    const std::function<std::shared_ptr<AdmDriver>(const std::string& node)>& driver_of) {
  change.relies_on.clear();
  const auto transaction = std::make_shared<Transaction>();
  transaction->change = std::make_shared<const Change>(std::move(change));
  transaction->confirm_delay = confirm_delay;
  transaction->busy_nodes = transaction->change->writes.size();
  if (transactions_.size() == transactions_.capacity()) {
    std::erase_if(transactions_, [](const auto& earlier) { return earlier.expired(); });
  }
  transactions_.push_back(transaction);
  for (const auto& [node, config] : transaction->change->writes) {
    busy_[node] = transaction;
    queue_.push_back(
        {.node = node, .step = Step::kPrepare, .driver = driver_of(node), .config = config});
  }
}

void Dispatcher::CancelAround(const std::vector<std::string>& links) {
  for (const std::weak_ptr<Transaction>& entry : transactions_) {
    const std::shared_ptr<Transaction> transaction = entry.lock();
    if (transaction == nullptr || transaction->committing) continue;
    if (std::any_of(links.begin(), links.end(), [&](const std::string& link) {
          return transaction->change->links.contains(link);
        })) {
      Fail(*transaction);
    }
  }
}

void Dispatcher::CancelWrites() {
  for (const std::weak_ptr<Transaction>& entry : transactions_) {
    const std::shared_ptr<Transaction> transaction = entry.lock();
    if (transaction != nullptr && !transaction->committing) Fail(*transaction);
  }
  for (const Job& job : queue_) {
    if (job.step == Step::kRelease) Free(job.node);
  }
  std::erase_if(queue_, [](const Job& job) { return job.step == Step::kRelease; });
}

std::optional<Job> Dispatcher::Take() {
  if (running_ >= parallelism_) return std::nullopt;
  while (!queue_.empty()) {
    Job job = std::move(queue_.front());
    queue_.pop_front();
    if (Transaction* transaction = busy_.at(job.node).get()) {
      if (transaction->failed && job.step == Step::kPrepare) {
        Free(job.node);
        continue;
      }
      if (transaction->failed) job.step = Step::kAbort;
      if (job.step == Step::kCommit && !std::exchange(transaction->committing, true)) ++committing_;
    }
    if (job.step == Step::kRelease) ++committing_;
    return Hand(std::move(job));
  }
  // Devices that time out must not fill all the places.
  if (probes_.empty() || running_probes_ >= std::max(1, parallelism_ / 2)) return std::nullopt;
  Job job = std::move(probes_.front());
  probes_.pop_front();
  ++running_probes_;
  return Hand(std::move(job));
}

Job Dispatcher::Hand(Job job) {
  ++running_;
  job.serial = ++last_serial_;
  return job;
}

std::shared_ptr<const Change> Dispatcher::Finish(const Job& job) {
  --running_;
  if (job.probe) --running_probes_;
  if (job.step == Step::kRelease) --committing_;
  const std::shared_ptr<Transaction> transaction = busy_.at(job.node);
  if (!job.status.ok() || (job.step != Step::kPrepare && job.step != Step::kCommit)) {
    Free(job.node);
    if (transaction == nullptr) return nullptr;
    if (!job.status.ok()) Fail(*transaction);
    return transaction->change;
  }

  transaction->done.push_back({job.node, job.driver});
  if (transaction->failed) {
    Fail(*transaction);
  } else if (transaction->done.size() == transaction->change->writes.size()) {
    Continue(*transaction, job.step == Step::kPrepare ? Step::kCommit : Step::kConfirm);
  }
  return transaction->change;
}

void Dispatcher::Free(const std::string& node) {
  const auto entry = busy_.find(node);
  Transaction* transaction = entry->second.get();
  if (transaction != nullptr && --transaction->busy_nodes == 0 && transaction->committing) {
    --committing_;
  }
  busy_.erase(entry);
  if (busy_.empty()) busy_.rehash(0);  // A first design makes it as large as the network.
}

// These devices are locked, so they go ahead of the others.
void Dispatcher::Continue(Transaction& transaction, Step step) {
  for (Member& member : std::exchange(transaction.done, {})) {
    queue_.push_front({.node = std::move(member.node),
                       .step = step,
                       .driver = std::move(member.driver),
                       .confirm_delay = transaction.confirm_delay});
  }
}

void Dispatcher::Fail(Transaction& transaction) {
  transaction.failed = true;
  Continue(transaction, Step::kAbort);
}

}  // namespace ringsmith::push
