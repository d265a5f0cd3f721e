// Prints the repair figures of docs/benchmarks.md, with the agent's default settings and 16-node
// rings.
#include <iostream>
#include <numeric>
#include <set>

#include "absl/strings/str_format.h"
#include "solver/repair.h"
#include "tests/bench/changes.h"
#include "tests/support/networks.h"

namespace ringsmith {
namespace {

constexpr int kFibres = 6;
constexpr int kSeeds = 5;
constexpr const char* kNetworks[] = {"germany50",     "ta2",     "jpn48",
                                     "coronet-conus", "cost266", "nobel-eu"};

PlanOptions Options(double seconds = 2) {
  return {.rules = {.max_ring_nodes = 16}, .time_limit_seconds = seconds, .change_cost_percent = 5};
}

double Mean(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double Most(const std::vector<double>& values) {
  return *std::max_element(values.begin(), values.end());
}

struct Tally {
  std::vector<double> replaced;  // Live rings that went, broken ones too.
  std::vector<double> milliseconds;

  void Print(const std::string& what) const {
    absl::PrintF(
        "%-32s %3d repairs; rings replaced: mean %.2f, most %g; median %.1f ms, longest %.1f ms\n",
        what, replaced.size(), Mean(replaced), Most(replaced), Median(milliseconds),
        Most(milliseconds));
  }
};

struct Live {
  explicit Live(Topology first) : topology(std::move(first)) {
    design = OrExit(PlanRings(topology, Options(), {}, &warm));
    proof = ProofOf(topology, design);
  }

  void Change(void (*change)(Topology&, std::mt19937&), std::mt19937& random, Tally& tally) {
    Topology now = topology;
    change(now, random);
    PlanOptions options = Options();
    options.max_replaced_rings = 2;
    Repair repair =
        OrExit(RepairRings(now, options, {topology, options.rules, design, proof}, &warm));
    std::set<std::string> gone;
    for (const Ring& ring : design.rings) gone.insert(ring.id);
    for (const Ring& ring : repair.design.rings) gone.erase(ring.id);
    tally.replaced.push_back(static_cast<double>(gone.size()));
    tally.milliseconds.push_back(1000 * repair.design.stats.solve_seconds);
    topology = std::move(now);
    design = std::move(repair.design);
    proof = std::move(repair.proof);
  }

  Topology topology;
  WarmStart warm;
  Design design;
  Proof proof;
};

void AddShortFibre(Topology& topology, std::mt19937& random) { AddFibre(topology, 2, random); }

void RemoveLink(Topology& topology, std::mt19937& random) {
  topology.links.erase(topology.links.begin() + static_cast<int>(random() % topology.links.size()));
}

void ChangeLoad(Topology& topology, std::mt19937& random) {
  const double weight = topology.links[random() % topology.links.size()].weight;
  topology.links[random() % topology.links.size()].weight = weight;
}

// Six fibres in turn on each network, and then a fresh plan and a replan to compare with.
void Fibres() {
  Tally tally;
  std::vector<double> excess, after_replan, speed_ups;
  for (const char* name : kNetworks) {
    const Live first(Read(name));
    for (int seed = 1; seed <= kSeeds; ++seed) {
      Live live = first;
      std::mt19937 random(seed);
      for (int i = 0; i < kFibres; ++i) live.Change(AddShortFibre, random, tally);
      const Design fresh = OrExit(PlanRings(live.topology, Options()));
      const Design replanned = OrExit(PlanRings(live.topology, Options(), live.design, &live.warm));
      if (live.design.lower_bound > fresh.cost)
        OrExit<int>(absl::InternalError("a repair's bound is false"));
      excess.push_back(100 * (live.design.cost / fresh.cost - 1));
      after_replan.push_back(100 * (replanned.cost / fresh.cost - 1));
      if (fresh.stats.solve_seconds > 1)
        speed_ups.push_back(1000 * fresh.stats.solve_seconds / tally.milliseconds.back());
      absl::PrintF("  %-14s seed %d: repaired %g, replanned %g, fresh %g\n", name, seed,
                   live.design.cost, replanned.cost, fresh.cost);
    }
  }
  tally.Print("added fibres");
  absl::PrintF(
      "cost over a fresh plan: mean %.1f%%, worst %.1f%%; after a replan: mean %.1f%%, worst "
      "%.1f%%\n",
      Mean(excess), Most(excess), Mean(after_replan), Most(after_replan));
  absl::PrintF(
      "the sixth repair against a fresh plan of over 1 s (%d cases): median %.0f times faster\n",
      speed_ups.size(), Median(speed_ups));
}

void Mixed(const std::string& name, const std::vector<Topology>& topologies, int rounds) {
  Tally added, removed, loads;
  for (const Topology& topology : topologies) {
    Live live(topology);
    std::mt19937 random(1);
    for (int i = 0; i < rounds; ++i) {
      live.Change(ChangeLoad, random, loads);
      live.Change(RemoveLink, random, removed);
      live.Change(AddShortFibre, random, added);
    }
  }
  added.Print(name + ", fibre added");
  removed.Print(name + ", link removed");
  loads.Print(name + ", load changed");
}

int Run(const std::string& part) {
  if (part == "fibres") {
    Fibres();
  } else if (part == "mixed") {
    std::vector<Topology> real;
    for (const char* name : kNetworks) real.push_back(Read(name));
    Mixed("six networks", real, kFibres);
  } else if (part == "large") {
    Mixed("10,000 links", {RedrawWeights(Gabriel(10'000, 1), Weights::kWhole, 1)}, kFibres);
    Mixed("90,000 links", {RedrawWeights(Gabriel(90'000, 1), Weights::kWhole, 1)}, 3);
  } else {
    std::cerr << "usage: repair_bench fibres|mixed|large\n";
    return 2;
  }
  return 0;
}

}  // namespace
}  // namespace ringsmith

int main(int argc, char** argv) { return ringsmith::Run(argc == 2 ? argv[1] : ""); }
