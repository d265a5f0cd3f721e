#include "agent/push/steps.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "solver/base/quoting.h"

namespace ringsmith::push {
namespace {

using Rings = std::vector<const RingState*>;
using NodeSets = std::vector<std::vector<std::string_view>>;

// Gives `side` the load that `model` carries, or with no model none.
void CopyLoad(const RingSide* model, RingSide& side) {
  side.owner = model != nullptr && model->owner;
  if (model != nullptr) {
    side.working = model->working;
  } else if (side.working) {
    side.working = 0;
  }
}

// `wanted`, but carrying just what `held` carries.
RingAssignment WithLoadsOf(RingAssignment wanted, const RingAssignment* held) {
  for (RingSide* side : {&wanted.east, &wanted.west}) {
    const RingSide* model = SideOn(held, side->link);
    CopyLoad(model != nullptr && Carries(*model) ? model : nullptr, *side);
  }
  return wanted;
}

bool Contains(const Rings& rings, const RingState& ring) {
  return std::find(rings.begin(), rings.end(), &ring) != rings.end();
}

// Groups the indices of `sets`, so that two sets with a node in common are in one group.
std::vector<std::vector<std::size_t>> GroupBySharedNodes(const NodeSets& sets) {
  absl::flat_hash_map<std::string_view, std::vector<std::size_t>> sets_at;
  for (std::size_t i = 0; i < sets.size(); ++i) {
    for (const std::string_view node : sets[i]) sets_at[node].push_back(i);
  }
  std::vector<std::vector<std::size_t>> groups;
  std::vector<bool> grouped(sets.size());
  for (std::size_t first = 0; first < sets.size(); ++first) {
    if (grouped[first]) continue;
    grouped[first] = true;
    std::vector<std::size_t>& group = groups.emplace_back(1, first);
    for (std::size_t i = 0; i < group.size(); ++i) {
      for (const std::string_view node : sets[group[i]]) {
        for (const std::size_t other : std::exchange(sets_at[node], {})) {
          if (!grouped[other]) group.push_back(other);
          grouped[other] = true;
        }
      }
    }
  }
  return groups;
}

// How the rings at one end of a link differ from the design in what they carry of it.
struct Shift {
  Rings heirs{};     // All that are to carry some.
  Rings gainers{};   // Those that are to carry more, or to become the owner.
  Rings losers{};    // The reverse.
  Rings reworded{};  // Those that stay, with another share or with one only before or after.
  bool holds_shares = false;

  bool moves_load() const { return !gainers.empty() || !losers.empty(); }
};

// The frozen ring, if any, that stands against a link's move.
const RingState* FrozenParty(const Shift& here, const Shift& there) {
  Rings losers = here.losers;
  losers.insert(losers.end(), there.losers.begin(), there.losers.end());
  const bool from_healthy = std::any_of(losers.begin(), losers.end(), [](const RingState* ring) {
    return ring->intact && !ring->absent;
  });
  for (const RingState* loser : losers) {
    if (loser->frozen()) return loser;
  }
  for (const Shift* end : {&here, &there}) {
    for (const RingState* gainer : end->gainers) {
      // A frozen ring protects nothing more, so it takes no load from one that does.
      const bool cut_since = !gainer->cut.empty() && !gainer->intended->degraded;
      if (cut_since || (gainer->frozen() && from_healthy)) return gainer;
    }
  }
  return nullptr;
}

// The one write that gathers all that a node does apart from building.
struct Draft {
  const std::string& node;
  DeviceView device{};
  std::optional<NodeConfig> edited{};
  SharedConfig write{};  // Takes the place of `edited` once the draft is finished.
  Rings altered{};
  Rings relied_on{};

  NodeConfig& Edit() { return edited ? *edited : edited.emplace(*device.config); }
  NodeConfig& Alter(const RingState& ring) {
    if (!Contains(altered, ring)) altered.push_back(&ring);
    return Edit();
  }
};

// First decides what each ring needs, then what that means for each node.
class Stepper {
 public:
  explicit Stepper(const Situation& situation)
      : situation_(situation), intent_(situation.intent), survey_(situation) {}

  Steps Run() && {
    for (const RingState* ring : survey_.open_rings()) Configure(*ring);
    for (const auto& [id, ring] : survey_.old_rings()) Retire(ring);
    for (const std::string& node : situation_.unsettled) DraftFor(node);
    for (const std::string& node : settled_but_written_) DraftFor(node);
    OfferFirstBuilds();
    OfferDrafts();
    OfferRetriedBuilds();
    return std::move(steps_);
  }

 private:
  void Configure(const RingState& ring) {
    const auto failed = situation_.failed_builds.find(ring.id);
    const bool has_failed = failed != situation_.failed_builds.end();
    if (ring.ready) {
      if (has_failed) steps_.ready.insert(ring.id);
      return;
    }
    const std::vector<std::string>& nodes = ring.map.nodes();
    const auto any_node = [&](auto test) {
      return std::any_of(nodes.begin(), nodes.end(),
                         [&](const std::string& node) { return test(survey_.Device(node)); });
    };
    if (ring.in_service || !(ring.absent || has_failed)) {
      to_mend_.insert(&ring);
    } else if (!ring.cut.empty() && IsNew(ring)) {
      for (const std::string& node : nodes) Hold(node, ring, "is not built");
    } else if ((has_failed && failed->second.backing_off) ||
               any_node([](const DeviceView& device) { return device.unreachable; })) {
      if (ring.cut.empty()) Withdraw(ring);
    } else if (!any_node([](const DeviceView& device) { return !device.current; })) {
      if (has_failed && failed->second.failures > 0) {
        retried_builds_.emplace(failed->second.failures, &ring);
      } else {
        first_builds_.push_back(&ring);
      }
    }
  }

  // Whether a ring with a down link never was on the devices, as against having been lost by them.
  // The planner calls it degraded in both cases. After a restart only the devices can tell: they
  // have not lost their rings if another one owns that link.
  bool IsNew(const RingState& ring) const {
    if (!ring.intended->degraded || situation_.unbuilt.contains(ring.id)) return true;
    return ring.holders.empty() &&
           !survey_.Owners(intent_.FindLink(ring.cut)->source, ring.cut).empty();
  }

  void Withdraw(const RingState& ring) {
    to_remove_[&ring] = {&ring};
    for (const std::string& node : ring.holders) {
      if (!std::binary_search(situation_.unsettled.begin(), situation_.unsettled.end(), node)) {
        settled_but_written_.insert(node);
      }
    }
  }

  void Retire(const RingState& ring) {
    if (ring.frozen()) {
      for (const std::string& node : ring.holders) Hold(node, ring);
      return;
    }
    if (ring.in_service) return;
    Rings relied_on = {&ring};
    for (const std::string& link : ring.links) {
      if (!ring.absent && !FindHeirs(link, relied_on)) return;
    }
    to_remove_[&ring] = std::move(relied_on);
  }

  // Whether the link is guarded at both ends, if it is to be. Adds the rings that guard it.
  bool FindHeirs(const std::string& id, Rings& heirs) const {
    const Link* link = intent_.FindLink(id);
    if (link == nullptr || !intent_.Protects(link->source, id)) return true;
    for (const std::string* node : {&link->source, &link->target}) {
      const Rings owners = survey_.Owners(*node, id);
      if (owners.empty()) return false;
      for (const RingState* owner : owners) {
        if (!owner->complete) return false;
        if (!Contains(heirs, *owner)) heirs.push_back(owner);
      }
    }
    return true;
  }

  void DraftFor(const std::string& node) {
    Draft draft{.node = node, .device = survey_.Device(node)};
    const SharedConfig& wanted = intent_.Wanted(node);
    if (wanted != nullptr) {
      for (const RingAssignment& ring : wanted->rings) Mend(ring, draft);
      for (const RingAssignment& ring : wanted->rings) {
        if (ring.east.owner) MoveLoad(ring.east, draft);
        if (ring.west.owner) MoveLoad(ring.west, draft);
      }
    }
    if (!draft.device.may_write) return;
    for (const RingAssignment& held : draft.device.config->rings) Remove(held, draft);
    if (wanted != nullptr && draft.device.needs_rewrite) draft.Edit();
    if (!draft.edited) return;
    draft.write = Share(*std::exchange(draft.edited, std::nullopt));
    drafts_.push_back(std::move(draft));
  }

  SharedConfig Share(NodeConfig config) const {
    const SharedConfig& wanted = intent_.Wanted(config.node);
    if (wanted != nullptr && wanted->rings == config.rings) return wanted;
    return std::make_shared<const NodeConfig>(std::move(config));
  }

  // Each node is mended by itself: one that has lost its rings must not wait for another.
  void Mend(const RingAssignment& wanted, Draft& draft) {
    const RingState& ring = survey_.Intended(wanted.id);
    if (!to_mend_.contains(&ring) || !NeedsWrite(draft.node, ring) || !draft.device.may_write)
      return;
    draft.Alter(ring).Put(WithLoadsOf(wanted, survey_.Held(draft.node, ring.id)));
  }

  bool NeedsWrite(const std::string& node, const RingState& ring) {
    const RingAssignment* held = survey_.Held(node, ring.id);
    if (held == nullptr) return true;
    if (SameApartFromOwners(*held, *survey_.Wanted(node, ring.id))) return false;
    if (ring.frozen()) Hold(node, ring);
    return !ring.frozen();
  }

  Shift ShiftAt(const std::string& node, const std::string& link) const {
    Shift shift;
    const double load = intent_.FindLink(link)->weight;
    const auto compare = [&](const RingState& ring, const RingSide* held, const RingSide* wanted) {
      static const RingSide none;
      const RingSide& was = held != nullptr ? *held : none;
      const RingSide& is = wanted != nullptr ? *wanted : none;
      const double gain = AmountOf(is, load) - AmountOf(was, load);
      const bool gains = gain > 0 || (is.owner && !was.owner);
      const bool loses = gain < 0 || (was.owner && !is.owner);
      if (Carries(is)) shift.heirs.push_back(&ring);
      if (gains) shift.gainers.push_back(&ring);
      if (loses) shift.losers.push_back(&ring);
      if (held && wanted && was.working != is.working) shift.reworded.push_back(&ring);
      shift.holds_shares |= was.working.has_value();
    };
    for (const RingAssignment& ring : intent_.Wanted(node)->rings) {
      if (const RingSide* wanted = SideOn(&ring, link)) {
        compare(survey_.Intended(ring.id), SideOn(survey_.Held(node, ring.id), link), wanted);
      }
    }
    for (const RingState* ring : survey_.Owners(node, link)) {
      if (SideOn(survey_.Wanted(node, ring->id), link) != nullptr) continue;
      compare(*ring, SideOn(survey_.Held(node, ring->id), link), nullptr);
    }
    return shift;
  }

  // `side` is that of the link's intended owner.
  void MoveLoad(const RingSide& side, Draft& draft) {
    const Shift here = ShiftAt(draft.node, side.link);
    if (!here.moves_load()) {
      if (here.reworded.empty()) return;
      for (const RingState* ring : here.reworded) {
        if (ring->frozen()) return Hold(draft.node, *ring);
      }
    }
    const Shift there = ShiftAt(side.neighbor, side.link);
    // Ends that disagree carry no traffic, so a move that has begun is finished whatever is cut.
    const bool split = side.working || there.holds_shares;
    const bool begun = there.gainers.empty() && (there.losers.empty() || !split);
    // Load that leaves a ring needs all the heirs; load that is only added, the rings that get it.
    const Rings& needed = here.losers.empty() && there.losers.empty() ? here.gainers : here.heirs;
    const bool ready = std::all_of(needed.begin(), needed.end(),
                                   [](const RingState* ring) { return ring->ready; });
    if (const RingState* frozen = begun ? nullptr : FrozenParty(here, there)) {
      Hold(draft.node, *frozen);
    } else if (!draft.device.may_write) {
      return;
    } else if (begun && (ready || here.losers.empty())) {
      Move(side.link, here, draft);
    } else if (ready && survey_.Device(side.neighbor).may_write) {
      Move(side.link, here, draft);
      moving_ends_.push_back({draft.node, side.neighbor});
    }
  }

  void Move(const std::string& link, const Shift& shift, Draft& draft) const {
    for (const RingState* heir : shift.heirs) {
      const NodeConfig& config = draft.edited ? *draft.edited : *draft.device.config;
      if (SideOn(config.Find(heir->id), link) == nullptr) return;
    }
    for (const Rings* rings : {&shift.losers, &shift.gainers, &shift.reworded}) {
      for (const RingState* ring : *rings) draft.Alter(*ring);
    }
    for (RingAssignment& assignment : draft.Edit().rings) {
      const RingSide* wanted = SideOn(survey_.Wanted(draft.node, assignment.id), link);
      for (RingSide* side : {&assignment.east, &assignment.west}) {
        if (side->link == link) CopyLoad(wanted, *side);
      }
    }
    for (const RingState* heir : shift.heirs) {
      if (heir->ready) draft.relied_on.push_back(heir);
    }
  }

  void Remove(const RingAssignment& held, Draft& draft) {
    const auto removal = to_remove_.find(&survey_.RingOf(draft.node, held));
    if (removal == to_remove_.end()) return;
    draft.Alter(*removal->first).Remove(held.id);
    draft.relied_on.insert(draft.relied_on.end(), removal->second.begin(), removal->second.end());
  }

  Change Build(const Rings& rings) {
    Change change;
    absl::flat_hash_map<std::string_view, NodeConfig> writes;
    for (const RingState* ring : rings) {
      change.new_rings.push_back(ring->id);
      change.links.insert(ring->links.begin(), ring->links.end());
      for (const std::string& node : ring->map.nodes()) {
        if (!NeedsWrite(node, *ring)) {
          change.relies_on.insert(node);
          continue;
        }
        NodeConfig& config = writes.try_emplace(node, *survey_.Device(node).config).first->second;
        config.rings.reserve(config.rings.size() + 1);
        config.Put(WithLoadsOf(*survey_.Wanted(node, ring->id), nullptr));
      }
    }
    for (auto& [node, config] : writes) change.writes.emplace(node, Share(std::move(config)));
    return change;
  }

  // A device takes one transaction at a time, so rings that meet at a node are built in the same.
  void OfferFirstBuilds() {
    NodeSets nodes;
    nodes.reserve(first_builds_.size());
    for (const RingState* ring : first_builds_) {
      nodes.emplace_back(ring->map.nodes().begin(), ring->map.nodes().end());
    }
    for (const std::vector<std::size_t>& group : GroupBySharedNodes(nodes)) {
      Rings rings;
      for (const std::size_t i : group) rings.push_back(first_builds_[i]);
      Offer(Build(rings));
    }
  }

  // The two ends of a link that moves share a transaction, so that neither moves if one refuses.
  void OfferDrafts() {
    NodeSets nodes = std::move(moving_ends_);
    const std::size_t first_draft = nodes.size();
    for (const Draft& draft : drafts_) nodes.push_back({draft.node});
    for (const std::vector<std::size_t>& group : GroupBySharedNodes(nodes)) {
      Change change;
      absl::flat_hash_set<const RingState*> altered;
      absl::flat_hash_set<const RingState*> relied_on;
      for (const std::size_t i : group) {
        if (i < first_draft) continue;
        const Draft& draft = drafts_[i - first_draft];
        change.writes.emplace(draft.node, draft.write);
        altered.insert(draft.altered.begin(), draft.altered.end());
        relied_on.insert(draft.relied_on.begin(), draft.relied_on.end());
      }
      for (const RingState* ring : altered)
        change.links.insert(ring->links.begin(), ring->links.end());
      for (const RingState* ring : relied_on) {
        change.relies_on.insert(ring->map.nodes().begin(), ring->map.nodes().end());
      }
      Offer(std::move(change));
    }
  }

  // A ring that has failed before goes last and alone, so that it drags no other down with it.
  void OfferRetriedBuilds() {
    for (const auto& [failures, ring] : retried_builds_) Offer(Build({ring}));
  }

  void Hold(const std::string& node, const RingState& ring, const char* how = "stays as it is") {
    if (ring.cut.empty())
      steps_.first_hold_ends = std::min(steps_.first_hold_ends, ring.restored_at);
    const auto [hold, added] = steps_.held.try_emplace(node);
    if (!added) return;
    hold->second = absl::StrCat("ring ", Printable(ring.id), " ", how);
    if (!ring.cut.empty()) {
      absl::StrAppend(&hold->second, " while link '", Printable(ring.cut),
                      "' is down; repair or remove that link");
      return;
    }
    const absl::Duration left = absl::Ceil(ring.restored_at - situation_.now, absl::Seconds(1));
    absl::StrAppend(&hold->second, " for up to ", absl::ToInt64Seconds(left),
                    " s more, until its devices return the traffic to link '",
                    Printable(ring.restoring), "' (wait-to-restore)");
  }

  void Offer(Change change) {
    const auto is_taken = [&](const auto& write) { return taken_.contains(write.first); };
    if (change.writes.empty() ||
        std::any_of(change.writes.begin(), change.writes.end(), is_taken)) {
      return;
    }
    for (const auto& [node, config] : change.writes) taken_.insert(node);
    steps_.changes.push_back(std::move(change));
  }

  const Situation& situation_;
  const Intent& intent_;
  const Survey survey_;
  Rings first_builds_;
  std::multimap<int, const RingState*> retried_builds_;  // By their number of failures.
  absl::flat_hash_set<const RingState*> to_mend_;
  absl::flat_hash_map<const RingState*, Rings> to_remove_;  // With the rings that make that safe.
  std::set<std::string> settled_but_written_;               // They hold a ring that is withdrawn.
  NodeSets moving_ends_;
  std::vector<Draft> drafts_;
  absl::flat_hash_set<std::string> taken_;
  Steps steps_;
};

}  // namespace

Steps NextSteps(const Situation& situation) { return Stepper(situation).Run(); }

}  // namespace ringsmith::push
