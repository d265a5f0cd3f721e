#include "solver/graph/graph.h"

#include <algorithm>
#include <utility>

namespace ringsmith::internal {

bool HoldsAny(std::span<const int> ring, const Mask& edges) {
  return std::any_of(ring.begin(), ring.end(), [&](int e) { return edges[e]; });
}

Graph::Graph(int num_nodes, std::vector<Edge> edges, Limits limits)
    : edges_(std::move(edges)), arcs_(num_nodes), limits_(limits) {
  for (int e = 0; e < num_edges(); ++e) {
    const Edge& edge = edges_[e];
    if (edge.u == edge.v) continue;
    arcs_[edge.u].push_back({e, edge.v});
    arcs_[edge.v].push_back({e, edge.u});
    for (int srlg : edge.srlgs) {
      if (srlg >= num_srlgs()) srlg_edges_.resize(srlg + 1);
      srlg_edges_[srlg].push_back(e);
    }
  }
}

std::vector<Arc> Graph::Walk(std::span<const int> edges) const {
  if (edges.size() < 2) return {};
  std::vector<std::pair<int, int>> ends;  // (node, edge)
  ends.reserve(2 * edges.size());
  for (int e : edges) {
    ends.emplace_back(edges_[e].u, e);
    ends.emplace_back(edges_[e].v, e);
  }
  std::sort(ends.begin(), ends.end());
  for (std::size_t i = 0; i < ends.size(); i += 2) {
    const bool two_edges = ends[i].first == ends[i + 1].first && ends[i] != ends[i + 1];
    if (!two_edges || (i > 0 && ends[i - 1].first == ends[i].first)) return {};
  }
  std::vector<Arc> order;
  order.reserve(edges.size());
  int e = edges.front();
  int node = edges_[e].u;
  do {
    node = edges_[e].Other(node);
    order.push_back({e, node});
    const auto at = std::lower_bound(ends.begin(), ends.end(), std::pair(node, -1));
    e = at->second == e ? (at + 1)->second : at->second;
  } while (e != edges.front());
  if (order.size() != edges.size()) return {};
  return order;
}

bool Graph::Fits(std::span<const int> edges) const {
  int hops = 0;
  double km = 0;
  std::vector<int> srlgs;
  for (int e : edges) {
    hops += edges_[e].hops;
    km += edges_[e].km;
    srlgs.insert(srlgs.end(), edges_[e].srlgs.begin(), edges_[e].srlgs.end());
  }
  std::sort(srlgs.begin(), srlgs.end());
  return hops <= limits_.hops && km <= limits_.km &&
         std::adjacent_find(srlgs.begin(), srlgs.end()) == srlgs.end();
}

}  // namespace ringsmith::internal
