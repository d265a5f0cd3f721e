// The paper's three integer programs. A row's kind is the number of its equation there.
#ifndef RINGSMITH_SOLVER_PAPER_FORMULATIONS_H_
#define RINGSMITH_SOLVER_PAPER_FORMULATIONS_H_

#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "solver/paper/instance.h"
#include "solver/paper/linear_model.h"

namespace ringsmith::paper {

// EBRCP, (20) to (22), over the given rings: variable i buys ring i, and row i covers link i.
LinearModel CycleModel(const Instance& instance, const std::vector<Cycle>& rings, double cost_unit);

// The same under `equipment`: a variable counts the rings of one route and rate, and row i asks for
// the load of link i.
LinearModel EquipmentModel(const Instance& instance, const std::vector<Cycle>& routes);

// A model that chooses the links of each of K rings, some of which may stay empty.
class SlotModel {
 public:
  enum Kind {
    kCut,   // CBRCP, (1) to (5); SubtourCuts gives (6).
    kFlow,  // FBRCP, (7) to (19).
  };

  // About how many rows the model would have.
  static std::int64_t EstimateRows(const Instance& instance, Kind kind, int rings);

  SlotModel(const Instance& instance, Kind kind, int rings, double cost_unit);

  const LinearModel& model() const { return model_; }

  // Rows of (6) that `values` break. Finds one whenever a whole solution has a subtour.
  std::vector<LinearModel::Constraint> SubtourCuts(const std::vector<double>& values) const;
  // The rings of a whole solution.
  std::vector<Cycle> Rings(const std::vector<double>& values) const;

 private:
  using Terms = LinearModel::Terms;

  // The variables of one ring.
  struct Slot {
    int w = 0;
    std::vector<int> s;               // For each node.
    std::vector<std::vector<int>> x;  // For each link: one, or in FBRCP from u to v and back.

    // Adds `factor` times the ring's use of the link.
    void AddUse(int link, double factor, Terms& terms) const;
    Mask LinksAbove(double least, const std::vector<double>& values) const;
  };

  Slot AddVariables(int k);
  void AddCostRows(const Slot& slot);
  void AddNodeRows(const Slot& slot);
  void AddFlows(const Slot& slot, int k, int u, int v);
  void AddLimitRows(const Slot& slot);
  void AddCoverRows();
  void BreakSymmetry();
  // What leaves the node less what enters it, of variables laid out like FBRCP's `x`.
  Terms NetOutflow(const std::vector<std::vector<int>>& arcs, int node) const;

  const Instance& instance_;
  const Graph& graph_;
  const Kind kind_;
  const double cost_unit_;
  LinearModel model_;
  std::vector<Slot> slots_;
};

// Tells when K is enough. A design with no redundant ring has, on each ring, a link that is on no
// other. So its rings are independent in the cycle space, and each costs at least the cheapest ring
// through a link of its own.
class RingCount {
 public:
  explicit RingCount(const Instance& instance);

  // No design has fewer rings.
  int fewest() const { return fewest_; }
  // No design of more than `rings` rings, none of them redundant, costs less.
  double CostOfMoreThan(int rings) const;
  // A K with which the models hold a design of `known_cost` or less, and an optimal one.
  int Enough(double known_cost) const;
  // The K that the user asked for, or `otherwise` if that is 0. Fails if it is too few.
  absl::StatusOr<int> Choose(int asked, int otherwise) const;

 private:
  int fewest_ = 1;
  int most_ = 0;
  std::vector<double> floors_;  // For each link, the least that a ring through it costs; ascending.
};

}  // namespace ringsmith::paper

#endif  // RINGSMITH_SOLVER_PAPER_FORMULATIONS_H_
