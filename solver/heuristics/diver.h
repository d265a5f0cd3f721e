// Finds designs by diving: solve the LP, fix its strongest ring, and solve again for what is left.
// Later dives first fix most of the incumbent, and so rebuild a few neighbouring rings.
// Under a rated tariff, a ring is fixed by a row that rounds its count up, and the cuts stay.
#ifndef RINGSMITH_SOLVER_HEURISTICS_DIVER_H_
#define RINGSMITH_SOLVER_HEURISTICS_DIVER_H_

#include <cstdint>

#include "solver/graph/random.h"
#include "solver/master/master.h"

namespace ringsmith::internal {

class Diver {
 public:
  Diver(Workspace& workspace, std::uint64_t seed);

  bool diving() const { return diving_; }
  // Dives from an LP of the tree. Its branches guide the first choice.
  void StartFrom(const LpState& state);
  // Dives for the edges of some neighbouring rings of the incumbent. Not with rates.
  void StartRebuild(const LpState& hints);
  // Does a small amount of work.
  void Step();

 private:
  void Begin(const LpState& hints);
  void FixRings();
  void RoundUpRing();

  Workspace& workspace_;
  Master master_;
  Random random_;
  Remainder remainder_;
  bool diving_ = false;
  int dives_ = 0;
  int rounds_ = 0;  // Since the last ring was fixed.
};

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_HEURISTICS_DIVER_H_
