#include "agent/options/replan_step.h"

#include <set>
#include <string>

namespace ringsmith {

void CountFlaggedRings(const Design& deployed, PlanOptions& options) {
  if (!options.max_replaced_rings) return;
  const std::set<std::string> excused(options.excused_rings.begin(), options.excused_rings.end());
  for (const Ring& ring : deployed.rings) {
    if (ring.broken_rule.empty() || ring.pinned || ring.degraded || excused.contains(ring.id))
      continue;
    if (*options.max_replaced_rings > 0) {
      --*options.max_replaced_rings;
    } else {
      options.excused_rings.push_back(ring.id);
    }
  }
}

}  // namespace ringsmith
