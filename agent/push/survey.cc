#include "agent/push/survey.h"

#include <algorithm>

namespace ringsmith::push {
namespace {

bool SameSpan(const RingSide& a, const RingSide& b) {
  return a.link == b.link && a.neighbor == b.neighbor;
}

// Whether `held` takes the place of `wanted` in a ring. A capacity or port may still be out of
// date.
bool SameRoute(const RingAssignment& held, const RingAssignment& wanted) {
  return !held.altered && held.position == wanted.position && held.ring_map == wanted.ring_map &&
         SameSpan(held.east, wanted.east) && SameSpan(held.west, wanted.west);
}

}  // namespace

bool SameApartFromOwners(const RingAssignment& held, const RingAssignment& wanted) {
  return SameRoute(held, wanted) && held.capacity == wanted.capacity &&
         held.east.port == wanted.east.port && held.west.port == wanted.west.port;
}

Survey::Survey(const Situation& situation) : situation_(situation), intent_(situation.intent) {
  std::set<std::string> open;
  for (const auto& [id, failure] : situation.failed_builds) {
    if (intent_.FindRing(id) != nullptr) open.insert(id);
  }
  for (const std::string& node : situation.unsettled) {
    if (const SharedConfig& wanted = intent_.Wanted(node)) {
      for (const RingAssignment& ring : wanted->rings) open.insert(ring.id);
    }
    const NodeConfig* config = Device(node).config;
    if (config == nullptr) continue;
    for (const RingAssignment& held : config->rings) {
      if (Wanted(node, held.id) == nullptr) AddHolder(node, held, old_[held.id]);
    }
  }
  for (const std::string& id : open) open_.push_back(&Intended(id));
  for (auto& [id, ring] : old_) {
    ring.id = id;
    FindLinks(ring);
    Judge(ring);
  }
}

const RingState& Survey::Intended(const std::string& ring) const {
  const auto [entry, added] = intended_.try_emplace(ring);
  RingState& state = entry->second;
  if (!added) return state;
  const Ring& intended = *intent_.rings.at(ring);
  state = {.id = ring,
           .intended = &intended,
           .map = Wanted(intended.nodes.front(), ring)->ring_map,
           .links = intended.links};
  for (const std::string& node : intended.nodes) {
    if (const RingAssignment* held = Held(node, ring)) AddHolder(node, *held, state);
  }
  Judge(state);
  return state;
}

const RingState& Survey::RingOf(const std::string& node, const RingAssignment& held) const {
  return Wanted(node, held.id) != nullptr ? Intended(held.id) : old_.at(held.id);
}

const RingAssignment* Survey::Wanted(const std::string& node, const std::string& ring) const {
  const SharedConfig& config = intent_.Wanted(node);
  return config == nullptr ? nullptr : config->Find(ring);
}

const RingAssignment* Survey::Held(const std::string& node, const std::string& ring) const {
  const NodeConfig* config = Device(node).config;
  return config == nullptr ? nullptr : config->Find(ring);
}

std::vector<const RingState*> Survey::Owners(const std::string& node,
                                             const std::string& link) const {
  std::vector<const RingState*> owners;
  const NodeConfig* config = Device(node).config;
  if (config == nullptr) return owners;
  for (const RingAssignment& held : config->rings) {
    if (Carries(held, link)) owners.push_back(&RingOf(node, held));
  }
  return owners;
}

void Survey::AddHolder(const std::string& node, const RingAssignment& held, RingState& ring) const {
  ring.holders.push_back(node);
  if (ring.map.nodes().empty()) ring.map = held.ring_map;
  ring.in_service |= OwnsProtectedLink(node, held);
  if (const NodeConfig* attempted = Device(node).attempted) {
    const RingAssignment* written = attempted->Find(held.id);
    ring.in_service |= written != nullptr && OwnsProtectedLink(node, *written);
  }
}

bool Survey::OwnsProtectedLink(const std::string& node, const RingAssignment& held) const {
  return (Carries(held.east) && intent_.Protects(node, held.east.link)) ||
         (Carries(held.west) && intent_.Protects(node, held.west.link));
}

void Survey::FindLinks(RingState& ring) {
  for (const std::string& node : ring.holders) {
    const RingAssignment& held = *Held(node, ring.id);
    for (const RingSide* side : {&held.east, &held.west}) {
      if (side->link.empty()) {
        AddLinksAt(node, side->neighbor.empty() ? nullptr : &side->neighbor, ring);
        continue;
      }
      ring.links.push_back(side->link);
      const Link* link = intent_.FindLink(side->link);
      ring.intact &= link != nullptr && Joins(*link, node, side->neighbor);
    }
  }
  const std::vector<std::string>& nodes = ring.map.nodes();
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const std::string& next = nodes[(i + 1) % nodes.size()];
    if (Held(nodes[i], ring.id) == nullptr && Held(next, ring.id) == nullptr) {
      AddLinksAt(nodes[i], &next, ring);
    }
  }
  std::sort(ring.links.begin(), ring.links.end());
  ring.links.erase(std::unique(ring.links.begin(), ring.links.end()), ring.links.end());
}

// Adds the links from `node` to `neighbor`, or to anywhere if that is null.
void Survey::AddLinksAt(const std::string& node, const std::string* neighbor, RingState& ring) {
  if (links_at_.empty()) {
    for (const Link& link : intent_.topology->links) {
      links_at_[link.source].push_back(&link);
      links_at_[link.target].push_back(&link);
    }
  }
  const auto links = links_at_.find(node);
  if (links == links_at_.end()) return;
  for (const Link* link : links->second) {
    if (neighbor == nullptr || Joins(*link, node, *neighbor)) ring.links.push_back(link->id);
  }
}

void Survey::FindOutage(RingState& ring) const {
  const std::string* last_up = nullptr;
  absl::Time up_since = absl::InfinitePast();
  for (const std::string& link : ring.links) {
    if (situation_.outages.IsDown(link) || intent_.down.contains(link)) {
      ring.cut = link;
      return;
    }
    if (const absl::Time since = situation_.outages.UpSince(link, ring.id); since > up_since) {
      up_since = since;
      last_up = &link;
    }
  }
  if (last_up == nullptr) return;
  for (const std::string& node : ring.holders) {
    ring.restored_at = std::max(ring.restored_at, up_since + situation_.wait_to_restore(node));
  }
  if (ring.restored_at > situation_.now) ring.restoring = *last_up;
}

void Survey::Judge(RingState& ring) const {
  FindOutage(ring);
  ring.complete = !ring.map.nodes().empty();
  ring.ready = ring.intended != nullptr;
  for (const std::string& node : ring.map.nodes()) {
    const bool current = Device(node).current;
    const RingAssignment* held = Held(node, ring.id);
    ring.absent |= current && held == nullptr;
    if (!current || held == nullptr) {
      ring.complete = false;
    } else if (ring.intended == nullptr) {
      ring.complete &= !held->altered && held->ring_map == ring.map;
    } else {
      const RingAssignment& wanted = *Wanted(node, ring.id);
      ring.complete &= SameRoute(*held, wanted);
      ring.ready &= SameApartFromOwners(*held, wanted);
    }
  }
  ring.ready &= ring.complete;
}

}  // namespace ringsmith::push
