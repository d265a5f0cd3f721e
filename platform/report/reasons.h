// The codes of the API in plain words, for the report and the command line alike.
#ifndef RINGSMITH_PLATFORM_REPORT_REASONS_H_
#define RINGSMITH_PLATFORM_REPORT_REASONS_H_

#include <string>

#include "solver/design.h"

namespace ringsmith {

// Not a code of the API: for a link that a planner's rings leave out, though a ring could pass it.
inline constexpr char kNoRingReason[] = "NO_RING";

// Why a link is unprotected or exposed. An unknown reason is given back as it came.
std::string ExplainReason(const std::string& reason);

// What a link that has RING_LIMITS lacks: "needs 18 nodes, 1412 km".
std::string ExplainNeeds(const EnoughLimits& limits);
// Rounded up to a tenth, so that the figure is enough too.
std::string EnoughKmText(double km);

// Whether only new fibres or other rules could protect a link that has this reason.
bool IsLastingReason(const std::string& reason);

// For Ring::broken_rule. An unknown rule is named as it came.
std::string ExplainBrokenRule(const std::string& rule);

}  // namespace ringsmith

#endif  // RINGSMITH_PLATFORM_REPORT_REASONS_H_
