// The row of `ringctl follow` in the command table.
#ifndef RINGSMITH_AGENT_CTL_GRAMMAR_FOLLOW_SYNTAX_H_
#define RINGSMITH_AGENT_CTL_GRAMMAR_FOLLOW_SYNTAX_H_

#include "agent/ctl/arguments.h"
#include "agent/ctl/grammar/syntax.h"

namespace ringsmith::ctl {

// Its parameters write to `given`, which must outlive the parse.
CommandSyntax FollowCommand(Arguments& given);

}  // namespace ringsmith::ctl

#endif  // RINGSMITH_AGENT_CTL_GRAMMAR_FOLLOW_SYNTAX_H_
