#include "solver/repair.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "solver/base/status_macros.h"
#include "solver/local/holes.h"
#include "solver/plan/partition.h"
#include "solver/request/describe.h"
#include "solver/request/link_terms.h"
#include "solver/request/proof.h"
#include "solver/request/request.h"
#include "solver/verifier.h"

namespace ringsmith {
namespace {

using internal::Cycle;
using internal::Deadline;
using internal::Request;
using internal::Scope;

// After a search, blocks of up to so many edges share this much work toward a bound. That proves
// the design of a small network, and is too little to be felt on a large one.
constexpr int kMostEdgesToProve = 40;
constexpr std::int64_t kProvingWork = 400'000;

// A ring that is built is charged the change cost once. One that is dropped carries traffic, which
// has to move before the ring can be taken down.
constexpr double kChargesPerDroppedRing = 2;

// The links that are left of each broken ring.
std::vector<std::vector<int>> Remnants(const Request& request) {
  std::vector<std::vector<int>> remnants;
  for (const Ring* ring : request.survivors.broken) {
    std::vector<int>& links = remnants.emplace_back();
    for (const std::string& id : ring->links) {
      if (const std::optional<int> link = request.network.FindLink(id)) links.push_back(*link);
    }
  }
  return remnants;
}

// All rings of the repaired design.
std::vector<Cycle> Reroute(const Request& request, const PlanOptions& options,
                           const WarmStart* warm, const Deadline& deadline, SolveStats& stats) {
  const std::optional<Scope> narrow =
      KeepOff(request.network, request.scope, options.avoided_nodes, {}, deadline);
  const Scope& scope = narrow ? *narrow : request.scope;
  internal::Draft draft(request.network, scope,
                        {request.charge, kChargesPerDroppedRing * request.charge}, {}, deadline);
  if (warm != nullptr && !deadline.Expired()) {
    for (Cycle& column : UsableRings(request.network, scope, warm->columns())) {
      draft.parts().AddColumn(std::move(column));
      ++stats.columns_reused;
    }
  }
  FillHoles(draft, Remnants(request), options.max_replaced_rings);
  internal::AddStats(draft.parts().stats(), stats);
  std::vector<Cycle> rings = draft.Rings();
  rings.insert(rings.end(), scope.fixed.begin(), scope.fixed.end());
  return rings;
}

// Each block's counting bound, raised by a search of the small ones while `work` lasts.
double FreshBound(const Request& request, const std::vector<Cycle>& rings, std::int64_t work,
                  const Deadline& deadline) {
  const internal::IndexedTopology& network = request.network;
  const internal::CycleSet fixed(request.scope.fixed.begin(), request.scope.fixed.end());
  Scope scope{.needs = request.scope.needs, .usable = request.scope.usable};
  double bound = 0;
  for (const Cycle& ring : rings) {
    if (fixed.contains(ring)) {
      bound += network.Cost(ring);
    } else {
      scope.witnesses.push_back(ring);
    }
  }
  const internal::Tuning tuning;
  internal::Partition partition(network, scope, {});
  for (internal::BlockInput& input : partition.inputs()) {
    const bool small = input.block.graph.num_edges() <= kMostEdgesToProve;
    internal::BlockTask task(std::move(input), network.tariff(), 0, tuning, deadline);
    while (small && work > 0 && !task.finished() && !deadline.Expired()) {
      const std::int64_t before = task.work();
      task.Step();
      work -= std::max<std::int64_t>(0, task.work() - before);
    }
    task.Finish();
    bound += task.lower_bound();
  }
  return bound;
}

}  // namespace

Proof ProofOf(const Topology& topology, const Design& design) {
  Proof proof{.lower_bound = design.lower_bound};
  for (const Link& link : topology.links) {
    if (link.down) proof.down_links.push_back(link.id);
  }
  std::sort(proof.down_links.begin(), proof.down_links.end());
  for (const Ring& ring : design.rings) {
    if (ring.pinned || !ring.broken_rule.empty()) proof.kept_rings.push_back(ring.id);
  }
  return proof;
}

Proof CarryProof(const Deployment& before, const Topology& now, const RingRules& rules) {
  return internal::Carry(before, now, rules, nullptr);
}

bool SamePlanningProblem(const Topology& a, const Topology& b) {
  if (a.links.size() != b.links.size()) return false;
  const std::vector<const Link*> matches = internal::MatchLinks(a, b);
  return std::equal(
      matches.begin(), matches.end(), b.links.begin(), [](const Link* match, const Link& link) {
        if (match == nullptr) return false;
        const auto [old_ends, old_weight, old_km, old_srlgs] = internal::TermsOf(*match);
        const auto [ends, weight, km, srlgs] = internal::TermsOf(link);
        return weight == old_weight && km == old_km &&
               std::is_permutation(srlgs.begin(), srlgs.end(), old_srlgs.begin(), old_srlgs.end());
      });
}

absl::StatusOr<Repair> RepairRings(const Topology& now, const PlanOptions& options,
                                   const Deployment& before, WarmStart* warm) {
  const Deadline deadline(options.time_limit_seconds, options.stop);
  RINGSMITH_ASSIGN_OR_RETURN(const Request request, Request::Create(now, options, before.design));
  SolveStats stats{.columns_reused = std::ssize(request.survivors.rings)};
  const bool has_holes = !request.scope.witnesses.empty();
  std::vector<Cycle> rings;
  if (has_holes) {
    rings = Reroute(request, options, warm, deadline, stats);
  } else {
    for (const internal::Survivor& survivor : request.survivors.rings)
      rings.push_back(survivor.cycle);
  }
  Repair repair{request.ToDesign(rings, 0),
                internal::Carry(before, now, options.rules, &request.network)};
  auto& [design, proof] = repair;
  // A proof that the design refutes was made for something else, and must not hold up a repair.
  const bool refuted = proof.lower_bound > design.cost * (1 + internal::kSameSum);
  if (refuted || !internal::KeepsSameRings(proof, design)) proof = {};
  internal::SetBound(proof.lower_bound, design);
  if (!design.optimal && (proof.lower_bound == 0 || proof.lower_bound < before.proof.lower_bound)) {
    const double fresh = FreshBound(request, rings, has_holes ? kProvingWork : 0, deadline);
    if (fresh > proof.lower_bound) {
      internal::SetBound(fresh, design);
      proof = ProofOf(now, design);
    }
  }
  RINGSMITH_RETURN_IF_ERROR(VerifyDesign(now, options.rules, design));
  design.stats = stats;
  design.stats.solve_seconds = deadline.elapsed();
  return repair;
}

}  // namespace ringsmith
