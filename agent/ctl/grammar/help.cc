#include "agent/ctl/grammar/help.h"

#include "absl/strings/str_cat.h"
#include "agent/ctl/display/text_table.h"

namespace ringsmith::ctl {
namespace {

constexpr std::size_t kHelpWidth = 80;

std::string Section(const char* heading, const TextTable& entries) {
  const std::string text = entries.Render(kHelpWidth);
  return text.empty() ? "" : absl::StrCat("\n", heading, ":\n", text);
}

std::string Usage(const CommandSyntax& command, const std::string& full_name) {
  std::string usage = absl::StrCat("Usage: ", full_name, " [OPTIONS]");
  for (const Parameter& parameter : command.parameters) {
    if (!parameter.positional()) continue;
    const std::string name = parameter.name + (parameter.repeatable ? "..." : "");
    absl::StrAppend(&usage, " ", parameter.required ? name : "[" + name + "]");
  }
  return usage + (command.commands.empty() ? "\n" : " COMMAND\n");
}

std::string ArgumentsSection(const CommandSyntax& command) {
  TextTable entries({"", ""});
  for (const Parameter& parameter : command.parameters) {
    if (parameter.positional()) entries.AddRow({"  " + parameter.name, parameter.help});
  }
  return Section("Arguments", entries);
}

// Adds to the `entries` that the command has beside its parameters.
std::string OptionsSection(const CommandSyntax& command, const char* group,
                           TextTable entries = TextTable({"", ""})) {
  for (const Parameter& option : command.parameters) {
    if (option.positional() || option.group != group) continue;
    entries.AddRow(
        {absl::StrCat("  ", option.name, option.placeholder.empty() ? "" : " ", option.placeholder),
         option.help + (option.required ? " (required)" : "")});
  }
  return Section(group, entries);
}

std::string CommandsSection(const CommandSyntax& command) {
  TextTable entries({"", ""});
  for (const CommandSyntax& inner : command.commands) {
    entries.AddRow({"  " + inner.name, inner.help});
  }
  return Section("Commands", entries);
}

}  // namespace

std::string HelpText(const CommandSyntax& command, const std::string& full_name) {
  TextTable basics({"", ""});
  basics.AddRow({"  -h,--help", "Print this help"});
  if (command.name == full_name) {
    basics.AddRow({"  --version", "Print the version"});
  } else {
    basics.AddRow({"  --json", "Print JSON instead of text"});
  }
  std::string text =
      absl::StrCat(command.help, "\n", Usage(command, full_name), ArgumentsSection(command),
                   OptionsSection(command, kOwnGroup, basics));
  for (const char* group : {kCommonGroup, kPlanningGroup, kReadingGroup}) {
    text += OptionsSection(command, group);
  }
  absl::StrAppend(&text, CommandsSection(command), "\nExample",
                  command.examples.size() == 1 ? ":\n" : "s:\n");
  for (const std::string& example : command.examples) {
    absl::StrAppend(&text, "  ringctl ", example, "\n");
  }
  return text;
}

}  // namespace ringsmith::ctl
