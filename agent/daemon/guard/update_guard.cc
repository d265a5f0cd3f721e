#include "agent/daemon/guard/update_guard.h"

#include <algorithm>
#include <set>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "agent/api/remedies.h"
#include "agent/daemon/planning/ring_facts.h"
#include "solver/base/design_diff.h"
#include "solver/base/quoting.h"
#include "solver/repair.h"

namespace ringsmith {
namespace {

using Ids = std::set<std::string>;

std::vector<std::string> Listed(const Ids& ids) { return {ids.begin(), ids.end()}; }

bool Passes(const Ring& ring, const auto& links) {
  return std::any_of(ring.links.begin(), ring.links.end(),
                     [&](const std::string& link) { return links.contains(link); });
}

// What an update does to the links that were there before.
struct Effect {
  Ids gone{};      // Removed, or moved to other nodes.
  Ids stricter{};  // With a change that a ring over them may not survive.
};

Effect EffectOf(const TopologyDelta& delta, const TopologyTable& before, const RingRules& rules) {
  Effect effect{.gone = {delta.removed_links.begin(), delta.removed_links.end()}};
  for (const StoredLink& stored : delta.links) {
    const Link& link = stored.link;
    const auto old = before.links().Find(link.id);
    if (!old) continue;
    const bool longer = rules.max_ring_km > 0 && link.length_km > old->link.length_km;
    if (!SameEnds(link, old->link)) {
      effect.gone.insert(link.id);
    } else if (longer || (!link.srlgs.empty() && link.srlgs != old->link.srlgs)) {
      effect.stricter.insert(link.id);
    }
  }
  return effect;
}

// The links in service that a quick repair of `before` would leave bare.
Ids BareAfterRepair(const Deployment& before, const Topology& now, const RingRules& rules,
                    const Design& active) {
  const PlanOptions quick{.rules = rules,
                          .time_limit_seconds = 0,
                          .max_replaced_rings = 0,
                          .excused_rings = FlaggedRings(before.design)};
  const absl::StatusOr<Repair> repair = RepairRings(now, quick, before, nullptr);
  // If that fails, planning does too, and the rings in service stay.
  return repair.ok() ? LinksLeftBare(active, repair->design) : Ids();
}

// The links on `rings` that stay in the topology, and that a repair would leave without a ring.
Ids StrandedLinks(const std::vector<const Ring*>& rings, const LiveNetwork& live,
                  const RingRules& rules, const UpdateRecord& record) {
  if (rings.empty()) return {};
  const DesignRecord& active = live.active;
  const TopologySnapshot after = live.topology.SnapshotAfter(record);
  const Ids bare = BareAfterRepair({*active.topology, active.rules, active.design, Proof()},
                                   *after.topology, rules, active.design);
  Ids stranded;
  for (const Ring* ring : rings) {
    for (const std::string& link : ring->links) {
      if (bare.contains(link)) stranded.insert(link);
    }
  }
  return stranded;
}

// Given rings stay whatever rules they break. But they take the place of those in service, and a
// table may lack a row or a digit.
void FindAdoptionLosses(const LiveNetwork& live, const RingRules& rules, const UpdateRecord& record,
                        Losses& losses) {
  const Design& active = live.active.design;
  if (active.rings.empty()) return;
  const Design& given = record.orders.adoption->design;
  const TopologySnapshot after = live.topology.SnapshotAfter(record);
  const auto report = [&](const char* what, const std::vector<std::string>& ids, const char* noun) {
    if (!ids.empty()) losses.reasons.push_back(what + NameSome(ids, noun));
  };
  const std::vector<std::string> bare = Listed(
      BareAfterRepair({*after.topology, rules, given, Proof()}, *after.topology, rules, active));
  report("with the given rings, no ring is left for ", bare, "link");
  losses.links.insert(losses.links.end(), bare.begin(), bare.end());

  const DesignDiff diff = CompareDesigns(active, given, RingIdentity::kId);
  std::vector<std::string> too_small, degraded, pinned;
  for (std::size_t i = 0; i < given.rings.size(); ++i) {
    const Ring& ring = given.rings[i];
    const bool as_before = diff.earlier[i] != nullptr && diff.earlier[i]->capacity <= ring.capacity;
    if (ring.working.empty() && ring.capacity < ring.cost && !as_before)
      too_small.push_back(ring.label.empty() ? ring.id : ring.label);
  }
  for (const Ring* ring : diff.removed) {
    if (Passes(*ring, after.states->down)) degraded.push_back(ring->id);
    if (ring->pinned) pinned.push_back(ring->id);
  }
  report("the given capacity is below the load on ", too_small, "ring");
  report("the given rings lack ", degraded, "degraded ring");
  report("the given rings lack ", pinned, "pinned ring");
}

void FindStrandedLinks(const Effect& effect, bool removal_counts, const LiveNetwork& live,
                       const RingRules& rules, const UpdateRecord& record, Losses& losses) {
  if (effect.stricter.empty() && (effect.gone.empty() || !removal_counts)) return;
  std::vector<const Ring*> rings;
  for (const Ring& ring : live.active.design.rings) {
    if (Passes(ring, effect.gone) ? removal_counts : Passes(ring, effect.stricter))
      rings.push_back(&ring);
  }
  const std::vector<std::string> stranded = Listed(StrandedLinks(rings, live, rules, record));
  if (stranded.empty()) return;
  losses.reasons.push_back("no ring is left for " + NameSome(stranded, "link"));
  losses.links.insert(losses.links.end(), stranded.begin(), stranded.end());
}

void FindMissingLinks(const Effect& effect, const LiveNetwork& live, Losses& losses) {
  if (effect.gone.empty()) return;
  const auto& down = live.topology.states()->down;
  std::vector<std::string> cuts, degraded;
  for (const std::string& link : effect.gone) {
    if (live.active.design.owners.contains(link)) losses.links.push_back(link);
    if (down.contains(link)) cuts.push_back(link);
  }
  for (const Ring& ring : live.active.design.rings) {
    if (Passes(ring, down) && Passes(ring, effect.gone)) degraded.push_back(ring.id);
  }
  if (!losses.links.empty()) {
    losses.reasons.push_back("the snapshot lacks or moves " +
                             NameSome(losses.links, "protected link"));
  }
  if (!cuts.empty()) losses.reasons.push_back("it lacks or moves " + NameSome(cuts, "cut link"));
  if (!degraded.empty()) {
    losses.reasons.push_back("protection traffic is on what it takes down, " +
                             NameSome(degraded, "degraded ring"));
  }
}

v1::StatedFields StatedIn(const v1::ReplaceTopologyRequest& request) {
  if (request.has_stated()) return request.stated();
  v1::StatedFields stated;
  for (const v1::Link& link : request.topology().links()) {
    if (link.has_weight()) stated.set_weights(true);
    if (link.length_known() || link.length_km() != 0) stated.set_lengths(true);
    if (link.srlgs_size() > 0) stated.set_srlgs(true);
    if (!link.source_port().empty() || !link.target_port().empty()) stated.set_ports(true);
  }
  return stated;
}

void FindErasedColumns(const v1::StatedFields& stated, const TopologyDelta& delta,
                       const TopologyTable& before, Losses& losses) {
  const auto check = [&](bool is_stated, const char* values, auto value_of) {
    if (is_stated) return;
    std::size_t erased = 0;
    for (const StoredLink& stored : delta.links) {
      const auto old = before.links().Find(stored.link.id);
      if (old && SameEnds(old->link, stored.link) && value_of(old->link) != value_of(stored.link))
        ++erased;
    }
    if (erased == 0) return;
    losses.reasons.push_back(absl::StrCat("the snapshot states no ", values,
                                          ", and so erases those of ", Count(erased, "link")));
  };
  check(stated.weights(), "weights", [](const Link& link) { return link.weight; });
  check(stated.lengths(), "lengths", [](const Link& link) { return link.length_km; });
  check(stated.srlgs(), "SRLGs", [](const Link& link) { return link.srlgs; });
  check(stated.ports(), "ports",
        [](const Link& link) { return std::minmax(link.source_port, link.target_port); });
}

// A device whose node is missing gets wiped, and a node under another name gets a file.
void FindMisnamedDevices(const TopologyDelta& delta, const LiveNetwork& live, Losses& losses) {
  const Ids configured(live.netconf_nodes.begin(), live.netconf_nodes.end());
  // At the first load it is the configuration that may hold the slip.
  Ids missing = live.topology.nodes().size() == 0 ? configured : Ids();
  for (const std::string& node : delta.removed_nodes) {
    if (configured.contains(node)) missing.insert(node);
  }
  std::vector<std::string> on_files;
  for (const Node& node : delta.nodes) {
    missing.erase(node.id);
    if (!configured.contains(node.id) && !live.topology.nodes().Find(node.id))
      on_files.push_back(node.id);
  }
  if (missing.empty() || on_files.empty()) return;
  losses.reasons.push_back(
      absl::StrCat("the topology lacks the node of ", NameSome(Listed(missing), "NETCONF device"),
                   ", whose rings are then wiped, and only files are written for ",
                   NameSome(on_files, "new node")));
}

}  // namespace

absl::Status GuardUpdate(const Update& update, const LiveNetwork& live, const AgentOptions& options,
                         UpdateRecord& record) {
  const auto* snapshot = std::get_if<v1::ReplaceTopologyRequest>(&update);
  const RingRules& rules = options.plan.rules;
  const Effect effect = EffectOf(record.delta, live.topology, rules);
  Losses losses;
  if (snapshot != nullptr) FindMissingLinks(effect, live, losses);
  if (snapshot == nullptr || !record.receipt.adopts) {
    FindStrandedLinks(effect, snapshot != nullptr, live, rules, record, losses);
  } else if (!snapshot->adoption().from_devices()) {
    FindAdoptionLosses(live, rules, record, losses);
  }
  if (snapshot != nullptr)
    FindErasedColumns(StatedIn(*snapshot), record.delta, live.topology, losses);
  // A follower fills an empty agent with a batch, which then stands for the whole network too.
  const auto* batch = std::get_if<v1::ApplyChangesRequest>(&update);
  const bool fills =
      batch != nullptr && !batch->source().empty() && live.topology.nodes().size() == 0;
  if (snapshot != nullptr || fills) FindMisnamedDevices(record.delta, live, losses);
  if (losses.empty()) return absl::OkStatus();
  losses.links = Listed({losses.links.begin(), losses.links.end()});

  const bool hold = options.guard == GuardMode::kHold;
  if (hold && fills) {
    return absl::FailedPreconditionError(absl::StrCat(
        absl::StrJoin(losses.reasons, "\n"),
        "\nthe guard refuses this first topology; name the devices as the source names "
        "their nodes, or load a snapshot of it with force"));
  }
  if (hold && snapshot != nullptr) {
    if (!snapshot->force()) {
      return absl::FailedPreconditionError(absl::StrCat(
          absl::StrJoin(losses.reasons, "\n"),
          "\nthe guard refuses this snapshot, and nothing has changed; ", kForceRemedy));
    }
    record.orders.confirmation =
        std::make_shared<Confirmation>(Confirmation{record.receipt.topology_version, losses.links});
  }
  record.receipt.held = hold && snapshot == nullptr;
  record.receipt.losses = std::move(losses);
  return absl::OkStatus();
}

}  // namespace ringsmith
