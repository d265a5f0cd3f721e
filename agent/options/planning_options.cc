#include "agent/options/planning_options.h"

#include <algorithm>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "solver/rules.h"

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

// Kept in order, so that the same rates are the same rules.
OptionValue RatesValue(std::vector<RingRate>& target) {
  return {"a capacity above 0 and a price, such as 16=10", [&target](const std::string& text) {
            const std::pair<std::string, std::string> parts =
                absl::StrSplit(text, absl::MaxSplits('=', 1));
            RingRate rate;
            if (!NumberValue(rate.capacity, 0, kMaxWeight).accept(parts.first) ||
                rate.capacity == 0 || !NumberValue(rate.price, 0, kMaxPrice).accept(parts.second)) {
              return false;
            }
            const auto larger = [&](const RingRate& other) {
              return other.capacity > rate.capacity;
            };
            target.insert(std::find_if(target.begin(), target.end(), larger), rate);
            return true;
          }};
}

}  // namespace

std::vector<Option> PlanningOptionTable(PlanOptions& options) {
  RingRules& rules = options.rules;
  return {
      {"objective", "max|sum|equipment",
       "A ring costs its top weight (default), their sum, or its price",
       ChoiceValue(rules.objective, {{"max", Objective::kMax},
                                     {"sum", Objective::kSum},
                                     {"equipment", Objective::kEquipment}})},
      {"ring-rate", "CAPACITY=PRICE", "A rate of the equipment, and its price per ADM",
       RatesValue(rules.rates), true},
      {"km-price", "PRICE", "The equipment's price per ring kilometre (default 0)",
       NumberValue(rules.km_price, 0, kMaxPrice)},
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
