#include "agent/options/planning_options.h"

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"

namespace ringsmith {
namespace {

constexpr int kMaxThreads = 256;
constexpr double kMaxChangeCostPercent = 1e6;

OptionValue RingNodesValue(int& target) {
  return {"a whole number from 2 up, or 0 for no limit", [&target](const std::string& text) {
            return absl::SimpleAtoi(text, &target) && (target == 0 || target >= 2);
          }};
}

OptionValue CountOrAnyValue(std::optional<int>& target) {
  return {"a whole number from 0 up, or any", [&target](const std::string& text) {
            target.reset();
            return text == "any" || (absl::SimpleAtoi(text, &target.emplace()) && *target >= 0);
          }};
}

}  // namespace

std::vector<Option> PlanningOptionTable(PlanOptions& options) {
  RingRules& rules = options.rules;
  return {
      {"objective", "max|sum", "A ring costs its largest weight (default), or their sum",
       ChoiceValue(rules.objective, {{"max", Objective::kMax}, {"sum", Objective::kSum}})},
      {"max-ring-nodes", "N", "The most nodes on a ring (default 0: no limit)",
       RingNodesValue(rules.max_ring_nodes)},
      {"max-ring-km", "KM", "The longest ring (default 0: no limit)",
       NumberValue(rules.max_ring_km, 0, kMaxWeight)},
      {"time-limit", "SECONDS",
       absl::StrCat("Then settle for the best so far (default ", options.time_limit_seconds, ")"),
       NumberValue(options.time_limit_seconds, 0, kMaxOptionSeconds)},
      {"threads", "N", "Cores for a search (default 1)",
       WholeValue(options.threads, 1, kMaxThreads)},
      {"change-cost", "PERCENT",
       absl::StrCat("Charge per new ring, of the mean ring cost (default ",
                    options.change_cost_percent, ")"),
       NumberValue(options.change_cost_percent, 0, kMaxChangeCostPercent)},
      {"max-replaced-rings", "N|any",
       "Live rings that a repair may replace, per link changed (default 2)",
       CountOrAnyValue(options.max_replaced_rings)},
  };
}

}  // namespace ringsmith
