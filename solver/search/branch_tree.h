// The branch-price-and-cut tree. Its leaves partition the designs, so their least bound is a proof.
#ifndef RINGSMITH_SOLVER_SEARCH_BRANCH_TREE_H_
#define RINGSMITH_SOLVER_SEARCH_BRANCH_TREE_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "solver/master/master.h"
#include "solver/search/branching.h"

namespace ringsmith::internal {

class BranchTree {
 public:
  BranchTree(Workspace& workspace, LpState root, double bound,
             std::span<const PseudoCosts::LevelCost> pseudo_costs);

  // Does a small amount of work.
  void Step();
  bool finished() const { return !current_ && open_.empty(); }

  // No design costs less than this or the incumbent, whichever is lower.
  double lower_bound() const;

  // The root's last LP; null until its first is solved.
  const LpState* root_state() const { return root_state_.get(); }
  // The LP of the subproblem that was last branched on.
  const LpState* latest_state() const { return latest_state_.get(); }
  // The solution of the subproblem that was last solved, and how many there have been.
  const std::vector<Share>& latest_solution() const { return latest_solution_; }
  std::int64_t solutions() const { return solutions_; }
  const PseudoCosts& pseudo_costs() const { return pseudo_costs_; }

 private:
  struct Node {
    std::shared_ptr<const LpState> state;
    RowPtr row{};  // To add to the state, if any.
    double bound = 0;
    double estimate = 0;  // Of the LP's value; orders the search.
    int depth = 0;
    int failures = 0;
    // While the node is untried, what made it: for the pseudo-costs.
    std::optional<Split> split{};
    bool up = false;
  };
  // A split and its two sides, as far as they have been tried.
  struct Trial {
    Node sides[2];
    double score = -1;
  };

  static bool Later(const Node& a, const Node& b) {
    return a.estimate != b.estimate ? a.estimate > b.estimate : a.depth < b.depth;
  }

  void Load(const Node& node);
  void Push(Node node);
  void CloseLeaf(double bound) { closed_bound_ = std::min(closed_bound_, bound); }
  void Solve();
  void Publish();
  void Retry(Node& node);
  void StartBranching();
  Trial Guess(const Split& split) const;
  void TryNextSplit();
  void Try(Node& side);
  void Score(Trial& trial) const;
  void Branch();

  Workspace& workspace_;
  Master master_;
  std::vector<Node> open_;  // A heap, with the lowest estimate first.
  std::optional<Node> current_;
  double closed_bound_ = kInfinity;  // The least bound of the leaves that are closed.
  std::shared_ptr<const LpState> root_state_;
  std::shared_ptr<const LpState> latest_state_;

  std::vector<Share> latest_solution_;
  std::int64_t solutions_ = 0;

  // While `current_` is solved and its splits are being compared.
  bool branching_ = false;
  std::vector<Split> untried_;
  Trial best_;
  double estimate_tried_ = 0;
  PseudoCosts pseudo_costs_;
};

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_SEARCH_BRANCH_TREE_H_
