#include "solver/heuristics/polish.h"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <queue>
#include <tuple>
#include <utility>

#include "absl/container/flat_hash_map.h"

namespace ringsmith::internal {
namespace {

constexpr std::int64_t kMaxSteps = 400'000;  // Some tens of milliseconds.

class Polisher {
 public:
  Polisher(const Problem& problem, const std::vector<Cycle>& rings)
      : problem_(problem),
        graph_(problem.graph()),
        cover_(graph_.num_edges()),
        blocked_(graph_.num_nodes()) {
    for (const Cycle& ring : rings) Count(ring, 1);
  }

  // Replaces the ring if the other covers all that only it covers, at no more cost.
  bool TryReplace(Cycle& ring, const Cycle& other) {
    const bool covers = std::all_of(ring.begin(), ring.end(), [&](int e) {
      return !Needed(e) || std::binary_search(other.begin(), other.end(), e);
    });
    if (!covers || problem_.Cost(other) > problem_.Cost(ring) || !graph_.Fits(other)) return false;
    Count(ring, -1);
    ring = other;
    Count(ring, 1);
    return true;
  }

  // Looks for a shorter way round one of the stretches that the ring is not needed on.
  bool Shorten(Cycle& ring) {
    const std::vector<Arc> walk = graph_.Walk(ring);
    const int size = static_cast<int>(walk.size());
    const auto edge = [&](int i) { return walk[i % size].edge; };
    const auto start_of = [&](int i) { return walk[(i + size - 1) % size].to; };
    for (int first = 0; first < size && steps_ < kMaxSteps; ++first) {
      if (Needed(edge(first)) || !Needed(edge(first + size - 1))) continue;
      int length = 0;
      int hops = 0;
      for (; !Needed(edge(first + length)); ++length) {
        hops += graph_.edge(edge(first + length)).hops;
      }
      if (hops < 2) continue;
      Cycle other;
      for (int i = length; i < size; ++i) other.push_back(edge(first + i));
      steps_ += size;
      if (Close(other, start_of(first), start_of(first + length), hops, ring) &&
          TryReplace(ring, other)) {
        return true;
      }
    }
    return false;
  }

  bool Needed(int e) const { return problem_.required()[e] && cover_[e] == 1; }

 private:
  void Count(const Cycle& ring, int change) {
    for (int e : ring) cover_[e] += change;
  }

  // Makes a cycle of the path `kept`, by a way of under `hops` and within `ring`'s level.
  bool Close(Cycle& kept, int from, int to, int hops, const Cycle& ring) {
    const Levels& levels = problem_.levels();
    const double top = levels.cost(levels.OfRing(ring));
    for (int e : kept) blocked_[graph_.edge(e).u] = blocked_[graph_.edge(e).v] = true;
    blocked_[to] = false;
    absl::flat_hash_map<int, int> via;
    using Entry = std::tuple<int, int, int>;  // Hops, node, edge.
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    queue.emplace(0, from, -1);
    while (!queue.empty() && !via.contains(to)) {
      const auto [so_far, node, edge] = queue.top();
      queue.pop();
      if (!via.try_emplace(node, edge).second) continue;
      for (const Arc& arc : graph_.arcs(node)) {
        ++steps_;
        const int total = so_far + graph_.edge(arc.edge).hops;
        if (blocked_[arc.to] || arc.edge == kept.front() || total >= hops ||
            levels.cost(levels.of_edge(arc.edge)) > top) {
          continue;
        }
        queue.emplace(total, arc.to, arc.edge);
      }
    }
    for (int e : kept) blocked_[graph_.edge(e).u] = blocked_[graph_.edge(e).v] = false;
    if (!via.contains(to)) return false;
    for (int node = to; node != from; node = graph_.edge(via[node]).Other(node)) {
      kept.push_back(via[node]);
    }
    std::sort(kept.begin(), kept.end());
    return true;
  }

  const Problem& problem_;
  const Graph& graph_;
  std::vector<int> cover_;
  Mask blocked_;
  std::int64_t steps_ = 0;
};

}  // namespace

std::vector<Cycle> Polish(const Problem& problem, std::vector<Cycle> rings,
                          const std::vector<Cycle>& deployed) {
  if (problem.levels().rated()) return rings;
  const CycleSet is_deployed(deployed.begin(), deployed.end());
  absl::flat_hash_map<int, std::vector<const Cycle*>> deployed_on;
  for (const Cycle& ring : deployed) {
    for (int e : ring) deployed_on[e].push_back(&ring);
  }
  Polisher polisher(problem, rings);
  for (Cycle& ring : rings) {
    const auto needed =
        std::find_if(ring.begin(), ring.end(), [&](int e) { return polisher.Needed(e); });
    if (needed == ring.end() || is_deployed.contains(ring)) continue;
    for (const Cycle* other : deployed_on[*needed]) {
      if (polisher.TryReplace(ring, *other)) break;
    }
  }
  for (Cycle& ring : rings) {
    while (!is_deployed.contains(ring) && polisher.Shorten(ring)) {
    }
  }
  return rings;
}

}  // namespace ringsmith::internal
