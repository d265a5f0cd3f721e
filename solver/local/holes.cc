#include "solver/local/holes.h"

#include <algorithm>
#include <cstdint>
#include <map>
#include <set>
#include <utility>

#include "solver/graph/disjoint_sets.h"

namespace ringsmith::internal {
namespace {

// Work, in the units of graph/work.h: for covering a hole by new rings alone, which grows with the
// square of its links; for each set of live rings that is freed; and for all those sets of one
// hole.
constexpr double kHoleWork = 2e5;
constexpr double kHoleWorkPerSquaredLink = 5e3;
constexpr std::int64_t kWorkPerFreedRing = 100'000;
constexpr std::int64_t kReplacingWork = 2'000'000;
constexpr double kMostWork = 6e7;  // For all holes together.

constexpr int kLeastRegion = 40;             // Nodes, for a search that frees no live ring.
constexpr std::size_t kMostCandidates = 12;  // Live rings that one hole considers.
constexpr std::size_t kMostNewRings = 8;     // A hole that needs more replaces no live ring.
constexpr std::size_t kSetsExtended = 8;     // Of each size above one.
constexpr int kLargestSet = 6;
constexpr std::int64_t kAny = 1'000'000;

// Open links that lie close together, or were on the same ring.
struct Hole {
  std::vector<int> rings;  // New ones.
  std::vector<int> nodes;  // Of the broken rings.
  std::vector<int> links;

  double work() const {
    const auto size = static_cast<double>(links.size());
    return std::min(kMostWork, kHoleWork + kHoleWorkPerSquaredLink * size * size);
  }
};

std::vector<Hole> FindHoles(Draft& draft, const std::vector<std::vector<int>>& remnants) {
  const Graph& graph = draft.graph();
  DisjointSets sets(graph.num_nodes());
  const auto set_of = [&](const std::vector<int>& links) {
    return sets.Find(graph.edge(links.front()).u);
  };
  const auto join = [&](const std::vector<int>& links) {
    for (int e : links) {
      for (int node : {graph.edge(e).u, graph.edge(e).v}) sets.Join(node, set_of(links));
    }
  };
  for (const std::vector<int>& links : remnants) join(links);
  for (int r = 0; r < draft.size(); ++r) {
    if (!draft.live(r)) join(draft.ring(r));
  }
  std::map<int, Hole> by_set;
  for (int r = 0; r < draft.size(); ++r) {
    if (!draft.live(r)) by_set[set_of(draft.ring(r))].rings.push_back(r);
  }
  for (const std::vector<int>& links : remnants) {
    const auto hole = links.empty() ? by_set.end() : by_set.find(set_of(links));
    if (hole == by_set.end()) continue;
    for (int e : links)
      hole->second.nodes.insert(hole->second.nodes.end(), {graph.edge(e).u, graph.edge(e).v});
  }
  std::vector<Hole> holes;
  for (auto& [set, hole] : by_set) {
    hole.links = draft.LinksNeeding(hole.rings);
    holes.push_back(std::move(hole));
  }
  return holes;
}

// Applies the move, and keeps the hole's list of new rings true.
void Apply(const Move& move, Draft& draft, Hole& hole) {
  const int first = draft.size();
  draft.Apply(move);
  std::erase_if(hole.rings, [&](int r) { return !draft.present(r); });
  for (int r = first; r < draft.size(); ++r) hole.rings.push_back(r);
}

// The live rings that touch the hole: first those at its open links, then those along its new
// rings.
std::vector<int> Candidates(const Draft& draft, const Hole& hole) {
  constexpr int kAtOpenLink = 1000;
  std::map<int, int> touches;
  for (int r : draft.RingsNear(hole.links)) touches[r] += kAtOpenLink;
  for (int fresh : hole.rings) {
    for (int r : draft.RingsNear(draft.ring(fresh))) ++touches[r];
  }
  std::vector<int> candidates;
  for (const auto& [r, count] : touches) {
    if (draft.live(r)) candidates.push_back(r);
  }
  std::stable_sort(candidates.begin(), candidates.end(),
                   [&](int a, int b) { return touches[a] > touches[b]; });
  candidates.resize(std::min(candidates.size(), kMostCandidates));
  return candidates;
}

// Frees each candidate alone, then adds a second to the sets that gained most, and so on.
Move BestReplacement(Draft& draft, const Hole& hole, std::int64_t largest_set) {
  const std::vector<int> candidates = Candidates(draft, hole);
  const std::int64_t until =
      draft.parts().work() + kReplacingWork * std::max<std::int64_t>(1, largest_set - 1);
  Move best;
  std::vector<std::vector<int>> sets = {{}};
  std::set<std::vector<int>> tried;
  for (int size = 1; size <= largest_set; ++size) {
    std::vector<std::pair<double, std::vector<int>>> ranked;
    for (const std::vector<int>& smaller : sets) {
      for (int candidate : candidates) {
        if (draft.parts().work() >= until || draft.deadline().Expired()) return best;
        if (std::binary_search(smaller.begin(), smaller.end(), candidate)) continue;
        std::vector<int> set = smaller;
        set.insert(std::upper_bound(set.begin(), set.end(), candidate), candidate);
        if (!tried.insert(set).second) continue;
        std::vector<int> freed = set;
        freed.insert(freed.end(), hole.rings.begin(), hole.rings.end());
        Move move = draft.Rebuild(
            freed, {.nodes = hole.nodes, .work = kWorkPerFreedRing * std::ssize(freed)}, best.gain);
        ranked.emplace_back(move.gain, std::move(set));
        if (draft.Better(move, best)) best = std::move(move);
      }
    }
    std::stable_sort(ranked.begin(), ranked.end(),
                     [](const auto& a, const auto& b) { return a.first > b.first; });
    ranked.resize(std::min(ranked.size(), kSetsExtended));
    sets.clear();
    for (auto& [gain, set] : ranked) sets.push_back(std::move(set));
  }
  return best;
}

}  // namespace

void FillHoles(Draft& draft, const std::vector<std::vector<int>>& remnants,
               std::optional<int> most_dropped) {
  std::vector<Hole> holes = FindHoles(draft, remnants);
  double wanted = 0;
  for (const Hole& hole : holes) wanted += hole.work();
  for (Hole& hole : holes) {
    if (draft.deadline().Expired()) break;
    const auto work = static_cast<std::int64_t>(hole.work() * std::min(1.0, kMostWork / wanted));
    const Move move = draft.Rebuild(
        hole.rings, {.nodes = hole.nodes, .least_nodes = kLeastRegion, .work = work}, 0);
    if (draft.Better(move, {})) Apply(move, draft, hole);
  }
  const std::int64_t per_link = most_dropped.value_or(kAny);
  for (Hole& hole : holes) {
    std::int64_t allowance = per_link * std::ssize(hole.links);
    if (hole.rings.size() <= kMostNewRings &&
        static_cast<double>(draft.parts().work()) < kMostWork) {
      const Move move = BestReplacement(draft, hole, std::min<std::int64_t>(per_link, kLargestSet));
      Apply(move, draft, hole);
      allowance -= move.dropped;
    }
    draft.Prune(hole.rings, 0);
    std::vector<int> links;
    for (int r : hole.rings) {
      if (draft.present(r)) links.insert(links.end(), draft.ring(r).begin(), draft.ring(r).end());
    }
    std::vector<int> near = draft.RingsNear(links);
    std::erase_if(near, [&](int r) { return !draft.live(r); });
    draft.Prune(std::move(near), allowance);
  }
  // One hole's rings may have come to cover another's links.
  std::vector<int> fresh;
  for (const Hole& hole : holes) fresh.insert(fresh.end(), hole.rings.begin(), hole.rings.end());
  draft.Prune(std::move(fresh), 0);
}

}  // namespace ringsmith::internal
