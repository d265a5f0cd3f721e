// Solves the covering problem for a few edges, on the part of the graph around them, by the same
// branch-price-and-cut as a whole block. Repairs, limited steps and the search of large blocks all
// free some rings and call this. Its time does not grow with the graph.
#ifndef RINGSMITH_SOLVER_SEARCH_PART_SOLVER_H_
#define RINGSMITH_SOLVER_SEARCH_PART_SOLVER_H_

#include <cstdint>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "solver/design.h"
#include "solver/graph/blocks.h"
#include "solver/graph/cover.h"
#include "solver/master/tuning.h"

namespace ringsmith::internal {

struct Part {
  std::vector<Need> required{};
  std::vector<Cycle> rings{};     // They meet those needs. The search starts from them.
  std::vector<Cycle> deployed{};  // Those of them that are spared the charge.
  // The region holds the rings' nodes, these, and their neighbours; and grows on to `least_nodes`.
  std::vector<int> nodes{};
  int least_nodes = 0;
  double cutoff = kInfinity;  // A cover that costs this much, with charges, is of no use.
  std::int64_t work = 0;
};

struct PartResult {
  std::vector<Cycle> rings{};  // A cover that is no dearer than the part's.
  bool exhausted = true;       // More work on this region would find nothing of use.
};

void AddStats(const SolveStats& part, SolveStats& total);

class PartSolver {
 public:
  // New rings use only `usable` edges. `graph` and `deadline` must outlive the solver.
  PartSolver(const Graph& graph, Mask usable, Tariff tariff, double charge, Tuning tuning,
             const Deadline& deadline);

  // A ring within the limits, for the column pool of each part that holds it.
  void AddColumn(Cycle ring);
  PartResult Solve(const Part& part);

  // Of all calls so far.
  std::int64_t work() const { return work_; }
  const SolveStats& stats() const { return stats_; }

 private:
  struct Piece;  // One block of the region.

  std::vector<int> GrowRegion(const Part& part);
  std::vector<Piece> ExtractPieces(const Part& part);
  void Search(Piece& piece, double cutoff, std::int64_t budget, PartResult& result);

  const Graph& graph_;
  Mask usable_;
  Tariff tariff_;
  double charge_;
  Tuning tuning_;
  const Deadline& deadline_;
  absl::flat_hash_map<int, std::vector<Cycle>> columns_;  // By their first edge.
  std::vector<int> local_;     // Each node's number in the region; -1 between calls.
  std::vector<Place> places_;  // Of each edge; in no block between calls.
  std::int64_t work_ = 0;
  SolveStats stats_;
};

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_SEARCH_PART_SOLVER_H_
