// Times pushes to ADM files on square grids, without the solver: each cell is a ring.
#include <chrono>
#include <cstdio>
#include <fstream>
#include <string>

#include "absl/strings/str_cat.h"
#include "absl/synchronization/mutex.h"
#include "agent/push/pusher.h"
#include "platform/adm/fleet/fleet.h"
#include "tests/platform/adm/memory_notes.h"
#include "tests/platform/adm/scratch_dir.h"

namespace ringsmith {
namespace {

// Rings are numbered from `first_ring`, so a second call can replace them all.
std::pair<Topology, Design> GridDesign(int side, int first_ring) {
  Topology topology;
  Design design;
  const auto node = [](int x, int y) { return absl::StrCat("n", x, ".", y); };
  for (int i = 0; i < side * side; ++i) topology.nodes.push_back({.id = node(i / side, i % side)});
  for (int i = 0; i < (side - 1) * (side - 1); ++i) {
    const int x = i / (side - 1);
    const int y = i % (side - 1);
    Ring ring{.id = absl::StrCat("R", first_ring + i),
              .nodes = {node(x, y), node(x + 1, y), node(x + 1, y + 1), node(x, y + 1)}};
    for (int k = 0; k < 4; ++k) {
      const auto [a, b] = std::minmax(ring.nodes[k], ring.nodes[(k + 1) % 4]);
      ring.links.push_back(absl::StrCat(a, "-", b));
      if (design.owners.emplace(ring.links.back(), ring.id).second) {
        topology.links.push_back({.id = ring.links.back(), .source = a, .target = b});
      }
    }
    design.rings.push_back(std::move(ring));
  }
  return {topology, design};
}

// `field` is VmRSS or VmHWM.
double Megabytes(const std::string& field) {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status >> word && word != field + ":") {
  }
  double kilobytes = 0;
  status >> kilobytes;
  return kilobytes / 1024;
}

double MillisecondsOf(const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start)
      .count();
}

void TimeGrid(int side) {
  const auto [grid, first] = GridDesign(side, 1);
  const auto topology = std::make_shared<const Topology>(grid);
  std::vector<std::shared_ptr<Design>> designs;
  designs.reserve(3);
  for (int i = 0; i < 3; ++i) designs.push_back(std::make_shared<Design>(first));
  designs.back()->rings.front().capacity = 1;
  const double memory_before = Megabytes("VmRSS");

  const ScratchDir dir;
  MemoryNotes notes;
  absl::Mutex mutex;  // Taking it makes a waiter test its condition again.
  Pusher pusher(*MakeFleet(dir.path(), {}, notes), {.reconcile_interval = absl::Hours(1)},
                [&] { const absl::MutexLock lock(&mutex); });
  std::uint64_t version = 0;
  const auto applied = [&] { return pusher.Summary().applied_version == version; };
  std::printf("%6d %7zu", side * side, topology->links.size());
  for (const std::shared_ptr<Design>& design : designs) {
    std::printf(" %12.1f", MillisecondsOf([&] {
                  pusher.Submit(++version, topology, design);
                  const absl::MutexLock lock(&mutex, absl::Condition(&applied));
                }));
  }
  std::printf(" %12.1f", MillisecondsOf([&] { pusher.FindExposure(*topology, *designs.back()); }));
  std::printf(" %8.0f\n", Megabytes("VmHWM") - memory_before);
}

}  // namespace
}  // namespace ringsmith

// Takes the side of one grid, so that the peak of memory is that grid's.
int main(int argc, char** argv) try {
  if (argc != 2) {
    std::fprintf(stderr, "usage: push_bench SIDE\nexample: push_bench 100\n");
    return 2;
  }
  std::printf(
      " nodes   links first design    no change     one ring     exposure  peak MB   (times in "
      "ms)\n");
  ringsmith::TimeGrid(std::stoi(argv[1]));
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
