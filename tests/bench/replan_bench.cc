// Prints the replanning figures of docs/benchmarks.md: warm against cold, changes to live rings,
// what the background search offers, and the time to cancel.
#include <algorithm>
#include <chrono>
#include <iostream>
#include <random>
#include <set>
#include <string>
#include <thread>
#include <vector>

#include "absl/strings/str_format.h"
#include "solver/planner.h"
#include "tests/bench/changes.h"
#include "tests/bench/measure.h"
#include "tests/support/networks.h"

namespace ringsmith {
namespace {

constexpr int kFibresPerNetwork = 6;
constexpr int kMostHops = 3;

void WarmAgainstCold(int max_ring_nodes, const std::vector<std::string>& names) {
  const PlanOptions options{.rules = {.max_ring_nodes = max_ring_nodes}, .time_limit_seconds = 5};
  std::vector<double> all;
  std::vector<double> slow;
  int unproven = 0;
  for (const std::string& name : names) {
    Topology topology = Read(name);
    std::mt19937 random(1);
    WarmStart warm;
    Design design = OrExit(PlanRings(topology, options, {}, &warm));
    std::vector<double> warm_seconds;
    std::vector<double> cold_seconds;
    for (int i = 0; i < kFibresPerNetwork; ++i) {
      AddFibre(topology, kMostHops, random);
      design = OrExit(PlanRings(topology, options, design, &warm));
      const Design cold = OrExit(PlanRings(topology, options));
      if (design.lower_bound > cold.cost || cold.lower_bound > design.cost) {
        OrExit<int>(absl::InternalError("warm and cold contradict each other on " + name));
      }
      unproven += !design.optimal || !cold.optimal;
      if (!design.optimal || !cold.optimal) continue;
      warm_seconds.push_back(design.stats.solve_seconds);
      cold_seconds.push_back(cold.stats.solve_seconds);
      all.push_back(cold_seconds.back() / warm_seconds.back());
      if (cold_seconds.back() > 0.1) slow.push_back(all.back());
    }
    absl::PrintF("  %-16s median warm %.3f s, cold %.3f s\n", name, Median(warm_seconds),
                 Median(cold_seconds));
  }
  absl::PrintF(
      "node limit %d: median speed-up %.1f over %d replans, and %.1f over the %d where cold took "
      "over 0.1 s; %d more were not proven both ways\n",
      max_ring_nodes, Median(all), all.size(), Median(slow), slow.size(), unproven);
}

// The nodes of the rings that only one of the designs has.
int MembershipsChanged(const Design& before, const Design& after) {
  std::set<std::set<std::string>> changed;
  for (const Design* design : {&before, &after}) {
    for (const Ring& ring : design->rings) {
      const auto [entry, added] = changed.emplace(ring.links.begin(), ring.links.end());
      if (!added) changed.erase(entry);
    }
  }
  int memberships = 0;
  for (const auto& ring : changed) memberships += static_cast<int>(ring.size());
  return memberships;
}

void Stability(double percent, const std::vector<std::string>& names) {
  const PlanOptions options{
      .rules = {.max_ring_nodes = 16}, .time_limit_seconds = 2, .change_cost_percent = percent};
  double live_changes = 0;
  double fresh_changes = 0;
  double excess = 0;
  double worst = 0;
  for (const std::string& name : names) {
    Topology topology = Read(name);
    std::mt19937 random(1);
    WarmStart warm;
    Design live = OrExit(PlanRings(topology, options, {}, &warm));
    for (int i = 0; i < kFibresPerNetwork; ++i) {
      AddFibre(topology, kMostHops, random);
      const Design next = OrExit(PlanRings(topology, options, live, &warm));
      const Design fresh = OrExit(PlanRings(topology, options));
      live_changes += MembershipsChanged(live, next);
      fresh_changes += MembershipsChanged(live, fresh);
      excess += 100 * (next.cost / fresh.cost - 1);
      worst = std::max(worst, 100 * (next.cost / fresh.cost - 1));
      live = next;
    }
  }
  const double count = static_cast<double>(names.size()) * kFibresPerNetwork;
  absl::PrintF(
      "change cost %g%%: memberships changed per fibre: %.1f, against %.1f afresh; cost above "
      "afresh: mean %.1f%%, worst %.1f%%\n",
      percent, live_changes / count, fresh_changes / count, excess / count, worst);
}

// The agent's first design and the search that follows it, with default settings.
void Background(const Topology& topology) {
  PlanOptions options{
      .rules = {.max_ring_nodes = 16}, .time_limit_seconds = 2, .change_cost_percent = 5};
  WarmStart warm;
  const Design live = OrExit(PlanRings(topology, options, {}, &warm));
  const auto print = [&](const Design& design) {
    absl::PrintF("after %.0f s: cost %g, bound %g; saves %.1f%% with %d new rings of %d\n",
                 design.stats.solve_seconds, design.cost, design.lower_bound,
                 100 * (1 - design.cost / live.cost),
                 design.next_ring_number - live.next_ring_number, design.rings.size());
  };
  print(live);
  constexpr double kSecondsPerLine = 10;
  double next = kSecondsPerLine;
  options.time_limit_seconds = 60;
  options.on_design = [&](const Design& design) {
    if (design.stats.solve_seconds < next) return;
    next += kSecondsPerLine;
    print(design);
  };
  print(OrExit(PlanRings(topology, options, live, &warm)));
}

void Cancel(const std::string& name, const Topology& topology, int max_ring_nodes) {
  using Clock = std::chrono::steady_clock;
  double worst = 0;
  for (int milliseconds : {20, 100, 300, 700, 1500}) {
    std::stop_source stop;
    Clock::time_point ended;
    std::jthread planner([&] {
      OrExit(PlanRings(topology,
                       {.rules = {.max_ring_nodes = max_ring_nodes}, .stop = stop.get_token()}));
      ended = Clock::now();
    });
    std::this_thread::sleep_for(std::chrono::milliseconds(milliseconds));
    const Clock::time_point asked = Clock::now();
    stop.request_stop();
    planner.join();
    worst = std::max(worst, std::chrono::duration<double, std::milli>(ended - asked).count());
  }
  absl::PrintF("%s, node limit %d: slowest cancel %.0f ms\n", name, max_ring_nodes, worst);
}

int Run(const std::string& part) {
  if (part == "warm") {
    WarmAgainstCold(0, {"germany50", "jpn48", "coronet-conus", "ta2", "giul39", "india35",
                        "pioro40", "coronet-global", "zoo-GtsCe", "zoo-Interoute", "zoo-TataNld"});
  } else if (part == "stability") {
    for (double percent : {5, 10}) {
      Stability(percent, {"nobel-eu", "cost266", "janos-us-ca", "norway", "zib54", "germany50",
                          "jpn48", "coronet-conus", "ta2"});
    }
  } else if (part == "background") {
    Background(RedrawWeights(Gabriel(10'000, 1), Weights::kWhole, 1));
  } else if (part == "cancel") {
    Cancel("zoo-Kdl", Read("zoo-Kdl"), 0);
    Cancel("giul39", Read("giul39"), 16);
    Cancel("mesh of 30", RedrawWeights(FullMesh(30), Weights::kWhole, 1), 0);
    Cancel("grid of 12 x 12", RedrawWeights(Grid(12, 12), Weights::kWhole, 1), 0);
    Cancel("grid of 30 x 30", RedrawWeights(Grid(30, 30), Weights::kWhole, 1), 0);
    for (int nodes : {0, 16}) {
      Cancel("10,000 links", RedrawWeights(Gabriel(10'000, 1), Weights::kWhole, 1), nodes);
    }
  } else {
    std::cerr << "usage: replan_bench warm|stability|background|cancel\n";
    return 2;
  }
  return 0;
}

}  // namespace
}  // namespace ringsmith

int main(int argc, char** argv) { return ringsmith::Run(argc == 2 ? argv[1] : ""); }
