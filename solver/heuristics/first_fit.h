// A first design for a large block with short rings, in one greedy pass.
//
// An edge's bottleneck is the lowest level at which some ring passes it. The pass takes the open
// edge of the highest bottleneck, and the ring of that level through it that covers the most
// urgent open edges; and so on.
#ifndef RINGSMITH_SOLVER_HEURISTICS_FIRST_FIT_H_
#define RINGSMITH_SOLVER_HEURISTICS_FIRST_FIT_H_

#include <vector>

#include "solver/master/workspace.h"
#include "solver/pricing/path_search.h"

namespace ringsmith::internal {

class FirstFit {
 public:
  explicit FirstFit(Workspace& workspace);

  // Does a small amount of work. At the end, or at the deadline, offers what it has.
  void Step();
  bool finished() const { return finished_; }

 private:
  int Bottleneck(int edge);
  void MeasureNext();
  void CoverNext();

  Workspace& workspace_;
  PathSearch search_;
  std::vector<Cycle> fallback_;   // The incumbent's rings at the start.
  std::vector<int> fallback_of_;  // Per edge.
  std::vector<int> bottleneck_;   // Of the edges measured so far.
  std::vector<int> seen_by_;      // Per node, the last edge whose measurement reached it.
  std::vector<int> order_;        // Edges still to be looked at, the next one last.
  Mask open_;
  std::vector<double> gains_;
  std::vector<Cycle> rings_;
  bool finished_ = false;
};

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_HEURISTICS_FIRST_FIT_H_
