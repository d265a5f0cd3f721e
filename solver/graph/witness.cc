#include "solver/graph/witness.h"

#include <algorithm>
#include <functional>
#include <queue>
#include <utility>

#include "absl/container/flat_hash_set.h"

namespace ringsmith::internal {
namespace {

// Labels that SRLG clashes may cost: each edge has its own few, and a share of a common reserve.
constexpr std::int64_t kOwnSteps = 5'000;
constexpr std::int64_t kSpareSteps = 10'000'000;
constexpr int kMaxDepth = 2'000;
constexpr int kUnreached = Limits::kAnyHops + 1;

// An edge of `ring` that shares an SRLG with another, or -1.
int FindClash(const Graph& graph, const Cycle& ring) {
  absl::flat_hash_set<int> seen;
  for (int e : ring) {
    for (int srlg : graph.edge(e).srlgs) {
      if (!seen.insert(srlg).second) return e;
    }
  }
  return -1;
}

}  // namespace

WitnessFinder::WitnessFinder(const Graph& graph, const Mask& usable, Limits limits, bool least_km)
    : graph_(graph),
      limits_(limits),
      least_km_(least_km),
      bans_(graph.num_edges()),
      fewest_hops_(graph.num_nodes(), kUnreached),
      via_{std::vector<int>(graph.num_nodes(), -1), std::vector<int>(graph.num_nodes(), -1)},
      failed_(graph.num_edges(), Witness::kFound),
      spare_steps_(kSpareSteps) {
  for (int e = 0; e < graph.num_edges(); ++e) bans_[e] = usable[e] ? 0 : 1;
}

Witness WitnessFinder::Find(int edge) {
  if (failed_[edge] != Witness::kFound) return {failed_[edge]};
  Witness witness = Decide(edge);
  if (witness.verdict != Witness::kFound) SpreadAlongChain(edge, witness.verdict);
  return witness;
}

// The edges of a chain lie on the same rings.
void WitnessFinder::SpreadAlongChain(int edge, Witness::Verdict verdict) {
  failed_[edge] = verdict;
  for (int node : {graph_.edge(edge).u, graph_.edge(edge).v}) {
    while (true) {
      int degree = 0;
      const Arc* onward = nullptr;
      for (const Arc& arc : graph_.arcs(node)) {
        if (bans_[arc.edge] > 0) continue;
        if (++degree > 2) break;
        if (failed_[arc.edge] == Witness::kFound) onward = &arc;
      }
      if (degree != 2 || onward == nullptr) break;
      failed_[onward->edge] = verdict;
      node = onward->to;
    }
  }
}

Witness WitnessFinder::Decide(int edge) {
  Cycle ring = RingWithinLimits(edge);
  if (ring.empty()) return {Witness::kNoneWithinLimits};
  if (FindClash(graph_, ring) < 0) return {Witness::kFound, std::move(ring)};
  const std::int64_t own_limit = steps_ + kOwnSteps;
  step_limit_ = own_limit + spare_steps_ / 8;
  BanRivals(edge, 1);
  Witness witness = AvoidClashes(edge, 0);
  BanRivals(edge, -1);
  spare_steps_ -= std::clamp<std::int64_t>(steps_ - own_limit, 0, spare_steps_);
  return witness;
}

// A ring either lacks a clashing edge, or lacks every other edge of that edge's SRLGs.
Witness WitnessFinder::AvoidClashes(int edge, int depth) {
  if (steps_ > step_limit_ || depth > kMaxDepth) return {Witness::kUndecided};
  Cycle ring = RingWithinLimits(edge);
  if (ring.empty()) return {Witness::kNoneWithoutSharedRisk};
  const int clash = FindClash(graph_, ring);
  if (clash < 0) return {Witness::kFound, std::move(ring)};

  BanRivals(clash, 1);
  Witness with = AvoidClashes(edge, depth + 1);
  BanRivals(clash, -1);
  if (with.verdict == Witness::kFound) return with;
  ++bans_[clash];
  Witness without = AvoidClashes(edge, depth + 1);
  --bans_[clash];
  return without.verdict == Witness::kNoneWithoutSharedRisk ? with : without;
}

void WitnessFinder::BanRivals(int edge, int change) {
  for (int srlg : graph_.edge(edge).srlgs) {
    steps_ += static_cast<std::int64_t>(graph_.srlg_edges(srlg).size()) / 16;
    for (int rival : graph_.srlg_edges(srlg)) {
      if (rival != edge) bans_[rival] += change;
    }
  }
}

// Ignores SRLGs. Empty if there is none.
Cycle WitnessFinder::RingWithinLimits(int edge) {
  Cycle ring = RingOfFewestNodes(edge);
  double km = 0;
  for (int e : ring) km += graph_.edge(e).km;
  if (km > limits_.km || (least_km_ && !ring.empty())) ring = RingWithinLength(edge);
  std::sort(ring.begin(), ring.end());
  return ring;
}

// Breadth first from both ends, a layer at a time on the side that has fewer nodes waiting.
Cycle WitnessFinder::RingOfFewestNodes(int edge) {
  std::vector<int> reached[2] = {{graph_.edge(edge).u}, {graph_.edge(edge).v}};
  std::size_t next[2] = {0, 0};
  for (int side : {0, 1}) via_[side][reached[side][0]] = edge;
  int meeting = -1;
  for (int hops = 2; hops <= limits_.hops && meeting < 0; ++hops) {
    const int side = reached[1].size() - next[1] < reached[0].size() - next[0];
    const std::size_t end = reached[side].size();
    if (next[side] == end) break;
    for (; next[side] < end && meeting < 0; ++next[side]) {
      for (const Arc& arc : graph_.arcs(reached[side][next[side]])) {
        if (bans_[arc.edge] > 0 || arc.edge == edge || via_[side][arc.to] >= 0) continue;
        via_[side][arc.to] = arc.edge;
        reached[side].push_back(arc.to);
        if (via_[1 - side][arc.to] < 0) continue;
        meeting = arc.to;
        break;
      }
    }
  }
  Cycle ring;
  if (meeting >= 0) ring.push_back(edge);
  for (int side : {0, 1}) {
    for (int node = meeting; node >= 0 && via_[side][node] != edge;) {
      ring.push_back(via_[side][node]);
      node = graph_.edge(ring.back()).Other(node);
    }
    for (int node : reached[side]) via_[side][node] = -1;
    steps_ += static_cast<std::int64_t>(reached[side].size());
  }
  return ring;
}

// Settles labels by length. A later label at a node matters only if hops are limited and it has
// fewer, so no path repeats a node.
Cycle WitnessFinder::RingWithinLength(int edge) {
  const Edge& first = graph_.edge(edge);
  const auto dominated = [&](int node, int hops) {
    return limits_.has_hops() ? hops >= fewest_hops_[node] : fewest_hops_[node] != kUnreached;
  };
  using Entry = std::pair<double, int>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  labels_.assign(1, {first.u, first.hops, first.km, edge, -1});
  queue.emplace(0, 0);
  Cycle ring;
  while (!queue.empty() && ring.empty()) {
    const int index = queue.top().second;
    queue.pop();
    const PathLabel label = labels_[index];
    if (dominated(label.node, label.hops)) continue;
    fewest_hops_[label.node] = label.hops;
    if (label.node == first.v) {
      for (int at = index; at >= 0; at = labels_[at].parent) ring.push_back(labels_[at].via);
      break;
    }
    for (const Arc& arc : graph_.arcs(label.node)) {
      if (bans_[arc.edge] > 0 || arc.edge == edge) continue;
      const int hops = label.hops + graph_.edge(arc.edge).hops;
      const double km = label.km + graph_.edge(arc.edge).km;
      if (hops > limits_.hops || km > limits_.km || dominated(arc.to, hops)) continue;
      const bool good_enough = arc.to == first.v && !least_km_;
      queue.emplace(good_enough ? -1 : km, static_cast<int>(labels_.size()));
      labels_.push_back({arc.to, hops, km, arc.edge, index});
    }
  }
  steps_ += static_cast<std::int64_t>(labels_.size());
  for (const PathLabel& label : labels_) fewest_hops_[label.node] = kUnreached;
  return ring;
}

}  // namespace ringsmith::internal
