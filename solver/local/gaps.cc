#include "solver/local/gaps.h"

#include <algorithm>
#include <cstdint>
#include <map>
#include <set>
#include <utility>

#include "solver/graph/disjoint_sets.h"

namespace ringsmith::internal {
namespace {

// Work, in the units of graph/work.h: for covering a gap by new rings alone, which grows with the
// square of its links; for each set of live rings that is freed; and for all those sets of one gap.
constexpr double kGapWork = 2e5;
constexpr double kGapWorkPerSquaredLink = 5e3;
constexpr std::int64_t kWorkPerFreedRing = 100'000;
constexpr std::int64_t kReplacingWork = 2'000'000;
constexpr double kMostWork = 6e7;  // For all gaps together.

constexpr int kLeastRegion = 40;            // Nodes, for a search that frees no live ring.
constexpr std::size_t kMostCandidates = 8;  // Live rings that one gap considers.
constexpr std::size_t kMostNewRings = 8;    // A gap that needs more replaces no live ring.
constexpr std::size_t kSetsExtended = 4;    // Of each size above one.
constexpr int kLargestSet = 6;
constexpr std::int64_t kAny = 1'000'000;

// Open links that lie close together, or were on the same ring.
struct Gap {
  std::vector<int> rings;  // New ones.
  std::vector<int> nodes;  // Of the broken rings.
  std::vector<int> links;

  double work() const {
    const auto size = static_cast<double>(links.size());
    return std::min(kMostWork, kGapWork + kGapWorkPerSquaredLink * size * size);
  }
};

std::vector<Gap> FindGaps(Draft& draft, const std::vector<std::vector<int>>& remnants) {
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
  std::map<int, Gap> by_set;
  for (int r = 0; r < draft.size(); ++r) {
    if (!draft.live(r)) by_set[set_of(draft.ring(r))].rings.push_back(r);
  }
  for (const std::vector<int>& links : remnants) {
    const auto gap = links.empty() ? by_set.end() : by_set.find(set_of(links));
    if (gap == by_set.end()) continue;
    for (int e : links)
      gap->second.nodes.insert(gap->second.nodes.end(), {graph.edge(e).u, graph.edge(e).v});
  }
  std::vector<Gap> gaps;
  for (auto& [set, gap] : by_set) {
    gap.links = draft.LinksNeeding(gap.rings);
    gaps.push_back(std::move(gap));
  }
  return gaps;
}

// Applies the move, and keeps the gap's list of new rings true.
void Apply(const Move& move, Draft& draft, Gap& gap) {
  const int first = draft.size();
  draft.Apply(move);
  std::erase_if(gap.rings, [&](int r) { return !draft.present(r); });
  for (int r = first; r < draft.size(); ++r) gap.rings.push_back(r);
}

// The live rings that touch the gap: first those at its open links, then those along its new rings.
std::vector<int> Candidates(const Draft& draft, const Gap& gap) {
  constexpr int kAtOpenLink = 1000;
  std::map<int, int> touches;
  for (int r : draft.RingsNear(gap.links)) touches[r] += kAtOpenLink;
  for (int fresh : gap.rings) {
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
Move BestReplacement(Draft& draft, const Gap& gap, std::int64_t largest_set) {
  const std::vector<int> candidates = Candidates(draft, gap);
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
        freed.insert(freed.end(), gap.rings.begin(), gap.rings.end());
        Move move = draft.Rebuild(
            freed, {.nodes = gap.nodes, .work = kWorkPerFreedRing * std::ssize(freed)}, best.gain);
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

void FillGaps(Draft& draft, const std::vector<std::vector<int>>& remnants,
              std::optional<int> most_dropped) {
  std::vector<Gap> gaps = FindGaps(draft, remnants);
  double wanted = 0;
  for (const Gap& gap : gaps) wanted += gap.work();
  for (Gap& gap : gaps) {
    if (draft.deadline().Expired()) break;
    const auto work = static_cast<std::int64_t>(gap.work() * std::min(1.0, kMostWork / wanted));
    const Move move = draft.Rebuild(
        gap.rings, {.nodes = gap.nodes, .least_nodes = kLeastRegion, .work = work}, 0);
    if (draft.Better(move, {})) Apply(move, draft, gap);
  }
  const std::int64_t per_link = most_dropped.value_or(kAny);
  for (Gap& gap : gaps) {
    std::int64_t allowance = per_link * std::ssize(gap.links);
    if (gap.rings.size() <= kMostNewRings &&
        static_cast<double>(draft.parts().work()) < kMostWork) {
      const Move move = BestReplacement(draft, gap, std::min<std::int64_t>(per_link, kLargestSet));
      Apply(move, draft, gap);
      allowance -= move.dropped;
    }
    draft.Prune(gap.rings, 0);
    std::vector<int> links;
    for (int r : gap.rings) {
      if (draft.present(r)) links.insert(links.end(), draft.ring(r).begin(), draft.ring(r).end());
    }
    std::vector<int> near = draft.RingsNear(links);
    std::erase_if(near, [&](int r) { return !draft.live(r); });
    draft.Prune(std::move(near), allowance);
  }
  // One gap's rings may have come to cover another's links.
  std::vector<int> fresh;
  for (const Gap& gap : gaps) fresh.insert(fresh.end(), gap.rings.begin(), gap.rings.end());
  draft.Prune(std::move(fresh), 0);
}

}  // namespace ringsmith::internal
