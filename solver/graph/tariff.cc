#include "solver/graph/tariff.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <utility>

namespace ringsmith::internal {
namespace {

// A scaled number counts as an integer if it is at most this large, and within this share of one.
constexpr double kLargestExactInteger = 1e12;
constexpr double kScalingError = 1e-14;

}  // namespace

double CommonStep(std::span<const double> values) {
  for (int decimals = 0; decimals <= 6; ++decimals) {
    const double scale = std::pow(10.0, decimals);
    std::int64_t divisor = 0;
    const bool integral = std::all_of(values.begin(), values.end(), [&](double value) {
      const double scaled = value * scale;
      if (scaled > kLargestExactInteger ||
          std::abs(scaled - std::round(scaled)) > kScalingError * scaled)
        return false;
      divisor = std::gcd(divisor, static_cast<std::int64_t>(std::llround(scaled)));
      return true;
    });
    if (integral) return static_cast<double>(divisor) / scale;
  }
  return 0;
}

Tariff::Tariff(const RingRules& rules, double heaviest) : objective_(rules.objective) {
  if (objective_ != Objective::kEquipment) return;
  std::vector<RingRate> sorted = rules.rates;
  std::sort(sorted.begin(), sorted.end(),
            [](const RingRate& a, const RingRate& b) { return a.capacity < b.capacity; });
  Rates rates;
  for (const RingRate& rate : sorted) {
    rates.capacities.push_back(rate.capacity);
    rates.prices.push_back(rate.price);
  }
  rates.km_price = rules.km_price;
  rates.step = CommonStep(rates.capacities);
  rates.roundings = MakeRoundings(rates.capacities, heaviest + rates.capacities.front());
  rates_ = std::make_shared<const Rates>(std::move(rates));
}

int Tariff::RateFor(double amount) const {
  int rate = 0;
  while (rate + 1 < size() && capacity(rate) < amount) ++rate;
  return rate;
}

double Tariff::RoundUp(double need) const {
  if (!rated() || need <= 0) return std::max(need, 0.0);
  const double step = rates_->step;
  const double whole = step > 0 ? std::ceil(need / step) * step : 0;
  return std::max(need, std::max(whole, capacity(0)) * (1 - kLoadTolerance));
}

}  // namespace ringsmith::internal
