// Rings in service, from our own exports and from planners' tables.
#include <gmock/gmock.h>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "platform/formats/ring_reader.h"
#include "platform/formats/writer.h"
#include "tests/platform/formats/reading.h"

namespace ringsmith {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

// Each ring as "name;nodes;links;capacity;owned links;pinned;label", or the lines of the refusal.
Lines Rings(std::string_view bytes, const ReadOptions& options = {}) {
  const auto rings = ReadRings(bytes, "f", options);
  if (!rings.ok()) return absl::StrSplit(rings.status().message(), '\n');
  Lines lines;
  for (const GivenRing& ring : *rings) {
    lines.push_back(absl::StrCat(
        ring.name, ";", absl::StrJoin(ring.nodes, "|"), ";", absl::StrJoin(ring.links, "|"), ";",
        ring.capacity ? absl::StrCat(*ring.capacity) : "", ";",
        absl::StrJoin(ring.owned_links, "|"), ring.pinned ? ";pinned;" : ";;", ring.label));
  }
  return lines;
}

Design TwoRings() {
  return {.rings = {{.id = "R7",
                     .nodes = {"c", "=b", " a"},
                     .links = {"3", "-2", "1"},
                     .capacity = 1.234},
                    {.id = "R2", .nodes = {"c", "d"}, .links = {"3", "x,y"}, .capacity = 40}},
          .unprotected = {{"spur", UnprotectedReason::kBridge}},
          .owners = {{"3", "R2"}, {"-2", "R7"}, {"1", "R7"}, {"x,y", "R2"}}};
}

TEST(Rings, DesignCsvKeepsIdsDirectionsOwnersAndCapacities) {
  Design design = TwoRings();
  EXPECT_THAT(Rings(DesignToCsv(design)),
              ElementsAre("R7;c|=b| a;3|-2|1;1.234;-2|1;;", "R2;c|d;3|x,y;40;3|x,y;;"));
  design.rings[1].pinned = true;
  design.rings[0].label = "@West 3";
  EXPECT_THAT(Rings(DesignToCsv(design)), ElementsAre("R7;c|=b| a;3|-2|1;1.234;-2|1;;@West 3",
                                                      "R2;c|d;3|x,y;40;3|x,y;pinned;"));
}

TEST(Rings, KeepTheirWorkingSharesAlsoOnOneRoute) {
  const Design design{
      .rings = {{.id = "R1", .nodes = {"a", "b"}, .links = {"1", "2"}, .working = {10, 0}},
                {.id = "R2", .nodes = {"a", "b"}, .links = {"1", "2"}, .working = {2.5, 4}}}};
  for (const std::string& text :
       Lines{DesignToCsv(design), "ring;nodes;working\nR1;a|b|a;10|0\nR2;a|b;2,5 | 4\n",
             R"({"rings": [{"id": "R1", "links": ["1", "2"], "working": [10, 0]},
                         {"id": "R2", "links": ["1", "2"], "working": [2.5, 4]}]})"}) {
    const auto rings = ReadRings(text, "f");
    ASSERT_TRUE(rings.ok()) << rings.status();
    EXPECT_THAT(*rings, ElementsAre(testing::Field(&GivenRing::working, ElementsAre(10, 0)),
                                    testing::Field(&GivenRing::working, ElementsAre(2.5, 4))));
  }
  for (const char* shares : {"1|2", "1|-2|3", "1|x|3"}) {
    EXPECT_THAT(Rings(absl::StrCat("ring,nodes,working\nR1,a|b|c,", shares)),
                ElementsAre(testing::StartsWith("f:2: ")));
  }
}

TEST(Rings, DesignJsonMayStartWithAComment) {
  EXPECT_THAT(Rings("// exported\n"
                    R"({"rings": [{"id": "R1", "nodes": ["a", "b"]}]})"),
              ElementsAre("R1;a|b;;;;;"));
}

TEST(Rings, DesignCsvSurvivesASpreadsheet) {
  EXPECT_THAT(Rings("ring;cost;capacity;degraded;position;node;next_node;link;owner;unprotected\r\n"
                    "R1;2,5;2,5;FALSE;2;a;c;L1;TRUE;\r\n"
                    ";;;;;;;L9;;BRIDGE\r\n"
                    "R1;2,5;2,5;FALSE;1;b;a;L2;FALSE;\r\n"
                    "R1;2,5;2,5;FALSE;0;c;b;L3;TRUE;\r\n"),
              ElementsAre("R1;c|b|a;L3|L2|L1;2.5;L3|L1;;"));
}

TEST(Rings, DesignCsvThatLostARowIsRefused) {
  Lines lines = absl::StrSplit(DesignToCsv(TwoRings()), '\n');
  lines.erase(lines.begin() + 3);
  EXPECT_THAT(Rings(absl::StrJoin(lines, "\n")),
              ElementsAre(StartsWith("f:3: ring 'R7' goes on to ' a'")));
  EXPECT_THAT(Rings(lines[0]), ElementsAre(HasSubstr("no rows")));
}

TEST(Rings, DesignJsonIsTakenAsItIs) {
  const std::string json = R"({"version": "4", "pending_approval": true, "rings": [
    {"id": "R3", "cost": 5, "nodes": ["b", " a"], "links": ["L2", "L1"], "capacity": 8,
     "owned_links": ["L1"], "pinned": true, "label": "West 3"}]})";
  EXPECT_THAT(Rings(json), ElementsAre("R3;b| a;L2|L1;8;L1;pinned;West 3"));
  EXPECT_EQ(Rings(R"({"design": )" + json + "}"), Rings(json));
  Lines warnings;
  EXPECT_EQ(ReadRings(json, "f", {}, &warnings)->at(0).place, "f:2");
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("was a proposal")));
  EXPECT_THAT(Rings(Fixture("topology.json")), ElementsAre(HasSubstr("no list of rings")));
  EXPECT_THAT(Rings(absl::StrReplaceAll(json, {{R"(["b", " a"])", R"("b|a")"}})),
              ElementsAre(StartsWith("f:2: 'nodes' is no list")));
}

TEST(Rings, PlannersTableIsReadAsPeopleSaveIt) {
  for (const char* table : {"ring,nodes,capacity\nWest 3,Bodø|b|c,1200.5\n",
                            "\xEF\xBB\xBFRing plan\r\n\r\nRing name;Sites;Capacity (Gbps);Note\r\n"
                            "West 3; Bodø | b | c | Bodø;1.200,5;old\r\n;;;\r\n",
                            "Capacity\tRoute\tName\n1200.5\tBod\xF8|b|c|\tWest 3",
                            "ring,node,capacity\nWest 3,Bodø,1200.5\nWest 3,b,\nWest 3,c,\n"}) {
    EXPECT_THAT(Rings(table), ElementsAre("West 3;Bodø|b|c;;1200.5;;;")) << table;
  }
  EXPECT_THAT(Rings("ring,nodes,links,pinned\nR1,a|b,L1|L2,yes\nR2,,L3|L4,\n"),
              ElementsAre("R1;a|b;L1|L2;;;pinned;", "R2;;L3|L4;;;;"));
}

TEST(Rings, EveryFaultNamesItsRowAndARemedy) {
  EXPECT_THAT(
      Rings("ring,nodes,capacity\n"
            "A,a-b-c,\n"
            "B,a||c,\n"
            "B,a|b,lots\n"
            ",a|b,\n"
            "C,,-1\n"),
      ElementsAre(HasSubstr("f:2: 'a-b-c' is one node"), HasSubstr("f:3: a name is missing"),
                  HasSubstr("f:4: 'lots'"), HasSubstr("f:4: ring 'B' is a duplicate"),
                  HasSubstr("f:5: this ring has no name"), HasSubstr("f:6: ring 'C' has no"),
                  HasSubstr("f:6: ring 'C' has a negative")));
  EXPECT_THAT(Rings("ring,capacity\nA,1\n"), ElementsAre(HasSubstr("head it nodes")));
  EXPECT_THAT(Rings(Fixture("links.csv")), ElementsAre(HasSubstr("no header for rings")));
}

TEST(Writer, DesignCsvShowsALaterReleasesReason) {
  EXPECT_THAT(DesignToCsv({.unprotected = {{"x", UnprotectedReason::kUnknown}}}, {{"x", "NEW"}}),
              testing::EndsWith(",x,,NEW\n"));
}

TEST(Stated, AnEmptyColumnCountsAndAMissingOneDoesNot) {
  for (const char* text : {"source,target,weight,length_km,srlgs\na,b,,,\n",
                           R"({"links": [{"source": "a", "target": "b", "weight": null,
                                          "length_km": 0, "srlgs": []}]})"}) {
    const StatedFields stated = Read(text).stated;
    EXPECT_TRUE(stated.weights && stated.lengths && stated.srlgs) << text;
    EXPECT_FALSE(stated.ports || stated.down || stated.locations) << text;
  }
  const StatedFields bare = Read(R"({"links": [{"source": "a", "target": "b"}]})").stated;
  EXPECT_FALSE(bare.weights || bare.lengths || bare.srlgs);
}

}  // namespace
}  // namespace ringsmith
