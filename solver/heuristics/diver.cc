#include "solver/heuristics/diver.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "solver/graph/tolerances.h"
#include "solver/heuristics/neighbourhood.h"

namespace ringsmith::internal {
namespace {

constexpr int kFewestRebuilt = 3;
constexpr int kMostRebuilt = 8;
constexpr int kRoundsPerRing = 40;    // A dive needs no exact LP.
constexpr double kNearlyOne = 0.999;  // A ring of this value is fixed with the strongest.

}  // namespace

Diver::Diver(Workspace& workspace, std::uint64_t seed)
    : workspace_(workspace), master_(workspace), random_(seed) {}

void Diver::StartFrom(const LpState& state) {
  remainder_ = {.required = workspace_.problem.required()};
  master_.Start(remainder_, state, 0);
  diving_ = true;
  rounds_ = 0;
  ++dives_;
}

void Diver::StartRebuild(const LpState& hints) {
  std::vector<Cycle> rings = workspace_.incumbent.rings();
  const int most = std::clamp<int>(rings.size() - 1, 2, kMostRebuilt);
  const int least = std::min<int>(most, kFewestRebuilt);
  TakeNeighbours(workspace_.problem, least + random_.Below(most - least + 1), random_, rings);
  remainder_ = {.required = workspace_.problem.required()};
  for (const Cycle& ring : rings) remainder_.Fix(workspace_.problem, ring);
  ++dives_;
  Begin(hints);
}

void Diver::Begin(const LpState& hints) {
  const Mask& required = remainder_.required;
  diving_ = std::find(required.begin(), required.end(), true) != required.end();
  rounds_ = 0;
  if (diving_) {
    master_.Start(remainder_, StartingState(workspace_.problem, required, hints), 0);
  } else {
    workspace_.incumbent.Offer(remainder_.fixed);
  }
}

void Diver::Step() {
  using Outcome = Master::Outcome;
  const Outcome outcome = master_.Step();
  if (outcome == Outcome::kWorking && ++rounds_ < kRoundsPerRing) return;
  diving_ = false;
  if (outcome != Outcome::kWorking && outcome != Outcome::kSolved) return;
  workspace_.problem.levels().rated() ? RoundUpRing() : FixRings();
}

void Diver::RoundUpRing() {
  const Share* best = nullptr;
  double best_score = -1;
  for (const Share& share : master_.solution()) {
    const double part = share.value - std::floor(share.value);
    if (part < kIntegralityTolerance || part > 1 - kIntegralityTolerance) continue;
    const double score = part * (dives_ > 1 ? 1 + random_.Unit() / 2 : 1);
    if (score > best_score) std::tie(best, best_score) = std::pair(&share, score);
  }
  if (best == nullptr || workspace_.problem.Closes(master_.value(), workspace_.incumbent.cost()))
    return;
  LpState state = master_.Save();
  state.AddRow(std::make_shared<const MasterRow>(
      MasterRow{.per_ring = 1, .rhs = std::ceil(best->value), .only_ring = best->column}));
  master_.Start(remainder_, std::move(state), master_.bound());
  diving_ = true;
  rounds_ = 0;
}

void Diver::FixRings() {
  const Mask& required = remainder_.required;
  const Share* best = nullptr;
  double best_score = -1;
  for (const Share& share : master_.solution()) {
    if (!HoldsAny(share.column->edges, required)) continue;
    // Dear rings go first, as the cheap ones can fill whatever they leave. Noise varies the dives.
    const double noise = dives_ > 1 ? 1 + random_.Unit() / 2 : 1;
    const double score = std::min(1.0, share.value) * share.column->cost * noise;
    if (score > best_score) std::tie(best, best_score) = std::pair(&share, score);
  }
  if (best == nullptr) return;
  remainder_.Fix(workspace_.problem, best->column->edges);
  for (const Share& share : master_.solution()) {
    if (&share != best && share.value > kNearlyOne)
      remainder_.Fix(workspace_.problem, share.column->edges);
  }
  Begin(master_.Save());
}

}  // namespace ringsmith::internal
