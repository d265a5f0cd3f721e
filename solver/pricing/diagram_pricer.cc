#include "solver/pricing/diagram_pricer.h"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "solver/graph/work.h"
#include "solver/pricing/longest_path.h"
#include "solver/pricing/ring_diagram.h"

namespace ringsmith::internal {
namespace {

constexpr int kLanes = Levels::kLanes;
constexpr int kMaxTotalShare = 16;  // All groups together may take this many times `max_nodes`.
constexpr std::size_t kMostFurtherRings = 12;  // Of one rate.

// The longest paths are exact bounds, so the first descent finds the best ring. The search goes on
// only where that ring is skipped, or breaks a limit that the diagram does not hold.
class DiagramPricer final : public Pricer {
 public:
  DiagramPricer(const Graph& graph, const Levels& levels, const LevelDiagrams& diagrams)
      : graph_(graph),
        levels_(levels),
        diagrams_(diagrams),
        edges_(graph.num_edges()),
        nodes_(diagrams.back().size()),
        srlgs_(graph) {
    for (const Diagram& diagram : diagrams) {
      nodes_.resize(std::max<std::size_t>(nodes_.size(), diagram.size()));
      std::vector<double>& km = least_km_.emplace_back();
      if (!graph.limits().has_km()) continue;
      km = {kInfinity, 0};
      for (int i = 2; i < diagram.size(); ++i) {
        const auto [edge, without, with] = diagram.nodes[i];
        km.push_back(std::min(km[without], km[with] + graph.edge(edge).km));
      }
    }
  }

  Pricing Price(const Prices& prices, const CycleSet& skip, std::int64_t effort,
                const Deadline& deadline) override {
    Pricing pricing;
    skip_ = &skip;
    deadline_ = &deadline;
    tolerance_ = prices.tolerance;
    std::vector<double> gains(graph_.num_edges());
    for (group_ = 0; group_ < static_cast<int>(diagrams_.size()); ++group_) {
      const Diagram& diagram = diagrams_[group_];
      const int lanes = std::min(kLanes, levels_.size() - group_ * kLanes);
      for (lane_ = 0; lane_ < lanes; ++lane_) LoadLane(prices, gains);
      LongestPaths(diagram, edges_, nodes_);
      pricing.work += diagram.size() / work::kPricedNodesPerUnit + graph_.num_edges();
      for (lane_ = 0; lane_ < lanes; ++lane_) {
        PriceLane(prices.price[group_ * kLanes + lane_], effort, pricing);
      }
    }
    return pricing;
  }

 private:
  void LoadLane(const Prices& prices, std::vector<double>& gains) {
    const int level = group_ * kLanes + lane_;
    prices.Raise(level, gains);
    for (int e = 0; e < graph_.num_edges(); ++e) {
      edges_[e].any[lane_] = levels_.of_edge(e) <= level ? gains[e] : -kInfinity;
      edges_[e].top[lane_] = levels_.rated() || levels_.of_edge(e) == level ? gains[e] : -kInfinity;
    }
  }

  void PriceLane(double price, std::int64_t effort, Pricing& pricing) {
    const int root = diagrams_[group_].root;
    double most_gain = nodes_[root].top[lane_];
    to_beat_ = price + tolerance_;
    best_.clear();
    steps_left_ = effort;
    Descend(root, false, 0, 0);
    pricing.work += effort - std::max<std::int64_t>(steps_left_, 0);
    if (steps_left_ < 0) {
      pricing.complete = false;
    } else {
      most_gain = std::min(most_gain, to_beat_);
    }
    pricing.least.push_back(price - most_gain);
    if (best_.empty()) return;
    pricing.rings.push_back(best_);
    if (levels_.rated()) AddFurtherRings(price, pricing);
  }

  // Rates are few, and a ring for each would make for many rounds. A pass from the root down gives
  // the heaviest ring through each edge.
  void AddFurtherRings(double price, Pricing& pricing) {
    const Diagram& diagram = diagrams_[group_];
    above_.assign(diagram.size(), {-kInfinity, 0});
    above_[diagram.root].first = 0;
    std::vector<std::pair<double, int>> through(graph_.num_edges(), {price + tolerance_, 0});
    for (int i = diagram.root; i > Diagram::kUnit; --i) {
      const double gain = above_[i].first;
      if (!(gain + Below(i, true) > price + tolerance_)) continue;
      const auto [e, without, with] = diagram.nodes[i];
      const double gain_with = gain + edges_[e].any[lane_];
      if (gain > above_[without].first) above_[without] = {gain, -i};
      if (gain_with > above_[with].first) above_[with] = {gain_with, i};
      const double total = gain_with + Below(with, true);
      if (total > through[e].first) through[e] = {total, i};
    }
    pricing.work += diagram.size() / work::kSlotNodesPerUnit;
    std::sort(through.rbegin(), through.rend());
    Mask seen = EdgesOf({best_}, graph_.num_edges());
    std::size_t added = 0;
    for (const auto& [total, node] : through) {
      if (node == 0 || added == kMostFurtherRings) break;
      if (seen[diagram.nodes[node].edge]) continue;
      Cycle ring = RingThrough(node);
      if (!graph_.Fits(ring) || skip_->contains(ring)) continue;
      for (int e : ring) seen[e] = true;
      pricing.rings.push_back(std::move(ring));
      ++added;
    }
  }

  // The heaviest ring that takes the edge of this node.
  Cycle RingThrough(int node) const {
    const Diagram& diagram = diagrams_[group_];
    Cycle ring;
    for (int from = node; from != 0; from = above_[std::abs(from)].second) {
      if (from > 0) ring.push_back(diagram.nodes[from].edge);
    }
    for (int i = diagram.nodes[node].with; i > Diagram::kUnit;) {
      const auto [e, without, with] = diagram.nodes[i];
      const bool take = Below(i, true) > Below(without, true);
      if (take) ring.push_back(e);
      i = take ? with : without;
    }
    std::sort(ring.begin(), ring.end());
    ring.rate = group_ * kLanes + lane_;
    return ring;
  }

  double Below(int node, bool has_top) const {
    return has_top ? nodes_[node].any[lane_] : nodes_[node].top[lane_];
  }

  void Descend(int node, bool has_top, double gain, double km) {
    if (!(gain + Below(node, has_top) > to_beat_)) return;
    const std::vector<double>& least_km = least_km_[group_];
    if (!least_km.empty() && km + least_km[node] > graph_.limits().km) return;
    if (--steps_left_ < 0) return;
    if (steps_left_ % 16384 == 16383 && deadline_->Expired()) steps_left_ = -1;
    if (node == Diagram::kUnit) return Accept(gain);

    const auto [e, without, with] = diagrams_[group_].nodes[node];
    const double gain_with = gain + edges_[e].any[lane_];
    const bool top_with = has_top || edges_[e].top[lane_] > -kInfinity;
    const bool take_first = gain_with + Below(with, top_with) >= gain + Below(without, has_top);
    if (!take_first) Descend(without, has_top, gain, km);
    const Edge& edge = graph_.edge(e);
    path_.push_back(e);
    srlgs_.Add(edge);
    if (!srlgs_.clash()) Descend(with, top_with, gain_with, km + edge.km);
    srlgs_.Remove(edge);
    path_.pop_back();
    if (take_first) Descend(without, has_top, gain, km);
  }

  void Accept(double gain) {
    Cycle ring = path_;
    std::sort(ring.begin(), ring.end());
    if (levels_.rated()) ring.rate = group_ * kLanes + lane_;
    if (skip_->contains(ring)) return;
    best_ = std::move(ring);
    to_beat_ = gain + tolerance_;
  }

  const Graph& graph_;
  const Levels& levels_;
  const LevelDiagrams& diagrams_;
  std::vector<std::vector<double>> least_km_;  // Below each node; empty without a km limit.
  std::vector<LaneValues> edges_;
  std::vector<LaneValues> nodes_;
  // The heaviest way from the root to each node, and the node before: negated if its edge is not
  // taken.
  std::vector<std::pair<double, int>> above_;

  // The search under way.
  const CycleSet* skip_ = nullptr;
  const Deadline* deadline_ = nullptr;
  double tolerance_ = 0;
  int group_ = 0;
  int lane_ = 0;
  std::int64_t steps_left_ = 0;
  double to_beat_ = 0;
  std::vector<int> path_;
  SrlgTally srlgs_;
  Cycle best_;
};

}  // namespace

std::optional<LevelDiagrams> BuildLevelDiagrams(const Graph& graph, const Levels& levels,
                                                int max_nodes, const Deadline& deadline) {
  std::optional<Diagram> all = BuildRingDiagram(graph, max_nodes, deadline);
  if (!all) return std::nullopt;
  LevelDiagrams diagrams((levels.size() + kLanes - 1) / kLanes);
  std::int64_t total = all->size();
  diagrams.back() = *std::move(all);
  Mask allowed(graph.num_edges());
  for (int group = static_cast<int>(diagrams.size()) - 1; group-- > 0;) {
    for (int e = 0; e < graph.num_edges(); ++e) allowed[e] = levels.of_edge(e) / kLanes <= group;
    diagrams[group] = Restrict(diagrams[group + 1], allowed);
    total += diagrams[group].size();
    if (total > std::int64_t{kMaxTotalShare} * max_nodes || deadline.Expired()) return std::nullopt;
  }
  return diagrams;
}

std::unique_ptr<Pricer> NewDiagramPricer(const Graph& graph, const Levels& levels,
                                         const LevelDiagrams& diagrams) {
  return std::make_unique<DiagramPricer>(graph, levels, diagrams);
}

}  // namespace ringsmith::internal
