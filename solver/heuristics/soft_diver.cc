#include "solver/heuristics/soft_diver.h"

#include <algorithm>
#include <numeric>

namespace ringsmith::internal {
namespace {

constexpr double kFirstSoftness = 0.05;  // As a share of the mean ring cost.
constexpr double kCooling = 0.85;
constexpr int kCoolingRounds = 16;
constexpr double kReheating = 3;       // The duals must move again during the dive.
constexpr double kFixedOfOpen = 0.08;  // Each round fixes this share of the rings still to come.
// And this share of the others, so that the dive has no long tail.
constexpr double kFixedOfDone = 0.01;

std::vector<Cycle> Join(std::vector<Cycle> rings, const std::vector<Cycle>& more) {
  rings.insert(rings.end(), more.begin(), more.end());
  return rings;
}

}  // namespace

SoftDiver::SoftDiver(Workspace& workspace, const std::vector<Cycle>& witnesses)
    : workspace_(workspace),
      ascent_(workspace, Join(workspace.incumbent.rings(), witnesses)),
      remainder_{.required = workspace.problem.required()} {
  const auto rings = static_cast<double>(workspace.incumbent.rings().size());
  softness_ = kFirstSoftness * workspace.incumbent.cost() / rings;
  finished_ = !(softness_ > 0);
  if (!finished_) ascent_.StartRound(remainder_.required, softness_);
}

void SoftDiver::Step() {
  if (!ascent_.Step()) EndRound();
}

void SoftDiver::EndRound() {
  if (remainder_.fixed.empty()) bound_ = std::max(bound_, ascent_.lower_bound());
  if (++rounds_ < kCoolingRounds) {
    softness_ *= kCooling;
  } else {
    if (remainder_.fixed.empty()) {
      tightener_ = std::make_unique<BoundTightener>(workspace_.problem, ascent_, softness_);
      softness_ *= kReheating;
    }
    const std::size_t fixed = remainder_.fixed.size();
    FixRings();
    const Mask& required = remainder_.required;
    finished_ = remainder_.fixed.size() == fixed ||
                std::find(required.begin(), required.end(), true) == required.end();
  }
  if (finished_) {
    workspace_.incumbent.Offer(remainder_.fixed);
  } else {
    ascent_.StartRound(remainder_.required, softness_);
  }
}

// Takes rings by falling share. One that touches a ring taken in this round waits for the next.
void SoftDiver::FixRings() {
  const Graph& graph = workspace_.problem.graph();
  const std::vector<double>& shares = ascent_.shares();
  std::vector<int> order;
  for (int i = 0; i < static_cast<int>(shares.size()); ++i) {
    if (!ascent_.core()[i].rows.empty()) order.push_back(i);
  }
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return shares[a] > shares[b]; });
  Mask touched(graph.num_nodes());
  const double total = std::accumulate(order.begin(), order.end(), 0.0,
                                       [&](double sum, int i) { return sum + shares[i]; });
  int room = 1 + static_cast<int>(kFixedOfOpen * total + kFixedOfDone * remainder_.fixed.size());
  for (int i : order) {
    const Cycle& ring = ascent_.core()[i].edges;
    const auto is_touched = [&](int e) {
      return touched[graph.edge(e).u] || touched[graph.edge(e).v];
    };
    if (!HoldsAny(ring, remainder_.required)) continue;
    if (std::any_of(ring.begin(), ring.end(), is_touched)) continue;
    if (room-- == 0) break;
    remainder_.Fix(workspace_.problem, ring);
    for (int e : ring) touched[graph.edge(e).u] = touched[graph.edge(e).v] = true;
  }
}

}  // namespace ringsmith::internal
