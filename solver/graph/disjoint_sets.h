// Union-find over the numbers from 0.
#ifndef RINGSMITH_SOLVER_GRAPH_DISJOINT_SETS_H_
#define RINGSMITH_SOLVER_GRAPH_DISJOINT_SETS_H_

#include <numeric>
#include <vector>

namespace ringsmith::internal {

class DisjointSets {
 public:
  explicit DisjointSets(std::size_t size) : parent_(size) {
    std::iota(parent_.begin(), parent_.end(), 0);
  }

  int Find(int item) {
    for (; parent_[item] != item; item = parent_[item]) parent_[item] = parent_[parent_[item]];
    return item;
  }
  void Join(int a, int b) { parent_[Find(a)] = Find(b); }

 private:
  std::vector<int> parent_;
};

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_GRAPH_DISJOINT_SETS_H_
