// The heaviest ring through one edge, by depth-first search. It needs no diagram and little memory.
//
// Two bounds prune it. Under a node limit: the heaviest walk home that never turns straight back.
// Always: each node still free adds at most half of its two best edges.
#ifndef RINGSMITH_SOLVER_PRICING_PATH_SEARCH_H_
#define RINGSMITH_SOLVER_PRICING_PATH_SEARCH_H_

#include <cstdint>
#include <span>
#include <vector>

#include "solver/graph/levels.h"
#include "solver/pricing/pricer.h"

namespace ringsmith::internal {

class PathSearch {
 public:
  struct Query {
    // The ring holds this edge, and otherwise only edges before it by level and then by index.
    // So each ring has exactly one leader.
    int leader = 0;
    std::span<const double> gains{};
    double to_beat = 0;
    double tolerance = 0;
    std::int64_t effort = 0;
    int top_level = -1;  // If set, the ring may instead hold any edge up to this level.
    int rate = 0;        // That the ring is given.
  };
  struct Result {
    Cycle ring{};          // The heaviest found above `to_beat`, if any.
    double most_gain = 0;  // No ring of this leader, outside the skipped ones, gains more.
    bool complete = true;
    std::int64_t work = 0;
  };

  // The arguments must outlive the search.
  PathSearch(const Graph& graph, const Levels& levels);

  Result Run(const Query& query, const CycleSet& skip, const Deadline& deadline);

 private:
  struct Step {  // An arc between nodes in reach, which are numbered as in `reach_`.
    int edge;
    int to;
    int hops;
    double gain;
  };
  struct Walk {  // The two heaviest walks home that start on different edges.
    double best;
    double second;
    int best_edge;

    double Avoiding(int edge) const { return edge == best_edge ? second : best; }
  };
  struct Move {  // A path that the search may extend.
    const Step* step;
    int hops;
    double km;
    double gain;
    double spare;  // What the nodes that are still free could add.
    double bound;
    int depth;
  };

  void FindReach();
  void MeasureKm();
  void MeasureWalks();
  void Search();
  void Expand(const Move& move);
  void Accept(const Move& move);
  std::span<const Step> steps(int node) const {
    return {steps_.data() + first_step_[node], steps_.data() + first_step_[node + 1]};
  }

  const Graph& graph_;
  const Levels& levels_;
  Query query_;
  const CycleSet* skip_ = nullptr;
  const Deadline* deadline_ = nullptr;
  Result result_;

  // The nodes near enough to be on a ring. 0 is the leader's end where the path ends, 1 its start.
  std::vector<int> reach_;
  std::vector<int> local_;     // For each node of the graph, its place in `reach_`, or -1.
  std::vector<int> distance_;  // Edges from the nearer of the two.
  std::vector<Step> steps_;
  std::vector<int> first_step_;
  std::vector<double> km_home_;
  std::vector<double> potential_;
  std::vector<Walk> walks_;  // By hops allowed, then node. Empty without a tight node limit.

  std::vector<Move> stack_;
  std::vector<const Step*> path_;
  Mask on_path_;
  SrlgTally srlgs_;
};

// Whether the limits keep rings to so few edges that path search can be exact in good time.
bool RingsAreShort(const Graph& graph);

// Prices by searching from every edge in turn. Exact, given the effort.
std::unique_ptr<Pricer> NewPathPricer(const Graph& graph, const Levels& levels);

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_PRICING_PATH_SEARCH_H_
