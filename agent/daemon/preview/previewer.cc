#include "agent/daemon/preview/previewer.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "agent/api/convert.h"
#include "agent/daemon/planning/adoption.h"
#include "agent/daemon/planning/approval.h"
#include "agent/daemon/planning/ring_facts.h"
#include "agent/daemon/preview/nearby_links.h"
#include "solver/base/quoting.h"
#include "solver/base/spelling.h"
#include "solver/base/status_macros.h"
#include "solver/rules.h"

namespace ringsmith {
namespace {

constexpr std::uint32_t kMaxNearest = 100;
constexpr std::size_t kMaxCandidateFaults = 20;
// Equal costs that were summed in another order may differ by this share.
constexpr double kSummingError = 1e-12;

// Makes the searches under some options end when the agent stops or the caller goes away.
class SearchLeash {
 public:
  SearchLeash(const Cancelled& cancelled, PlanOptions& options)
      : with_agent_(options.stop, [this] { stop_.request_stop(); }) {
    options.stop = stop_.get_token();
    options.on_progress = [this, cancelled](const PlanProgress&) {
      if (cancelled()) stop_.request_stop();
    };
  }

 private:
  std::stop_source stop_;
  const std::stop_callback<std::function<void()>> with_agent_;
};

absl::Status LimitTime(const auto& request, PlanOptions& options) {
  if (!request.has_time_limit_seconds()) return absl::OkStatus();
  if (!(request.time_limit_seconds() > 0))
    return absl::InvalidArgumentError("time_limit_seconds must be above 0");
  options.time_limit_seconds = std::min(options.time_limit_seconds, request.time_limit_seconds());
  return absl::OkStatus();
}

absl::Status SetChangeCost(const v1::PreviewRequest& request, PlanOptions& options) {
  if (!request.has_change_cost_percent()) return absl::OkStatus();
  if (!std::isfinite(request.change_cost_percent()) || request.change_cost_percent() < 0) {
    return absl::InvalidArgumentError("change_cost_percent must be finite, and 0 or more");
  }
  options.change_cost_percent = request.change_cost_percent();
  options.max_replaced_rings.reset();
  return absl::OkStatus();
}

std::string UnusedLinkId(const Topology& topology) {
  std::set<std::string_view> used;
  for (const Link& link : topology.links) used.insert(link.id);
  std::string id = "candidate";
  for (int number = 2; used.contains(id); ++number) id = absl::StrCat("candidate-", number);
  return id;
}

absl::Status CheckCandidates(const std::vector<Link>& candidates, const Topology& topology,
                             const RingRules& rules) {
  std::set<std::string_view> nodes;
  for (const Node& node : topology.nodes) nodes.insert(node.id);
  std::vector<std::string> faults;
  for (Link link : candidates) {
    if (faults.size() >= kMaxCandidateFaults) break;
    if (link.id.empty()) link.id = "candidate";
    const std::string name =
        absl::StrCat("the candidate from ", Quote(link.source), " to ", Quote(link.target));
    for (std::string& fault : LinkFaults(link)) faults.push_back(std::move(fault));
    for (const std::string& end : {link.source, link.target}) {
      if (nodes.contains(end)) continue;
      faults.push_back(absl::StrCat(name, " ends at unknown node ", Quote(end),
                                    "; correct it, or add the node first", DidYouMean(end, nodes)));
    }
    if (const std::string fault = FaultUnderRules(link, rules); !fault.empty())
      faults.push_back(absl::StrCat(name, " ", fault));
  }
  return faults.empty() ? absl::OkStatus()
                        : absl::InvalidArgumentError(absl::StrJoin(faults, "\n"));
}

v1::Suggestion Assess(const Link& link, const Design& without, const Design& with) {
  v1::Suggestion suggestion;
  *suggestion.mutable_link() = ToProto(link);
  suggestion.set_cost(with.cost);
  const double saving = without.cost - with.cost;
  suggestion.set_saving(std::abs(saving) <= kSummingError * without.cost ? 0 : saving);
  suggestion.set_proven(without.optimal && with.optimal);
  for (const UnprotectedLink& entry : without.unprotected) {
    if (with.owners.contains(entry.link)) suggestion.add_newly_protected_links(entry.link);
  }
  return suggestion;
}

Basis BasisWith(Link candidate, Basis basis) {
  auto topology = std::make_shared<Topology>(*basis.snapshot.topology);
  candidate.id = UnusedLinkId(*topology);
  candidate.down = false;
  topology->links.push_back(std::move(candidate));
  basis.snapshot.topology = std::move(topology);
  return basis;
}

}  // namespace

absl::StatusOr<ReplanChoices> ChoicesOf(const v1::ReplanRequest& request) {
  ReplanChoices choices{.cold = request.cold(), .offer = request.offer()};
  if (request.has_max_replaced_rings()) {
    choices.max_replaced_rings =
        static_cast<int>(std::min<std::size_t>(request.max_replaced_rings(), kMaxLinks));
  }
  if (choices.offer.empty() || (!choices.cold && !choices.max_replaced_rings)) return choices;
  return absl::InvalidArgumentError(
      "an offer is taken as it is, so it goes with neither cold nor max_replaced_rings; give one "
      "or the other");
}

absl::StatusOr<DryRun> Previewer::Preview(const v1::PreviewRequest& request,
                                          const Cancelled& cancelled) const {
  RINGSMITH_RETURN_IF_ERROR(
      in_.announcer.CheckWanted(cancelled));  // It may have waited long for its turn.
  DryRun run;
  if (request.has_apply_changes() || request.has_replace_topology()) {
    Update update = request.has_apply_changes() ? Update(request.apply_changes())
                                                : Update(request.replace_topology());
    const Cancelled unwanted = [&] { return !in_.announcer.CheckWanted(cancelled).ok(); };
    RINGSMITH_ASSIGN_OR_RETURN(const Submission submission,
                               PrepareSubmission(std::move(update), "", in_.pusher, unwanted));
    RINGSMITH_ASSIGN_OR_RETURN(run.update, in_.topology.Try(submission));
  }
  Basis basis = in_.loop.BasisFor(run.update ? run.update->after : in_.topology.Current());
  RINGSMITH_RETURN_IF_ERROR(LimitTime(request, basis.options));
  RINGSMITH_RETURN_IF_ERROR(SetChangeCost(request, basis.options));
  const SearchLeash leash(cancelled, basis.options);
  RINGSMITH_ASSIGN_OR_RETURN(DesignRecord record, RecordFor(request, basis));
  RINGSMITH_RETURN_IF_ERROR(in_.announcer.CheckWanted());
  record.header.accepted = !record.header.guarded;
  run.step = {basis.designs.active, std::make_shared<DesignRecord>(std::move(record))};
  run.topology = basis.snapshot.topology;
  return run;
}

absl::StatusOr<DesignRecord> Previewer::RecordFor(const v1::PreviewRequest& request,
                                                  const Basis& basis) const {
  Designer designer(in_.solver, basis);
  switch (request.request_case()) {
    case v1::PreviewRequest::kApplyChanges:
    case v1::PreviewRequest::kReplaceTopology: {
      RINGSMITH_ASSIGN_OR_RETURN(DesignRecord record, designer.Follow());
      // If the guard would hold this update, what matters is the proposal that would follow.
      if (record.held_since == basis.designs.active->held_since) return record;
      return designer.Release();
    }
    case v1::PreviewRequest::kReplan: {
      RINGSMITH_ASSIGN_OR_RETURN(const ReplanChoices choices, ChoicesOf(request.replan()));
      return designer.Replan(choices);
    }
    case v1::PreviewRequest::kRollbackDesign: {
      RINGSMITH_ASSIGN_OR_RETURN(const DesignPtr earlier,
                                 in_.designs.Find(request.rollback_design().version()));
      return designer.Rollback(*earlier);
    }
    case v1::PreviewRequest::kApproveDesign: {
      RINGSMITH_RETURN_IF_ERROR(CheckApprovable(basis, request.approve_design().version()));
      DesignRecord record = *basis.designs.latest;
      record.header.guarded = false;
      return record;
    }
    case v1::PreviewRequest::kPinRing:
      return designer.Pin(request.pin_ring().ring(), request.pin_ring().pinned());
    case v1::PreviewRequest::REQUEST_NOT_SET:
      break;
  }
  return absl::InvalidArgumentError("the preview names no request; set one");
}

absl::Status Previewer::Suggest(const v1::SuggestLinksRequest& request, const Sender& send,
                                const Cancelled& cancelled) const {
  RINGSMITH_RETURN_IF_ERROR(in_.announcer.CheckWanted(cancelled));
  if (request.nearest() > kMaxNearest || (request.nearest() > 0 && request.candidates_size() > 0)) {
    return absl::InvalidArgumentError(
        absl::StrCat("give either candidates, or nearest from 1 to ", kMaxNearest));
  }
  Basis basis = in_.loop.BasisFor(in_.topology.Current());
  const Topology& topology = *basis.snapshot.topology;
  basis.options.change_cost_percent = 0;
  const SearchLeash leash(cancelled, basis.options);
  Basis trial = basis;
  RINGSMITH_RETURN_IF_ERROR(LimitTime(request, trial.options));
  std::vector<Link> candidates;
  for (const v1::Link& link : request.candidates()) candidates.push_back(FromProto(link));
  RINGSMITH_RETURN_IF_ERROR(CheckCandidates(candidates, topology, basis.options.rules));

  Designer designer(in_.solver, basis);
  RINGSMITH_ASSIGN_OR_RETURN(const DesignRecord present, designer.Replan({}));
  v1::SuggestLinksResponse response;
  v1::SuggestLinksResponse::Baseline& baseline = *response.mutable_baseline();
  if (request.nearest() > 0) {
    candidates = NearbyCandidates(topology, present.design, static_cast<int>(request.nearest()));
    if (request.max_candidates() > 0 && candidates.size() > request.max_candidates()) {
      baseline.set_candidates_omitted(candidates.size() - request.max_candidates());
      candidates.resize(request.max_candidates());
    }
    for (Link& link : candidates) link.weight = request.weight();
    RINGSMITH_RETURN_IF_ERROR(CheckCandidates(candidates, topology, basis.options.rules));
  }
  baseline.set_topology_version(basis.snapshot.version);
  baseline.set_cost(present.design.cost);
  baseline.set_unprotected_links(present.design.unprotected.size() + present.expired_links.size());
  baseline.set_candidates(candidates.size());
  bool heard = send(response);

  // Each search starts from the cheapest design of the network as it is.
  trial.search.warm = designer.warm();
  trial.search.best_routes = std::make_shared<std::vector<RatedRoute>>(RoutesOf(present.design));
  for (std::size_t i = 0; heard && i < candidates.size(); ++i) {
    const Basis with = BasisWith(candidates[i], trial);
    RINGSMITH_ASSIGN_OR_RETURN(const DesignRecord found, Designer(in_.solver, with).Replan({}));
    RINGSMITH_RETURN_IF_ERROR(in_.announcer.CheckWanted(cancelled));
    *response.mutable_suggestion() = Assess(candidates[i], present.design, found.design);
    heard = send(response);
  }
  return heard ? absl::OkStatus() : absl::CancelledError("the caller has gone away");
}

}  // namespace ringsmith
