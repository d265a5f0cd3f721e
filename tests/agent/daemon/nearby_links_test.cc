#include "agent/daemon/preview/nearby_links.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <set>
#include <string>
#include <vector>

namespace ringsmith {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;

std::string Ends(const std::string& a, const std::string& b) {
  return std::min(a, b) + "-" + std::max(a, b);
}

std::vector<std::string> EndsOf(const std::vector<Link>& links) {
  std::vector<std::string> ends;
  ends.reserve(links.size());
  for (const Link& link : links) ends.push_back(Ends(link.source, link.target));
  return ends;
}

Topology Chain() {
  return {.nodes = {{"a"}, {"b"}, {"c"}, {"d"}},
          .links = {{"1", "a", "b", 1, 10}, {"2", "b", "c", 1, 20}, {"3", "c", "d", 1, 5}}};
}

TEST(NearbyCandidatesTest, WithoutLocationsJoinsNodesTwoLinksApartShortestFirst) {
  const std::vector<Link> links = NearbyCandidates(Chain(), {}, 3);
  ASSERT_THAT(EndsOf(links), ElementsAre("b-d", "a-c"));
  EXPECT_EQ(links[0].length_km, 25);
}

TEST(NearbyCandidatesTest, PutsFibresAtUnprotectedLinksFirst) {
  Topology topology = Chain();
  topology.links.push_back({"loop", "c", "c"});
  const Design design{.unprotected = {{"loop"}, {"1"}}};
  topology.nodes.push_back({"e"});
  topology.links.push_back({"4", "d", "e", 1, 1});
  EXPECT_THAT(EndsOf(NearbyCandidates(topology, design, 3)), ElementsAre("b-d", "a-c", "c-e"));
}

TEST(NearbyCandidatesTest, MeasuresAcrossTheDateLine) {
  const Topology topology{.nodes = {{"east", Location{179.5, 0}},
                                    {"far", Location{170, 0}},
                                    {"west", Location{-179.5, 0}}}};
  const std::vector<Link> links = NearbyCandidates(topology, {}, 1);
  ASSERT_THAT(EndsOf(links), ElementsAre("east-west", "east-far"));
  EXPECT_NEAR(links[0].length_km.value_or(0), 111.2, 0.1);
}

TEST(NearbyCandidatesTest, EmptyNetworkHasNone) {
  EXPECT_THAT(NearbyCandidates({}, {}, 3), IsEmpty());
}

TEST(NearbyCandidatesTest, AgreesWithComparingAllPairs) {
  std::mt19937 random(7);
  std::uniform_real_distribution<double> coordinate(0, 100);
  Topology topology;
  std::vector<Location> places;
  for (int i = 0; i < 80; ++i) {
    places.push_back({coordinate(random), coordinate(random), /*geographic=*/false});
    topology.nodes.push_back({std::to_string(i), places.back()});
    if (i > 0)
      topology.links.push_back({std::to_string(i), std::to_string(i - 1), std::to_string(i)});
  }
  std::set<std::string> expected;
  for (int i = 0; i < 80; ++i) {
    std::vector<std::pair<double, int>> others;
    for (int j = 0; j < 80; ++j) {
      if (std::abs(i - j) <= 1) continue;
      others.emplace_back(std::hypot(places[i].x - places[j].x, places[i].y - places[j].y), j);
    }
    std::sort(others.begin(), others.end());
    for (int k = 0; k < 3; ++k)
      expected.insert(Ends(std::to_string(i), std::to_string(others[k].second)));
  }
  EXPECT_THAT(EndsOf(NearbyCandidates(topology, {}, 3)),
              testing::UnorderedElementsAreArray(expected));
}

}  // namespace
}  // namespace ringsmith
