// Solves the relaxation approximately, for blocks that are too large for the simplex method.
//
// It maximises the dual of the cover rows and level cuts over a core of rings, with each ring's
// constraint softened to a penalty of exp(-reduced cost / softness). One dual at a time then has a
// closed form. A sweep of path searches follows: wherever it finds a ring of negative reduced cost,
// it adds the ring to the core, and lowers a copy of the duals until the ring has none. Lowering
// never undoes an earlier search, so after the sweep that copy is feasible, and its value a bound.
#ifndef RINGSMITH_SOLVER_MASTER_DUAL_ASCENT_H_
#define RINGSMITH_SOLVER_MASTER_DUAL_ASCENT_H_

#include <cstdint>
#include <vector>

#include "solver/master/master_row.h"
#include "solver/master/workspace.h"
#include "solver/pricing/path_search.h"

namespace ringsmith::internal {

class DualAscent {
 public:
  struct Ring {
    Cycle edges;
    double cost = 0;          // Without any charge.
    std::vector<int> rows{};  // Each as often as its coefficient there says.
  };

  // `cover` holds every required edge.
  DualAscent(Workspace& workspace, const std::vector<Cycle>& cover);

  // Starts a round of ascent and sweep for these edges, from the last round's duals and core.
  // `softness` is positive; the bound falls short by a few times that for each ring.
  void StartRound(const Mask& required, double softness);
  // Between rounds: adds cuts that the shares violate, and drops those of larger sets than one node
  // whose dual is 0.
  void RenewCuts();
  // Does a small amount of work. False once the round has ended.
  bool Step();

  // These speak of the round that has ended.
  double lower_bound() const { return bound_; }
  // The first rings of the core, each with its approximate value in the LP.
  const std::vector<Ring>& core() const { return core_; }
  const std::vector<double>& shares() const { return shares_; }

 private:
  void SetRows(const Mask& required, const std::vector<RowPtr>& new_cuts);
  Ring ToRing(Cycle edges) const;
  void Ascend();
  void StartSweep();
  void SweepLeader();
  void LowerDuals(const Ring& ring);
  void EndSweep();

  Workspace& workspace_;
  PathSearch search_;
  Mask required_;
  std::vector<RowPtr> rows_;
  std::vector<std::vector<int>> rows_of_edge_;
  std::vector<double> duals_;
  std::vector<Ring> core_;
  std::size_t permanent_ = 0;  // The first rings of the core are a cover, and stay.
  double softness_ = 0;
  double bound_ = 0;

  // The ascent.
  int passes_left_ = 0;
  std::vector<std::vector<int>> rings_of_row_;
  std::vector<double> shares_;  // A ring's penalty is also its value in the LP.

  // The sweep.
  bool sweeping_ = false;
  std::vector<double> feasible_;
  Prices prices_;
  std::vector<double> gains_;
  std::vector<double> least_;
  int level_ = 0;
  std::size_t next_leader_ = 0;  // Within the level.
  int lowerings_ = 0;            // How often the duals were lowered for that leader.
};

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_MASTER_DUAL_ASCENT_H_
