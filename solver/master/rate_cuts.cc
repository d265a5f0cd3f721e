#include "solver/master/rate_cuts.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

namespace ringsmith::internal {
namespace {

constexpr double kLeastSlack = 1e-6;  // An edge with less is tight, and joins no sets.
constexpr double kLeastViolation = 0.05;
constexpr double kRankPerEdge = 0.02;  // Short cuts keep the LP sparse.
constexpr std::size_t kMostNodesInSet = 256;
constexpr int kParityCutsPerRound = 20;  // And one more per four edges.
constexpr int kWorkPerRounding = 2;      // For each edge.

// One rounding cut of one edge.
struct Rounded {
  const Rounding* rounding = nullptr;
  int least = 0;
  double slack = kInfinity;

  // One ring with more than the least is enough, so it may as well have fewer; of the same parity.
  int Points(int rate) const {
    const int points = rounding->points()[rate];
    return std::min(points, least + ((points ^ least) & 1));
  }
};

class Separator {
 public:
  Separator(Workspace& workspace, std::span<const Share> solution)
      : workspace_(workspace),
        graph_(workspace.problem.graph()),
        rates_(workspace.problem.tariff().size()),
        uses_(graph_.num_edges() * rates_),
        deepest_(graph_.num_edges(), {.slack = -kLeastViolation}),
        set_of_(graph_.num_nodes()),
        members_(graph_.num_nodes()) {
    for (const Share& share : solution) {
      used_rates_ |= 1U << share.column->level;
      for (int e : share.column->edges) uses_[e * rates_ + share.column->level] += share.value;
    }
  }

  std::vector<RowPtr> Run() && {
    const std::vector<Rounding>& roundings = workspace_.problem.tariff().roundings();
    for (auto next = roundings.begin();
         next != roundings.end() && !workspace_.deadline.Expired();) {
      const std::uint32_t odd_rates = next->odd_rates();
      tightest_.assign(graph_.num_edges(), {});
      for (; next != roundings.end() && next->odd_rates() == odd_rates; ++next) Measure(*next);
      if ((odd_rates & used_rates_) != 0) GrowSets();
    }
    std::vector<RowPtr> cuts = BestParityCuts();
    for (int e = 0; e < graph_.num_edges(); ++e) {
      const Rounded& cut = deepest_[e];
      if (cut.rounding == nullptr) continue;
      MasterRow row{.kind = MasterRow::kCut, .edges = {e}, .rhs = static_cast<double>(cut.least)};
      for (int points : cut.rounding->points()) row.by_rate.push_back(std::min(points, cut.least));
      cuts.push_back(std::make_shared<const MasterRow>(std::move(row)));
    }
    return cuts;
  }

 private:
  void Measure(const Rounding& rounding) {
    const int largest = *std::max_element(rounding.points().begin(), rounding.points().end());
    for (int e = 0; e < graph_.num_edges(); ++e) {
      Rounded cut{&rounding, rounding.Least(workspace_.problem.needs()[e])};
      cut.slack = -cut.least;
      for (int rate = 0; rate < rates_; ++rate)
        cut.slack += cut.Points(rate) * uses_[e * rates_ + rate];
      Rounded& tightest = tightest_[e][cut.least % 2];
      if (cut.slack < tightest.slack - kLeastSlack) tightest = cut;
      cut.slack /= std::max(1, std::min(largest, cut.least));  // In rings.
      if (cut.slack < deepest_[e].slack) deepest_[e] = cut;
    }
    workspace_.work += (kWorkPerRounding + rates_ / 4) * graph_.num_edges();
  }

  int TighterParity(int e) const { return tightest_[e][1].slack < tightest_[e][0].slack; }
  // A violated rounding cut is added by itself, and so counts as tight.
  double Slack(int e, int parity) const { return std::max(0.0, tightest_[e][parity].slack); }
  double Slack(int e) const { return Slack(e, TighterParity(e)); }

  // A violated cut has less than 1 of slack on its boundary, so sets grow along the slackest edges.
  void GrowSets() {
    std::iota(set_of_.begin(), set_of_.end(), 0);
    for (int node = 0; node < graph_.num_nodes(); ++node) {
      members_[node].assign(1, node);
      Consider(node);
    }
    std::vector<int> order;
    for (int e = 0; e < graph_.num_edges(); ++e) {
      if (Slack(e) > kLeastSlack) order.push_back(e);
    }
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return Slack(a) > Slack(b); });
    for (int e : order) {
      int large = set_of_[graph_.edge(e).u];
      int small = set_of_[graph_.edge(e).v];
      if (large == small || members_[large].size() + members_[small].size() > kMostNodesInSet)
        continue;
      if (members_[large].size() < members_[small].size()) std::swap(large, small);
      for (int node : members_[small]) set_of_[node] = large;
      members_[large].insert(members_[large].end(), members_[small].begin(), members_[small].end());
      Consider(large);
    }
  }

  // Each edge takes its tighter parity; if they add up to an even one, one edge takes its other.
  void Consider(int set) {
    boundary_.clear();
    double slack = 0;
    double flip_slack = kInfinity;
    int flipped = -1;
    int parity = 0;
    for (int node : members_[set]) {
      ++workspace_.work;
      for (const auto [e, to] : graph_.arcs(node)) {
        if (set_of_[to] == set) continue;
        boundary_.push_back(e);
        slack += Slack(e);
        parity ^= TighterParity(e);
        const double more = Slack(e, 1 - TighterParity(e)) - Slack(e);
        if (more < flip_slack) flipped = e;
        flip_slack = std::min(flip_slack, more);
      }
      if (slack > 1 - kLeastViolation) return;
    }
    if (parity == 0) slack += flip_slack;
    if (slack > 1 - kLeastViolation) return;
    std::sort(boundary_.begin(), boundary_.end());
    MasterRow row{.kind = MasterRow::kCut, .edges = boundary_, .rhs = 0.5};
    for (int e : boundary_) {
      const Rounded& cut = tightest_[e][TighterParity(e) ^ (parity == 0 && e == flipped)];
      row.rhs += cut.least / 2.0;
      for (int rate = 0; rate < rates_; ++rate) row.by_rate.push_back(cut.Points(rate) / 2.0);
    }
    auto& [rank, found] = found_[{row.edges, row.by_rate}];
    rank = slack + kRankPerEdge * static_cast<double>(boundary_.size());
    found = std::make_shared<const MasterRow>(std::move(row));
  }

  std::vector<RowPtr> BestParityCuts() const {
    std::multimap<double, RowPtr> ranked;
    for (const auto& [key, entry] : found_) ranked.insert(entry);
    std::vector<RowPtr> cuts;
    for (const auto& [rank, cut] : ranked) {
      if (std::ssize(cuts) < kParityCutsPerRound + graph_.num_edges() / 4) cuts.push_back(cut);
    }
    return cuts;
  }

  Workspace& workspace_;
  const Graph& graph_;
  int rates_;
  std::uint32_t used_rates_ = 0;
  std::vector<double> uses_;      // By edge, then rate.
  std::vector<Rounded> deepest_;  // The most violated of each edge, if any.
  // For the odd rates at hand: by edge, then the parity of the least total.
  std::vector<std::array<Rounded, 2>> tightest_;
  std::vector<int> set_of_;
  std::vector<std::vector<int>> members_;
  std::vector<int> boundary_;
  std::map<std::pair<std::vector<int>, std::vector<double>>, std::pair<double, RowPtr>> found_;
};

}  // namespace

// The tolerance is put back, so that whole loads give the LP whole numbers. No bound can tell: it
// has a far larger margin.
std::vector<RowPtr> LoadRows(const Problem& problem) {
  const Tariff& tariff = problem.tariff();
  std::vector<RowPtr> rows;
  for (int e = 0; e < problem.graph().num_edges(); ++e) {
    if (!problem.required()[e]) continue;
    const double need = problem.needs()[e] / (1 - kLoadTolerance);
    const double unit = std::min(need, tariff.capacity(tariff.size() - 1));
    MasterRow row{.kind = MasterRow::kCover, .edges = {e}, .rhs = need / unit};
    for (int rate = 0; rate < tariff.size(); ++rate)
      row.by_rate.push_back(std::min(need, tariff.capacity(rate)) / unit);
    rows.push_back(std::make_shared<const MasterRow>(std::move(row)));
  }
  return rows;
}

std::vector<RowPtr> SeparateRateCuts(Workspace& workspace, std::span<const Share> solution) {
  return Separator(workspace, solution).Run();
}

}  // namespace ringsmith::internal
