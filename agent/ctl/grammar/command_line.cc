// The only file that includes CLI11, which is slow to compile.
#include "agent/ctl/grammar/command_line.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <map>
#include <vector>

#include "absl/strings/str_cat.h"
#include "agent/ctl/grammar/command_table.h"
#include "agent/ctl/grammar/help.h"
#include "solver/base/quoting.h"
#include "solver/base/spelling.h"

namespace ringsmith::ctl {
namespace {

// A repeatable argument asks for this many values, and takes fewer. CLI11's own open-ended lists
// would split the id "[a,b]" in two.
constexpr int kManyValues = 1 << 20;

// Values go to the parameter as text: CLI11's own conversions would take "" for 0 and "010" for 8.
CLI::Option* AddValued(CLI::App& app, const Parameter& parameter) {
  const auto accept_all = [&parameter](const CLI::results_t& values) {
    for (const std::string& value : values) {
      if (parameter.value.accept(value)) continue;
      throw CLI::ValidationError(absl::StrCat(parameter.name, " takes ", parameter.value.expected,
                                              ", not '", Printable(value), "'",
                                              DidYouMean(value, parameter.choices)));
    }
    return true;
  };
  CLI::Option* option = app.add_option(parameter.name, CLI::callback_t(accept_all), "");
  if (!parameter.repeatable) return option;
  if (parameter.positional()) option->expected(kManyValues);
  return option->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

CLI::Option* AddSwitch(CLI::App& app, const Parameter& parameter) {
  return app.add_flag_function(parameter.name, [&parameter](std::int64_t times) {
    parameter.value.accept(times > 0 ? "true" : "false");
  });
}

void AddParameters(CLI::App& app, const Parameters& parameters) {
  std::map<std::string, CLI::Option*> options;
  for (const Parameter& parameter : parameters) {
    const bool is_switch = !parameter.positional() && parameter.placeholder.empty();
    CLI::Option* option = is_switch ? AddSwitch(app, parameter) : AddValued(app, parameter);
    option->required(parameter.required)->group(parameter.group);
    if (app.get_parent() == nullptr) option->envname(parameter.environment);
    options[parameter.name] = option;
  }
  for (const Parameter& parameter : parameters) {
    CLI::Option* option = options.at(parameter.name);
    for (const std::string& other : parameter.needs) option->needs(options.at(other));
    for (const std::string& other : parameter.excludes) option->excludes(options.at(other));
  }
}

// Such as "ringctl link add".
std::string FullName(const CLI::App& app) {
  const CLI::App* parent = app.get_parent();
  return parent == nullptr ? app.get_name() : FullName(*parent) + " " + app.get_name();
}

// The innermost command that the parse reached.
const CLI::App& Reached(const CLI::App& app) {
  const std::vector<CLI::App*> inner = app.get_subcommands();
  return inner.empty() ? app : Reached(*inner.front());
}

std::string CommandHint(const std::string& word, const CommandSyntax& group) {
  NearestName nearest(word);
  for (const CommandSyntax& command : group.commands) {
    nearest.Offer(command.name);
    for (const CommandSyntax& inner : command.commands) {
      if (inner.name == word) return "; did you mean " + Quote(command.name + " " + word) + "?";
    }
  }
  return nearest.Hint();
}

// The option that `word` is a slip of, or else the only one that it begins.
std::string OptionHint(const std::string& word, const CLI::App& app) {
  const std::string typed = word.substr(0, word.find('='));
  NearestName nearest(typed);
  std::vector<std::string> begun;
  for (const CLI::Option* option : app.get_options()) {
    if (!option->nonpositional()) continue;
    nearest.Offer(option->get_name());
    if (option->get_name().starts_with(typed)) begun.push_back(option->get_name());
  }
  return begun.size() == 1 ? "; did you mean " + Quote(begun.front()) + "?" : nearest.Hint();
}

class Parser {
 public:
  Parser() : syntax_(ProgramSyntax(given_)), program_("", syntax_.name) {
    program_.set_version_flag("--version", "ringctl " RINGSMITH_VERSION);
    Declare(program_, syntax_);
  }

  absl::StatusOr<Invocation> Parse(int argc, const char* const* argv) {
    std::string fault;
    try {
      program_.parse(argc, argv);
      fault = JointFault();
    } catch (const CLI::CallForHelp&) {
      return Invocation{.text = HelpText(command(), FullName(Reached(program_)))};
    } catch (const CLI::CallForVersion& version) {
      return Invocation{.text = absl::StrCat(version.what(), "\n")};
    } catch (const CLI::ParseError& error) {
      fault = Complaint(error);
    }
    if (fault.empty()) return Invocation{.command = command().run, .arguments = given_};
    return absl::InvalidArgumentError(
        absl::StrCat(fault, "\nsee '", FullName(Reached(program_)), " --help'"));
  }

 private:
  const CommandSyntax& command() const { return *syntax_of_.at(&Reached(program_)); }

  void Declare(CLI::App& app, const CommandSyntax& command) {
    syntax_of_[&app] = &command;
    AddParameters(app, command.parameters);
    if (!command.commands.empty()) app.require_subcommand(1);
    for (const CommandSyntax& inner : command.commands) {
      CLI::App& inner_app = *app.add_subcommand(inner.name);
      AddParameters(inner_app, syntax_.parameters);
      Declare(inner_app, inner);
    }
  }

  // What is wrong with values that are each in order.
  std::string JointFault() const {
    for (const CommandSyntax* owner : {&command(), &syntax_}) {
      std::string fault = owner->fault ? owner->fault() : "";
      if (!fault.empty()) return fault;
    }
    if (!given_.input_path.empty()) return "";
    for (const CLI::Option* option : Reached(program_).get_options()) {
      const bool of_file =
          option->get_group() == kPlanningGroup || option->get_group() == kReadingGroup;
      if (of_file && !option->empty()) return option->get_name() + " applies only with a FILE";
    }
    return "";
  }

  // CLI11 sets aside a word that it does not know, and may then complain of something else.
  std::string Complaint(const CLI::ParseError& error) const {
    const bool lacks_command = !command().commands.empty();
    const std::vector<std::string> words = program_.remaining(/*recurse=*/true);
    const bool marked = std::find(words.begin(), words.end(), "--") != words.end();
    for (const std::string& word : words) {
      if (word == "--") continue;
      const std::string quoted = "'" + Printable(word) + "'";
      if (word.size() < 2 || word[0] != '-') {
        return lacks_command ? "unknown command " + quoted + CommandHint(word, command())
                             : "unexpected argument " + quoted;
      }
      if (marked) return absl::StrCat("unexpected ", quoted, "; options go before --");
      return absl::StrCat("unexpected option ", quoted,
                          lacks_command || word[1] == '-'
                              ? OptionHint(word, Reached(program_))
                              : "; if it is a name, put all options first, then -- and the names");
    }
    return lacks_command && error.get_name() == "RequiredError" ? "a command is needed"
                                                                : error.what();
  }

  Arguments given_;
  CommandSyntax syntax_;
  CLI::App program_;
  std::map<const CLI::App*, const CommandSyntax*> syntax_of_;
};

}  // namespace

absl::StatusOr<Invocation> ParseCommandLine(int argc, const char* const* argv) {
  return Parser().Parse(argc, argv);
}

}  // namespace ringsmith::ctl
