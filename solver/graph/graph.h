// The indexed multigraph that every part of the search works on, and the limits on its rings.
#ifndef RINGSMITH_SOLVER_GRAPH_GRAPH_H_
#define RINGSMITH_SOLVER_GRAPH_GRAPH_H_

#include <limits>
#include <span>
#include <utility>
#include <vector>

namespace ringsmith::internal {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

// The edges of an elementary cycle, by ascending index.
struct Cycle : std::vector<int> {
  using std::vector<int>::vector;
  Cycle() = default;
  // NOLINTNEXTLINE(google-explicit-constructor): a list of edges is a ring of the first rate.
  Cycle(std::vector<int> edges) : std::vector<int>(std::move(edges)) {}

  friend auto operator<=>(const Cycle&, const Cycle&) = default;  // NOLINT(modernize-use-nullptr)
  template <typename H>
  friend H AbslHashValue(H hash, const Cycle& ring) {
    return H::combine(H::combine_contiguous(std::move(hash), ring.data(), ring.size()), ring.size(),
                      ring.rate, ring.tag);
  }

  int rate = 0;  // Its index in the Tariff.
  // Where routes may repeat, this tells the deployed rings from each other and from new ones, whose
  // tag is 0. A design holds a tagged ring at most once.
  int tag = 0;
};

// One flag per edge or node.
using Mask = std::vector<char>;

// Flags the edges of the given rings.
template <typename Edges = Cycle>
Mask EdgesOf(const std::vector<Edges>& rings, int num_edges) {
  Mask mask(num_edges);
  for (const Edges& ring : rings) {
    for (int e : ring) mask[e] = true;
  }
  return mask;
}

// Whether any edge of the ring is flagged.
bool HoldsAny(std::span<const int> ring, const Mask& edges);

// A link, or a chain of links through nodes of degree two.
struct Edge {
  int u = 0;
  int v = 0;
  double weight = 0;
  int hops = 1;  // Links in the chain; a ring has as many nodes as links.
  double km = 0;
  std::vector<int> srlgs{};

  int Other(int node) const { return node == u ? v : u; }
};

struct Arc {
  int edge = 0;
  int to = 0;
};

struct Limits {
  static constexpr int kAnyHops = 1 << 28;

  int hops = kAnyHops;
  double km = kInfinity;

  bool has_hops() const { return hops < kAnyHops; }
  bool has_km() const { return km < kInfinity; }
};

// Immutable. Self-loops have an index but no arcs.
class Graph {
 public:
  Graph() = default;
  Graph(int num_nodes, std::vector<Edge> edges, Limits limits);

  int num_nodes() const { return static_cast<int>(arcs_.size()); }
  int num_edges() const { return static_cast<int>(edges_.size()); }
  int num_srlgs() const { return static_cast<int>(srlg_edges_.size()); }
  const Edge& edge(int e) const { return edges_[e]; }
  std::span<const Arc> arcs(int node) const { return arcs_[node]; }
  std::span<const int> srlg_edges(int srlg) const { return srlg_edges_[srlg]; }
  const Limits& limits() const { return limits_; }

  // The edges in ring order, each with the node that it leads to. The first given comes first, and
  // is passed from `u` to `v`. Empty unless they form one elementary cycle.
  std::vector<Arc> Walk(std::span<const int> edges) const;

  // Whether the edges keep within the limits and hold no SRLG twice.
  bool Fits(std::span<const int> edges) const;

 private:
  std::vector<Edge> edges_;
  std::vector<std::vector<Arc>> arcs_;
  std::vector<std::vector<int>> srlg_edges_;
  Limits limits_;
};

// The SRLGs of a ring under construction.
class SrlgTally {
 public:
  explicit SrlgTally(const Graph& graph) : count_(graph.num_srlgs()) {}

  void Add(const Edge& edge) {
    for (int srlg : edge.srlgs) clashes_ += count_[srlg]++ > 0;
  }
  void Remove(const Edge& edge) {
    for (int srlg : edge.srlgs) clashes_ -= --count_[srlg] > 0;
  }
  bool clash() const { return clashes_ > 0; }

 private:
  std::vector<int> count_;
  int clashes_ = 0;
};

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_GRAPH_GRAPH_H_
