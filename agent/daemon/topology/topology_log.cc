#include "agent/daemon/topology/topology_log.h"

#include <optional>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_cat.h"
#include "agent/daemon/topology/item_changes.h"
#include "platform/system/log.h"
#include "solver/base/quoting.h"
#include "solver/base/status_macros.h"

namespace ringsmith {
namespace {

constexpr std::size_t kMaxChangesInTrial = 1000;

TopologyTable TableOf(StoredState& stored, absl::Time now) {
  TopologyTable table;
  table.Apply({.trigger = {.time = now},
               .receipt = {.topology_version = stored.topology_version},
               .delta = std::move(stored.topology),
               .orders = std::move(stored.orders)});
  return table;
}

void LogAnswer(const std::string& actor, const TopologyLog::Answer& answer) {
  if (!answer.ok()) {
    const absl::string_view faults = answer.status().message();
    Log(LogLevel::kInfo, "update_refused",
        {{"actor", actor}, {"error", std::string(faults.substr(0, faults.find('\n')))}});
    return;
  }
  const Receipt& receipt = answer->receipt;
  Log(LogLevel::kDebug, "update",
      {{"actor", actor}, {"topology_version", receipt.topology_version}});
  if (answer->duplicate) return;
  for (const std::string& reason : receipt.losses.reasons) {
    Log(LogLevel::kWarning, "guard",
        {{"actor", actor},
         {"topology_version", receipt.topology_version},
         {"held", receipt.held},
         {"loss", reason}});
  }
  for (const std::string& warning : receipt.warnings) {
    Log(LogLevel::kWarning, "update_warning", {{"actor", actor}, {"message", warning}});
  }
}

void Tally(const TopologyLog::Answer& answer, TopologyLog::Stats& stats) {
  ++(answer.ok() ? stats.accepted : stats.refused);
  if (!answer.ok() || answer->duplicate) return;
  if (!answer->receipt.losses.empty() && !answer->receipt.held) ++stats.with_losses;
}

}  // namespace

// The updates that share one transaction.
struct TopologyLog::Group {
  std::vector<UpdateRecord> records;
  absl::flat_hash_map<std::string, Receipt> receipts;  // By request id.
};

TopologyLog::TopologyLog(Store& store, StoredState& stored, const RingRules& rules,
                         const Clock& clock, Hooks hooks)
    : store_(store),
      rules_(rules),
      clock_(clock),
      hooks_(std::move(hooks)),
      staged_(TableOf(stored, clock.Now())),
      committed_(staged_),
      writer_([this] { WriteUntilClosed(); }) {}

TopologyLog::~TopologyLog() { Close(); }

void TopologyLog::Close() {
  {
    const absl::MutexLock lock(&mutex_);
    closed_ = true;
    work_arrived_.Signal();
  }
  if (writer_.joinable()) writer_.join();
}

std::future<TopologyLog::Answer> TopologyLog::Submit(Submission submission) {
  const std::size_t bytes =
      std::visit([](const auto& request) { return request.ByteSizeLong(); }, submission.update);
  std::promise<Answer> promise;
  std::future<Answer> answer = promise.get_future();
  const absl::MutexLock lock(&mutex_);
  if (closed_) {
    promise.set_value(absl::UnavailableError("the agent is stopping"));
  } else if (queue_.size() >= kMaxQueuedUpdates || queued_bytes_ + bytes > kMaxQueuedBytes) {
    ++stats_.refused;
    promise.set_value(absl::ResourceExhaustedError(
        absl::StrCat("too many updates wait for the disk (the limit is ", kMaxQueuedUpdates, " or ",
                     kMaxQueuedBytes >> 20, " MiB); try again shortly")));
  } else {
    queued_bytes_ += bytes;
    queue_.push_back({std::move(submission), std::move(promise)});
    work_arrived_.Signal();
  }
  return answer;
}

absl::StatusOr<TopologyLog::Trial> TopologyLog::Try(const Submission& submission) const {
  absl::ReleasableMutexLock lock(&mutex_);
  TopologyTable table = committed_;
  lock.Release();
  RINGSMITH_ASSIGN_OR_RETURN(const UpdateRecord record, Judge(submission, table));
  ItemChanges changes = DescribeChanges(table, record.delta, kMaxChangesInTrial);
  table.Apply(record);
  return Trial{record.receipt, std::move(changes), table.Snapshot()};
}

TopologySnapshot TopologyLog::Current() const {
  const absl::MutexLock lock(&mutex_);
  TopologySnapshot snapshot = committed_.Snapshot(flat_);
  flat_ = snapshot.topology;
  return snapshot;
}

std::shared_ptr<const LinkStates> TopologyLog::link_states() const {
  const absl::MutexLock lock(&mutex_);
  return committed_.states();
}

std::uint64_t TopologyLog::version() const {
  const absl::MutexLock lock(&mutex_);
  return committed_.version();
}

TopologyLog::Stats TopologyLog::stats() const {
  const absl::MutexLock lock(&mutex_);
  return stats_;
}

void TopologyLog::WriteUntilClosed() {
  for (std::vector<Entry> entries = TakeQueue(); !entries.empty(); entries = TakeQueue()) {
    Commit(entries);
    entries.clear();  // A snapshot is large, and the next update may be far off.
  }
}

// Empty only once the log is closed.
std::vector<TopologyLog::Entry> TopologyLog::TakeQueue() {
  const absl::MutexLock lock(&mutex_);
  while (!closed_ && queue_.empty()) work_arrived_.Wait(&mutex_);
  queued_bytes_ = 0;
  return std::exchange(queue_, {});
}

void TopologyLog::Commit(std::vector<Entry>& entries) {
  const std::uint64_t version_before = staged_.version();
  Group group;
  std::vector<Answer> answers;
  answers.reserve(entries.size());
  for (const Entry& entry : entries) answers.push_back(Stage(entry.submission, group));
  const absl::Status written =
      group.records.empty() ? absl::OkStatus() : store_.AppendUpdates(group.records);
  {
    const absl::MutexLock lock(&mutex_);
    if (written.ok()) {
      for (const UpdateRecord& record : group.records) committed_.Apply(record, &staged_);
    } else {
      // Even the refusals go, since they may rest on an update that is now undone.
      answers.assign(entries.size(), written);
      staged_ = committed_;
    }
    if (staged_.version() != version_before) flat_.reset();
    for (const Answer& answer : answers) Tally(answer, stats_);
  }
  group = {};
  if (staged_.version() != version_before) hooks_.on_change();
  for (std::size_t i = 0; i < entries.size(); ++i) {
    LogAnswer(entries[i].submission.actor, answers[i]);
    entries[i].answer.set_value(std::move(answers[i]));
  }
}

TopologyLog::Answer TopologyLog::Stage(const Submission& submission, Group& group) {
  const std::string& id = RequestId(submission.update);
  const std::uint64_t fingerprint = id.empty() ? 0 : Fingerprint(submission.update);
  std::optional<Receipt> earlier;
  if (const auto known = group.receipts.find(id); known != group.receipts.end()) {
    earlier = known->second;
  } else if (!id.empty()) {
    RINGSMITH_ASSIGN_OR_RETURN(earlier, store_.FindReceipt(id));
  }
  if (earlier) {
    if (earlier->fingerprint == fingerprint) return UpdateAnswer{*earlier, /*duplicate=*/true};
    return absl::AlreadyExistsError(absl::StrCat(
        "request id ", Quote(id), " was used for a different request; give each its own id"));
  }

  RINGSMITH_ASSIGN_OR_RETURN(UpdateRecord record, Judge(submission, staged_));
  record.trigger.actor = submission.actor;
  record.receipt.fingerprint = fingerprint;
  const Receipt receipt = record.receipt;
  staged_.Apply(record);
  if (!id.empty()) group.receipts[id] = receipt;
  // One that changes nothing now might at its retry, so its id is kept too.
  if (receipt.changed() || !record.delta.links.empty() || !id.empty())
    group.records.push_back(std::move(record));
  return UpdateAnswer{receipt};
}

absl::StatusOr<UpdateRecord> TopologyLog::Judge(const Submission& submission,
                                                const TopologyTable& table) const {
  RINGSMITH_ASSIGN_OR_RETURN(UpdateRecord record,
                             StageUpdate(table, submission.update, rules_, clock_.Now()));
  if (record.receipt.changed()) RINGSMITH_RETURN_IF_ERROR(hooks_.review(submission, table, record));
  return record;
}

}  // namespace ringsmith
