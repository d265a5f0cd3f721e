#include "solver/master/bound_tightener.h"

#include <algorithm>
#include <cstdint>
#include <utility>

namespace ringsmith::internal {
namespace {

constexpr double kCooling = 0.95;
constexpr int kRounds = 48;
constexpr int kRoundsPerSeparation = 4;
// Separation visits each edge at each level, in one step. Past this product, it is left out.
constexpr std::int64_t kMostEdgesTimesLevels = 10'000'000;

}  // namespace

BoundTightener::BoundTightener(const Problem& problem, DualAscent ascent, double softness)
    : problem_(problem), ascent_(std::move(ascent)), softness_(softness) {}

bool BoundTightener::finished() const { return rounds_ == kRounds; }

void BoundTightener::Step() {
  if (!in_round_) {
    const std::int64_t size = std::int64_t{problem_.graph().num_edges()} * problem_.levels().size();
    if (rounds_ % kRoundsPerSeparation == 0 && size <= kMostEdgesTimesLevels) ascent_.RenewCuts();
    softness_ *= kCooling;
    ascent_.StartRound(problem_.required(), softness_);
  }
  in_round_ = ascent_.Step();
  if (in_round_) return;
  bound_ = std::max(bound_, ascent_.lower_bound());
  ++rounds_;
}

}  // namespace ringsmith::internal
