// Prints the figures of the `equipment` objective in docs/benchmarks.md. Times are CPU time.
#include <cstdio>
#include <ctime>
#include <iostream>
#include <stop_token>
#include <string>
#include <vector>

#include "absl/strings/numbers.h"
#include "absl/strings/str_format.h"
#include "solver/planner.h"
#include "tests/bench/changes.h"

namespace ringsmith {
namespace {

constexpr double kAmpleSeconds = 3600;

// Returns the gap in percent.
double Measure(const std::string& network, int nodes, double seconds) {
  const Topology topology = Read(network);
  const std::clock_t start = std::clock();
  const auto elapsed = [&] { return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC; };
  const std::stop_source stop;
  double after[2] = {};  // The cost after one and two seconds.
  const Design design = OrExit(
      PlanRings(topology, {.rules = {Objective::kEquipment, nodes, 0, {{16, 10}, {48, 20}}, 0.01},
                           .time_limit_seconds = kAmpleSeconds,
                           .stop = stop.get_token(),
                           .on_progress = [&](const PlanProgress& progress) {
                             for (const int i : {0, 1}) {
                               if (elapsed() <= i + 1) after[i] = progress.cost;
                             }
                             if (elapsed() >= seconds) std::stop_source(stop).request_stop();
                           }}));
  const double taken = elapsed();
  const double gap = design.cost > 0 ? 100 * (1 - design.lower_bound / design.cost) : 0;
  absl::PrintF("%s\t%d\t%.3f\t%.3f\t%.3f\t%.3f\t%.2f\t%s\t%.2f\t%d\n", network, nodes,
               taken <= 1 ? design.cost : after[0], taken <= 2 ? design.cost : after[1],
               design.cost, design.lower_bound, gap, design.optimal ? "optimal" : "open", taken,
               design.stats.branch_nodes);
  std::fflush(stdout);
  return gap;
}

}  // namespace
}  // namespace ringsmith

int main(int argc, char** argv) {
  double seconds = 0;
  int nodes = 0;
  if (argc < 4 || !absl::SimpleAtod(argv[1], &seconds) || !absl::SimpleAtoi(argv[2], &nodes)) {
    std::cerr << "usage: equipment_bench SECONDS MAX_RING_NODES NETWORK...\n";
    return 2;
  }
  absl::PrintF(
      "network\tnodes\tafter 1 s\tafter 2 s\tcost\tbound\tgap\tstatus\tseconds\tbranch nodes\n");
  std::vector<double> gaps;
  for (int i = 3; i < argc; ++i) gaps.push_back(ringsmith::Measure(argv[i], nodes, seconds));
  absl::PrintF("median gap %.2f%%\n", ringsmith::Median(gaps));
}
