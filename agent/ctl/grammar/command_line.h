// Reads ringctl's command line, as command_table.h defines it.
#ifndef RINGSMITH_AGENT_CTL_GRAMMAR_COMMAND_LINE_H_
#define RINGSMITH_AGENT_CTL_GRAMMAR_COMMAND_LINE_H_

#include <string>

#include "absl/status/statusor.h"
#include "agent/ctl/arguments.h"
#include "agent/ctl/commands/commands.h"

namespace ringsmith::ctl {

// A command to run or, without one, a text to print: the help or the version.
struct Invocation {
  Command command = nullptr;
  Arguments arguments{};
  std::string text{};
};

// Every error is one of usage, and says where to find help.
absl::StatusOr<Invocation> ParseCommandLine(int argc, const char* const* argv);

}  // namespace ringsmith::ctl

#endif  // RINGSMITH_AGENT_CTL_GRAMMAR_COMMAND_LINE_H_
