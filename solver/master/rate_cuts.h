// The cover rows and cuts under a rated tariff. Let y(e, t) count the rings of rate t on edge e.
//
//  - Load row: the capacities of y(e, .) add up to the edge's need.
//  - Rounding cut: the points of y(e, .) add up to their least, for one Rounding.
//  - Parity cut: take a rounding cut for each edge across the boundary of a node set, all with odd
//    points for the same rates. The rings of each rate cross an even number of times, so the points
//    add up to an even number. If the least totals add up to an odd one, there is one point more.
#ifndef RINGSMITH_SOLVER_MASTER_RATE_CUTS_H_
#define RINGSMITH_SOLVER_MASTER_RATE_CUTS_H_

#include <span>
#include <vector>

#include "solver/master/master_row.h"
#include "solver/master/workspace.h"

namespace ringsmith::internal {

// One for each required edge.
std::vector<RowPtr> LoadRows(const Problem& problem);

// Cuts that the solution violates. At the deadline, those found so far.
std::vector<RowPtr> SeparateRateCuts(Workspace& workspace, std::span<const Share> solution);

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_MASTER_RATE_CUTS_H_
