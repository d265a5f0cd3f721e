// Estimates of the time that the search's operations take, in units of about ten nanoseconds.
//
// The parts of a search take turns by counted work and not by the clock, and a repair is limited by
// it, which makes both repeatable. A poor estimate shifts time between parts, and harms no proof.
// An operation that is not named here counts 1 for each edge or step that it visits.
#ifndef RINGSMITH_SOLVER_GRAPH_WORK_H_
#define RINGSMITH_SOLVER_GRAPH_WORK_H_

#include <cstdint>

namespace ringsmith::internal::work {

// What one Step of a heuristic, and of the dual ascent, should take.
inline constexpr std::int64_t kHeuristicStep = 50'000;
inline constexpr std::int64_t kAscentStep = 200'000;

// A simplex iteration visits every entry of the LP, to which each row adds a few of its own.
inline constexpr std::int64_t kLpCall = 2000;
inline constexpr std::int64_t kLpSetUpIterations = 12;
inline constexpr std::int64_t kLpEntriesPerRow = 10;
inline constexpr std::int64_t kLpEntriesPerUnit = 3;
inline constexpr std::int64_t kPoolEntriesPerUnit = 6;
inline constexpr std::int64_t kSeparationPerEdgeAndLevel = 4;

// Longest paths in a diagram: for eight levels at once, and for one slot.
inline constexpr std::int64_t kPricedNodesPerUnit = 2;
inline constexpr std::int64_t kSlotNodesPerUnit = 7;
inline constexpr std::int64_t kSlotMove = 100;

inline constexpr std::int64_t kPathSearchSetUp = 20;
inline constexpr std::int64_t kPathDistancePerArc = 3;
inline constexpr std::int64_t kPathWalkPerNode = 2;

inline constexpr std::int64_t kAscentSetUpPerRow = 30;
inline constexpr std::int64_t kAscentSetUpPerRing = 80;
inline constexpr std::int64_t kAscentPerRow = 3;
inline constexpr std::int64_t kAscentEntriesPerUnit = 4;

// Cutting a part out of the graph and preparing its search.
inline constexpr std::int64_t kPartSetUpPerEdge = 150;
inline constexpr std::int64_t kBottleneckPerArc = 3;

inline constexpr std::int64_t kEpisodePerEdge = 3;
inline constexpr std::int64_t kAnnealingMove = 8;
inline constexpr std::int64_t kPenaltiesPerUnit = 4;

}  // namespace ringsmith::internal::work

#endif  // RINGSMITH_SOLVER_GRAPH_WORK_H_
