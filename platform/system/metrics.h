// Serves metrics to Prometheus over HTTP.
#ifndef RINGSMITH_PLATFORM_SYSTEM_METRICS_H_
#define RINGSMITH_PLATFORM_SYSTEM_METRICS_H_

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "absl/status/statusor.h"

namespace ringsmith {

struct DurationHistogram {
  static constexpr std::array kBoundsSeconds = {0.001, 0.003, 0.01, 0.03, 0.1,
                                                0.3,   1.0,   3.0,  10.0, 60.0};
  std::array<std::uint64_t, kBoundsSeconds.size()> within{};  // Observations up to each bound.
  std::uint64_t count = 0;
  double sum_seconds = 0;

  void Observe(double seconds) {
    for (std::size_t i = 0; i < within.size(); ++i) within[i] += seconds <= kBoundsSeconds[i];
    ++count;
    sum_seconds += seconds;
  }
};

struct Gauge {
  template <typename Number>
  explicit Gauge(Number number) : value(static_cast<double>(number)) {}
  double value;
};

struct Counter {
  std::uint64_t value = 0;
};

// One gauge for each value of a label.
struct LabelledGauges {
  std::string label;
  std::map<std::string, double> values{};
};

struct Metric {
  std::string name;
  std::string help;
  std::variant<Gauge, Counter, DurationHistogram, LabelledGauges> value;
};

// Serves /metrics for as long as it lives. Its port stays taken until the process ends.
class MetricsServer {
 public:
  virtual ~MetricsServer() = default;
  virtual int port() const = 0;
};

// `address` is HOST:PORT; port 0 takes a free one. `collect` runs on the server's threads.
// Call from one thread at a time.
absl::StatusOr<std::unique_ptr<MetricsServer>> ServeMetrics(
    const std::string& address, std::function<std::vector<Metric>()> collect);

}  // namespace ringsmith

#endif  // RINGSMITH_PLATFORM_SYSTEM_METRICS_H_
