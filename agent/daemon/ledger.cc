#include "agent/daemon/ledger.h"

#include <optional>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/time/clock.h"
#include "platform/system/log.h"
#include "solver/base/status_macros.h"

namespace ringsmith {
namespace {

v1::UpdateResult ResultOf(const Receipt& receipt, bool duplicate) {
  v1::UpdateResult result;
  result.set_topology_version(receipt.topology_version);
  result.set_changed(receipt.changed());
  result.set_duplicate(duplicate);
  result.set_nodes_added(receipt.nodes.added);
  result.set_nodes_changed(receipt.nodes.changed);
  result.set_nodes_removed(receipt.nodes.removed);
  result.set_links_added(receipt.links.added);
  result.set_links_changed(receipt.links.changed);
  result.set_links_removed(receipt.links.removed);
  return result;
}

void LogAnswer(const std::string& actor, const Ledger::Answer& answer) {
  if (answer.ok()) {
    Log(LogLevel::kDebug, "update",
        {{"actor", actor}, {"topology_version", answer->topology_version()}});
    return;
  }
  const absl::string_view faults = answer.status().message();
  Log(LogLevel::kInfo, "update_refused",
      {{"actor", actor}, {"error", std::string(faults.substr(0, faults.find('\n')))}});
}

}  // namespace

// The updates that share one transaction.
struct Ledger::Group {
  std::vector<UpdateRecord> records;
  absl::flat_hash_map<std::string, Receipt> receipts;  // By request id.
};

Ledger::Ledger(Store& store, Network network, const RingRules& rules,
               std::function<void(const DownLinks&)> on_change)
    : store_(store),
      rules_(rules),
      on_change_(std::move(on_change)),
      staged_(network),
      committed_(std::move(network)),
      writer_([this] { WriteUntilStopped(); }) {}

Ledger::~Ledger() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  work_arrived_.notify_one();
  writer_.join();
}

std::future<Ledger::Answer> Ledger::Submit(Update update, std::string actor) {
  const std::size_t bytes =
      std::visit([](const auto& request) { return request.ByteSizeLong(); }, update);
  std::promise<Answer> promise;
  std::future<Answer> answer = promise.get_future();
  const std::lock_guard lock(mutex_);
  if (queue_.size() >= kMaxQueuedUpdates || queued_bytes_ + bytes > kMaxQueuedBytes) {
    ++stats_.refused;
    promise.set_value(absl::ResourceExhaustedError(
        absl::StrCat("too many updates wait for the disk (the limit is ", kMaxQueuedUpdates, " or ",
                     kMaxQueuedBytes >> 20, " MiB); try again shortly")));
    return answer;
  }
  queued_bytes_ += bytes;
  queue_.push_back({std::move(update), std::move(actor), std::move(promise)});
  work_arrived_.notify_one();
  return answer;
}

std::shared_ptr<const NetworkView> Ledger::Current() const {
  const std::lock_guard lock(mutex_);
  if (!view_) view_ = std::make_shared<NetworkView>(committed_.View());
  return view_;
}

std::uint64_t Ledger::version() const {
  const std::lock_guard lock(mutex_);
  return committed_.version();
}

Ledger::Stats Ledger::stats() const {
  const std::lock_guard lock(mutex_);
  return stats_;
}

absl::StatusOr<NetworkView> Ledger::Try(const Update& update) const {
  std::unique_lock lock(mutex_);
  Network network = committed_;
  lock.unlock();
  RINGSMITH_ASSIGN_OR_RETURN(const UpdateRecord record,
                             StageUpdate(network, update, rules_, absl::Now()));
  network.Apply(record.delta, record.receipt.topology_version);
  return network.View();
}

absl::Status Ledger::WhileStill(const std::function<absl::Status(const DownLinks&)>& work) {
  const std::lock_guard lock(commit_mutex_);
  return work(staged_.down());
}

void Ledger::WriteUntilStopped() {
  while (true) {
    std::unique_lock lock(mutex_);
    work_arrived_.wait(lock, [&] { return stopping_ || !queue_.empty(); });
    if (queue_.empty()) return;
    std::vector<Entry> entries = std::exchange(queue_, {});
    queued_bytes_ = 0;
    lock.unlock();
    Commit(entries);
  }
}

void Ledger::Commit(std::vector<Entry>& entries) {
  std::unique_lock still(commit_mutex_);
  const std::uint64_t version_before = staged_.version();
  Group group;
  std::vector<Answer> answers;
  answers.reserve(entries.size());
  for (const Entry& entry : entries) answers.push_back(Stage(entry, group));

  const absl::Status written =
      group.records.empty() ? absl::OkStatus() : store_.AppendUpdates(group.records);
  {
    const std::lock_guard lock(mutex_);
    if (written.ok()) {
      for (const UpdateRecord& record : group.records) {
        committed_.Apply(record.delta, record.receipt.topology_version);
      }
    } else {
      // Even the refusals go, since they may rest on an update that is now undone.
      answers.assign(entries.size(), written);
      staged_ = committed_;
    }
    if (staged_.version() != version_before) view_.reset();
    for (const Answer& answer : answers) ++(answer.ok() ? stats_.accepted : stats_.refused);
  }
  if (staged_.version() != version_before) on_change_(staged_.down());
  still.unlock();
  for (std::size_t i = 0; i < entries.size(); ++i) {
    LogAnswer(entries[i].actor, answers[i]);
    entries[i].answer.set_value(std::move(answers[i]));
  }
}

Ledger::Answer Ledger::Stage(const Entry& entry, Group& group) {
  const std::string& id = RequestId(entry.update);
  const std::uint64_t fingerprint = id.empty() ? 0 : Fingerprint(entry.update);
  std::optional<Receipt> earlier;
  if (const auto known = group.receipts.find(id); known != group.receipts.end()) {
    earlier = known->second;
  } else if (!id.empty()) {
    RINGSMITH_ASSIGN_OR_RETURN(earlier, store_.FindReceipt(id));
  }
  if (earlier) {
    if (earlier->fingerprint == fingerprint) return ResultOf(*earlier, /*duplicate=*/true);
    return absl::AlreadyExistsError(absl::StrCat(
        "request id ", Quote(id), " was used for a different request; give each its own id"));
  }

  RINGSMITH_ASSIGN_OR_RETURN(UpdateRecord record,
                             StageUpdate(staged_, entry.update, rules_, absl::Now()));
  record.trigger.actor = entry.actor;
  record.receipt.fingerprint = fingerprint;
  const Receipt receipt = record.receipt;
  staged_.Apply(record.delta, receipt.topology_version);
  if (!id.empty()) group.receipts[id] = receipt;
  // One that changes nothing now might at its retry, so its id is kept too.
  if (receipt.changed() || !id.empty()) group.records.push_back(std::move(record));
  return ResultOf(receipt, /*duplicate=*/false);
}

}  // namespace ringsmith
