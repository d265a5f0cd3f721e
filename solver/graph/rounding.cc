#include "solver/graph/rounding.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>
#include <utility>

namespace ringsmith::internal {
namespace {

using Points = std::vector<int>;

constexpr std::size_t kLargestTable = 1024;
constexpr double kMostPoints = 64;  // Of one rate.
constexpr int kMostRemainders = 6;
constexpr int kFinestUnit = 6;  // As a fraction of the largest rate.
constexpr std::size_t kMostFamilies = 32;
constexpr int kMostRatesForAllParities = 3;
constexpr double kMargin = 1e-9;

Points InUnits(std::span<const double> capacities, double unit) {
  Points points;
  for (double capacity : capacities) {
    points.push_back(
        static_cast<int>(std::clamp(std::ceil(capacity / unit - kMargin), 1.0, kMostPoints)));
  }
  return points;
}

// The mixed-integer rounding by `divisor` of a row whose right-hand side leaves `remainder`.
Points Rounded(Points points, int divisor, int remainder) {
  for (int& p : points) p = p / divisor * remainder + std::min(p % divisor, remainder);
  return points;
}

// The coarsest come first, since only so many are taken.
std::vector<Points> Families(std::span<const double> capacities) {
  std::vector<Points> families;
  const auto add = [&](Points points) {
    if (families.size() < kMostFamilies &&
        std::find(families.begin(), families.end(), points) == families.end()) {
      families.push_back(std::move(points));
    }
  };
  for (std::size_t t = capacities.size(); t-- > 0;) add(InUnits(capacities, capacities[t]));
  for (int parts = 2; parts <= kFinestUnit; ++parts)
    add(InUnits(capacities, capacities.back() / parts));
  add(InUnits(capacities, capacities.front() / 2));
  for (int remainder = 1; remainder <= kMostRemainders; ++remainder) {
    for (double unit : capacities) {
      const Points points = InUnits(capacities, unit);
      for (int divisor : points) {
        if (divisor > remainder) add(Rounded(points, divisor, remainder));
      }
    }
  }
  return families;
}

// Every set of rates; or where there are many, each one alone and with all above it.
std::set<std::uint32_t> Parities(int rates) {
  const std::uint32_t all = (1U << rates) - 1;
  std::set<std::uint32_t> parities;
  for (std::uint32_t set = 1; rates <= kMostRatesForAllParities && set <= all; ++set)
    parities.insert(set);
  for (int t = 0; t < rates; ++t) parities.insert({1U << t, all >> t << t});
  return parities;
}

}  // namespace

Rounding::Rounding(std::vector<int> points, std::span<const double> capacities, double heaviest)
    : points_(std::move(points)), carried_{0} {
  for (std::size_t t = 0; t < points_.size(); ++t) {
    odd_rates_ |= static_cast<std::uint32_t>(points_[t] % 2) << t;
    if (points_[t] == 0) carried_[0] = std::numeric_limits<double>::infinity();
    most_per_point_ = std::max(most_per_point_, capacities[t] / std::max(1, points_[t]));
  }
  while (carried_.back() <= heaviest && carried_.size() < kLargestTable) {
    const int total = static_cast<int>(carried_.size());
    double most = carried_.back();
    for (std::size_t t = 0; t < points_.size(); ++t) {
      if (points_[t] <= total) most = std::max(most, carried_[total - points_[t]] + capacities[t]);
    }
    carried_.push_back(most);
  }
}

int Rounding::Least(double need) const {
  const auto enough = std::lower_bound(carried_.begin(), carried_.end(), need);
  const int total = static_cast<int>(enough - carried_.begin());
  if (enough != carried_.end()) return total;
  return std::max(total, static_cast<int>(std::ceil(need / most_per_point_ * (1 - kMargin))));
}

std::vector<Rounding> MakeRoundings(std::span<const double> capacities, double heaviest) {
  const int rates = static_cast<int>(capacities.size());
  std::vector<Points> families = Families(capacities);
  families.emplace_back(rates);
  std::set<Points> all(families.begin(), families.end());
  for (std::uint32_t parity : Parities(rates)) {
    for (Points points : families) {
      for (int t = 0; t < rates; ++t) points[t] += (points[t] ^ static_cast<int>(parity >> t)) & 1;
      all.insert(std::move(points));
    }
  }
  all.erase(families.back());
  std::vector<Rounding> roundings;
  roundings.reserve(all.size());
  for (const Points& points : all) roundings.emplace_back(points, capacities, heaviest);
  std::stable_sort(roundings.begin(), roundings.end(), [](const Rounding& a, const Rounding& b) {
    return a.odd_rates() < b.odd_rates();
  });
  return roundings;
}

}  // namespace ringsmith::internal
