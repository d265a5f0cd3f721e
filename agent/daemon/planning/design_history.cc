#include "agent/daemon/planning/design_history.h"

#include <algorithm>
#include <map>
#include <utility>

#include "absl/strings/str_cat.h"
#include "platform/system/log.h"
#include "solver/base/quoting.h"
#include "solver/base/status_macros.h"

namespace ringsmith {
namespace {

constexpr char kSelf[] = "ringd";
// From here on, a design with its topology takes tens of megabytes.
constexpr std::size_t kLargeNetworkLinks = 20'000;

// Sums up the tail of a long list, in one entry per actor.
void Condense(std::vector<Trigger>& triggers) {
  if (triggers.size() <= kTriggersInDetail) return;
  std::map<std::string, std::pair<int, absl::Time>> tails;
  for (std::size_t i = kTriggersInDetail; i < triggers.size(); ++i) {
    auto& [count, last] = tails[triggers[i].actor];
    ++count;
    last = triggers[i].time;
  }
  triggers.resize(kTriggersInDetail);
  triggers.shrink_to_fit();
  for (const auto& [actor, tail] : tails)
    triggers.push_back({actor, Count(tail.first, "more update"), tail.second});
}

// True if `record` is `active` again, but for which links are down.
bool OnlyLinkStatesDiffer(const DesignRecord& active, const DesignRecord& record) {
  const auto same_ring = [](const Ring& a, const Ring& b) {
    return a.id == b.id && a.capacity == b.capacity && a.pinned == b.pinned &&
           a.working == b.working;
  };
  const std::vector<Ring>& before = active.design.rings;
  const std::vector<Ring>& after = record.design.rings;
  return active.header.version > 0 && active.rules == record.rules &&
         active.topology->nodes.size() == record.topology->nodes.size() &&
         std::equal(before.begin(), before.end(), after.begin(), after.end(), same_ring) &&
         SamePlanningProblem(*active.topology, *record.topology);
}

void LogDesign(const DesignRecord& record) {
  const DesignHeader& header = record.header;
  Log(LogLevel::kInfo, "design",
      {{"version", header.version},
       {"topology_version", header.topology_version},
       {"cost", header.cost},
       {"lower_bound", header.lower_bound},
       {"rings", record.design.rings.size()},
       {"unprotected", record.design.unprotected.size() + record.expired_links.size()},
       {"solve_seconds", record.design.stats.solve_seconds},
       {"pending_approval", !header.accepted},
       {"actor", header.triggers.back().actor},
       {"trigger", header.triggers.back().summary}});
  for (const std::string& reason : record.losses.reasons) {
    Log(LogLevel::kWarning, "guard",
        {{"version", header.version}, {"held", !header.accepted}, {"loss", reason}});
  }
}

}  // namespace

DesignHistory::DesignHistory(Store& store, const StoredState& stored, const RingRules& rules,
                             std::function<void()> on_change)
    : store_(store), on_change_(std::move(on_change)) {
  designs_.active =
      stored.active ? stored.active : std::make_shared<DesignRecord>(DesignRecord{.rules = rules});
  designs_.latest = stored.latest ? stored.latest : designs_.active;
}

Designs DesignHistory::current() const {
  const absl::MutexLock lock(&mutex_);
  return designs_;
}

absl::StatusOr<DesignPtr> DesignHistory::Find(std::uint64_t version) const {
  if (version > 0) {
    const absl::MutexLock lock(&mutex_);
    if (designs_.latest->header.version == version) return designs_.latest;
    if (designs_.active->header.version == version) return designs_.active;
  }
  RINGSMITH_ASSIGN_OR_RETURN(DesignRecord record, store_.GetDesign(version));
  return std::make_shared<const DesignRecord>(std::move(record));
}

absl::StatusOr<DesignPtr> DesignHistory::Predecessor(const DesignRecord& record) const {
  const std::uint64_t version = record.header.previous_version;
  if (version == 0) return std::make_shared<const DesignRecord>();
  {
    const absl::MutexLock lock(&mutex_);
    if (replaced_ && replaced_->header.version == version) return replaced_;
  }
  absl::StatusOr<DesignPtr> found = Find(version);
  if (!absl::IsNotFound(found.status())) return found;
  RINGSMITH_ASSIGN_OR_RETURN(const std::vector<DesignHeader> headers, List());
  for (const DesignHeader& header : headers) {
    if (header.accepted && header.version < version) return Find(header.version);
  }
  return found;
}

absl::StatusOr<DesignPtr> DesignHistory::Append(DesignRecord record, const Trigger& request,
                                                absl::Time now,
                                                const std::function<void()>& once_stored) {
  const Designs before = current();
  const DesignRecord& latest = *before.latest;
  DesignHeader& header = record.header;
  header.version = latest.header.version + 1;
  header.time = now;
  RINGSMITH_ASSIGN_OR_RETURN(
      header.triggers, store_.Triggers(latest.header.topology_version, header.topology_version));
  header.minor = header.accepted && !header.triggers.empty() && request.actor.empty() &&
                 OnlyLinkStatesDiffer(*before.active, record);
  for (const std::string& link : record.expired_links) {
    if (!std::binary_search(latest.expired_links.begin(), latest.expired_links.end(), link)) {
      header.triggers.push_back({kSelf, absl::StrCat("link ", link, " stayed down"), now});
    }
  }
  Condense(header.triggers);
  if (!request.actor.empty()) header.triggers.push_back(request);
  if (header.triggers.empty()) {
    header.triggers.push_back({kSelf, header.guarded ? "held by the guard" : "new settings", now});
  }

  DesignPtr stored = std::make_shared<DesignRecord>(std::move(record));
  RINGSMITH_RETURN_IF_ERROR(store_.AddDesign(stored));
  once_stored();
  LogDesign(*stored);
  Publish(stored);
  return stored;
}

void DesignHistory::MakeRoom() {
  DesignPtr dropped;  // Freed with no lock held.
  const absl::MutexLock lock(&mutex_);
  if (replaced_ && replaced_->topology->links.size() > kLargeNetworkLinks) dropped.swap(replaced_);
}

absl::Status DesignHistory::Accept(const std::string& actor) {
  auto record = std::make_shared<DesignRecord>(*current().latest);
  RINGSMITH_RETURN_IF_ERROR(store_.AcceptDesign(record->header.version, actor));
  record->header.accepted = true;
  record->header.approved_by = actor;
  Log(LogLevel::kInfo, "approved", {{"version", record->header.version}, {"actor", actor}});
  Publish(record);
  return absl::OkStatus();
}

absl::Status DesignHistory::Reject(const std::string& actor) {
  auto record = std::make_shared<DesignRecord>(*current().latest);
  record->header.rejected_by = actor.empty() ? "?" : actor;  // Empty would mean not rejected.
  RINGSMITH_RETURN_IF_ERROR(
      store_.RejectDesign(record->header.version, record->header.rejected_by));
  Log(LogLevel::kInfo, "rejected", {{"version", record->header.version}, {"actor", actor}});
  Publish(record);
  return absl::OkStatus();
}

void DesignHistory::Publish(const DesignPtr& record) {
  DesignPtr dropped;  // Freed with no lock held.
  {
    const absl::MutexLock lock(&mutex_);
    designs_.latest = record;
    if (record->header.accepted)
      dropped = std::exchange(replaced_, std::exchange(designs_.active, record));
  }
  on_change_();
}

}  // namespace ringsmith
