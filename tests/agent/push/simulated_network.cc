#include "tests/agent/push/simulated_network.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"

namespace ringsmith::push {
namespace {

bool OwnsLink(const RingAssignment* ring, const std::string& link) {
  return ring != nullptr && ((ring->east.owner && ring->east.link == link) ||
                             (ring->west.owner && ring->west.link == link));
}

}  // namespace

SimulatedAdm& SimulatedNetwork::adm(const std::string& node) {
  SimulatedAdm& device = adms_[node];
  device.running.node = node;
  return device;
}

void SimulatedNetwork::NoteDesign(const Intent& intent) {
  latest_ = intent;
  for (const Ring& ring : intent.design->rings) routes_[ring.id] = ring.links;
  std::map<std::string, double>& loads = loads_[intent.version];
  for (const Ring& ring : intent.design->rings) {
    for (std::size_t i = 0; i < ring.working.size(); ++i) loads[ring.links[i]] += ring.working[i];
  }
  const auto is_protected = [&](const std::string& link) {
    return intent.design->owners.contains(link);
  };
  std::erase_if(protected_since_, [&](const auto& entry) { return !is_protected(entry.first); });
  std::erase_if(must_have_ring_, [&](const std::string& link) { return !is_protected(link); });
  for (const auto& [id, owner] : intent.design->owners) {
    protected_since_.emplace(id, intent.version);
  }
}

void SimulatedNetwork::NoteDownLinks(const std::set<std::string>& links) {
  std::erase_if(last_commit_by_cut_, [&](const auto& cut) { return !links.contains(cut.first); });
  for (const std::string& link : links) last_commit_by_cut_.emplace(link, last_commit_at_);
}

void SimulatedNetwork::NotePrepareSent(const std::string& node) {
  adm(node).prepared_at = ++tick_;
  adm(node).prepared_after = idle_;
}

// A transaction that had begun to commit before the pause was prepared before that commit.
void SimulatedNetwork::NoteCommitSent(const std::string& node) {
  if (last_commit_by_pause_ && adm(node).prepared_at > *last_commit_by_pause_) {
    violations_.push_back("a commit began on " + node + " during a pause");
  }
  last_commit_at_ = ++tick_;
}

void SimulatedNetwork::NotePaused(bool paused) {
  last_commit_by_pause_ = paused ? std::optional(last_commit_at_) : std::nullopt;
}

bool SimulatedNetwork::Commit(const std::string& node) {
  SimulatedAdm& device = adm(node);
  const std::optional<NodeConfig> next = std::exchange(device.candidate, std::nullopt);
  if (!next) return false;
  for (const RingAssignment& ring : device.running.rings) CheckFrozenRing(node, ring, *next);
  Write(node, *next, device.commits_are_final ? std::nullopt : std::optional(device.running));
  return true;
}

bool SimulatedNetwork::Confirm(const std::string& node) {
  return std::exchange(adm(node).rollback, std::nullopt) || adm(node).commits_are_final;
}

void SimulatedNetwork::RollBack(const std::string& node) {
  adm(node).candidate.reset();
  if (const std::optional<NodeConfig> earlier = adm(node).rollback) Write(node, *earlier, {});
}

void SimulatedNetwork::Tamper(const std::string& node, NodeConfig config) {
  RollBack(node);
  adm(node).running = std::move(config);
  adm(node).tampered_at = ++tick_;
  adm(node).tampered_unseen = true;
  must_have_ring_.clear();
}

bool SimulatedNetwork::HoldsLatestDesign() const {
  const auto holds = [&](const auto& entry) {
    const auto& [node, device] = entry;
    const auto wanted = latest_.nodes.find(node);
    return !device.rollback && (wanted == latest_.nodes.end() ? device.running.rings.empty()
                                                              : device.running == *wanted->second);
  };
  return std::all_of(adms_.begin(), adms_.end(), holds);
}

void SimulatedNetwork::RequireRingsFromHere() {
  for (const auto& [link, version] : protected_since_) must_have_ring_.insert(link);
}

void SimulatedNetwork::Write(const std::string& node, const NodeConfig& config,
                             std::optional<NodeConfig> rollback) {
  const std::map<End, RingMap> before = checks_ ? GuardedEnds() : std::map<End, RingMap>();
  const bool split = checks_ && !loads_[latest_.version].empty();
  const std::map<End, double> loads = split ? GuardedLoads() : std::map<End, double>();
  adm(node).running = config;
  adm(node).rollback = std::move(rollback);
  ++adm(node).writes;
  if (!checks_) return;
  CheckGuards(node, before);
  if (split) CheckLoads(node, loads);
  CheckRequiredRings(node);
}

// On all its nodes, whether or not they roll back.
bool SimulatedNetwork::IsComplete(const RingAssignment& ring) const {
  const std::vector<std::string>& nodes = ring.ring_map.nodes();
  return std::all_of(nodes.begin(), nodes.end(), [&](const std::string& node) {
    const auto device = adms_.find(node);
    return device != adms_.end() && device->second.running.Find(ring.id) != nullptr &&
           device->second.rollback.value_or(device->second.running).Find(ring.id) != nullptr;
  });
}

// The ends whose owner is a complete ring, whether or not their node rolls back.
std::map<SimulatedNetwork::End, RingMap> SimulatedNetwork::GuardedEnds() const {
  std::map<std::string, bool> complete;
  const auto guarded_in = [&](const NodeConfig& config) {
    std::map<End, RingMap> ends;
    for (const RingAssignment& ring : config.rings) {
      if (!complete.contains(ring.id)) complete[ring.id] = IsComplete(ring);
      for (const RingSide* side : {&ring.east, &ring.west}) {
        if (side->owner && complete[ring.id]) ends[{side->link, config.node}] = ring.ring_map;
      }
    }
    return ends;
  };
  std::map<End, RingMap> all;
  for (const auto& [node, device] : adms_) {
    std::map<End, RingMap> ends = guarded_in(device.running);
    if (device.rollback) {
      const std::map<End, RingMap> earlier = guarded_in(*device.rollback);
      std::erase_if(ends, [&](const auto& end) { return !earlier.contains(end.first); });
    }
    all.merge(ends);
  }
  return all;
}

// No agent can know what happened to a device after it has read it.
bool SimulatedNetwork::TamperedSince(const IdleMark& mark,
                                     const std::vector<std::string>& nodes) const {
  return std::any_of(nodes.begin(), nodes.end(), [&](const std::string& node) {
    return adms_.contains(node) && adms_.at(node).tampered_at > mark.tick;
  });
}

void SimulatedNetwork::CheckGuards(const std::string& writer,
                                   const std::map<End, RingMap>& before) {
  const IdleMark mark = adm(writer).prepared_after;
  const std::map<End, RingMap> after = GuardedEnds();
  for (const auto& [end, old_owner] : before) {
    const auto since = protected_since_.find(end.first);
    if (since == protected_since_.end() || since->second > mark.version) continue;
    ++guarded_ends_checked_;
    if (after.contains(end)) continue;
    bool excused = TamperedSince(mark, old_owner.nodes());
    for (const RingAssignment& ring : adm(end.second).running.rings) {
      excused |= OwnsLink(&ring, end.first) && TamperedSince(mark, ring.ring_map.nodes());
    }
    if (!excused) {
      violations_.push_back("a write to " + writer + " left link " + end.first + " at " +
                            end.second + " without a complete owner");
    }
  }
}

// The shares on complete rings, whether or not their node rolls back.
std::map<SimulatedNetwork::End, double> SimulatedNetwork::GuardedLoads() const {
  const auto loads_in = [&](const NodeConfig& config) {
    std::map<End, double> loads;
    for (const RingAssignment& ring : config.rings) {
      if (!IsComplete(ring)) continue;
      for (const RingSide* side : {&ring.east, &ring.west}) {
        loads[{side->link, config.node}] += side->working.value_or(0);
      }
    }
    return loads;
  };
  std::map<End, double> all;
  for (const auto& [node, device] : adms_) {
    std::map<End, double> loads = loads_in(device.running);
    if (device.rollback) {
      std::map<End, double> earlier = loads_in(*device.rollback);
      for (auto& [end, load] : loads) load = std::min(load, earlier[end]);
    }
    all.merge(loads);
  }
  return all;
}

// The write may be for any design since the agent was idle.
void SimulatedNetwork::CheckLoads(const std::string& writer, const std::map<End, double>& before) {
  const IdleMark mark = adm(writer).prepared_after;
  for (const auto& [node, device] : adms_) {
    if (device.tampered_at > mark.tick) return;
  }
  std::map<End, double> after = GuardedLoads();
  for (const auto& [end, was] : before) {
    if (after[end] >= was) continue;
    ++lowered_loads_checked_;
    double least = was;
    for (auto design = loads_.lower_bound(mark.version); design != loads_.end(); ++design) {
      const auto load = design->second.find(end.first);
      least = std::min(least, load == design->second.end() ? 0 : load->second);
    }
    if (after[end] >= least) continue;
    violations_.push_back(absl::StrCat("a write to ", writer, " left link ", end.first, " at ",
                                       end.second, " with ", after[end], " on complete rings, not ",
                                       least));
  }
}

std::map<std::string, double> SimulatedNetwork::SharesAt(const std::string& node,
                                                         const std::string& link) {
  std::map<std::string, double> shares;
  for (const RingAssignment& ring : adm(node).running.rings) {
    for (const RingSide* side : {&ring.east, &ring.west}) {
      const double share = side->working.value_or(0);
      if (side->link == link && side->working && (side->owner || share > 0))
        shares[ring.id] = share;
    }
  }
  return shares;
}

bool SimulatedNetwork::EndSurvives(const std::string& node, const Link& link, const Topology& now) {
  const RingAssignment* owner = OwnerAt(node, link.id);
  const std::map<std::string, double> shares = SharesAt(node, link.id);
  if (shares.empty()) return Survives(link, link.weight, owner, now);
  double carried = 0;
  for (const auto& [ring, share] : shares) {
    if (!Survives(link, share, adm(node).running.Find(ring), now)) return false;
    carried += share;
  }
  return owner != nullptr && carried >= link.weight;
}

// Null unless there is exactly one.
const RingAssignment* SimulatedNetwork::OwnerAt(const std::string& node, const std::string& link) {
  std::vector<const RingAssignment*> owners;
  for (const RingAssignment& ring : adm(node).running.rings) {
    if (OwnsLink(&ring, link)) owners.push_back(&ring);
  }
  return owners.size() == 1 ? owners.front() : nullptr;
}

// Sends the link's traffic the other way round its owner, through what is running at this moment.
bool SimulatedNetwork::Survives(const Link& link, double load, const RingAssignment* owner,
                                const Topology& now) {
  if (owner == nullptr) return false;
  for (const std::string& node : owner->ring_map.nodes()) {
    const RingAssignment* part = adm(node).running.Find(owner->id);
    if (part == nullptr || part->capacity < load) return false;
    const auto span = std::find_if(now.links.begin(), now.links.end(),
                                   [&](const Link& other) { return other.id == part->east.link; });
    if (span == now.links.end() || (span->down && span->id != link.id)) return false;
  }
  return true;
}

void SimulatedNetwork::CheckExposure(const Topology& now, const Exposure& claimed,
                                     Knowledge knowledge) {
  const bool exact = knowledge == Knowledge::kWhole;
  for (const auto& [node, device] : adms_) {
    if (device.tampered_unseen) return;
  }
  for (const Link& link : now.links) {
    const RingAssignment* here = OwnerAt(link.source, link.id);
    const RingAssignment* there = OwnerAt(link.target, link.id);
    // While a move is under way, its two ends cannot change at the very same moment.
    const std::map<std::string, double> shares = SharesAt(link.source, link.id);
    const bool safe = EndSurvives(link.source, link, now) && EndSurvives(link.target, link, now) &&
                      (!exact || !shares.empty() || here->id == there->id);
    const bool same_split = shares == SharesAt(link.target, link.id);
    const auto exposed =
        std::find_if(claimed.exposed_links.begin(), claimed.exposed_links.end(),
                     [&](const ExposedLink& entry) { return entry.link == link.id; });
    const bool listed =
        link.down ? std::count(claimed.lost_links.begin(), claimed.lost_links.end(), link.id) > 0
                  : exposed != claimed.exposed_links.end();
    // A down link is not called lost merely because a device is being read.
    const bool being_read = link.down && knowledge == Knowledge::kBeingRead;
    exposed_links_checked_ += safe ? 0 : 1;
    if (!safe && !listed && !being_read)
      violations_.push_back("link " + link.id + " is called safe, and is not");
    if (exact && same_split && safe && listed && latest_.design->owners.contains(link.id)) {
      violations_.push_back("link " + link.id + " is safe, and is not called so");
    }
    if (exact && shares.empty() && here != nullptr && there != nullptr && here->id == there->id &&
        exposed != claimed.exposed_links.end() && exposed->ring != here->id) {
      violations_.push_back("link " + link.id + " is said to be on " + exposed->ring);
    }
  }
}

void SimulatedNetwork::CheckRequiredRings(const std::string& writer) {
  for (const std::string& link : must_have_ring_) {
    const std::vector<RingAssignment>& rings = adm(latest_.links.at(link)->source).running.rings;
    if (std::none_of(rings.begin(), rings.end(), [&](const RingAssignment& ring) {
          return (ring.east.link == link || ring.west.link == link) && IsComplete(ring);
        })) {
      violations_.push_back(
          absl::StrCat("a write to ", writer, " left link ", link, " with no ring"));
    }
  }
}

// A whole ring with a down link may gain a link, or lose one that its far end has lost; no more.
void SimulatedNetwork::CheckFrozenRing(const std::string& node, const RingAssignment& ring,
                                       const NodeConfig& next) {
  const Route& route = routes_.at(ring.id);
  const bool cut_in_time = std::any_of(route.begin(), route.end(), [&](const std::string& link) {
    const auto cut = last_commit_by_cut_.find(link);
    return cut != last_commit_by_cut_.end() && cut->second < adm(node).prepared_at;
  });
  const bool intact = std::all_of(route.begin(), route.end(), [&](const std::string& link) {
    return latest_.links.contains(link);
  });
  if (!cut_in_time || !intact || !IsComplete(ring) ||
      TamperedSince(adm(node).prepared_after, ring.ring_map.nodes())) {
    return;
  }
  ++frozen_rings_checked_;
  const RingAssignment* after = next.Find(ring.id);
  bool disturbed = after == nullptr || after->capacity != ring.capacity;
  for (const RingSide* side : {&ring.east, &ring.west}) {
    const std::vector<RingAssignment>& far = adm(side->neighbor).running.rings;
    disturbed |= side->owner && !OwnsLink(after, side->link) &&
                 std::none_of(far.begin(), far.end(), [&](const RingAssignment& other) {
                   return other.id != ring.id && OwnsLink(&other, side->link);
                 });
    const RingSide* later = SideOn(after, side->link);
    const RingSide* far_side = SideOn(adm(side->neighbor).running.Find(ring.id), side->link);
    disturbed |= later != nullptr && later->working < side->working && far_side != nullptr &&
                 far_side->working == side->working;
  }
  if (disturbed) violations_.push_back("degraded ring " + ring.id + " was disturbed at " + node);
}

}  // namespace ringsmith::push
