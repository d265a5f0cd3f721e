// The master problem of one block, and all that the heuristics and the tree see of its LP.
//
//   minimise    sum over rings r of  c(r) x(r)
//   subject to  sum over r through e of  x(r)  >=  1          for each required edge e   (cover)
//               sum over r of level t or higher of
//                 |r and B(S)| / 2  x(r)  >=  ceil(k / 2)     for node sets S, levels t  (cuts.h)
//               a count of rings  >=  or  <=  an integer      for each branch taken
//               x(r) >= 0, and integral in a design
//
// c(r) is the ring's cost, with the charge if it is not deployed. B(S) is the boundary of S, and k
// the number of its required edges of level t or higher. With duals y, ring r has the reduced cost
// c(r) - y A(r). Master solves the LP relaxation a round at a time: it solves the LP over the rings
// at hand, prices for rings of negative reduced cost, and when there is none looks for violated
// cuts. Its bound comes from the duals (dual_bound.h), and never from the LP's value.
//
// Under a rated tariff, rate_cuts.h has the cover rows and cuts, and the remainder is always the
// whole.
#ifndef RINGSMITH_SOLVER_MASTER_MASTER_H_
#define RINGSMITH_SOLVER_MASTER_MASTER_H_

#include <cstdint>
#include <memory>
#include <vector>

#include "solver/master/lp_state.h"
#include "solver/master/workspace.h"

namespace ringsmith::internal {

// Rings that are taken for granted, and what is left to cover.
struct Remainder {
  Mask required{};
  std::vector<Cycle> fixed{};
  double fixed_cost = 0;

  void Fix(const Problem& problem, const Cycle& ring);
};

// The cover rows and node cuts of `required`, and those of `earlier`'s cuts and columns that still
// bear on it.
LpState StartingState(const Problem& problem, const Mask& required, const LpState& earlier);

class RestrictedLp;

class Master {
 public:
  enum class Outcome {
    kWorking,  // Call Step again.
    kSolved,   // As far as is worth while: branch on `solution()`.
    kClosed,   // It holds nothing cheaper than the incumbent.
    kFailed,   // The LP failed, or the deadline passed.
  };

  explicit Master(Workspace& workspace);
  ~Master();

  // `bound` is one that is known to hold already.
  void Start(Remainder remainder, LpState state, double bound);
  // Offers the incumbent any integral solution that it meets.
  Outcome Step();

  // These include the fixed rings' cost. The bound is proven at any moment; the value is that of
  // the last LP, and is no bound.
  double bound() const { return bound_; }
  double value() const { return value_; }
  const std::vector<Share>& solution() const;
  // A small state from which to continue.
  LpState Save() const;

 private:
  struct Priced {
    std::vector<ColumnPtr> columns;  // Of negative reduced cost in the LP.
    bool complete = true;
  };

  void OfferIfIntegral();
  Priced PriceExactly();
  void PriceAt(const std::vector<double>& duals, Priced& priced);
  std::vector<ColumnPtr> PricePool();
  bool Improves(const Column& column) const;
  bool CloseEnough() const;
  void AddColumns(const std::vector<ColumnPtr>& columns);
  bool AddCuts();
  bool RaisePenalty();
  void Reload(LpState state);
  double tolerance() const;

  Workspace& workspace_;
  std::unique_ptr<RestrictedLp> lp_;
  Remainder remainder_;
  std::vector<ColumnPtr> named_;  // Rings whose reduced cost the prices do not give.
  CycleSet skip_;                 // The same rings.
  double bound_ = 0;
  double value_ = 0;
  bool solved_ = false;  // The LP's results speak of its current rows.

  double center_bound_ = 0;
  std::int64_t effort_ = 0;
  int spare_columns_ = 0;
  double value_at_purge_ = 0;
  int cut_rounds_ = 0;
  double value_at_cuts_ = 0;
  int idle_cut_rounds_ = 0;
};

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_MASTER_MASTER_H_
