#include "solver/heuristics/slot_filler.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "solver/graph/work.h"

namespace ringsmith::internal {
namespace {

constexpr int kMovesPerSlot = 100;  // For each time that the same slots were tried.
constexpr int kMostTriesCounted = 30;
constexpr double kOddsIfTooLow = 0.3;
constexpr double kOddsIfFar = 0.2;
constexpr float kNone = -std::numeric_limits<float>::infinity();
constexpr std::size_t kMaxRemembered = 10'000;

}  // namespace

SlotFiller::SlotFiller(Workspace& workspace, const LevelDiagrams& diagrams, std::uint64_t seed)
    : workspace_(workspace),
      diagrams_(diagrams),
      random_(seed),
      gains_(workspace.problem.graph().num_edges()) {}

void SlotFiller::Start(std::span<const Share> solution) {
  const Problem& problem = workspace_.problem;
  kept_.clear();
  double kept_cost = 0;
  std::vector<Share> shares;
  for (const Share& share : solution) {
    if (share.column->deployed && share.value > 0.5) {
      kept_.push_back(share.column->edges);
      kept_cost += share.column->cost;
    } else {
      shares.push_back(share);
    }
  }
  std::stable_sort(shares.begin(), shares.end(), [](const Share& a, const Share& b) {
    return a.column->level > b.column->level;
  });
  moves_left_ = 0;
  for (double threshold : {0.001, 0.03, 0.1, 0.2, 0.35, 0.5}) {
    if (problem.Closes(kept_cost + Round(shares, threshold), workspace_.incumbent.cost())) continue;
    std::vector<int> levels;
    for (const Slot& slot : slots_) levels.push_back(slot.level);
    if (tries_.size() > kMaxRemembered) tries_.clear();
    const int tries = ++tries_[levels];
    moves_left_ = static_cast<std::int64_t>(kMovesPerSlot * slots_.size()) *
                  std::min<int>(tries, kMostTriesCounted);
    break;
  }
  cover_.clear();
  for (char required : problem.required()) cover_.push_back(required ? 0 : 1);
  for (const Cycle& ring : kept_) Count(ring, 1);
  for (const Slot& slot : slots_) Count(slot.ring, 1);
  weights_.assign(cover_.size(), 1);
}

// Going down the levels, opens slot k where the shares add up to k + `threshold`. Returns the cost.
double SlotFiller::Round(std::span<const Share> shares, double threshold) {
  slots_.clear();
  double total = 0;
  double cost = 0;
  for (const Share& share : shares) {
    total += share.value;
    while (total > static_cast<double>(slots_.size()) + threshold) {
      slots_.push_back({share.column->level, share.column->edges});
      cost += workspace_.problem.levels().cost(share.column->level) + workspace_.problem.charge();
    }
  }
  // Levels that were split only for branching count as one here.
  const Levels& levels = workspace_.problem.levels();
  for (Slot& slot : slots_) {
    while (slot.level + 1 < levels.size() &&
           levels.cost(slot.level + 1) == levels.cost(slot.level)) {
      ++slot.level;
    }
  }
  return cost;
}

void SlotFiller::Step() {
  const std::int64_t until = workspace_.work + work::kHeuristicStep;
  while (searching() && workspace_.work < until) Move();
}

void SlotFiller::Move() {
  --moves_left_;
  uncovered_.clear();
  for (int e = 0; e < static_cast<int>(cover_.size()); ++e) {
    if (cover_[e] > 0) continue;
    uncovered_.push_back(e);
    ++weights_[e];
  }
  workspace_.work += static_cast<std::int64_t>(cover_.size());
  if (uncovered_.empty()) {
    for (Slot& slot : slots_) {
      if (!slot.ring.empty()) kept_.push_back(std::move(slot.ring));
    }
    for (const Cycle& ring : kept_) workspace_.pool.Intern(ring);
    workspace_.incumbent.Offer(std::move(kept_));
    moves_left_ = 0;
    return;
  }
  const int edge = uncovered_[random_.Below(uncovered_.size())];
  Slot* slot = ChooseSlot(edge);
  if (slot == nullptr) {
    moves_left_ = 0;
    return;
  }
  Count(slot->ring, -1);
  const Levels& levels = workspace_.problem.levels();
  for (int e = 0; e < static_cast<int>(cover_.size()); ++e) {
    // A little noise on covered edges breaks ties, and leans toward covering them again.
    const float share = cover_[e] == 0 ? 1 : 0.02 * (random_.Unit() - 0.3);
    gains_[e] = levels.of_edge(e) > slot->level ? kNone : share * weights_[e];
  }
  Cycle ring = HeaviestRing(slot->level);
  if (workspace_.problem.graph().Fits(ring)) slot->ring = std::move(ring);
  Count(slot->ring, 1);
}

// A random slot; most likely one that may take the edge, and whose ring touches it.
SlotFiller::Slot* SlotFiller::ChooseSlot(int edge) {
  const Graph& graph = workspace_.problem.graph();
  Slot* chosen = nullptr;
  double total = 0;
  for (Slot& slot : slots_) {
    double odds = slot.level >= workspace_.problem.levels().of_edge(edge) ? 1 : kOddsIfTooLow;
    bool touches = false;
    for (int node : {graph.edge(edge).u, graph.edge(edge).v}) {
      for (const Arc& arc : graph.arcs(node)) {
        touches = touches || std::binary_search(slot.ring.begin(), slot.ring.end(), arc.edge);
      }
    }
    odds *= touches ? 1 : kOddsIfFar;
    total += odds;
    if (random_.Unit() * total < odds) chosen = &slot;
  }
  return chosen;
}

// Empty if there is no ring of that level or lower.
Cycle SlotFiller::HeaviestRing(int level) {
  const Diagram& diagram = diagrams_[level / Levels::kLanes];
  below_.resize(diagram.size());
  below_[Diagram::kEmpty] = kNone;
  below_[Diagram::kUnit] = 0;
  for (int i = 2; i < diagram.size(); ++i) {
    const auto [edge, without, with] = diagram.nodes[i];
    below_[i] = std::max(below_[without], below_[with] + gains_[edge]);
  }
  workspace_.work += diagram.size() / work::kSlotNodesPerUnit + work::kSlotMove;
  Cycle ring;
  for (int i = diagram.root; i > Diagram::kUnit && below_[i] > kNone;) {
    const auto [edge, without, with] = diagram.nodes[i];
    const bool take = below_[i] > below_[without];
    if (take) ring.push_back(edge);
    i = take ? with : without;
  }
  std::sort(ring.begin(), ring.end());
  return ring;
}

void SlotFiller::Count(const Cycle& ring, int change) {
  for (int e : ring) cover_[e] += change;
}

}  // namespace ringsmith::internal
