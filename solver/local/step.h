// The best improvement of a design that drops only so many of its live rings.
#ifndef RINGSMITH_SOLVER_LOCAL_STEP_H_
#define RINGSMITH_SOLVER_LOCAL_STEP_H_

#include <vector>

#include "solver/local/draft.h"

namespace ringsmith::internal {

// Works until the draft's deadline, or until it has nothing left to try. `target` is a better
// design that drops too many; its rings are tried first. Where there are few ways to choose the
// live rings, each is searched to a proof; otherwise, neighbourhoods are drawn at random.
void TakeStep(Draft& draft, const std::vector<Cycle>& target, int most_dropped);

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_LOCAL_STEP_H_
