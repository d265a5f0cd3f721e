// Prints a whole design in the form that the options ask for.
#ifndef RINGSMITH_AGENT_CTL_COMMANDS_DESIGN_OUTPUT_H_
#define RINGSMITH_AGENT_CTL_COMMANDS_DESIGN_OUTPUT_H_

#include "absl/status/status.h"
#include "agent/ctl/arguments.h"
#include "ringsmith/v1/design.pb.h"

namespace ringsmith::ctl {

// Its rings or, with --bill, its bill: as text, CSV or JSON.
absl::Status PrintDesign(const Arguments& arguments, const v1::Design& design);

}  // namespace ringsmith::ctl

#endif  // RINGSMITH_AGENT_CTL_COMMANDS_DESIGN_OUTPUT_H_
