#include "solver/master/cuts.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <tuple>
#include <utility>

namespace ringsmith::internal {
namespace {

constexpr double kLeastSlack = 1e-6;  // An edge with less is tight, and joins no sets.
constexpr double kLeastViolation = 0.05;
constexpr double kRankPerEdge = 0.02;  // Short cuts keep the LP sparse.
// A node's cut lists all its edges, so one cut per level would take quadratic memory at a hub.
constexpr std::size_t kMaxCutsPerNode = 16;

// An edge's slack is its use by rings of the level or higher, less 1 if it is required at that
// level. A cut is violated if its set holds an odd number of the nodes with an odd number of such
// edges, and its boundary has less than 1 of slack. So we grow sets along the slackest edges.
class Separator {
 public:
  Separator(const Problem& problem, const Mask& required, int most_nodes)
      : problem_(problem),
        graph_(problem.graph()),
        required_(required),
        most_nodes_(most_nodes),
        slack_(graph_.num_edges()),
        odd_(graph_.num_nodes()),
        set_of_(graph_.num_nodes()),
        members_(graph_.num_nodes()) {}

  std::vector<RowPtr> Run(std::span<const Share> solution, int count, const Deadline& deadline) && {
    std::vector<const Share*> shares;
    shares.reserve(solution.size());
    for (const Share& share : solution) shares.push_back(&share);
    std::stable_sort(shares.begin(), shares.end(), [](const Share* a, const Share* b) {
      return a->column->level < b->column->level;
    });
    for (int level = problem_.levels().size(); level-- > 0 && !deadline.Expired();) {
      for (; !shares.empty() && shares.back()->column->level == level; shares.pop_back()) {
        for (int e : shares.back()->column->edges) slack_[e] += shares.back()->value;
      }
      bool changed = false;
      for (int e : problem_.levels().edges(level)) {
        if (!required_[e]) continue;
        slack_[e] -= 1;
        odd_[graph_.edge(e).u] ^= 1;
        odd_[graph_.edge(e).v] ^= 1;
        changed = true;
      }
      if (changed) GrowSets(level);
    }
    return Best(count);
  }

 private:
  void GrowSets(int level) {
    std::vector<int> order;
    for (int e = 0; e < graph_.num_edges(); ++e) {
      if (slack_[e] > kLeastSlack) order.push_back(e);
    }
    std::stable_sort(order.begin(), order.end(),
                     [&](int a, int b) { return slack_[a] > slack_[b]; });
    Mask odd = odd_;
    std::iota(set_of_.begin(), set_of_.end(), 0);
    for (int node = 0; node < graph_.num_nodes(); ++node) {
      members_[node].assign(1, node);
      if (odd[node]) Consider(node, level);
    }
    for (int e : order) {
      int large = set_of_[graph_.edge(e).u];
      int small = set_of_[graph_.edge(e).v];
      if (large == small) continue;
      if (std::ssize(members_[large]) + std::ssize(members_[small]) > most_nodes_) continue;
      if (members_[large].size() < members_[small].size()) std::swap(large, small);
      for (int node : members_[small]) set_of_[node] = large;
      members_[large].insert(members_[large].end(), members_[small].begin(), members_[small].end());
      odd[large] ^= odd[small];
      if (odd[large]) Consider(large, level);
    }
  }

  void Consider(int set, int level) {
    double slack = 0;
    for (int node : members_[set]) {
      for (const Arc& arc : graph_.arcs(node))
        slack += set_of_[arc.to] != set ? slack_[arc.edge] : 0;
      if (slack > 1 - kLeastViolation) return;
    }
    RowPtr cut = LevelCut(problem_, required_, members_[set], level);
    if (cut)
      found_.try_emplace({cut->level, cut->edges}, slack + kRankPerEdge * cut->edges.size(), cut);
  }

  std::vector<RowPtr> Best(int count) const {
    std::vector<std::pair<double, RowPtr>> ranked;
    ranked.reserve(found_.size());
    for (const auto& [key, entry] : found_) ranked.push_back(entry);
    std::stable_sort(ranked.begin(), ranked.end(),
                     [](const auto& a, const auto& b) { return a.first < b.first; });
    ranked.resize(std::min<std::size_t>(ranked.size(), count));
    std::vector<RowPtr> cuts;
    cuts.reserve(ranked.size());
    for (auto& [rank, cut] : ranked) cuts.push_back(std::move(cut));
    return cuts;
  }

  const Problem& problem_;
  const Graph& graph_;
  const Mask& required_;
  int most_nodes_;
  std::vector<double> slack_;
  Mask odd_;
  std::vector<int> set_of_;
  std::vector<std::vector<int>> members_;
  std::map<std::pair<int, std::vector<int>>, std::pair<double, RowPtr>> found_;
};

}  // namespace

RowPtr LevelCut(const Problem& problem, const Mask& required, std::vector<int> inside, int level,
                bool even_if_implied) {
  std::sort(inside.begin(), inside.end());
  inside.erase(std::unique(inside.begin(), inside.end()), inside.end());
  // The cut is strongest at the highest level that still counts the same edges.
  MasterRow cut{.kind = MasterRow::kCut, .level = problem.levels().size(), .per_edge = 0.5};
  int crossing = 0;
  for (int node : inside) {
    for (const Arc& arc : problem.graph().arcs(node)) {
      if (std::binary_search(inside.begin(), inside.end(), arc.to)) continue;
      cut.edges.push_back(arc.edge);
      const int edge_level = problem.levels().of_edge(arc.edge);
      if (!required[arc.edge] || edge_level < level) continue;
      ++crossing;
      cut.level = std::min(cut.level, edge_level);
    }
  }
  if (crossing == 0 || (!even_if_implied && (crossing % 2 == 0 || crossing == 1))) return nullptr;
  std::sort(cut.edges.begin(), cut.edges.end());
  cut.rhs = std::ceil(crossing / 2.0);
  cut.inside = std::move(inside);
  return std::make_shared<const MasterRow>(std::move(cut));
}

std::vector<RowPtr> NodeCuts(const Problem& problem, const Mask& required) {
  std::vector<RowPtr> cuts;
  for (int node = 0; node < problem.graph().num_nodes(); ++node) {
    std::vector<int> levels;
    for (const Arc& arc : problem.graph().arcs(node)) {
      if (required[arc.edge]) levels.push_back(problem.levels().of_edge(arc.edge));
    }
    std::sort(levels.rbegin(), levels.rend());
    std::vector<int> odd_levels;
    for (std::size_t k = 3; k <= levels.size(); k += 2) {
      if (k == levels.size() || levels[k] != levels[k - 1]) odd_levels.push_back(levels[k - 1]);
    }
    const std::size_t count = std::min(odd_levels.size(), kMaxCutsPerNode);
    for (std::size_t i = 1; i <= count; ++i) {
      const int level = odd_levels[i * odd_levels.size() / count - 1];
      cuts.push_back(LevelCut(problem, required, {node}, level));
    }
  }
  return cuts;
}

std::vector<RowPtr> SeparateCuts(const Problem& problem, const Mask& required,
                                 std::span<const Share> solution, int count,
                                 const Deadline& deadline, int most_nodes) {
  return Separator(problem, required, most_nodes).Run(solution, count, deadline);
}

}  // namespace ringsmith::internal
