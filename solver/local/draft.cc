#include "solver/local/draft.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "solver/graph/tolerances.h"

namespace ringsmith::internal {
namespace {

int CountNodes(const Graph& graph, const std::vector<const Cycle*>& rings) {
  absl::flat_hash_set<int> nodes;
  for (const Cycle* ring : rings) {
    for (int e : *ring) nodes.insert({graph.edge(e).u, graph.edge(e).v});
  }
  return static_cast<int>(nodes.size());
}

}  // namespace

Draft::Draft(const IndexedTopology& network, const Scope& scope, Charges charges,
             const Tuning& tuning, const Deadline& deadline)
    : network_(network),
      charges_(charges),
      deadline_(deadline),
      parts_(network.graph(), scope.usable, network.tariff(), charges.per_new_ring, tuning,
             deadline),
      num_live_(static_cast<int>(scope.healthy.size())),
      cover_(network.tariff(), scope.needs),
      at_node_(network.graph().num_nodes()) {
  std::vector<Cycle> rings = scope.healthy;
  Cover(network.tariff(), scope.needs, rings).Take(scope.witnesses, rings);
  for (Cycle& ring : rings) {
    tolerance_ += kSumTolerance * (network.Cost(ring) + charges.per_new_ring);
    Add(std::move(ring));
  }
}

void Draft::Add(Cycle ring) {
  cover_.Add(ring);
  for (int e : ring) {
    for (int node : {graph().edge(e).u, graph().edge(e).v}) {
      if (at_node_[node].empty() || at_node_[node].back() != size())
        at_node_[node].push_back(size());
    }
  }
  rings_.push_back(std::move(ring));
  present_.push_back(true);
}

double Draft::Saving(int r) const {
  return network_.Cost(rings_[r]) + (live(r) ? -charges_.per_dropped_ring : charges_.per_new_ring);
}

std::vector<Cycle> Draft::Rings() const {
  std::vector<Cycle> rings;
  for (int r = 0; r < size(); ++r) {
    if (present_[r]) rings.push_back(rings_[r]);
  }
  if (!network_.tariff().rated()) return rings;
  return AsDeployed(std::move(rings), {rings_.begin(), rings_.begin() + num_live_});
}

std::vector<int> Draft::RingsNear(std::span<const int> links) const {
  std::vector<int> near;
  for (int e : links) {
    for (int node : {graph().edge(e).u, graph().edge(e).v}) {
      for (int r : at_node_[node]) {
        if (present_[r]) near.push_back(r);
      }
    }
  }
  return near;
}

std::vector<Need> Draft::NeedsOf(std::span<const int> rings) {
  std::vector<const Cycle*> cycles;
  cycles.reserve(rings.size());
  for (int r : rings) cycles.push_back(&rings_[r]);
  return cover_.Without(cycles);
}

std::vector<int> Draft::LinksNeeding(std::span<const int> rings) {
  std::vector<int> links;
  for (const Need& need : NeedsOf(rings)) links.push_back(need.edge);
  return links;
}

Move Draft::Rebuild(std::span<const int> freed, Part part, double to_beat) {
  part.required = NeedsOf(freed);
  part.cutoff = tolerance_ - to_beat;
  for (int r : freed) {
    part.rings.push_back(rings_[r]);
    if (live(r)) part.deployed.push_back(rings_[r]);
    part.cutoff += Saving(r);
  }
  PartResult result = parts_.Solve(part);
  std::vector<int> removed;
  for (int r : freed) {
    if (!RemoveOne(rings_[r], result.rings)) removed.push_back(r);
  }
  Move move = Price(std::move(removed), std::move(result.rings));
  move.exhausted = result.exhausted;
  return move;
}

Move Draft::Price(std::vector<int> removed, std::vector<Cycle> added) const {
  Move move{std::move(removed), std::move(added)};
  std::vector<const Cycle*> written;
  std::vector<const Cycle*> spared;
  for (int r : move.removed) {
    move.gain += Saving(r);
    move.dropped += live(r);
    (live(r) ? written : spared).push_back(&rings_[r]);
  }
  for (const Cycle& ring : move.added) {
    move.gain -= network_.Cost(ring) + charges_.per_new_ring;
    written.push_back(&ring);
  }
  move.adms = CountNodes(graph(), written) - CountNodes(graph(), spared);
  return move;
}

bool Draft::Better(const Move& a, const Move& b) const {
  if (std::abs(a.gain - b.gain) > tolerance_) return a.gain > b.gain;
  return std::tie(a.dropped, a.adms) < std::tie(b.dropped, b.adms);
}

bool Draft::Apply(const Move& move) {
  const auto is_present = [&](int r) { return present(r); };
  if (!std::all_of(move.removed.begin(), move.removed.end(), is_present)) return false;
  for (const Cycle& ring : move.added) cover_.Add(ring);
  const bool covers = LinksNeeding(move.removed).empty();
  for (const Cycle& ring : move.added) cover_.Add(ring, -1);
  if (!covers) return false;
  for (int r : move.removed) {
    cover_.Add(rings_[r], -1);
    present_[r] = false;
  }
  for (const Cycle& ring : move.added) Add(ring);
  return true;
}

void Draft::Prune(std::vector<int> rings, std::int64_t most_dropped) {
  std::vector<std::pair<double, int>> by_saving;
  by_saving.reserve(rings.size());
  std::sort(rings.begin(), rings.end());
  rings.erase(std::unique(rings.begin(), rings.end()), rings.end());
  for (int r : rings) by_saving.emplace_back(Saving(r), r);
  std::sort(by_saving.rbegin(), by_saving.rend());
  for (const auto& [saving, r] : by_saving) {
    if (live(r) && (most_dropped <= 0 || saving <= tolerance_)) continue;
    if (Apply({.removed = {r}})) most_dropped -= live(r);
  }
}

}  // namespace ringsmith::internal
