// Every command of ringctl. A new one takes a row here and a function in commands.h; --help, the
// manual page and Tab completion follow from the row.
#ifndef RINGSMITH_AGENT_CTL_GRAMMAR_COMMAND_TABLE_H_
#define RINGSMITH_AGENT_CTL_GRAMMAR_COMMAND_TABLE_H_

#include "agent/ctl/arguments.h"
#include "agent/ctl/grammar/syntax.h"

namespace ringsmith::ctl {

// The program, with its commands. Their parameters write to `given`, which must outlive them.
CommandSyntax ProgramSyntax(Arguments& given);

}  // namespace ringsmith::ctl

#endif  // RINGSMITH_AGENT_CTL_GRAMMAR_COMMAND_TABLE_H_
