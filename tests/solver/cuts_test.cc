// The room and time that cuts take.
#include "solver/master/cuts.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

namespace ringsmith::internal {
namespace {

// Two nodes, joined by edges that all differ in weight.
struct Bundle {
  static Graph MakeGraph(int size) {
    std::vector<Edge> edges(size);
    for (int e = 0; e < size; ++e) edges[e] = {.u = 0, .v = 1, .weight = 1.0 + e};
    return {2, edges, {}};
  }

  explicit Bundle(int size) : graph(MakeGraph(size)) {}

  Graph graph;
  Levels levels{graph, Objective::kMax};
  Problem problem{graph, levels, Needs(graph.num_edges(), 1)};
};

TEST(CutsTest, AnOrdinaryNodeHasACutForEachOddCount) {
  const Bundle bundle(8);
  std::vector<double> rings;
  for (const RowPtr& cut : NodeCuts(bundle.problem, bundle.problem.required())) {
    if (cut->inside.front() == 0) rings.push_back(cut->rhs);
  }
  EXPECT_EQ(rings, (std::vector<double>{2, 3, 4}));
}

TEST(CutsTest, TheCutsOfAHubTakeRoomInProportionToItsEdges) {
  const Bundle bundle(2001);
  const std::vector<RowPtr> cuts = NodeCuts(bundle.problem, bundle.problem.required());
  ASSERT_EQ(cuts.size(), 2 * 16);
  EXPECT_EQ(cuts.back()->rhs, 1001);
}

TEST(CutsTest, SeparationStopsAtTheDeadline) {
  const Bundle bundle(3);
  ColumnPool pool(bundle.problem);
  const std::vector<Share> halves = {
      {pool.Intern({0, 1}), 0.5}, {pool.Intern({0, 2}), 0.5}, {pool.Intern({1, 2}), 0.5}};
  const auto separate = [&](double seconds) {
    return SeparateCuts(bundle.problem, bundle.problem.required(), halves, 5, Deadline(seconds));
  };
  EXPECT_EQ(separate(kInfinity).size(), 1);
  EXPECT_EQ(separate(0).size(), 0);
}

TEST(CutsTest, SeparationKeepsToSetsOfTheGivenSize) {
  // Two pairs of nodes, each joined by two edges, with three edges between the pairs.
  const Graph graph(4, {{0, 1}, {0, 1}, {2, 3}, {2, 3}, {0, 2}, {0, 3}, {1, 3}}, {});
  const Levels levels(graph, Objective::kSum);
  const Problem problem(graph, levels, Needs(graph.num_edges(), 1));
  ColumnPool pool(problem);
  const std::vector<Share> solution = {{pool.Intern({2, 4, 5}), 0.5},
                                       {pool.Intern({0, 5, 6}), 0.5},
                                       {pool.Intern({0, 2, 4, 6}), 0.5},
                                       {pool.Intern({0, 1}), 2},
                                       {pool.Intern({2, 3}), 2}};
  const auto largest_set = [&](int most_nodes) {
    std::size_t largest = 0;
    for (const RowPtr& cut :
         SeparateCuts(problem, problem.required(), solution, 50, Deadline(kInfinity), most_nodes)) {
      largest = std::max(largest, cut->inside.size());
    }
    return largest;
  };
  EXPECT_EQ(largest_set(2), 2);
  EXPECT_LE(largest_set(1), 1);
}

}  // namespace
}  // namespace ringsmith::internal
