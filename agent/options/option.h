// An option as a row of a table, and the kinds of value that options take.
#ifndef RINGSMITH_AGENT_OPTIONS_OPTION_H_
#define RINGSMITH_AGENT_OPTIONS_OPTION_H_

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_join.h"

namespace ringsmith {

inline constexpr double kMaxOptionSeconds = 1e9;

// Reads an option's text into a variable, which must outlive it.
struct OptionValue {
  std::string expected;  // What a refusal asks for: "a whole number from 1 to 256".
  std::function<bool(const std::string&)> accept;
};

struct Option {
  std::string name;  // The flag without its dashes; also the key in ringd's config file.
  // What stands for the value in the help. Empty for a switch, whose value is "true" or "false".
  // FILE and DIR are paths.
  std::string placeholder;
  std::string help;
  OptionValue value;
  bool repeatable = false;
};

// Any text but the empty one, which is most often a shell variable that was never set.
OptionValue TextValue(std::string& target);
OptionValue WholeValue(int& target, int least, int most);
OptionValue NumberValue(double& target, double least, double most);
OptionValue SwitchValue(bool& target);

template <typename Value>
OptionValue ChoiceValue(Value& target, std::vector<std::pair<std::string, Value>> choices) {
  std::vector<std::string> names;
  names.reserve(choices.size());
  for (const auto& choice : choices) names.push_back(choice.first);
  return {absl::StrJoin(names, " or "), [&target, choices](const std::string& text) {
            for (const auto& [name, value] : choices) {
              if (name != text) continue;
              target = value;
              return true;
            }
            return false;
          }};
}

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_OPTIONS_OPTION_H_
