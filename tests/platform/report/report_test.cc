#include "platform/report/report.h"

#include <gmock/gmock.h>

#include <pugixml.hpp>
#include <set>

#include "platform/report/colours.h"
#include "platform/report/lanes.h"
#include "platform/report/markup.h"
#include "platform/report/scene.h"
#include "tests/platform/report/sample.h"
#include "tests/support/networks.h"

namespace ringsmith::report {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

Layout LayoutOf(const Topology& topology) { return Scene(topology, {}, {}).layout; }

double ClosestPair(const std::vector<Point>& points) {
  double closest = 1e300;
  for (std::size_t a = 0; a < points.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b)
      closest = std::min(closest, (points[a] - points[b]).Length());
  }
  return closest;
}

TEST(Layout, PutsNorthUpAndNodesWithoutCoordinatesBesideTheirNeighbours) {
  const Layout layout = LayoutOf(MakeSample().topology);
  const std::vector<Point>& at = layout.points;
  EXPECT_LT(at[0].x, at[1].x);
  EXPECT_LT(at[0].y, at[3].y);
  // Four degrees east at 48.5° north, against three south.
  EXPECT_NEAR((at[1].x - at[0].x) / (at[3].y - at[0].y), 0.8835, 0.001);
  EXPECT_LT((at[4] - at[3]).Length(), 2 * kNodeSpacing);
  EXPECT_THAT(layout.guessed, ElementsAre(false, false, false, false, true));
}

TEST(Layout, KeepsAPacificNetworkInOnePiece) {
  const Layout layout = LayoutOf({.nodes = {{"Tokyo", Location{139.7, 35.7}},
                                            {"Honolulu", Location{-157.9, 21.3}},
                                            {"Seattle", Location{-122.3, 47.6}}}});
  EXPECT_LT(layout.points[0].x, layout.points[1].x);
  EXPECT_LT(layout.points[1].x, layout.points[2].x);
}

TEST(Layout, GrowsTheMapUntilMostNodesHaveRoom) {
  const Layout layout = LayoutOf({.nodes = {{"a", Location{0, 0, false}},
                                            {"b", Location{2, 0, false}},
                                            {"c", Location{98, 0, false}},
                                            {"d", Location{100, 0, false}}}});
  EXPECT_NEAR((layout.points[3].x - layout.points[0].x) / (layout.points[1].x - layout.points[0].x),
              50, 2);
}

TEST(Layout, DrawsAGridWithoutCoordinatesAsAGrid) {
  const Sample sample = MakeGridSample(8);
  const Scene scene(sample.topology, sample.design, sample.options);
  const double closest = ClosestPair(scene.layout.points);
  for (const Link& link : sample.topology.links) {
    const Point gap = scene.layout.points[scene.node_index.at(link.source)] -
                      scene.layout.points[scene.node_index.at(link.target)];
    EXPECT_LT(gap.Length(), 1.3 * closest) << link.id;
  }
}

TEST(Layout, KeepsNodesApartAndFiniteWhateverTheCoordinates) {
  const Location places[] = {
      {5, 5}, {5, 5 + 1e-12}, {-360, 90}, {1e300, -1e300, false}, {0, 0, false}};
  for (std::size_t seed = 0; seed < 100; ++seed) {
    Topology topology = RandomNetwork(seed, {.nodes = 25, .links = static_cast<int>(seed % 40)});
    for (std::size_t i = 0; i < seed % 26; ++i) {
      topology.nodes[i].location = places[(seed + i % (1 + seed % 3)) % std::size(places)];
    }
    EXPECT_GT(ClosestPair(LayoutOf(topology).points), 0.9 * kNodeSpacing) << seed;
    const std::string svg = RenderSvg(topology, {});
    EXPECT_THAT(svg, Not(testing::AnyOf(HasSubstr("nan"), HasSubstr("inf")))) << seed;
  }
}

TEST(Lanes, RingsOnOneLinkRunSideBySideEachTowardsItsInside) {
  const Sample sample = MakeSample();
  const Scene scene(sample.topology, sample.design, sample.options);
  const Lanes lanes = RouteLanes(scene);
  const Point middle = (scene.layout.points[0] + scene.layout.points[2]) * 0.5;
  const auto on_diagonal = [&](int ring) {
    Point nearest = lanes.rings[ring].at(0).At(0.5);
    for (const Curve& curve : lanes.rings[ring]) {
      if ((curve.At(0.5) - middle).Length() < (nearest - middle).Length()) nearest = curve.At(0.5);
    }
    return nearest;
  };
  const double gap = (on_diagonal(0) - on_diagonal(1)).Length();
  EXPECT_GT(gap, kRingWidth);
  EXPECT_LT(gap, 2 * kRingWidth);
  EXPECT_GT(on_diagonal(0).x, on_diagonal(1).x);  // R2 holds b, in the east.
}

TEST(Lanes, ParallelLinksPartAndALongLinkAvoidsTheNodeOnItsWay) {
  Topology topology = MakeTopology("a-b a-b b-c a-c");
  for (int i = 0; i < 3; ++i) topology.nodes[i].location = Location{1.0 * i, 0, false};
  const Design design;
  const ReportOptions options;
  const Scene scene(topology, design, options);
  std::vector<Point> middles(4);
  for (const LinkLane& lane : RouteLanes(scene).links) middles[lane.link] = lane.curve.At(0.5);
  EXPECT_GT((middles[0] - middles[1]).Length(), kRingWidth);
  EXPECT_GT((middles[3] - scene.layout.points[1]).Length(), 10);
}

TEST(Colours, AreAllDifferent) {
  for (const std::size_t count : {0, 1, 16, 17, 5000}) {
    const std::vector<std::string> colours =
        RingColours(std::vector<Ring>(count, {.nodes = {"a"}}));
    EXPECT_EQ(std::set(colours.begin(), colours.end()).size(), count);
  }
}

TEST(Changes, MatchRingsByRouteNotByIdOrDirection) {
  const Design before = {
      .rings = {{"R1", 1, {"a", "b", "c"}, {"x", "y", "z"}}, {"R2", 1, {"a", "b"}, {"x", "w"}}},
      .unprotected = {{"v"}, {"gone"}, {"bridge"}}};
  const Design after = {
      .rings = {{"R1", 1, {"a", "b"}, {"x", "v"}}, {"R2", 5, {"c", "b", "a"}, {"y", "x", "z"}}},
      .unprotected = {{"w"}, {"bridge"}},
      .owners = {{"v", "R1"}, {"x", "R1"}, {"y", "R2"}, {"z", "R2"}}};
  const DesignDiff changes = CompareDesigns(before, after, RingIdentity::kRoute);
  EXPECT_THAT(changes.earlier, ElementsAre(nullptr, &before.rings[0]));
  EXPECT_THAT(changes.removed, ElementsAre(&before.rings[1]));
  EXPECT_THAT(changes.newly_protected, ElementsAre("v"));
  EXPECT_THAT(changes.newly_unprotected, ElementsAre("w"));
}

TEST(Markup, WritesAmountsForPeople) {
  const std::pair<double, const char*> cases[] = {{0, "0"},
                                                  {0.1 + 0.2, "0.3"},
                                                  {100, "100"},
                                                  {1220.5, "1,220.5"},
                                                  {999999.9, "1,000,000"},
                                                  {1e9 + 1, "1,000,000,001"},
                                                  {-74, "−74"},
                                                  {0.001, "0.001"}};
  for (const auto& [value, text] : cases) EXPECT_EQ(Amount(value), text);
  EXPECT_EQ(Shorten("北京-north-01", 7), "北京-…-01");
}

TEST(Report, NeverShowsAnOpenGapAsClosed) {
  const auto quality = [](const Design& design) { return Scene({}, design, {}).Quality(); };
  EXPECT_EQ(quality({.cost = 100, .lower_bound = 100, .optimal = true}), "proven optimal");
  EXPECT_EQ(quality({.cost = 100, .lower_bound = 99.999}), "gap 0.1%");
  EXPECT_EQ(quality({.cost = 100, .lower_bound = 90}), "gap 10.0%");
  EXPECT_EQ(quality({.cost = 100}), "not proven optimal");
}

TEST(Report, SvgIsWellFormedAndMarksEachKindOfLink) {
  const auto [topology, design, options] = MakeSample("<&\"'\x01\xFF\xEF\xBF\xBF]]>");
  const std::string svg = RenderSvg(topology, design, options);
  pugi::xml_document document;
  ASSERT_TRUE(document.load_string(svg.c_str()));
  EXPECT_EQ(document.select_nodes("//*[@class='ring']").size(), 2);
  EXPECT_EQ(document.select_nodes("//*[@class='node']").size(), 5);
  EXPECT_EQ(document.select_nodes("//*[@class='link down']").size(), 1);
  EXPECT_EQ(document.select_nodes("//*[@class='link unprotected']").size(), 1);
  EXPECT_STREQ(document.select_node("//*[@id='n0']/title").node().text().get(),
               "a<&\"'\\x01\\xFF\uFFFD]]>");
  EXPECT_THAT(svg, HasSubstr("cost 1,220.5 · lower bound 1,200 · gap 1.7%"));
  EXPECT_THAT(svg, Not(HasSubstr("<script")));
}

TEST(Report, LeadsWithLostTrafficAndNamesNoRingForIt) {
  auto [topology, design, options] = MakeSample();
  design.unprotected.clear();
  design.optimal = true;
  options.at_risk[0].lost = true;
  // Without a word on it, a link that is down is not taken to be carried either.
  for (const auto& at_risk : {options.at_risk, std::vector<LinkAtRisk>()}) {
    options.at_risk = at_risk;
    const std::string html = RenderHtml(topology, design, options);
    EXPECT_THAT(html, HasSubstr("figures\">\n<div class=\"alarm\"><dt>Traffic lost</dt><dd><b>1<"));
    EXPECT_THAT(html, HasSubstr("<div class=\"tables\">\n<section id=\"lost\">"));
    EXPECT_THAT(html, Not(testing::AnyOf(HasSubstr("class=\"good\""), HasSubstr("Carried by"))));
    const std::string svg = RenderSvg(topology, design, options);
    EXPECT_THAT(svg, HasSubstr("Traffic lost on 1 link"));
    EXPECT_THAT(svg, Not(HasSubstr("0 unprotected")));
  }
}

TEST(Report, ShowsAnUnknownReasonAsItCame) {
  auto [topology, design, options] = MakeSample();
  design.unprotected[0].reason = UnprotectedReason::kUnknown;
  options.at_risk.push_back({"d-e", "SOLAR_FLARE"});
  EXPECT_THAT(RenderHtml(topology, design, options), HasSubstr("<td>SOLAR_FLARE</td>"));
}

TEST(Report, MapOfADifferenceDrawsWhatGoesDashedAndWhatStaysInGrey) {
  auto [topology, design, options] = MakeSample();
  options.draw_difference = true;
  if (options.previous) options.previous->rings.push_back(design.rings[1]);
  pugi::xml_document document;
  ASSERT_TRUE(document.load_string(RenderSvg(topology, design, options).c_str()));
  EXPECT_EQ(document.select_nodes("//*[@class='ring']").size(), 3);
  EXPECT_EQ(
      document.select_nodes("//*[@id='x0' and @stroke-dasharray and not(@visibility)]").size(), 1);
  EXPECT_EQ(document.select_nodes("//*[@class='ring' and @stroke='#b4bdc7' and @id='r1']").size(),
            1);
}

TEST(Report, SameInputGivesTheSameBytes) {
  const auto [topology, design, options] = MakeGridSample(6);
  EXPECT_EQ(RenderHtml(topology, design, options), RenderHtml(topology, design, options));
}

TEST(Report, ListsWhatTheTopologyNoLongerHas) {
  auto [topology, design, options] = MakeSample();
  topology.nodes.erase(topology.nodes.begin() + 1);
  topology.links.pop_back();
  const std::string html = RenderHtml(topology, design, options);
  EXPECT_THAT(html, HasSubstr("<bdi>a</bdi> – <bdi>b</bdi> – <bdi>c</bdi>"));
  EXPECT_THAT(html, HasSubstr("<bdi>d-e</bdi>"));
}

}  // namespace
}  // namespace ringsmith::report
