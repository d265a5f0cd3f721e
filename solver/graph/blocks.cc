#include "solver/graph/blocks.h"

#include <algorithm>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/container/inlined_vector.h"

namespace ringsmith::internal {
namespace {

// Keeps only the SRLGs that two edges share, numbered from 0.
void RenumberSrlgs(std::vector<Edge>& edges) {
  absl::flat_hash_map<int, int> members;
  for (const Edge& edge : edges) {
    for (int srlg : edge.srlgs) ++members[srlg];
  }
  absl::flat_hash_map<int, int> number;
  for (Edge& edge : edges) {
    std::erase_if(edge.srlgs, [&](int srlg) { return members[srlg] < 2; });
    for (int& srlg : edge.srlgs) srlg = number.try_emplace(srlg, number.size()).first->second;
  }
}

void Append(const Edge& link, Objective objective, Edge& chain) {
  chain.weight = objective == Objective::kMax ? std::max(chain.weight, link.weight)
                                              : chain.weight + link.weight;
  chain.hops += link.hops;
  chain.km += link.km;
  chain.srlgs.insert(chain.srlgs.end(), link.srlgs.begin(), link.srlgs.end());
}

}  // namespace

// Hopcroft and Tarjan's search, with an explicit stack since a path may be 100,000 nodes long.
std::vector<std::vector<int>> FindBlocks(const Graph& graph, const Mask& usable) {
  struct Visit {
    int node;
    int via;
    std::size_t first_edge;  // Where `via` lies in `open_edges`.
    std::size_t next_arc = 0;
  };
  std::vector<std::vector<int>> blocks;
  std::vector<int> depth(graph.num_nodes(), -1);
  std::vector<int> low(graph.num_nodes());
  std::vector<int> open_edges;
  std::vector<Visit> path;
  for (int root = 0; root < graph.num_nodes(); ++root) {
    if (depth[root] >= 0) continue;
    depth[root] = 0;
    path.push_back({root, -1, 0});
    while (!path.empty()) {
      const Visit visit = path.back();
      if (visit.next_arc < graph.arcs(visit.node).size()) {
        const Arc arc = graph.arcs(visit.node)[path.back().next_arc++];
        if (!usable[arc.edge] || arc.edge == visit.via || depth[arc.to] > depth[visit.node])
          continue;
        if (depth[arc.to] < 0) {
          depth[arc.to] = low[arc.to] = depth[visit.node] + 1;
          path.push_back({arc.to, arc.edge, open_edges.size()});
        }
        low[visit.node] = std::min(low[visit.node], depth[arc.to]);
        open_edges.push_back(arc.edge);
        continue;
      }
      path.pop_back();
      if (path.empty()) break;
      const int parent = path.back().node;
      low[parent] = std::min(low[parent], low[visit.node]);
      if (low[visit.node] < depth[parent]) continue;
      if (open_edges.size() - visit.first_edge > 1) {
        blocks.emplace_back(open_edges.begin() + visit.first_edge, open_edges.end());
        std::sort(blocks.back().begin(), blocks.back().end());
      }
      open_edges.resize(visit.first_edge);
    }
  }
  return blocks;
}

Block ReduceBlock(const Graph& whole, const std::vector<int>& edges, Objective objective) {
  absl::flat_hash_map<int, absl::InlinedVector<int, 4>> incident;
  for (int e : edges) {
    incident[whole.edge(e).u].push_back(e);
    incident[whole.edge(e).v].push_back(e);
  }
  Block block;
  absl::flat_hash_map<int, int> index;
  // A block that is a single cycle has no junction, and keeps the two ends of its first edge.
  const bool one_cycle = incident.size() == edges.size();
  for (int e : edges) {
    for (int node : {whole.edge(e).u, whole.edge(e).v}) {
      const bool stays = one_cycle ? e == edges.front() : incident[node].size() > 2;
      if (stays && index.try_emplace(node, index.size()).second) block.nodes.push_back(node);
    }
  }
  std::vector<Edge> chains;
  absl::flat_hash_set<int> merged;
  for (int start : block.nodes) {
    for (int e : incident[start]) {
      if (merged.contains(e)) continue;
      Edge chain{.u = index[start], .hops = 0};
      std::vector<int> links;
      for (int node = start;;) {
        merged.insert(e);
        links.push_back(e);
        Append(whole.edge(e), objective, chain);
        node = whole.edge(e).Other(node);
        if (const auto end = index.find(node); end != index.end()) {
          chain.v = end->second;
          break;
        }
        e = incident[node][incident[node][0] == e ? 1 : 0];
      }
      if (!whole.Fits(links)) continue;
      chains.push_back(std::move(chain));
      block.links.push_back(std::move(links));
    }
  }
  RenumberSrlgs(chains);
  block.graph = Graph(static_cast<int>(block.nodes.size()), std::move(chains), whole.limits());
  return block;
}

std::optional<std::pair<int, Cycle>> Lower(const std::vector<Place>& places, const Cycle& links) {
  const int block = places[links.front()].block;
  Cycle edges;
  for (int link : links) {
    if (block < 0 || places[link].block != block) return std::nullopt;
    edges.push_back(places[link].edge);
  }
  std::sort(edges.begin(), edges.end());
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  edges.rate = links.rate;
  edges.tag = links.tag;
  return std::pair(block, std::move(edges));
}

Cycle Lift(const Block& block, const Cycle& edges) {
  Cycle links;
  for (int e : edges) links.insert(links.end(), block.links[e].begin(), block.links[e].end());
  std::sort(links.begin(), links.end());
  links.rate = edges.rate;
  links.tag = edges.tag;
  return links;
}

}  // namespace ringsmith::internal
