#include "solver/search/part_solver.h"

#include <algorithm>
#include <utility>

#include "solver/graph/work.h"
#include "solver/heuristics/polish.h"
#include "solver/search/searcher.h"

namespace ringsmith::internal {
namespace {

// A diagram is built anew for each part, and pays only if the search is long enough.
constexpr std::int64_t kWorkPerDiagramNode = 15;
// So are the annealer's lists of short cycles. With less work per edge than this, it is left out.
constexpr std::int64_t kWorkPerEdgeToAnneal = 7000;
// The region has at most so many nodes for each one that it started from, which matters at hubs.
constexpr std::size_t kMostGrowth = 4;

// Under `max`, a ring of any use holds a required edge, so lighter edges may as well weigh what the
// lightest of those does. That leaves fewer levels to price.
Graph WithFewerLevels(const Graph& graph, const Mask& required) {
  double floor = kInfinity;
  std::vector<Edge> edges;
  for (int e = 0; e < graph.num_edges(); ++e) {
    edges.push_back(graph.edge(e));
    if (required[e]) floor = std::min(floor, edges.back().weight);
  }
  for (Edge& edge : edges) edge.weight = std::max(edge.weight, floor);
  return {graph.num_nodes(), std::move(edges), graph.limits()};
}

}  // namespace

struct PartSolver::Piece {
  Block block;
  Mask required{};
  Needs needs{};
  std::vector<Cycle> rings{};
  std::vector<Cycle> deployed{};
  Hints hints{};
};

void AddStats(const SolveStats& part, SolveStats& total) {
  total.columns_reused += part.columns_reused;
  total.columns_generated += part.columns_generated;
  total.lp_iterations += part.lp_iterations;
  total.branch_nodes += part.branch_nodes;
}

PartSolver::PartSolver(const Graph& graph, Mask usable, Tariff tariff, double charge, Tuning tuning,
                       const Deadline& deadline)
    : graph_(graph),
      usable_(std::move(usable)),
      tariff_(std::move(tariff)),
      charge_(charge),
      tuning_(std::move(tuning)),
      deadline_(deadline),
      local_(graph.num_nodes(), -1),
      places_(graph.num_edges()) {}

void PartSolver::AddColumn(Cycle ring) {
  std::vector<Cycle>& columns = columns_[ring.front()];
  columns.push_back(std::move(ring));
}

PartResult PartSolver::Solve(const Part& part) {
  PartResult result;
  if (part.required.empty()) return result;
  std::vector<Piece> pieces = ExtractPieces(part);
  for (Piece& piece : pieces) {
    Search(piece, pieces.size() == 1 ? part.cutoff : kInfinity, part.work / std::ssize(pieces),
           result);
  }
  return result;
}

// Numbers the nodes in `local_`.
std::vector<int> PartSolver::GrowRegion(const Part& part) {
  std::vector<int> nodes;
  const auto add = [&](int node) {
    if (local_[node] >= 0) return;
    local_[node] = static_cast<int>(nodes.size());
    nodes.push_back(node);
  };
  for (const Cycle& ring : part.rings) {
    for (int e : ring) {
      add(graph_.edge(e).u);
      add(graph_.edge(e).v);
    }
  }
  for (int node : part.nodes) add(node);
  const std::size_t core = nodes.size();
  const std::size_t least = part.least_nodes;
  const std::size_t most = std::max(least, kMostGrowth * core);
  for (std::size_t i = 0; i < nodes.size() && (i < core || nodes.size() < least); ++i) {
    for (const Arc& arc : graph_.arcs(nodes[i])) {
      if (usable_[arc.edge] && nodes.size() < most) add(arc.to);
    }
  }
  return nodes;
}

// The blocks of the region that hold a required edge.
std::vector<PartSolver::Piece> PartSolver::ExtractPieces(const Part& part) {
  const std::vector<int> nodes = GrowRegion(part);
  std::vector<int> links;
  std::vector<Edge> edges;
  for (int node : nodes) {
    for (const Arc& arc : graph_.arcs(node)) {
      if (!usable_[arc.edge] || local_[arc.to] < local_[node]) continue;
      links.push_back(arc.edge);
      edges.push_back({.u = local_[node], .v = local_[arc.to]});
    }
  }
  for (int node : nodes) local_[node] = -1;
  work_ += work::kPartSetUpPerEdge * std::ssize(links);

  std::vector<Piece> pieces;
  const Graph region(static_cast<int>(nodes.size()), std::move(edges), {});
  for (std::vector<int>& members : FindBlocks(region, Mask(links.size(), true))) {
    for (int& e : members) e = links[e];
    Piece piece{ReduceBlock(graph_, members, tariff_.objective())};
    for (const std::vector<int>& chain : piece.block.links) {
      const Place place{static_cast<int>(pieces.size()), static_cast<int>(piece.required.size())};
      for (int link : chain) places_[link] = place;
      piece.required.push_back(false);
      piece.needs.push_back(0);
    }
    pieces.push_back(std::move(piece));
  }
  for (const auto& [link, amount] : part.required) {
    const auto [block, e] = places_[link];
    pieces[block].required[e] = true;
    pieces[block].needs[e] = std::max(pieces[block].needs[e], amount);
  }
  const auto deal = [&](const std::vector<Cycle>& rings, auto list_of) {
    for (const Cycle& ring : rings) {
      auto found = Lower(places_, ring);
      if (!found || !HoldsAny(found->second, pieces[found->first].required)) continue;
      list_of(pieces[found->first])->push_back(std::move(found->second));
    }
  };
  deal(part.rings, [](Piece& piece) { return &piece.rings; });
  deal(part.deployed, [](Piece& piece) { return &piece.deployed; });
  for (int link : links) {
    const auto found = columns_.find(link);
    if (found != columns_.end())
      deal(found->second, [](Piece& piece) { return &piece.hints.columns; });
  }
  for (int link : links) places_[link] = {};
  std::erase_if(pieces, [](const Piece& piece) { return piece.rings.empty(); });
  return pieces;
}

void PartSolver::Search(Piece& piece, double cutoff, std::int64_t budget, PartResult& result) {
  Graph& graph = piece.block.graph;
  if (tariff_.objective() == Objective::kMax) graph = WithFewerLevels(graph, piece.required);
  const Levels levels(graph, tariff_);
  PricerSource pricers(graph, levels,
                       static_cast<int>(std::min<std::int64_t>(tuning_.max_diagram_nodes,
                                                               budget / kWorkPerDiagramNode)));
  const Problem problem(graph, levels, piece.needs, piece.deployed, charge_);
  Incumbent incumbent(problem, piece.rings);
  if (graph.num_edges() > 2 || levels.rated()) {  // Two edges make only one route.
    const bool anneals = budget >= kWorkPerEdgeToAnneal * graph.num_edges();
    Searcher search(
        {tuning_, deadline_, pricers, piece.rings, piece.deployed, piece.hints, anneals}, problem,
        incumbent, 0);
    const auto exhausted = [&] { return search.finished() || search.lower_bound() >= cutoff; };
    while (!exhausted() && search.work() < budget && !deadline_.Expired()) search.Step();
    result.exhausted = result.exhausted && exhausted();
    work_ += search.work();
    AddStats(search.stats(), stats_);
  }
  const Incumbent polished(problem, Polish(problem, incumbent.rings(), piece.deployed));
  for (const Cycle& ring : AsDeployed(polished.rings(), piece.deployed))
    result.rings.push_back(Lift(piece.block, ring));
}

}  // namespace ringsmith::internal
