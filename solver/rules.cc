#include "solver/rules.h"

#include <algorithm>
#include <set>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"

namespace ringsmith {

std::string_view ObjectiveName(Objective objective) {
  if (objective == Objective::kEquipment) return "equipment";
  return objective == Objective::kMax ? "max" : "sum";
}

std::optional<Objective> ObjectiveNamed(std::string_view name) {
  for (const Objective objective : {Objective::kMax, Objective::kSum, Objective::kEquipment}) {
    if (ObjectiveName(objective) == name) return objective;
  }
  return std::nullopt;
}

std::vector<std::string> PriceFaults(const RingRules& rules) {
  if (rules.objective != Objective::kEquipment) {
    if (rules.rates.empty() && rules.km_price == 0) return {};
    return {
        "--ring-rate and --km-price count only under --objective equipment; set that, or drop "
        "them"};
  }
  if (rules.rates.empty()) {
    return {
        "--objective equipment needs the gear's rates; give each as --ring-rate CAPACITY=PRICE, "
        "such as --ring-rate 16=10"};
  }
  if (rules.rates.size() > kMaxRates) {
    return {absl::StrCat("there are ", rules.rates.size(), " ring rates, and the limit is ",
                         kMaxRates, "; drop those that you would not buy")};
  }
  std::vector<std::string> faults;
  std::set<double> capacities;
  for (const auto& [capacity, price] : rules.rates) {
    const std::string name = absl::StrFormat("the ring rate %.15g=%.15g", capacity, price);
    if (!(capacity > 0 && capacity <= kMaxWeight)) {
      faults.push_back(absl::StrCat(name, " needs a capacity above 0, and up to ", kMaxWeight));
    } else if (!(price >= 0 && price <= kMaxPrice)) {
      faults.push_back(absl::StrCat(name, " needs a price from 0 to ", kMaxPrice));
    } else if (!capacities.insert(capacity).second) {
      faults.push_back(name + " repeats a capacity; give each one price");
    }
  }
  if (!(rules.km_price >= 0 && rules.km_price <= kMaxPrice)) {
    faults.push_back(absl::StrCat("--km-price needs a price from 0 to ", kMaxPrice));
  }
  return faults;
}

std::string FaultUnderRules(const Link& link, const RingRules& rules) {
  if (!link.length_km && (rules.max_ring_km > 0 || rules.km_price > 0)) {
    return absl::StrCat("has no length, which ",
                        rules.max_ring_km > 0 ? "--max-ring-km" : "--km-price",
                        " needs; give its length_km");
  }
  double largest = 0;
  for (const RingRate& rate : rules.rates) largest = std::max(largest, rate.capacity);
  if (rules.objective != Objective::kEquipment || link.weight <= largest * kMaxRingsPerLink) {
    return "";
  }
  return absl::StrFormat(
      "has a load of %.15g, which needs more than %d rings of the largest rate, %.15g; correct its "
      "weight, or add a larger --ring-rate",
      link.weight, kMaxRingsPerLink, largest);
}

}  // namespace ringsmith
