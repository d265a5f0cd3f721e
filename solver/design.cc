#include "solver/design.h"

namespace ringsmith {

std::string_view ReasonName(UnprotectedReason reason) {
  switch (reason) {
    case UnprotectedReason::kBridge:
      return "BRIDGE";
    case UnprotectedReason::kSelfLoop:
      return "SELF_LOOP";
    case UnprotectedReason::kRingLimits:
      return "RING_LIMITS";
    case UnprotectedReason::kSharedRisk:
      return "SHARED_RISK";
    case UnprotectedReason::kLinkDown:
      return "LINK_DOWN";
    case UnprotectedReason::kUnknown:
      break;
  }
  return "UNKNOWN";
}

}  // namespace ringsmith
