// Whole exports: the public files, and that the order of an export changes nothing.
#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <map>
#include <nlohmann/json.hpp>
#include <numeric>
#include <random>
#include <sstream>

#include "tests/platform/formats/reading.h"

namespace ringsmith {
namespace {

const std::string kData = RINGSMITH_SHARED_DIR "/data/";

// By definition: a link is a bridge if nothing else joins its ends.
std::size_t CountBridges(const Topology& topology) {
  std::map<std::string, int> index;
  for (const Node& node : topology.nodes) index.emplace(node.id, index.size());
  std::vector<std::pair<int, int>> ends;
  ends.reserve(topology.links.size());
  for (const Link& link : topology.links) ends.emplace_back(index[link.source], index[link.target]);
  std::vector<int> parent(index.size());
  const auto root = [&parent](int node) {
    while (parent[node] != node) node = parent[node] = parent[parent[node]];
    return node;
  };
  std::size_t bridges = 0;
  for (const auto& cut : ends) {
    std::iota(parent.begin(), parent.end(), 0);
    for (const auto& link : ends) {
      if (&link != &cut) parent[root(link.first)] = root(link.second);
    }
    if (root(cut.first) != root(cut.second)) ++bridges;
  }
  return bridges;
}

// Shuffles the lists whose order means nothing.
void Shuffle(nlohmann::json& value, std::mt19937& random) {
  if (!value.is_structured()) return;
  for (const char* name : {"nodes", "links", "edges", "elements", "connections", "devices", "node",
                           "optical_links", "ietf-network-topology:link"}) {
    if (!value.contains(name) || !value[name].is_array()) continue;
    std::shuffle(value[name].begin(), value[name].end(), random);
  }
  for (nlohmann::json& member : value) Shuffle(member, random);
}

Topology Sorted(Topology topology) {
  const auto by_id = [](const auto& a, const auto& b) { return a.id < b.id; };
  std::sort(topology.nodes.begin(), topology.nodes.end(), by_id);
  std::sort(topology.links.begin(), topology.links.end(), by_id);
  return topology;
}

// Returns how many files it checked.
int ExpectOrderChangesNothing(const std::string& folder, int rounds) {
  std::mt19937 random(1);
  int files = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    if (entry.path().extension() != ".json") continue;
    const std::string text = FileBytes(entry.path());
    const Topology expected = Sorted(Read(text).topology);
    nlohmann::json document = nlohmann::json::parse(text);
    for (int round = 0; round < rounds; ++round) {
      Shuffle(document, random);
      EXPECT_EQ(Sorted(Read(document.dump()).topology), expected) << entry.path();
    }
    ++files;
  }
  return files;
}

TEST(Exports, GiveTheSameTopologyInAnyOrder) {
  EXPECT_GT(ExpectOrderChangesNothing(RINGSMITH_SOURCE_DIR "/tests/platform/formats/data", 20), 0);
}

TEST(Exports, ParallelRowsKeepTheirIdsInAnyOrder) {
  Lines rows = {"a,b,1,10\n", "a,b,2,20\n", "b,a,3,20\n", "b,a,4,30\n", "b,a,5,10\n"};
  for (const bool pair : {false, true}) {
    std::optional<Topology> expected;
    do {
      const std::string table =
          std::accumulate(rows.begin(), rows.end(), std::string("source,target,weight,km\n"));
      const Topology topology = Sorted(Read(table, {.pair_directions = pair}).topology);
      ASSERT_EQ(topology, expected.value_or(topology)) << table;
      expected = topology;
    } while (std::next_permutation(rows.begin(), rows.end()));
  }
}

class PublicFiles : public testing::Test {
 protected:
  void SetUp() override {
    if (!std::filesystem::exists(kData + "counts.tsv")) GTEST_SKIP() << "no data in " << kData;
  }

  static Topology ReadFile(const std::string& path) {
    return Read(FileBytes(kData + path)).topology;
  }
};

TEST_F(PublicFiles, HaveTheKnownCounts) {
  // The table counts what is no fibre between sites: the cords from routers and transponders to
  // their ROADMs. These are the right nodes, links and bridges.
  const std::map<std::string, std::array<std::size_t, 3>> corrected = {
      {"raw/onos/oe-nonlinear-10.json", {10, 14, 0}},
      {"raw/onos/oe-nonlinear-4.json", {4, 4, 0}},
      {"raw/teraflow/ofc25-topology_opt.json", {3, 2, 2}}};
  std::istringstream table(FileBytes(kData + "counts.tsv"));
  std::string path;
  std::getline(table, path);
  int files = 0;
  for (std::size_t nodes = 0, links = 0, bridges = 0; table >> path >> nodes >> links >> bridges;) {
    SCOPED_TRACE(path);
    const Topology topology = ReadFile(path);
    const std::array found = {topology.nodes.size(), topology.links.size(), CountBridges(topology)};
    const std::array listed = {nodes, links, bridges};
    EXPECT_EQ(found, corrected.contains(path) ? corrected.at(path) : listed);
    ++files;
  }
  EXPECT_GE(files, 99);
}

// The counts are those of SOURCES.tsv, less amplifiers and what is no fibre in service.
TEST_F(PublicFiles, ThatWereReportedAreReadRightly) {
  if (!std::filesystem::exists(kData + "reported")) GTEST_SKIP() << "no reported files";
  struct Known {
    const char* file;
    std::size_t nodes;
    std::size_t links;
    std::optional<double> km{};
    ReadOptions options{};
  };
  const Known known[] = {{"gnpy-CORONET_Global_Topology.xlsx", 100, 136},
                         {"gnpy-GNPy_api_example.json", 2, 0},  // Its one fibre runs one way.
                         {"ietf-oi-2024.json", 12, 11, 118},
                         {"n2p-coronetUS_N60_E158.n2p", 60, 79, 35387.2},
                         {"netbox-Brisbane_Cables.csv", 0, 0},  // All planned, and copper.
                         {"odtn-out-tapi-context.json", 2, 6},  // Each is listed twice.
                         {"tpce-refTopoTapiFull.xml", 2, 1, 100},
                         {"tapi-ri-ols-context.json", 4, 3},
                         {"ofds-rwanda.json", 52, 68 - 28},  // Those are self-loops.
                         {"ofds-vocus-spans.geojson", 28, 30},
                         {"ofds-jtl.xlsx", 27, 27},
                         {"ofds-jtl-spans.csv", 27, 27},
                         {"onos-journal_links.json", 7, 0},  // All run one way.
                         {"tfs-agg-net-topology.json", 5, 5},
                         {"tfs-topology-dummy.json", 10, 10},
                         {"tfs-rest-triangle.json", 3, 3},
                         {"transnet-DT-Fibers.csv", 63 - 51, 71 - 51, 4856.6},
                         {"transnet-TIM_National-Fibers.csv", 173 - 129, 200 - 129, 13073},
                         {"edgelist-fusion-dt_network.txt",
                          14,
                          23,
                          4284,
                          {.header = "source,target,length_km", .pair_directions = true}},
                         {"csv-pyntm-igp_routing_topology.csv",
                          7,
                          9,
                          std::nullopt,
                          {.columns = {"source=node_object_name", "target=remote_node_object_name"},
                           .pair_directions = true}}};
  for (const auto& [file, nodes, links, km, options] : known) {
    SCOPED_TRACE(file);
    const Topology topology = Read(FileBytes(kData + "reported/" + file), options).topology;
    EXPECT_EQ(topology.nodes.size(), nodes);
    EXPECT_EQ(topology.links.size(), links);
    double total = 0;
    for (const Link& link : topology.links) total += link.length_km.value_or(0);
    EXPECT_NEAR(total, km.value_or(total), 0.1);
  }
  EXPECT_THAT(Faults(FileBytes(kData + "reported/csv-pyntm-igp_routing_topology.csv")),
              testing::ElementsAre(testing::StartsWith("f:2: a table starts here")));
}

TEST_F(PublicFiles, GiveTheSameTopologyInAnyOrder) {
  EXPECT_GT(ExpectOrderChangesNothing(kData + "raw", 1), 0);
}

TEST_F(PublicFiles, AgreeAcrossTheirTwoSyntaxes) {
  for (const std::string name : {"germany50", "janos-us", "nobel-eu", "polska", "ta1"}) {
    EXPECT_EQ(ReadFile("raw/sndlib-native/" + name + ".txt"),
              ReadFile("raw/sndlib-xml/" + name + ".xml"))
        << name;
  }
  for (const std::string name : {"Abilene", "Cogentco", "DialtelecomCz", "Interoute", "Kdl"}) {
    EXPECT_EQ(Sorted(ReadFile("raw/gml/" + name + ".gml")),
              Sorted(ReadFile("raw/graphml/" + name + ".graphml")))
        << name;
  }
}

// The tables were derived independently: the same routing, scaled to at most 80 and rounded up.
TEST_F(PublicFiles, RoutedLoadsAndLengthsMatchTheDerivedTables) {
  for (const std::string name : {"nobel-eu", "germany50", "polska"}) {
    const std::vector<Link> ours = ReadFile("raw/sndlib-native/" + name + ".txt").links;
    const std::vector<Link> theirs = ReadFile("csv/" + name + ".csv").links;
    ASSERT_EQ(ours.size(), theirs.size());
    double most = 0;
    for (const Link& link : ours) most = std::max(most, link.weight);
    for (std::size_t i = 0; i < ours.size(); ++i) {
      SCOPED_TRACE(name + " " + ours[i].id);
      EXPECT_NEAR(ours[i].length_km.value_or(-1), theirs[i].length_km.value_or(0), 0.06);
      EXPECT_EQ(std::max(1.0, std::ceil(80 * ours[i].weight / most)), theirs[i].weight);
    }
  }
}

}  // namespace
}  // namespace ringsmith
