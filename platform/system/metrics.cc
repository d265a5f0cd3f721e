#include "platform/system/metrics.h"

#include <prometheus/collectable.h>
#include <prometheus/exposer.h>
#include <prometheus/metric_family.h>

#include <exception>
#include <limits>
#include <list>
#include <utility>

#include "absl/synchronization/mutex.h"

namespace ringsmith {
namespace {

prometheus::MetricFamily ToFamily(const Metric& metric) {
  prometheus::MetricFamily family;
  family.name = metric.name;
  family.help = metric.help;
  if (const auto* gauges = std::get_if<LabelledGauges>(&metric.value)) {
    family.type = prometheus::MetricType::Gauge;
    for (const auto& [name, value] : gauges->values) {
      family.metric.emplace_back().label.push_back({gauges->label, name});
      family.metric.back().gauge.value = value;
    }
    return family;
  }
  prometheus::ClientMetric& sample = family.metric.emplace_back();
  if (const auto* gauge = std::get_if<Gauge>(&metric.value)) {
    family.type = prometheus::MetricType::Gauge;
    sample.gauge.value = gauge->value;
  } else if (const auto* counter = std::get_if<Counter>(&metric.value)) {
    family.type = prometheus::MetricType::Counter;
    sample.counter.value = static_cast<double>(counter->value);
  } else {
    const auto& histogram = std::get<DurationHistogram>(metric.value);
    family.type = prometheus::MetricType::Histogram;
    sample.histogram.sample_count = histogram.count;
    sample.histogram.sample_sum = histogram.sum_seconds;
    for (std::size_t i = 0; i < histogram.within.size(); ++i) {
      sample.histogram.bucket.push_back(
          {histogram.within[i], DurationHistogram::kBoundsSeconds[i]});
    }
    sample.histogram.bucket.push_back({histogram.count, std::numeric_limits<double>::infinity()});
  }
  return family;
}

class Collector final : public prometheus::Collectable {
 public:
  explicit Collector(std::function<std::vector<Metric>()> collect) : collect_(std::move(collect)) {}

  std::vector<prometheus::MetricFamily> Collect() const override {
    const absl::MutexLock lock(&mutex_);
    std::vector<prometheus::MetricFamily> families;
    if (!collect_) return families;
    for (const Metric& metric : collect_()) families.push_back(ToFamily(metric));
    return families;
  }

  void Disconnect() {
    const absl::MutexLock lock(&mutex_);
    collect_ = nullptr;
  }

 private:
  mutable absl::Mutex mutex_;
  std::function<std::vector<Metric>()> collect_ ABSL_GUARDED_BY(mutex_);
};

// The HTTP server takes up to 2 s to stop, so it is left to end with the process.
prometheus::Exposer& StartExposer(const std::string& address) {
  static auto* const exposers = new std::list<prometheus::Exposer>();
  return exposers->emplace_back(std::vector<std::string>{"listening_ports", address, "num_threads",
                                                         "2", "request_timeout_ms", "2000"});
}

class PrometheusServer final : public MetricsServer {
 public:
  PrometheusServer(const std::string& address, std::function<std::vector<Metric>()> collect)
      : collector_(std::make_shared<Collector>(std::move(collect))),
        exposer_(StartExposer(address)) {
    exposer_.RegisterCollectable(collector_);
  }
  ~PrometheusServer() override { collector_->Disconnect(); }

  int port() const override { return exposer_.GetListeningPorts().front(); }

 private:
  std::shared_ptr<Collector> collector_;
  prometheus::Exposer& exposer_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<MetricsServer>> ServeMetrics(
    const std::string& address, std::function<std::vector<Metric>()> collect) {
  try {
    return std::make_unique<PrometheusServer>(address, std::move(collect));
  } catch (const std::exception&) {
    return absl::UnavailableError("cannot serve metrics on " + address +
                                  ": the port is in use, or the address is not this machine's; "
                                  "give --metrics-listen another address, or 'off'");
  }
}

}  // namespace ringsmith
