// A design that is changed a few rings at a time, with a count of what each change disturbs.
//
// Its rings are live, which means deployed, or new. Invariant: they meet the scope's needs.
#ifndef RINGSMITH_SOLVER_LOCAL_DRAFT_H_
#define RINGSMITH_SOLVER_LOCAL_DRAFT_H_

#include <cstdint>
#include <span>
#include <vector>

#include "solver/request/scope.h"
#include "solver/search/part_solver.h"

namespace ringsmith::internal {

struct Charges {
  double per_new_ring = 0;
  double per_dropped_ring = 0;
};

struct Move {
  std::vector<int> removed{};  // Rings of the draft.
  std::vector<Cycle> added{};
  double gain = 0;        // In cost and charges.
  int dropped = 0;        // How many of the removed rings are live.
  int adms = 0;           // How many more nodes' ADMs it has written to, or fewer.
  bool exhausted = true;  // As in PartResult.
};

class Draft {
 public:
  // Starts from the healthy rings, and witnesses for the links that those leave open. `network`
  // and `deadline` must outlive it.
  Draft(const IndexedTopology& network, const Scope& scope, Charges charges, const Tuning& tuning,
        const Deadline& deadline);

  const Graph& graph() const { return network_.graph(); }
  const Deadline& deadline() const { return deadline_; }
  PartSolver& parts() { return parts_; }

  // Rings keep their numbers, which run up to size(). The live ones come first.
  int size() const { return static_cast<int>(rings_.size()); }
  const Cycle& ring(int r) const { return rings_[r]; }
  bool live(int r) const { return r < num_live_; }
  bool present(int r) const { return present_[r]; }
  std::vector<Cycle> Rings() const;
  // The present rings that share a node with these links, once for each end of a link.
  std::vector<int> RingsNear(std::span<const int> links) const;
  // The links that would lack something without these rings.
  std::vector<int> LinksNeeding(std::span<const int> rings);

  // The best way found to cover what the `freed` rings alone cover. `part` gives the region and the
  // work. It may give up once dropping all the live ones among them cannot gain `to_beat`.
  Move Rebuild(std::span<const int> freed, Part part, double to_beat);
  Move Price(std::vector<int> removed, std::vector<Cycle> added) const;
  // By gain; and among equals, by how few live rings and ADMs it touches.
  bool Better(const Move& a, const Move& b) const;
  // False, and no change, if earlier moves have left it no cover.
  bool Apply(const Move& move);
  // Removes those of these rings that no link needs and that cost more than their charge, the
  // dearest first, and at most `most_dropped` live ones.
  void Prune(std::vector<int> rings, std::int64_t most_dropped);

 private:
  void Add(Cycle ring);
  std::vector<Need> NeedsOf(std::span<const int> rings);
  double Saving(int r) const;

  const IndexedTopology& network_;
  Charges charges_;
  const Deadline& deadline_;
  PartSolver parts_;
  int num_live_;
  double tolerance_ = 0;  // A smaller difference in gain is rounding.
  std::vector<Cycle> rings_;
  Mask present_;
  Cover cover_;                            // By the present rings.
  std::vector<std::vector<int>> at_node_;  // Rings, present or not.
};

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_LOCAL_DRAFT_H_
