#include "agent/follow/follower.h"

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "agent/api/convert.h"
#include "platform/system/clock.h"
#include "solver/base/quoting.h"
#include "solver/base/status_macros.h"

namespace ringsmith::follow {
namespace {

// The agent takes 128, and Printable adds a mark where it cuts.
constexpr std::size_t kDefaultNameBytes = 120;
constexpr std::size_t kMaxFaultsShown = 10;
constexpr int kAttemptsAgainstOtherWriters = 3;
// After failures the period doubles up to this many intervals, and this long.
constexpr int kMostBackoff = 8;
constexpr absl::Duration kLongestBackoff = absl::Minutes(1);
// Loads that jitter cause a push no more often than this.
constexpr absl::Duration kBetweenSmallRises = absl::Minutes(5);

constexpr Fields kAllFields{true, true, true, true, true, true};

void SleepUntil(absl::Time steady, const std::stop_token& stop) {
  std::mutex unshared;
  std::unique_lock lock(unshared);
  std::condition_variable_any().wait_for(
      lock, stop, absl::ToChronoMicroseconds(steady - SystemClock().Steady()),
      [] { return false; });
}

// A refusal of a report that no later one would escape.
bool IsFinal(const absl::Status& status) {
  return absl::IsPermissionDenied(status) || absl::IsUnauthenticated(status) ||
         absl::IsUnimplemented(status) || absl::IsInvalidArgument(status);
}

absl::Status FaultOf(std::vector<std::string> faults) {
  if (faults.empty()) return absl::OkStatus();
  if (const std::size_t all = faults.size(); all > kMaxFaultsShown) {
    faults.resize(kMaxFaultsShown);
    faults.push_back("and " + Count(all - kMaxFaultsShown, "more fault"));
  }
  return absl::FailedPreconditionError(absl::StrJoin(faults, "\n"));
}

}  // namespace

Follower::Follower(Feed feed, Options options, AgentApi& agent, Listener& listener)
    : feed_(std::move(feed)),
      options_(std::move(options)),
      name_(options_.name.empty()
                ? Printable(feed_.url().Authority() + feed_.url().path, kDefaultNameBytes)
                : options_.name),
      agent_(agent),
      listener_(listener) {}

absl::Status Follower::Run(const std::stop_token& stop) {
  const absl::Duration interval = absl::Seconds(options_.interval_seconds);
  const absl::Duration longest = std::clamp(kLongestBackoff, interval, kMostBackoff * interval);
  absl::Duration period = interval;
  for (absl::Status last; !stop.stop_requested();) {
    const absl::Time began = SystemClock().Steady();
    absl::Status outcome = Poll(stop);
    if (absl::IsCancelled(outcome)) return options_.once ? outcome : absl::OkStatus();
    // One failure alone, such as a dropped connection, delays nothing.
    period = outcome.ok() || last.ok() ? interval : std::min(2 * period, longest);
    absl::Status reported = Report(outcome, std::max(period, SystemClock().Steady() - began));
    if (IsFinal(reported)) return reported;
    outcome.Update(reported);
    if (options_.once) return outcome;
    if (!outcome.ok()) snapshot_.reset();
    if (outcome != last && !outcome.ok()) listener_.Warned(std::string(outcome.message()));
    if (outcome != last && outcome.ok()) listener_.Noted(Quote(name_) + " is in step again");
    last = outcome;
    SleepUntil(began + period, stop);
  }
  return absl::OkStatus();
}

absl::StatusOr<v1::ApplyChangesRequest> Follower::Preview(const std::stop_token& stop) {
  RINGSMITH_RETURN_IF_ERROR(feed_.Refresh(stop).status());
  RINGSMITH_ASSIGN_OR_RETURN(Difference difference, Compare());
  if (const absl::Status fault = FaultOf(difference.faults); !fault.ok()) {
    listener_.Warned(std::string(fault.message()));
  }
  std::vector<v1::Change>& changes = difference.marks;
  changes.insert(changes.end(), difference.values.begin(), difference.values.end());
  return Batch(changes);
}

absl::Status Follower::Poll(const std::stop_token& stop) {
  RINGSMITH_ASSIGN_OR_RETURN(const bool changed, feed_.Refresh(stop));
  if (changed) snapshot_.reset();
  for (int attempt = 1;; ++attempt) {
    RINGSMITH_ASSIGN_OR_RETURN(Difference difference, Compare());
    absl::Status sent = Send(difference);
    if (absl::IsAborted(sent) && attempt < kAttemptsAgainstOtherWriters) continue;
    RINGSMITH_RETURN_IF_ERROR(sent);
    memory_.aliases = std::move(difference.aliases);
    if (difference.has_small_rise) last_small_rise_ = SystemClock().Steady();
    return FaultOf(std::move(difference.faults));
  }
}

absl::StatusOr<Difference> Follower::Compare() {
  RINGSMITH_RETURN_IF_ERROR(Recall());
  if (!adds_links_) RINGSMITH_RETURN_IF_ERROR(DecideWhoAdds());
  // An agent that has lost its state may be back at the same version.
  if (!snapshot_ || memory_.reported.empty()) {
    RINGSMITH_ASSIGN_OR_RETURN(const v1::GetTopologyResponse reply, agent_.GetTopology());
    snapshot_ = {reply.topology().version(), FromProto(reply.topology())};
  }
  const Policy policy{
      .adds_links = *adds_links_,
      .fields = options_.fields.value_or(*adds_links_ ? kAllFields : Fields{.state = true}),
      .load_tolerance = options_.load_tolerance_percent / 100,
      .small_rises = SystemClock().Steady() - last_small_rise_ >= kBetweenSmallRises,
      .force = options_.force};
  absl::StatusOr<Difference> difference =
      FindDifference(feed_.reading(), snapshot_->topology, memory_, policy);
  std::vector<std::string> warnings = feed_.reading().warnings;
  if (difference.ok()) {
    warnings.insert(warnings.end(), difference->warnings.begin(), difference->warnings.end());
  }
  WarnOfNew(warnings);
  return difference;
}

absl::Status Follower::Recall() {
  v1::GetSourceRequest request;
  request.set_name(name_);
  RINGSMITH_ASSIGN_OR_RETURN(const v1::GetSourceResponse reply, agent_.GetSource(request));
  source_ = reply.source();
  memory_.reported = {reply.reported_links().begin(), reply.reported_links().end()};
  memory_.marked = {reply.marked_links().begin(), reply.marked_links().end()};
  return absl::OkStatus();
}

absl::Status Follower::DecideWhoAdds() {
  RINGSMITH_ASSIGN_OR_RETURN(const v1::GetStatusResponse reply, agent_.GetStatus());
  adds_links_ = !options_.match_only;
  for (const v1::Source& other : reply.status().sources()) {
    if (!*adds_links_ || !other.adds_links() || other.name() == name_) continue;
    adds_links_ = false;
    listener_.Warned(absl::StrCat("source ", Quote(other.name()), " adds links already, so ",
                                  Quote(name_), " only matches them; say so with --match-only, ",
                                  "or drop the other with --forget"));
  }
  const ReadResult& reading = feed_.reading();
  listener_.Noted(absl::StrCat("source: ", name_, "; format: ", reading.format, "; weights: ",
                               reading.weight_source, "; lengths: ", reading.length_source));
  return absl::OkStatus();
}

absl::Status Follower::Send(const Difference& difference) {
  // First, so that no link is added without leave, or without the record of who reported it.
  if (difference.reported != memory_.reported || *adds_links_ != source_.adds_links()) {
    v1::ReportSourceRequest report = ReportAsKnown();
    report.set_adds_links(*adds_links_);
    report.mutable_reported_links()->mutable_ids()->Assign(difference.reported.begin(),
                                                           difference.reported.end());
    const absl::Status reported = agent_.Report(report).status();
    if (absl::IsFailedPrecondition(reported)) {
      adds_links_.reset();
      return absl::AbortedError(reported.message());  // Another source was quicker.
    }
    RINGSMITH_RETURN_IF_ERROR(reported);
    source_.set_adds_links(*adds_links_);
  }
  if (difference.marks.empty() && difference.values.empty()) {
    if (options_.once) {
      v1::UpdateResult nothing;
      nothing.set_topology_version(snapshot_->version);
      listener_.Updated(nothing);
    }
    return absl::OkStatus();
  }
  absl::Status sent = Apply(Batch(difference.marks));
  v1::ApplyChangesRequest values = Batch(difference.values);
  // Someone may have added the same fibre meanwhile. Nothing else waits for a quiet topology.
  if (difference.has_new_links) values.set_expected_version(snapshot_->version);
  if (sent.ok()) sent = Apply(values);
  snapshot_.reset();
  return sent;
}

absl::Status Follower::Apply(const v1::ApplyChangesRequest& batch) {
  if (batch.changes().empty()) return absl::OkStatus();
  RINGSMITH_ASSIGN_OR_RETURN(const v1::ApplyChangesResponse reply, agent_.Apply(batch));
  if (reply.result().changed()) ++snapshot_->version;
  listener_.Updated(reply.result());
  std::vector<std::string> cut, repaired;
  for (const v1::Change& change : batch.changes()) {
    if (change.has_link_down()) cut.push_back(change.link_down());
    if (change.has_link_up()) repaired.push_back(change.link_up());
  }
  if (!cut.empty()) listener_.Noted("reported down: " + QuoteSome(cut));
  if (!repaired.empty()) listener_.Noted("reported up: " + QuoteSome(repaired));
  return absl::OkStatus();
}

v1::ApplyChangesRequest Follower::Batch(const std::vector<v1::Change>& changes) const {
  v1::ApplyChangesRequest batch;
  batch.set_source(name_);
  batch.mutable_changes()->Assign(changes.begin(), changes.end());
  return batch;
}

v1::ReportSourceRequest Follower::ReportAsKnown() const {
  v1::ReportSourceRequest report;
  report.set_name(name_);
  report.set_interval_seconds(options_.once ? 0 : options_.interval_seconds);
  report.set_error(source_.last_error());
  report.set_adds_links(source_.adds_links());
  return report;
}

// `period` is the time from this report to the next.
absl::Status Follower::Report(const absl::Status& outcome, absl::Duration period) {
  // A source that fails neither gains nor loses the right to add links.
  if (!outcome.ok()) RINGSMITH_RETURN_IF_ERROR(Recall());
  v1::ReportSourceRequest report = ReportAsKnown();
  report.set_error(ValidUtf8(std::string(outcome.message())));
  // The agent stores each new value, so the time of a slow poll is rounded.
  if (!options_.once && period > absl::Seconds(options_.interval_seconds)) {
    report.set_interval_seconds(absl::ToDoubleSeconds(absl::Ceil(period, absl::Seconds(1))));
  }
  RINGSMITH_ASSIGN_OR_RETURN(const v1::ReportSourceResponse reply, agent_.Report(report));
  if (!outcome.ok() && source_.name().empty()) {
    listener_.Noted(absl::StrCat("The agent now lists ", Quote(name_), " as failing. To drop it, ",
                                 "give that name to 'ringctl follow --forget'."));
  }
  if (snapshot_ && snapshot_->version != reply.topology_version()) snapshot_.reset();
  return absl::OkStatus();
}

void Follower::WarnOfNew(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) {
    if (!warned_.contains(warning)) listener_.Warned(warning);
  }
  warned_ = {warnings.begin(), warnings.end()};
}

}  // namespace ringsmith::follow
