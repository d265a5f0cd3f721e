#include "platform/report/reasons.h"

#include <cmath>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"

namespace ringsmith {

std::string ExplainReason(const std::string& reason) {
  if (reason == "BRIDGE") return "on no cycle";
  if (reason == "SELF_LOOP") return "both ends at one node";
  if (reason == "RING_LIMITS") return "no cycle within the limits";
  if (reason == "SHARED_RISK") return "each cycle shares a risk";
  if (reason == "LINK_DOWN") return "down, or needs a down link";
  if (reason == "RING_DEGRADED") return "its ring has lost a link";
  if (reason == "NOT_DEPLOYED") return "its ring is not yet on the ADMs";
  if (reason == "RING_INCOMPLETE") return "an ADM may lack its ring";
  if (reason == "OVER_CAPACITY") return "its load is above its ring's capacity";
  if (reason == kNoRingReason) return "left out; a ring could protect it";
  return reason;
}

std::string ExplainNeeds(const EnoughLimits& limits) {
  const auto [nodes, km] = limits;
  return absl::StrCat("needs ", nodes > 0 ? absl::StrCat(nodes, " nodes") : "",
                      nodes > 0 && km > 0 ? ", " : "", km > 0 ? EnoughKmText(km) + " km" : "");
}

std::string EnoughKmText(double km) {
  return absl::StrFormat("%.15g", std::ceil(km * 10 - kLengthToleranceKm) / 10);
}

bool IsLastingReason(const std::string& reason) {
  return reason == "BRIDGE" || reason == "SELF_LOOP" || reason == "RING_LIMITS" ||
         reason == "SHARED_RISK";
}

std::string ExplainBrokenRule(const std::string& rule) {
  if (rule == "MAX_RING_NODES") return "over max-ring-nodes";
  if (rule == "MAX_RING_KM") return "over max-ring-km";
  if (rule == "SHARED_RISK") return "shared risk";
  if (rule == "RATE") return "no listed rate";
  if (rule == "CAPACITY") return "over capacity";
  return "breaks " + rule;
}

}  // namespace ringsmith
