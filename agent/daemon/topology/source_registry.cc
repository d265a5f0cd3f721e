#include "agent/daemon/topology/source_registry.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "platform/store/codec.h"
#include "platform/system/log.h"
#include "solver/base/quoting.h"
#include "solver/base/status_macros.h"

namespace ringsmith {
namespace {

constexpr char kSourceNote[] = "source/";
constexpr char kLinksNote[] = "source-links/";
constexpr int kReportsMissed = 3;
constexpr double kLongestIntervalSeconds = 1e9;
// A follower's poll takes some time on top of its interval.
constexpr absl::Duration kPollAllowance = absl::Seconds(5);
// A report that brings nothing but a new time is stored no more often than this.
constexpr absl::Duration kSaveInterval = absl::Minutes(1);

absl::Status CheckReport(const v1::ReportSourceRequest& report) {
  const std::string& name = report.name();
  RINGSMITH_RETURN_IF_ERROR(CheckSourceName(name));
  if (name == kOperatorMark || name.starts_with(kDeviceMarkPrefix)) {
    return absl::InvalidArgumentError(absl::StrCat(
        "the name ", Quote(name), " is kept for operators and devices; choose another"));
  }
  if (!(report.interval_seconds() >= 0 && report.interval_seconds() <= kLongestIntervalSeconds)) {
    return absl::InvalidArgumentError(
        absl::StrCat("interval_seconds must be from 0 to ", kLongestIntervalSeconds));
  }
  if (std::cmp_less_equal(report.reported_links().ids_size(), 2 * kMaxLinks))
    return absl::OkStatus();
  return absl::ResourceExhaustedError(
      absl::StrCat("the source lists more than ", 2 * kMaxLinks,
                   " links; leave out those that the topology lacks"));
}

std::vector<std::string> MarkedLinks(const LinkStates& states, const std::string& mark) {
  std::vector<std::string> links;
  for (const auto& [id, stored] : states.down) {
    if (std::binary_search(stored->marks.begin(), stored->marks.end(), mark)) links.push_back(id);
  }
  return links;
}

}  // namespace

SourceRegistry::SourceRegistry(Store& store, TopologyLog& log, const Clock& clock,
                               const std::vector<SourceRecord>& records)
    : store_(store), log_(log), clock_(clock), start_time_(clock.Now()) {
  for (const SourceRecord& record : records) sources_[record.name].record = record;
}

absl::StatusOr<std::vector<SourceRecord>> SourceRegistry::Load(Store& store) {
  RINGSMITH_ASSIGN_OR_RETURN(const std::vector<std::string> notes, store.ListNotes(kSourceNote));
  std::vector<SourceRecord> records;
  for (const std::string& note : notes) {
    RINGSMITH_RETURN_IF_ERROR(DecodeNote(note, records.emplace_back()));
  }
  return records;
}

absl::Status SourceRegistry::Report(const v1::ReportSourceRequest& report,
                                    const std::string& actor) {
  RINGSMITH_RETURN_IF_ERROR(CheckReport(report));
  const absl::MutexLock turn(&report_mutex_);
  if (report.forget()) return Forget(report.name(), actor);
  RINGSMITH_ASSIGN_OR_RETURN(Entry entry, Admit(report));
  const SourceRecord before = entry.record;
  const absl::Time now = clock_.Now();
  entry.record = {.name = report.name(),
                  .interval_seconds = report.interval_seconds(),
                  .adds_links = report.adds_links(),
                  .last_report = now,
                  .last_answer = report.error().empty() ? now : before.last_answer,
                  .last_error = OneLine(report.error())};
  const SourceRecord& record = entry.record;
  const bool new_error = record.last_error != before.last_error;
  if (new_error || record.adds_links != before.adds_links ||
      record.interval_seconds != before.interval_seconds || now - entry.saved_at >= kSaveInterval) {
    RINGSMITH_RETURN_IF_ERROR(store_.PutNote(kSourceNote + record.name, Encode(record)));
    entry.saved_at = now;
  }
  if (new_error && !record.last_error.empty()) {
    Log(LogLevel::kWarning, "source_failed",
        {{"source", record.name}, {"error", record.last_error}});
  }
  {
    const absl::MutexLock lock(&mutex_);
    sources_[report.name()] = entry;
  }
  if (!report.has_reported_links()) return absl::OkStatus();
  const auto& ids = report.reported_links().ids();
  return store_.PutNote(kLinksNote + report.name(),
                        Encode(std::vector<std::string>(ids.begin(), ids.end())));
}

// The source's present entry, or a new one.
absl::StatusOr<SourceRegistry::Entry> SourceRegistry::Admit(
    const v1::ReportSourceRequest& report) const {
  const absl::MutexLock lock(&mutex_);
  for (const auto& [name, entry] : sources_) {
    if (!report.adds_links() || !entry.record.adds_links || name == report.name()) continue;
    return absl::FailedPreconditionError(
        absl::StrCat("source ", Quote(name),
                     " adds links already, and a second would make one fibre into two; let ",
                     Quote(report.name()), " only match links, or forget the other source"));
  }
  if (const auto known = sources_.find(report.name()); known != sources_.end())
    return known->second;
  if (sources_.size() < kMaxSources) return Entry();
  return absl::ResourceExhaustedError(
      absl::StrCat("the agent has ", kMaxSources, " sources, which is the limit; forget one"));
}

absl::Status SourceRegistry::Forget(const std::string& name, const std::string& actor) {
  v1::ApplyChangesRequest batch;
  batch.set_source(name);
  for (const std::string& link : MarkedLinks(*log_.link_states(), name))
    batch.add_changes()->set_link_up(link);
  RINGSMITH_RETURN_IF_ERROR(
      log_.Submit({.update = std::move(batch), .actor = actor}).get().status());
  RINGSMITH_RETURN_IF_ERROR(store_.PutNote(kLinksNote + name, ""));
  RINGSMITH_RETURN_IF_ERROR(store_.PutNote(kSourceNote + name, ""));
  const absl::MutexLock lock(&mutex_);
  sources_.erase(name);
  return absl::OkStatus();
}

std::vector<SourceState> SourceRegistry::List() const {
  const absl::Time now = clock_.Now();
  const absl::MutexLock lock(&mutex_);
  std::vector<SourceState> states;
  for (const auto& [name, entry] : sources_) {
    const absl::Duration interval = absl::Seconds(entry.record.interval_seconds);
    // Nobody could report while the agent was down.
    const absl::Duration quiet = now - std::max(entry.record.last_report, start_time_);
    states.push_back({entry.record, interval > absl::ZeroDuration() &&
                                        quiet > kReportsMissed * interval + kPollAllowance});
  }
  return states;
}

absl::StatusOr<SourceLinks> SourceRegistry::LinksOf(const std::string& name) const {
  SourceLinks links{.marked = MarkedLinks(*log_.link_states(), name)};
  RINGSMITH_ASSIGN_OR_RETURN(const std::string note, store_.GetNote(kLinksNote + name));
  if (!note.empty()) RINGSMITH_RETURN_IF_ERROR(DecodeNote(note, links.reported));
  return links;
}

}  // namespace ringsmith
