// What rings cost and carry. Under `equipment` there are rates, by ascending capacity. Under the
// other objectives there is in effect one, of capacity 1, and each edge needs 1.
#ifndef RINGSMITH_SOLVER_GRAPH_TARIFF_H_
#define RINGSMITH_SOLVER_GRAPH_TARIFF_H_

#include <memory>
#include <span>
#include <vector>

#include "solver/design.h"
#include "solver/graph/graph.h"
#include "solver/graph/rounding.h"

namespace ringsmith::internal {

// Capacities that fall short of a load by no more than this share carry it: 0.7 and 0.1 carry 0.8.
inline constexpr double kLoadTolerance = 1e-12;

// The greatest common divisor of numbers with up to six decimals, or 0.
double CommonStep(std::span<const double> values);

// Copies are cheap.
class Tariff {
 public:
  // NOLINTNEXTLINE(google-explicit-constructor): `max` and `sum` need nothing more.
  Tariff(Objective objective = Objective::kMax) : objective_(objective) {}
  // The rules must be free of PriceFaults. No load is above `heaviest`.
  Tariff(const RingRules& rules, double heaviest);

  Objective objective() const { return objective_; }
  bool rated() const { return rates_ != nullptr; }
  int size() const { return rated() ? static_cast<int>(rates_->capacities.size()) : 1; }
  double capacity(int rate) const { return rated() ? rates_->capacities[rate] : 1; }
  // The smallest rate of at least this capacity, or else the largest.
  int RateFor(double amount) const;
  bool Offers(double amount) const { return capacity(RateFor(amount)) == amount; }
  // Raises a need as far as it can without asking for other rings.
  double RoundUp(double need) const;

  // These two are only for a rated tariff.
  double EdgeCost(const Edge& edge, int rate) const {
    return rates_->prices[rate] * edge.hops + rates_->km_price * edge.km;
  }
  const std::vector<Rounding>& roundings() const { return rates_->roundings; }

 private:
  struct Rates {
    std::vector<double> capacities;
    std::vector<double> prices;
    double km_price = 0;
    double step = 0;  // Of the capacities.
    std::vector<Rounding> roundings;
  };

  Objective objective_;
  std::shared_ptr<const Rates> rates_;
};

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_GRAPH_TARIFF_H_
