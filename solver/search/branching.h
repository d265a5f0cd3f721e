// What to branch on. Each rule counts some rings, and splits on that count being at most the floor
// or at least the ceiling of its fractional value. In the order in which they are tried:
//
//  1. the rings of some level or higher, and where change is charged for, the rings that are
//     not deployed, and each one that is;
//  2. the rings of some level or higher that use one edge;
//  3. one ring.
//
// A solution with no fractional count under rule 3 is integral, which makes the scheme complete.
//
// Under a rated tariff, the uses of the edges fix a design's cost. So rule 2 goes before the count
// of all rings of a level, and also counts those that pass one node.
#ifndef RINGSMITH_SOLVER_SEARCH_BRANCHING_H_
#define RINGSMITH_SOLVER_SEARCH_BRANCHING_H_

#include <map>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "solver/master/master_row.h"

namespace ringsmith::internal {

struct Split {
  enum Rule { kLevelCount, kNewCount, kEdgeCount, kNodeCount, kOneRing };

  Rule rule = kLevelCount;
  int level = 0;
  int edge = -1;  // Or the node.
  ColumnPtr ring{};
  double count = 0;
  double promise = 0;  // A guess at how much it would move the bound, in no unit.

  bool local() const { return rule == kEdgeCount || rule == kNodeCount; }
  RowPtr Side(const Graph& graph, bool up) const;
};

// Empty exactly if the solution is integral. The most promising come first.
std::vector<Split> FindSplits(const Problem& problem, std::span<const Share> solution);

// Those of rule 3.
std::vector<Split> RingSplits(std::span<const Share> solution);

// How far the two sides of each split have raised the LP's value, per unit of count.
class PseudoCosts {
 public:
  // The pseudo-cost of a split of rule 1, in terms that outlast a change of the graph.
  struct LevelCost {
    double weight = 0;  // Of its level.
    bool up = false;
    double gain = 0;
  };
  std::vector<LevelCost> Export(const Levels& levels) const;
  // Counts each as so many trials.
  void Import(const Levels& levels, std::span<const LevelCost> pseudo_costs, int trials);

  void Record(const Split& split, bool up, double gain);
  int Trials(const Split& split) const;
  double Gain(const Split& split, bool up) const;

 private:
  struct Mean {
    double sum = 0;
    int count = 0;
  };
  using Key = std::tuple<Split::Rule, int, int, bool>;
  std::map<Key, Mean> means_;
};

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_SEARCH_BRANCHING_H_
