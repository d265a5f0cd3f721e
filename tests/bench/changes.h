// The public networks of the benchmarks, and seeded changes to them.
#ifndef RINGSMITH_TESTS_BENCH_CHANGES_H_
#define RINGSMITH_TESTS_BENCH_CHANGES_H_

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <random>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "platform/formats/reader.h"
#include "tests/bench/measure.h"

namespace ringsmith {

// Exits if the public networks are not there.
inline Topology Read(const std::string& name) {
  const char* folder = std::getenv("RINGSMITH_SHARED_DIR");
  const std::string path =
      std::string(folder != nullptr ? folder : RINGSMITH_SHARED_DIR) + "/data/csv/" + name + ".csv";
  if (!std::filesystem::exists(path)) {
    OrExit<int>(absl::NotFoundError(
        path + " is missing; derive the public networks as docs/benchmarks.md says"));
  }
  return OrExit(ReadTopologyFile(path)).topology;
}

inline std::vector<std::string> Neighbours(const Topology& topology, const std::string& node) {
  std::vector<std::string> neighbours;
  for (const Link& link : topology.links) {
    if (link.source == node) neighbours.push_back(link.target);
    if (link.target == node) neighbours.push_back(link.source);
  }
  return neighbours;
}

// Joins two nodes that are from two to `most_hops` hops apart, with the load of a random link.
inline void AddFibre(Topology& topology, int most_hops, std::mt19937& random) {
  while (true) {
    const std::string from = topology.nodes[random() % topology.nodes.size()].id;
    std::string to = from;
    for (int hop = 0; hop < most_hops; ++hop) {
      const std::vector<std::string> next = Neighbours(topology, to);
      to = next[random() % next.size()];
    }
    const std::vector<std::string> near = Neighbours(topology, from);
    if (to == from || std::count(near.begin(), near.end(), to) > 0) continue;
    const double weight = topology.links[random() % topology.links.size()].weight;
    topology.links.push_back(
        {absl::StrCat("new", topology.links.size(), "-", from, "-", to), from, to, weight});
    return;
  }
}

}  // namespace ringsmith

#endif  // RINGSMITH_TESTS_BENCH_CHANGES_H_
