// When a search must stop. Time decides nothing else, so that a finished search is repeatable.
#ifndef RINGSMITH_SOLVER_GRAPH_DEADLINE_H_
#define RINGSMITH_SOLVER_GRAPH_DEADLINE_H_

#include <chrono>
#include <stop_token>
#include <utility>

namespace ringsmith::internal {

class Deadline {
 public:
  // Starts the clock.
  explicit Deadline(double seconds, std::stop_token stop = {})
      : seconds_(seconds), stop_(std::move(stop)) {}

  double elapsed() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }
  bool Expired() const { return stop_.stop_requested() || elapsed() >= seconds_; }
  // One that ends when `share` of the time that is left has passed.
  Deadline Share(double share) const {
    Deadline sooner = *this;
    if (const double now = elapsed(); now < seconds_)
      sooner.seconds_ = now + share * (seconds_ - now);
    return sooner;
  }

 private:
  using Clock = std::chrono::steady_clock;

  Clock::time_point start_ = Clock::now();
  double seconds_;
  std::stop_token stop_;
};

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_GRAPH_DEADLINE_H_
