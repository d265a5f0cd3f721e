// Commands and their parameters as plain data, which both the parser and --help read.
#ifndef RINGSMITH_AGENT_CTL_GRAMMAR_SYNTAX_H_
#define RINGSMITH_AGENT_CTL_GRAMMAR_SYNTAX_H_

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "agent/ctl/commands/commands.h"
#include "agent/options/option.h"

namespace ringsmith::ctl {

// The headings under which --help lists options.
inline constexpr char kOwnGroup[] = "Options";
inline constexpr char kCommonGroup[] = "Options of every command";
inline constexpr char kPlanningGroup[] = "Planning options";
inline constexpr char kReadingGroup[] = "Reading options";

// An option, such as "--wait" or "-o,--output", or a positional argument, such as "FILE".
struct Parameter {
  std::string name{};
  std::string placeholder{};  // For an option's value. Empty for a switch.
  std::string help{};
  OptionValue value{};
  std::vector<std::string> choices{};
  std::string group = kOwnGroup;
  std::string environment{};  // The variable that gives its default.
  bool required = false;
  bool repeatable = false;
  // Names of other parameters of the same command.
  std::vector<std::string> needs{};
  std::vector<std::string> excludes{};

  bool positional() const { return !name.starts_with('-'); }

  Parameter Required(bool is_required = true) && {
    required = is_required;
    return std::move(*this);
  }
  Parameter Repeatable() && {
    repeatable = true;
    return std::move(*this);
  }
  Parameter Needs(std::string other) && {
    needs.push_back(std::move(other));
    return std::move(*this);
  }
  Parameter Excludes(std::string other) && {
    excludes.push_back(std::move(other));
    return std::move(*this);
  }
};

using Parameters = std::vector<Parameter>;

// A command that runs, or a group of `commands`, as the program itself is.
struct CommandSyntax {
  std::string name{};
  Command run = nullptr;
  std::string help{};
  std::vector<std::string> examples{};  // Each without the program's name.
  Parameters parameters{};
  // Asked after the parse: what is wrong with the values together, or "".
  std::function<std::string()> fault{};
  std::vector<CommandSyntax> commands{};
};

}  // namespace ringsmith::ctl

#endif  // RINGSMITH_AGENT_CTL_GRAMMAR_SYNTAX_H_
