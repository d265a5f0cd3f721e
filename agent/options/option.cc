#include "agent/options/option.h"

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"

namespace ringsmith {

OptionValue TextValue(std::string& target) {
  return {"a value", [&target](const std::string& text) {
            target = text;
            return !text.empty();
          }};
}

OptionValue WholeValue(int& target, int least, int most) {
  return {absl::StrCat("a whole number from ", least, " to ", most),
          [=, &target](const std::string& text) {
            return absl::SimpleAtoi(text, &target) && target >= least && target <= most;
          }};
}

OptionValue NumberValue(double& target, double least, double most) {
  return {absl::StrFormat("a number from %.16g to %.16g", least, most),
          [=, &target](const std::string& text) {
            return absl::SimpleAtod(text, &target) && target >= least && target <= most;
          }};
}

OptionValue SwitchValue(bool& target) {
  return ChoiceValue(target, {{"true", true}, {"false", false}});
}

}  // namespace ringsmith
