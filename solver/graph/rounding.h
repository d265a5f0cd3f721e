// Whole-number forms of "the rings on an edge carry its load".
//
// Give each rate a whole number of points. The rings that carry a load then have some least total
// of points, which a knapsack table gives exactly. With the right points, that is a mixed-integer
// rounding cut; with any, it is true.
#ifndef RINGSMITH_SOLVER_GRAPH_ROUNDING_H_
#define RINGSMITH_SOLVER_GRAPH_ROUNDING_H_

#include <cstdint>
#include <span>
#include <vector>

namespace ringsmith::internal {

class Rounding {
 public:
  // One entry of each for each rate. It is exact up to the load `heaviest`, within a size limit.
  Rounding(std::vector<int> points, std::span<const double> capacities, double heaviest);

  const std::vector<int>& points() const { return points_; }
  // One bit for each rate whose points are odd.
  std::uint32_t odd_rates() const { return odd_rates_; }
  // Rings whose capacities add up to `need` have at least so many points.
  int Least(double need) const;

 private:
  std::vector<int> points_;
  std::uint32_t odd_rates_ = 0;
  std::vector<double> carried_;  // The most that each total of points can carry.
  double most_per_point_ = 0;
};

// A choice that suits these ascending capacities, ordered by `odd_rates`.
std::vector<Rounding> MakeRoundings(std::span<const double> capacities, double heaviest);

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_GRAPH_ROUNDING_H_
