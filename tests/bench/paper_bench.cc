// Prints the tables of the paper's methods in docs/benchmarks.md.
#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <iostream>
#include <map>
#include <string>
#include <vector>

#include "absl/strings/numbers.h"
#include "absl/strings/str_format.h"
#include "platform/formats/reader.h"
#include "solver/paper/methods.h"
#include "tests/bench/changes.h"
#include "tests/bench/measure.h"
#include "tests/support/networks.h"

namespace ringsmith {
namespace {

constexpr int kSeeds = 5;

struct Samples {
  std::vector<double> seconds, columns, branch_nodes;
  double excess = 0;
  double above_lp = 0;
  int proven = 0;

  void Add(const MethodResult& result, double excess_percent) {
    const Design& design = result.design;
    seconds.push_back(design.stats.solve_seconds);
    columns.push_back(static_cast<double>(design.stats.columns_generated));
    branch_nodes.push_back(static_cast<double>(design.stats.branch_nodes));
    excess += excess_percent / kSeeds;
    above_lp += 100 * (design.cost / result.lp_value.value_or(design.cost) - 1) / kSeeds;
    proven += design.optimal;
  }
};

void CompareOnOneSize(const std::string& name, const std::vector<Topology>& shapes,
                      const MethodOptions& options) {
  std::map<Method, Samples> samples;
  for (int seed = 1; seed <= kSeeds; ++seed) {
    const Topology topology = RedrawWeights(shapes[seed % shapes.size()], Weights::kWhole, seed);
    for (const ComparisonRow& row : OrExit(CompareMethods(topology, options))) {
      if (row.method == Method::kEndPairing) continue;
      samples[row.method].Add(OrExit(row.result), row.excess_percent.value_or(NAN));
    }
  }
  for (const auto& [method, of] : samples) {
    absl::PrintF("| %s | `%s` | %.4f | %.0f | %.0f | %.1f%% | %s | %d |\n", name,
                 MethodName(method), Median(of.seconds), Median(of.columns),
                 Median(of.branch_nodes), of.excess,
                 method == Method::kAcg ? absl::StrFormat("%.1f%%", of.above_lp) : "", of.proven);
  }
}

void PaperSizes(const MethodOptions& options) {
  const auto meshes = [](int nodes, int links) {
    std::vector<Topology> shapes(kSeeds);
    for (int seed = 0; seed < kSeeds; ++seed) shapes[seed] = RandomMesh(nodes, links, seed);
    return shapes;
  };
  absl::PrintF(
      "| Network | Method | Time, s | Columns | Branch nodes | Excess | Above its LP | Proven |\n"
      "|---|---|--:|--:|--:|--:|--:|--:|\n");
  CompareOnOneSize("(a)", {FullMesh(5)}, options);
  CompareOnOneSize("(b)", meshes(10, 17), options);
  CompareOnOneSize("(c)", meshes(11, 21), options);
  const std::string nsfnet = RINGSMITH_SOURCE_DIR "/deploy/examples/nsfnet.json";
  CompareOnOneSize("(d)", {OrExit(ReadTopologyFile(nsfnet)).topology}, options);
}

void Sndlib(const MethodOptions& options) {
  absl::PrintF(
      "| Network | `exact` | `acg` | Time, s | Saving | `dfs` | Saving |\n"
      "|---|--:|--:|--:|--:|--:|--:|\n");
  const std::vector<std::string> names = {
      "abilene", "atlanta",  "brain",         "cost266",  "dfn-bwin", "dfn-gwin", "di-yuan",
      "france",  "geant",    "germany50",     "giul39",   "india35",  "janos-us", "janos-us-ca",
      "newyork", "nobel-eu", "nobel-germany", "nobel-us", "norway",   "pdh",      "pioro40",
      "polska",  "sun",      "ta1",           "ta2",      "zib54"};
  double over_acg = 0, over_dfs = 0;
  for (const std::string& name : names) {
    const Topology topology = Read(name);
    const Design exact = OrExit(RunMethod(Method::kExact, topology, options)).design;
    const MethodResult acg = OrExit(RunMethod(Method::kAcg, topology, options));
    const Design dfs = OrExit(RunMethod(Method::kDfs, topology, options)).design;
    const auto saving = [&](const Design& other) { return 100 * (1 - exact.cost / other.cost); };
    absl::PrintF("| %s | %g%s | %g%s | %.3f | %.1f%% | %g | %.1f%% |\n", name, exact.cost,
                 exact.optimal ? "" : " †", acg.design.cost, acg.note.empty() ? "" : " †",
                 acg.design.stats.solve_seconds, saving(acg.design), dfs.cost, saving(dfs));
    over_acg += saving(acg.design) / static_cast<double>(names.size());
    over_dfs += saving(dfs) / static_cast<double>(names.size());
  }
  absl::PrintF("| **Mean** | | | | **%.1f%%** | | **%.1f%%** |\n", over_acg, over_dfs);
}

}  // namespace
}  // namespace ringsmith

int main(int argc, char** argv) {
  const std::string table = argc == 3 ? argv[1] : "";
  ringsmith::MethodOptions options;
  if ((table != "sizes" && table != "sndlib") ||
      !absl::SimpleAtod(argv[2], &options.plan.time_limit_seconds)) {
    std::cerr << "usage: paper_bench sizes|sndlib SECONDS_PER_RUN\n";
    return 2;
  }
  (table == "sizes" ? ringsmith::PaperSizes : ringsmith::Sndlib)(options);
}
