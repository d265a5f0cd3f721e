// Splits a graph into the parts that can be planned alone. A ring never leaves its 2-connected
// block, and passes a chain of degree-2 nodes whole or not at all.
#ifndef RINGSMITH_SOLVER_GRAPH_BLOCKS_H_
#define RINGSMITH_SOLVER_GRAPH_BLOCKS_H_

#include <optional>
#include <utility>
#include <vector>

#include "solver/design.h"
#include "solver/graph/graph.h"

namespace ringsmith::internal {

// The edges of each 2-connected block of the `usable` edges, ascending. Bridges are in none.
std::vector<std::vector<int>> FindBlocks(const Graph& graph, const Mask& usable);

// One block, with each chain merged into an edge.
struct Block {
  Graph graph;
  std::vector<std::vector<int>> links;  // For each edge, its chain in the whole graph.
  std::vector<int> nodes;               // For each node, its index in the whole graph.
};

// `edges` is one result of FindBlocks. A chain weighs the maximum or the sum of its links.
Block ReduceBlock(const Graph& whole, const std::vector<int>& edges, Objective objective);

// Where an edge of the whole graph lies among some blocks.
struct Place {
  int block = -1;  // If it is in none.
  int edge = 0;
};

// A ring of the whole graph as (block, ring of that block); nothing if it lies in no block.
std::optional<std::pair<int, Cycle>> Lower(const std::vector<Place>& places, const Cycle& links);
// A ring of a block as a ring of the whole graph.
Cycle Lift(const Block& block, const Cycle& edges);

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_GRAPH_BLOCKS_H_
