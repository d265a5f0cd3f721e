#include "solver/request/request.h"

#include <cmath>
#include <utility>

#include "absl/strings/str_cat.h"
#include "solver/base/status_macros.h"
#include "solver/request/describe.h"

namespace ringsmith::internal {
namespace {

constexpr int kMaxThreads = 256;
constexpr double kMaxChangeCostPercent = 1e6;

absl::Status CheckOptions(const PlanOptions& options) {
  if (!(options.time_limit_seconds >= 0)) {
    return absl::InvalidArgumentError(
        absl::StrCat("the time limit is ", options.time_limit_seconds, " seconds; give 0 or more"));
  }
  if (options.threads < 1 || options.threads > kMaxThreads) {
    return absl::InvalidArgumentError(
        absl::StrCat("the number of threads is ", options.threads, "; give 1 to ", kMaxThreads));
  }
  if (!(options.change_cost_percent >= 0 && options.change_cost_percent <= kMaxChangeCostPercent)) {
    return absl::InvalidArgumentError(absl::StrCat("the change cost is ",
                                                   options.change_cost_percent,
                                                   " percent; give 0 to ", kMaxChangeCostPercent));
  }
  if (options.max_replaced_rings.value_or(0) < 0) {
    return absl::InvalidArgumentError(absl::StrCat("the limit on replaced rings is ",
                                                   options.max_replaced_rings.value_or(0),
                                                   "; give 0 or more, or no limit"));
  }
  return absl::OkStatus();
}

double Charge(const PlanOptions& options, const Design& deployed) {
  double total = 0;
  for (const Ring& ring : deployed.rings) total += ring.cost;
  if (!(total > 0) || !std::isfinite(total)) return 0;
  return options.change_cost_percent / 100 * total / static_cast<double>(deployed.rings.size());
}

}  // namespace

absl::StatusOr<Request> Request::Create(const Topology& topology, const PlanOptions& options,
                                        const Design& deployed) {
  RINGSMITH_RETURN_IF_ERROR(CheckOptions(options));
  RINGSMITH_ASSIGN_OR_RETURN(IndexedTopology network,
                             IndexedTopology::Create(topology, options.rules));
  Survivors survivors = FindSurvivors(network, deployed, options.excused_rings);
  Coverage coverage = FindCoverage(network, survivors.covered, options.stop);
  if (!coverage.complete)
    return absl::CancelledError("planning was stopped before it had a design");
  Scope scope = MakeScope(network, survivors, coverage);
  return Request{std::move(network),         deployed,
                 std::move(survivors),       std::move(scope),
                 std::move(coverage.reason), Charge(options, deployed)};
}

Design Request::ToDesign(const std::vector<Cycle>& rings, double lower_bound) const {
  return Describe(network, rings, reasons, lower_bound, deployed, survivors);
}

}  // namespace ringsmith::internal
