#include "solver/search/rebuilder.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solver/graph/work.h"
#include "solver/heuristics/neighbourhood.h"

namespace ringsmith::internal {
namespace {

// Parts grow with each pass over the rings, as the small ones run out of savings.
constexpr double kFirstRings = 4;
constexpr double kMostRings = 10;
constexpr double kRingsPerPass = 0.5;
constexpr double kWorkPerSquaredRing = 1e5;
// With rates, an edge has several rings. So a part takes more of them, for the same work.
constexpr double kRatedRingsFactor = 2;

Tuning ForParts(Tuning tuning) {
  tuning.rebuild_parts = false;
  return tuning;
}

}  // namespace

Rebuilder::Rebuilder(Workspace& workspace, std::uint64_t seed)
    : workspace_(workspace),
      parts_(workspace.problem.graph(), Mask(workspace.problem.graph().num_edges(), true),
             workspace.problem.tariff(), workspace.problem.charge(), ForParts(workspace.tuning),
             workspace.deadline),
      random_(seed) {}

void Rebuilder::Step() {
  const Problem& problem = workspace_.problem;
  const int num_edges = problem.graph().num_edges();
  std::vector<Cycle> others = workspace_.incumbent.rings();
  const auto total = static_cast<double>(others.size());
  const double count = std::min(kMostRings, kFirstRings + kRingsPerPass * passes_);
  const bool rated = problem.levels().rated();
  const double work = kWorkPerSquaredRing * count * count;
  Part part{
      .rings = TakeNeighbours(problem, static_cast<int>(rated ? kRatedRingsFactor * count : count),
                              random_, others),
      .work = static_cast<std::int64_t>(work)};
  passes_ += static_cast<double>(part.rings.size()) / total;
  for (const Cycle& ring : part.rings) {
    if (problem.IsDeployed(ring)) part.deployed.push_back(ring);
  }
  const Cover cover(problem.tariff(), problem.needs(), others);
  Mask listed(num_edges);
  for (const Cycle& ring : part.rings) {
    for (int e : ring) {
      if (cover.Open(e) && !std::exchange(listed[e], true))
        part.required.push_back({e, cover.Lack(e)});
    }
  }
  const std::int64_t before = parts_.work();
  workspace_.incumbent.Exchange(part.rings, parts_.Solve(part).rings);
  workspace_.work += parts_.work() - before + work::kEpisodePerEdge * num_edges;
}

}  // namespace ringsmith::internal
