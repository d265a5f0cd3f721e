// The text of --help. deploy/man/make_page.py and the completion script read its layout.
#ifndef RINGSMITH_AGENT_CTL_GRAMMAR_HELP_H_
#define RINGSMITH_AGENT_CTL_GRAMMAR_HELP_H_

#include <string>

#include "agent/ctl/grammar/syntax.h"

namespace ringsmith::ctl {

// In 80 columns. `full_name` is such as "ringctl link add".
std::string HelpText(const CommandSyntax& command, const std::string& full_name);

}  // namespace ringsmith::ctl

#endif  // RINGSMITH_AGENT_CTL_GRAMMAR_HELP_H_
