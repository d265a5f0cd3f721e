#include "agent/daemon/designer.h"

#include <algorithm>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "solver/assemble.h"
#include "solver/base/status_macros.h"
#include "solver/verifier.h"

namespace ringsmith {
namespace {

// A record with everything that the design is made for, and no design.
DesignRecord Draft(const Basis& basis) {
  DesignRecord draft{.header = {.topology_version = basis.network->version,
                                .previous_version = basis.active->header.version},
                     .topology = basis.network->topology,
                     .retired_links = basis.retired_links,
                     .rules = basis.rules};
  std::erase_if(draft.topology.links, [&](const Link& link) {
    return std::binary_search(basis.retired_links.begin(), basis.retired_links.end(), link.id);
  });
  return draft;
}

absl::StatusOr<DesignRecord> Complete(DesignRecord draft, Design design) {
  RINGSMITH_RETURN_IF_ERROR(VerifyDesign(draft.topology, draft.rules, design));
  draft.header.cost = design.cost;
  draft.header.lower_bound = design.lower_bound;
  draft.header.optimal = design.optimal;
  draft.header.ring_count = design.rings.size();
  draft.design = std::move(design);
  return draft;
}

Design Deployed(const Basis& basis) {
  Design deployed = basis.active->design;
  deployed.next_ring_number = basis.next_ring_number;
  return deployed;
}

// True if the two offer the same rings at the same costs while all links are up.
bool SameProblem(const DesignRecord& a, const DesignRecord& b) {
  if (a.rules != b.rules || a.topology.links.size() != b.topology.links.size()) return false;
  absl::flat_hash_map<std::string, const Link*> links;
  for (const Link& link : a.topology.links) links[link.id] = &link;
  return std::all_of(b.topology.links.begin(), b.topology.links.end(), [&](const Link& link) {
    const Link* other = links[link.id];
    return other != nullptr && SameEnds(link, *other) && link.weight == other->weight &&
           link.length_km == other->length_km && link.srlgs == other->srlgs;
  });
}

// Further cuts only freeze rings in service and forbid others, while the same links stay to be
// covered. So a bound survives them. A repair widens the choice, and voids it.
bool BoundHolds(const Provenance& provenance, const DownLinks& down) {
  return std::all_of(provenance.down_links.begin(), provenance.down_links.end(),
                     [&](const std::string& link) { return down.contains(link); });
}

absl::StatusOr<DesignRecord> Assemble(const Basis& basis, DesignRecord draft, const Design& model) {
  std::vector<Route> routes;
  routes.reserve(model.rings.size());
  for (const Ring& ring : model.rings) routes.push_back(ring.links);
  const double bound =
      BoundHolds(draft.provenance, basis.network->down) ? draft.provenance.lower_bound : 0;
  RINGSMITH_ASSIGN_OR_RETURN(
      Design design, AssembleDesign(draft.topology, draft.rules, routes, bound, Deployed(basis)));
  return Complete(std::move(draft), std::move(design));
}

// The links that could carry traffic in `before`, and that `now` has down, elsewhere or not at all.
absl::flat_hash_set<std::string> LostLinks(const Topology& before, const Topology& now) {
  absl::flat_hash_map<std::string, const Link*> links;
  for (const Link& link : now.links) links[link.id] = &link;
  absl::flat_hash_set<std::string> lost;
  for (const Link& link : before.links) {
    const Link* same = links[link.id];
    if (!link.down && (same == nullptr || same->down || !SameEnds(link, *same))) {
      lost.insert(link.id);
    }
  }
  return lost;
}

// True if `ring` of `next` owns a link that another ring owns in `active`.
bool TakesTraffic(const Ring& ring, const Design& active, const Design& next) {
  return std::any_of(ring.links.begin(), ring.links.end(), [&](const std::string& link) {
    const auto owner = active.owners.find(link);
    return owner != active.owners.end() && owner->second != ring.id &&
           next.owners.at(link) == ring.id;
  });
}

}  // namespace

std::vector<std::string> RetiredLinks(const DownLinks& down, absl::Duration patience,
                                      absl::Time now) {
  std::vector<std::string> retired;
  for (const auto& [link, since] : down) {
    if (now - since >= patience) retired.push_back(link);
  }
  return retired;
}

bool IsOutdated(const Basis& basis) {
  return basis.newest->header.topology_version != basis.network->version ||
         basis.newest->rules != basis.rules || basis.newest->retired_links != basis.retired_links;
}

std::optional<DesignRecord> KeepRoutes(const Basis& basis) {
  const DesignRecord& active = *basis.active;
  DesignRecord draft = Draft(basis);
  if (!SameProblem(active, draft)) return std::nullopt;
  // What a cut held back is due at its repair; but no flap may undo an operator's choice.
  if (!active.provenance.rolled_back && !BoundHolds(active.provenance, basis.network->down)) {
    return std::nullopt;
  }
  draft.provenance = active.provenance;
  absl::StatusOr<DesignRecord> kept = Assemble(basis, std::move(draft), active.design);
  if (!kept.ok()) return std::nullopt;
  return *std::move(kept);
}

absl::StatusOr<DesignRecord> SearchRoutes(const Basis& basis, const PlanFunction& plan,
                                          const PlanOptions& options, WarmStart& warm) {
  DesignRecord draft = Draft(basis);
  RINGSMITH_ASSIGN_OR_RETURN(Design design, plan(draft.topology, options, Deployed(basis), &warm));
  draft.provenance.lower_bound = design.lower_bound;
  for (const Link& link : draft.topology.links) {
    if (link.down) draft.provenance.down_links.push_back(link.id);
  }
  return Complete(std::move(draft), std::move(design));
}

absl::StatusOr<DesignRecord> RestoreRoutes(const Basis& basis, const DesignRecord& earlier) {
  DesignRecord draft = Draft(basis);
  if (SameProblem(*basis.active, draft) &&
      BoundHolds(basis.active->provenance, basis.network->down)) {
    draft.provenance = basis.active->provenance;
  }
  // A bound from a time of cuts rests on the rings that were frozen then.
  if (SameProblem(earlier, draft) && earlier.provenance.down_links.empty() &&
      basis.network->down.empty() &&
      earlier.provenance.lower_bound > draft.provenance.lower_bound) {
    draft.provenance = earlier.provenance;
  }
  draft.provenance.rolled_back = true;
  absl::StatusOr<DesignRecord> restored = Assemble(basis, std::move(draft), earlier.design);
  if (restored.ok()) return restored;
  return absl::FailedPreconditionError(absl::StrCat(
      "cannot roll back to design ", earlier.header.version, ": ", restored.status().message()));
}

bool MissedCut(const Basis& basis, const Design& next, const NetworkView& now) {
  if (now.version == basis.network->version) return false;
  const absl::flat_hash_set<std::string> lost = LostLinks(basis.network->topology, now.topology);
  for (const Ring& ring : next.rings) {
    const bool broken = std::any_of(ring.links.begin(), ring.links.end(),
                                    [&](const std::string& link) { return lost.contains(link); });
    if (broken && TakesTraffic(ring, basis.active->design, next)) return true;
  }
  const auto newly_down = [&](const std::string& link) {
    return now.down.contains(link) && !basis.network->down.contains(link);
  };
  const auto cut_rings = [&](const Design& design) {
    std::map<std::string, double> capacities;
    for (const Ring& ring : design.rings) {
      if (std::any_of(ring.links.begin(), ring.links.end(), newly_down)) {
        capacities[ring.id] = ring.capacity;
      }
    }
    return capacities;
  };
  return cut_rings(basis.active->design) != cut_rings(next);
}

}  // namespace ringsmith
