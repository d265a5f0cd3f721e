#include "solver/search/branching.h"

#include <algorithm>
#include <cmath>

#include "solver/graph/tolerances.h"

namespace ringsmith::internal {
namespace {

// A split's weight is the drop in cost to the next ring's level, plus these.
constexpr double kBaseWeight = 0.02;
constexpr double kWeightOfHeight = 0.2;
// Keeps a nearly integral count from inflating a pseudo-cost.
constexpr double kLeastDistance = 0.05;
// How much more a count of rings promises than one of edge uses.
constexpr double kRingCountFirst = 100;

double Fractionality(double count) { return std::abs(count - std::round(count)); }

double Distance(const Split& split, bool up) {
  return up ? std::ceil(split.count) - split.count : split.count - std::floor(split.count);
}

void Add(Split split, double weight, std::vector<Split>& splits) {
  if (Fractionality(split.count) < kIntegralityTolerance) return;
  split.promise = weight * Fractionality(split.count);
  splits.push_back(std::move(split));
}

std::vector<Split> ByPromise(std::vector<Split> splits) {
  std::stable_sort(splits.begin(), splits.end(),
                   [](const Split& a, const Split& b) { return a.promise > b.promise; });
  return splits;
}

// Rule 2 under a rated tariff. A count weighs what its edges cost, as a share of the dearest.
void AddRatedSplits(const Problem& problem, int rate, const std::vector<double>& uses,
                    std::vector<Split>& splits) {
  const Graph& graph = problem.graph();
  const Levels& levels = problem.levels();
  double dearest = kTinyDivisor;
  for (int e = 0; e < graph.num_edges(); ++e)
    dearest = std::max(dearest, levels.edge_cost(e, rate));
  for (int e = 0; e < graph.num_edges(); ++e) {
    Add({.rule = Split::kEdgeCount, .level = rate, .edge = e, .count = uses[e]},
        kBaseWeight + levels.edge_cost(e, rate) / dearest, splits);
  }
  for (int node = 0; node < graph.num_nodes(); ++node) {
    Split split{.rule = Split::kNodeCount, .level = rate, .edge = node};
    double cost = 0;
    for (const Arc& arc : graph.arcs(node)) {
      split.count += uses[arc.edge] / 2;
      cost += levels.edge_cost(arc.edge, rate) / static_cast<double>(graph.arcs(node).size());
    }
    Add(std::move(split), kBaseWeight + cost / dearest, splits);
  }
}

}  // namespace

RowPtr Split::Side(const Graph& graph, bool up) const {
  const double sign = up ? 1 : -1;
  MasterRow row{.level = level,
                .rhs = up ? std::ceil(count) : -std::floor(count),
                .only_ring = ring,
                .only_new = rule == kNewCount};
  if (rule == kEdgeCount) {
    row.per_edge = sign;
    row.edges = {edge};
  } else if (rule == kNodeCount) {
    row.per_edge = sign / 2;
    for (const Arc& arc : graph.arcs(edge)) row.edges.push_back(arc.edge);
  } else {
    row.per_ring = sign;
  }
  return std::make_shared<const MasterRow>(std::move(row));
}

std::vector<Split> FindSplits(const Problem& problem, std::span<const Share> solution) {
  const Levels& levels = problem.levels();
  std::vector<Share> shares(solution.begin(), solution.end());
  std::stable_sort(shares.begin(), shares.end(), [](const Share& a, const Share& b) {
    return a.column->level > b.column->level;
  });
  std::vector<Split> splits;
  const auto add = [&](Split split, double weight) { Add(std::move(split), weight, splits); };
  const double top = std::max(levels.cost(levels.size() - 1), kTinyDivisor);
  double rings = 0;
  double new_rings = 0;
  std::vector<double> uses(problem.graph().num_edges());
  std::vector<Split> last_resort;
  for (std::size_t i = 0; i < shares.size(); ++i) {
    const Column& column = *shares[i].column;
    rings += shares[i].value;
    new_rings += column.deployed ? 0 : shares[i].value;
    for (int e : column.edges) uses[e] += shares[i].value;
    const int below = i + 1 < shares.size() ? shares[i + 1].column->level : -1;
    if (below == column.level) continue;
    if (levels.rated()) {
      AddRatedSplits(problem, column.level, uses, splits);
      Add({.rule = Split::kLevelCount, .level = column.level, .count = rings}, 1, last_resort);
      continue;
    }
    // The counts are the same for every level down to the next ring's.
    const double drop = (levels.cost(column.level) - (below < 0 ? 0 : levels.cost(below))) / top;
    const double height = levels.cost(column.level) / top;
    // A split promises more the higher its level, and the further it is to the next.
    const double weight = kBaseWeight + drop + kWeightOfHeight * height;
    add({.rule = Split::kLevelCount, .level = column.level, .count = rings},
        kRingCountFirst * weight);
    for (int e = 0; e < static_cast<int>(uses.size()); ++e) {
      add({.rule = Split::kEdgeCount, .level = column.level, .edge = e, .count = uses[e]},
          weight * (1 + levels.cost(levels.of_edge(e)) / top));
    }
  }
  if (problem.charge() > 0) add({.rule = Split::kNewCount, .count = new_rings}, kRingCountFirst);
  for (const Share& share : shares) {
    if (share.column->deployed)
      add({.rule = Split::kOneRing, .ring = share.column, .count = share.value},
          kRingCountFirst / 10);
  }
  if (splits.empty()) splits = std::move(last_resort);
  return splits.empty() ? RingSplits(solution) : ByPromise(std::move(splits));
}

std::vector<Split> RingSplits(std::span<const Share> solution) {
  std::vector<Split> splits;
  for (const Share& share : solution) {
    Add({.rule = Split::kOneRing, .ring = share.column, .count = share.value}, 1, splits);
  }
  return ByPromise(std::move(splits));
}

std::vector<PseudoCosts::LevelCost> PseudoCosts::Export(const Levels& levels) const {
  std::vector<LevelCost> pseudo_costs;
  for (const auto& [key, mean] : means_) {
    const auto [rule, level, edge, up] = key;
    if (rule == Split::kLevelCount)
      pseudo_costs.push_back({levels.cost(level), up, mean.sum / mean.count});
  }
  return pseudo_costs;
}

void PseudoCosts::Import(const Levels& levels, std::span<const LevelCost> pseudo_costs,
                         int trials) {
  for (const LevelCost& known : pseudo_costs) {
    for (int level = 0; level < levels.size() && levels.cost(level) <= known.weight; ++level) {
      if (levels.cost(level) < known.weight) continue;
      means_[{Split::kLevelCount, level, -1, known.up}] = {trials * known.gain, trials};
    }
  }
}

void PseudoCosts::Record(const Split& split, bool up, double gain) {
  if (split.ring) return;
  Mean& mean = means_[{split.rule, split.level, split.edge, up}];
  mean.sum += std::max(0.0, gain) / std::max(kLeastDistance, Distance(split, up));
  ++mean.count;
}

int PseudoCosts::Trials(const Split& split) const {
  const auto down = means_.find({split.rule, split.level, split.edge, false});
  const auto up = means_.find({split.rule, split.level, split.edge, true});
  return down == means_.end() || up == means_.end()
             ? 0
             : std::min(down->second.count, up->second.count);
}

double PseudoCosts::Gain(const Split& split, bool up) const {
  const auto mean = means_.find({split.rule, split.level, split.edge, up});
  return mean == means_.end() ? 0 : mean->second.sum / mean->second.count * Distance(split, up);
}

}  // namespace ringsmith::internal
