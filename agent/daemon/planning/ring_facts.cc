#include "agent/daemon/planning/ring_facts.h"

#include <algorithm>

#include "solver/base/quoting.h"

namespace ringsmith {

LinkIndex::LinkIndex(const Topology& topology) {
  links_.reserve(topology.links.size());
  for (const Link& link : topology.links) links_.emplace(link.id, &link);
}

bool LinkIndex::IsIntact(const Ring& ring) const {
  for (std::size_t i = 0; i < ring.links.size(); ++i) {
    const auto found = links_.find(ring.links[i]);
    if (found == links_.end()) return false;
    const Link& link = *found->second;
    const std::string& next = ring.nodes[(i + 1) % ring.nodes.size()];
    if (std::minmax(link.source, link.target) != std::minmax(ring.nodes[i], next)) return false;
  }
  return true;
}

RatedRoute RouteOf(const Ring& ring) {
  return {ring.links, ring.working.empty() ? 0 : ring.capacity};
}

std::vector<RatedRoute> RoutesOf(const Design& design) {
  std::vector<RatedRoute> routes;
  routes.reserve(design.rings.size());
  for (const Ring& ring : design.rings) routes.push_back(RouteOf(ring));
  return routes;
}

std::vector<std::string> FlaggedRings(const Design& design) {
  std::vector<std::string> ids;
  for (const Ring& ring : design.rings) {
    if (!ring.broken_rule.empty()) ids.push_back(ring.id);
  }
  std::sort(ids.begin(), ids.end());
  return ids;
}

bool HasFlaggedUnpinnedRing(const Design& design) {
  return std::any_of(design.rings.begin(), design.rings.end(),
                     [](const Ring& ring) { return !ring.broken_rule.empty() && !ring.pinned; });
}

std::set<std::string> LinksLeftBare(const Design& before, const Design& after) {
  std::set<std::string> bare;
  for (const UnprotectedLink& entry : after.unprotected) {
    if (before.owners.contains(entry.link)) bare.insert(entry.link);
  }
  for (const Ring& ring : after.rings) {
    if (!ring.degraded) continue;
    for (const std::string& link : ring.links) {
      const auto was = before.owners.find(link), is = after.owners.find(link);
      if (was == before.owners.end() || is == after.owners.end()) continue;
      if (is->second == ring.id && was->second != ring.id) bare.insert(link);
    }
  }
  return bare;
}

std::string NameSome(const std::vector<std::string>& ids, std::string_view noun) {
  // So that L2 comes before L10.
  std::vector<std::string> sorted = ids;
  std::sort(sorted.begin(), sorted.end(), [](const std::string& a, const std::string& b) {
    return a.size() != b.size() ? a.size() < b.size() : a < b;
  });
  return Count(ids.size(), noun) + ": " + QuoteSome(sorted);
}

}  // namespace ringsmith
