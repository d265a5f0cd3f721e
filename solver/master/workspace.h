// What the parts of one thread's search of one problem share.
#ifndef RINGSMITH_SOLVER_MASTER_WORKSPACE_H_
#define RINGSMITH_SOLVER_MASTER_WORKSPACE_H_

#include <cstdint>
#include <memory>

#include "solver/design.h"
#include "solver/master/column_pool.h"
#include "solver/master/incumbent.h"
#include "solver/master/problem.h"
#include "solver/master/tuning.h"
#include "solver/pricing/pricer.h"

namespace ringsmith::internal {

struct Workspace {
  const Problem& problem;
  Incumbent& incumbent;
  const Deadline& deadline;
  const Tuning& tuning;
  std::unique_ptr<Pricer> pricer{};
  ColumnPool pool{problem};
  SolveStats stats{};
  std::int64_t work = 0;  // So far, in the units of graph/work.h.
};

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_MASTER_WORKSPACE_H_
