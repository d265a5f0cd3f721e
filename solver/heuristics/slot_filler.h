// Under the `max` objective, a design's cost is fixed by the levels of its rings. The LP soon knows
// those levels, but is slow to find rings that fit together; this search does that.
//
// It holds one slot per level. A move reroutes one slot's ring, by a longest path in the diagram,
// over the heaviest edges that no other ring covers; an edge grows heavier while it is uncovered.
#ifndef RINGSMITH_SOLVER_HEURISTICS_SLOT_FILLER_H_
#define RINGSMITH_SOLVER_HEURISTICS_SLOT_FILLER_H_

#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "solver/graph/random.h"
#include "solver/master/master_row.h"
#include "solver/master/workspace.h"
#include "solver/pricing/diagram_pricer.h"

namespace ringsmith::internal {

class SlotFiller {
 public:
  // `diagrams` must outlive the filler.
  SlotFiller(Workspace& workspace, const LevelDiagrams& diagrams, std::uint64_t seed);

  // Rounds a fractional solution to slots that would beat the incumbent, if it can. The more often
  // it has tried the same slots, the longer it tries them.
  void Start(std::span<const Share> solution);
  bool searching() const { return moves_left_ > 0; }
  // Does a small amount of work.
  void Step();

 private:
  struct Slot {
    int level = 0;  // The highest that its ring may have.
    Cycle ring{};
  };

  double Round(std::span<const Share> shares, double threshold);
  void Move();
  Slot* ChooseSlot(int edge);
  Cycle HeaviestRing(int level);
  void Count(const Cycle& ring, int change);

  Workspace& workspace_;
  const LevelDiagrams& diagrams_;
  Random random_;
  std::map<std::vector<int>, int> tries_;  // By the slots' levels.
  std::int64_t moves_left_ = 0;
  std::vector<Cycle> kept_;  // Deployed rings that are spared the charge, and so must not move.
  std::vector<Slot> slots_;
  std::vector<int> cover_;  // Rings on each edge, plus one if it is not required.
  std::vector<float> weights_;
  std::vector<int> uncovered_;
  std::vector<float> gains_;
  std::vector<float> below_;  // Per node of a diagram.
};

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_HEURISTICS_SLOT_FILLER_H_
