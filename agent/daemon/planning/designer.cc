#include "agent/daemon/planning/designer.h"

#include <algorithm>
#include <iterator>
#include <set>
#include <utility>

#include "absl/strings/str_cat.h"
#include "agent/daemon/planning/ring_facts.h"
#include "agent/options/replan_step.h"
#include "solver/assemble.h"
#include "solver/base/design_diff.h"
#include "solver/base/quoting.h"
#include "solver/base/spelling.h"
#include "solver/base/status_macros.h"
#include "solver/verifier.h"

namespace ringsmith {
namespace {

using Ids = std::vector<std::string>;  // Sorted.

Ids Union(const Ids& a, const Ids& b) {
  Ids ids;
  std::set_union(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(ids));
  return ids;
}

Ids Intersection(const Ids& a, const Ids& b) {
  Ids ids;
  std::set_intersection(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(ids));
  return ids;
}

Ids Difference(const Ids& a, const Ids& b) {
  Ids ids;
  std::set_difference(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(ids));
  return ids;
}

std::shared_ptr<const Topology> WithoutExpiredLinks(const Basis& basis) {
  if (basis.expired_links.empty()) return basis.snapshot.topology;
  auto topology = std::make_shared<Topology>(*basis.snapshot.topology);
  std::erase_if(topology->links, [&](const Link& link) {
    return std::binary_search(basis.expired_links.begin(), basis.expired_links.end(), link.id);
  });
  return topology;
}

// The rings that `next` drops though all their links still exist.
std::vector<const Ring*> DroppedIntactRings(const Design& deployed, const Design& next,
                                            const Topology& topology) {
  std::vector<const Ring*> rings = CompareDesigns(deployed, next, RingIdentity::kId).removed;
  const LinkIndex links(topology);
  std::erase_if(rings, [&](const Ring* ring) { return !links.IsIntact(*ring); });
  return rings;
}

// The links that `next` leaves without a ring, though one of theirs could have stayed. What follows
// from the removal of a link is not among them: that is what the operator asked for.
Losses LossesOf(const Design& deployed, const Design& next, const Topology& topology) {
  const std::set<std::string> exposed = LinksLeftBare(deployed, next);
  if (exposed.empty()) return {};
  std::set<std::string> lost;
  Ids rings;
  for (const Ring* ring : DroppedIntactRings(deployed, next, topology)) {
    for (const std::string& link : ring->links) {
      if (!exposed.contains(link)) continue;
      lost.insert(link);
      if (rings.empty() || rings.back() != ring->id) rings.push_back(ring->id);
    }
  }
  if (lost.empty()) return {};
  const Ids links(lost.begin(), lost.end());
  return {.reasons = {absl::StrCat("protection is taken from ", NameSome(links, "link"),
                                   ", as a limit or a shared risk rules out ",
                                   NameSome(rings, "ring"))},
          .links = links};
}

bool AnyRingIsIntact(const Design& design, const Topology& topology) {
  const LinkIndex links(topology);
  return std::any_of(design.rings.begin(), design.rings.end(),
                     [&](const Ring& ring) { return links.IsIntact(ring); });
}

Ids DegradedRings(const Design& design) {
  Ids ids;
  for (const Ring& ring : design.rings) {
    if (ring.degraded) ids.push_back(ring.id);
  }
  std::sort(ids.begin(), ids.end());
  return ids;
}

bool SameRingIds(const Design& a, const Design& b) {
  return std::equal(a.rings.begin(), a.rings.end(), b.rings.begin(), b.rings.end(),
                    [](const Ring& x, const Ring& y) { return x.id == y.id; });
}

bool AreAllDown(const Ids& links, const TopologySnapshot& snapshot) {
  return std::all_of(links.begin(), links.end(),
                     [&](const std::string& link) { return snapshot.states->down.contains(link); });
}

bool IsUnconditional(const Proof& proof) {
  return proof.down_links.empty() && proof.kept_rings.empty();
}

}  // namespace

Designer::Designer(const Solver& solver, const Basis& basis)
    : solver_(solver), basis_(basis), topology_(WithoutExpiredLinks(basis)), warm_(basis.warm) {
  if (const Adoption* adoption = basis.OpenAdoption()) altered_ = adoption->design;
  if (deployed().next_ring_number == basis.NextRingNumber()) return;
  Design renumbered = deployed();
  renumbered.next_ring_number = basis.NextRingNumber();
  altered_ = std::move(renumbered);
}

absl::StatusOr<DesignRecord> Designer::Follow() {
  if (basis_.guard == GuardMode::kWarn) return Release();
  const DesignRecord& active = *basis_.designs.active;
  RingIds held = HeldRings();
  // Whether the same mistake rules out a degraded ring shows only when its cut ends.
  if (!held.empty()) held = Union(held, DegradedRings(deployed()));
  const RingIds flagged = Union(FlaggedRings(deployed()), held);
  RINGSMITH_ASSIGN_OR_RETURN(DesignRecord record, Update(flagged));
  if (record.header.guarded) {
    // Also the rings that could be replaced stay, since the change as a whole is in doubt.
    RingIds dropped;
    for (const Ring* ring : DroppedIntactRings(deployed(), record.design, *topology_))
      dropped.push_back(ring->id);
    std::sort(dropped.begin(), dropped.end());
    held = Union(held, dropped);
    RINGSMITH_ASSIGN_OR_RETURN(record, Update(Union(flagged, dropped)));
  }
  record.held_rings = Intersection(held, FlaggedRings(record.design));
  const bool more_held = !Difference(record.held_rings, active.held_rings).empty();
  record.held_since = more_held ? basis_.snapshot.version : active.held_since;
  return record;
}

absl::StatusOr<DesignRecord> Designer::FollowFrom(Design design) {
  design.next_ring_number = basis_.NextRingNumber();
  altered_ = std::move(design);
  proof_void_ = true;
  return Follow();
}

absl::StatusOr<DesignRecord> Designer::Release() {
  const RingIds held = HeldRings();
  RINGSMITH_ASSIGN_OR_RETURN(DesignRecord record,
                             Update(Difference(FlaggedRings(deployed()), held)));
  if (held.empty() || basis_.guard == GuardMode::kWarn) return record;
  // A cut or a pin may hide the loss for now, but the change is still in doubt.
  record.header.guarded = true;
  if (record.losses.empty())
    record.losses.reasons.push_back("a limit or a shared risk rules out " + NameSome(held, "ring"));
  return record;
}

// Once the guard's proposal is rejected, its rings are merely flagged, as adopted ones are.
Designer::RingIds Designer::HeldRings() const {
  const DesignHeader& latest = basis_.designs.latest->header;
  if (basis_.OpenAdoption() != nullptr || (latest.rejected() && latest.guarded)) return {};
  return basis_.designs.active->held_rings;
}

absl::StatusOr<DesignRecord> Designer::Update(const RingIds& excused) {
  PlanOptions options = basis_.options;
  options.excused_rings = excused;
  if (basis_.OpenAdoption() != nullptr) {
    options.max_replaced_rings = 0;
    return Repair(options);
  }
  if (!AnyRingIsIntact(deployed(), *topology_)) {
    options.max_replaced_rings.reset();
    return Search(options);
  }
  if (options.max_replaced_rings) return Repair(options);

  // With no limit, every update gets a search, unless that has no reason to differ from the last.
  // What a cut held back is due at its repair; but no flap may undo an operator's choice.
  const DesignRecord& active = *basis_.designs.active;
  const bool mended = !AreAllDown(active.proof.down_links, basis_.snapshot);
  if (active.rules == options.rules && (active.rolled_back || !mended) &&
      SamePlanningProblem(*active.topology, *topology_)) {
    PlanOptions add_only = options;
    add_only.max_replaced_rings = 0;
    RINGSMITH_ASSIGN_OR_RETURN(DesignRecord kept, Repair(add_only));
    if (SameRingIds(kept.design, deployed())) return kept;
  }
  return Search(options);
}

absl::StatusOr<DesignRecord> Designer::Repair(const PlanOptions& options) {
  const DesignRecord& active = *basis_.designs.active;
  const bool adopting = basis_.OpenAdoption() != nullptr;
  const Proof proof = KnownProof();
  const Deployment before{adopting ? *topology_ : *active.topology,
                          adopting ? options.rules : active.rules, deployed(), proof};
  RINGSMITH_ASSIGN_OR_RETURN(auto repair, solver_.repair(*topology_, options, before, &warm_));
  DesignRecord record = Finish(std::move(repair.design), std::move(repair.proof));
  record.rolled_back = active.rolled_back && !adopting;
  return record;
}

absl::StatusOr<DesignRecord> Designer::Search(const PlanOptions& options) {
  RINGSMITH_ASSIGN_OR_RETURN(Design design, solver_.plan(*topology_, options, deployed(), &warm_));
  searched_ = true;
  // A long search in the background may have proven more than this short one.
  if (const double known = CarriedProof().lower_bound;
      known > design.lower_bound && FlaggedRings(design).empty()) {
    design.lower_bound = std::min(known, design.cost);
    design.optimal = design.lower_bound >= design.cost * (1 - kOptimalityTolerance);
  }
  Proof proof = ProofOf(*topology_, design);
  return Finish(std::move(design), std::move(proof));
}

absl::StatusOr<DesignRecord> Designer::Replan(const ReplanChoices& choices) {
  if (!choices.offer.empty()) return TakeOffer(choices.offer);
  PlanOptions options = basis_.options;
  options.max_replaced_rings = choices.max_replaced_rings;
  const SearchFindings& search = basis_.search;
  if (choices.cold) {
    warm_ = WarmStart();
  } else {
    if (search.warm) warm_ = *search.warm;
    if (search.best_routes) options.start = *search.best_routes;
  }
  if (!choices.max_replaced_rings) return Search(options);
  // A step leaves what the guard holds to its own proposal.
  const RingIds held = HeldRings();
  options.excused_rings = held;
  CountFlaggedRings(deployed(), options);
  RINGSMITH_ASSIGN_OR_RETURN(DesignRecord record, Search(options));
  record.held_rings = Intersection(held, FlaggedRings(record.design));
  record.held_since = basis_.designs.active->held_since;
  return record;
}

absl::StatusOr<DesignRecord> Designer::TakeOffer(const std::string& id) {
  const DesignRecord& active = *basis_.designs.active;
  if (HasSearchOfActive() && active.header.topology_version == basis_.snapshot.version) {
    for (const std::shared_ptr<const Offer>& offer : basis_.search.offers) {
      if (offer->id == id) return Assemble(offer->RoutesAfter(active.design), CarriedProof());
    }
  }
  return absl::FailedPreconditionError(
      absl::StrCat("there is no offer ", Quote(id),
                   " for the network as it is now; read the present offer from the status"));
}

absl::StatusOr<DesignRecord> Designer::Rollback(const DesignRecord& earlier) {
  const auto refuse = [&](const std::string& reason) {
    return absl::FailedPreconditionError(
        absl::StrCat("cannot roll back to design ", earlier.header.version, ": ", reason));
  };
  Proof proof = CarriedProof();
  // A bound from a time of cuts or pins rests on the rings that were kept then.
  if (IsUnconditional(earlier.proof) && basis_.snapshot.states->down.empty() &&
      earlier.rules == basis_.options.rules && earlier.proof.lower_bound > proof.lower_bound &&
      SamePlanningProblem(*earlier.topology, *topology_)) {
    proof = earlier.proof;
  }
  if (!FlaggedRings(deployed()).empty()) proof = {};
  absl::StatusOr<DesignRecord> record = Assemble(RoutesOf(earlier.design), std::move(proof));
  if (!record.ok()) return refuse(std::string(record.status().message()));
  for (const Ring* ring : DroppedIntactRings(deployed(), record->design, *topology_)) {
    if (ring->pinned)
      return refuse(
          absl::StrCat("it lacks ring ", ring->id, ", which is pinned; unpin that first"));
  }
  record->rolled_back = true;
  return record;
}

absl::StatusOr<DesignRecord> Designer::Pin(const std::string& ring, bool pinned) {
  Design design = deployed();
  NearestName nearest(ring);
  std::vector<Ring*> by_id, by_label;
  for (Ring& candidate : design.rings) {
    if (candidate.id == ring) by_id.push_back(&candidate);
    if (!ring.empty() && candidate.label == ring) by_label.push_back(&candidate);
    nearest.Offer(candidate.id);
    nearest.Offer(candidate.label);
  }
  const std::vector<Ring*>& found = by_id.empty() ? by_label : by_id;
  if (found.empty()) {
    const std::string hint = nearest.Hint();
    return absl::NotFoundError(absl::StrCat("no ring ", Quote(ring), " is in service",
                                            hint.empty() ? "; use an id from the design" : hint));
  }
  if (found.size() > 1) {
    return absl::InvalidArgumentError(
        absl::StrCat("several rings have the label ", Quote(ring), "; name one by its id"));
  }
  found.front()->pinned = pinned;
  altered_ = std::move(design);
  return Follow();
}

absl::StatusOr<DesignRecord> Designer::Assemble(const std::vector<RatedRoute>& routes,
                                                Proof proof) {
  const RingRules& rules = basis_.options.rules;
  RINGSMITH_ASSIGN_OR_RETURN(
      Design design, AssembleRatedDesign(*topology_, rules, routes, proof.lower_bound, deployed()));
  RINGSMITH_RETURN_IF_ERROR(VerifyDesign(*topology_, rules, design));
  return Finish(std::move(design), std::move(proof));
}

bool Designer::HasSearchOfActive() const {
  return basis_.OpenAdoption() == nullptr &&
         basis_.search.design_version == basis_.designs.active->header.version;
}

// The best proof that there is for the design in service, in its own topology.
Proof Designer::KnownProof() const {
  if (proof_void_ || basis_.OpenAdoption() != nullptr) return {};
  const DesignRecord& active = *basis_.designs.active;
  if (!HasSearchOfActive() || basis_.search.lower_bound <= active.proof.lower_bound ||
      HasFlaggedUnpinnedRing(active.design)) {
    return active.proof;
  }
  Proof proof = ProofOf(*active.topology, active.design);
  proof.lower_bound = std::min(basis_.search.lower_bound, active.design.cost);
  // What was proven during a cut ends with it, and the older proof may not.
  return AreAllDown(proof.down_links, basis_.snapshot) ? proof : active.proof;
}

// What is known of the topology now, for designs that keep no flagged ring that is not pinned.
Proof Designer::CarriedProof() const {
  const DesignRecord& active = *basis_.designs.active;
  const Proof known = KnownProof();
  if (known.lower_bound == 0 || HasFlaggedUnpinnedRing(deployed())) return {};
  return CarryProof({*active.topology, active.rules, deployed(), known}, *topology_,
                    basis_.options.rules);
}

DesignRecord Designer::Finish(Design design, Proof proof) const {
  Losses losses = LossesOf(deployed(), design, *topology_);
  const Confirmation* confirmation = basis_.OpenConfirmation();
  const bool confirmed =
      (confirmation != nullptr ? Difference(losses.links, confirmation->links) : losses.links)
          .empty();
  const DesignHeader header{.topology_version = basis_.snapshot.version,
                            .previous_version = basis_.designs.active->header.version,
                            .cost = design.cost,
                            .lower_bound = design.lower_bound,
                            .optimal = design.optimal,
                            .ring_count = static_cast<int>(design.rings.size()),
                            .guarded = basis_.guard == GuardMode::kHold && !confirmed};
  return {.header = header,
          .design = std::move(design),
          .topology = topology_,
          .expired_links = basis_.expired_links,
          .rules = basis_.options.rules,
          .proof = std::move(proof),
          .losses = std::move(losses),
          .rejected_through = basis_.RejectedThrough()};
}

}  // namespace ringsmith
