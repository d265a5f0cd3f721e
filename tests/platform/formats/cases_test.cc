// The kinds of file that could pass for more protection than they have, or that need a remedy.
#include <gmock/gmock.h>

#include <algorithm>
#include <filesystem>
#include <tuple>

#include "absl/strings/str_replace.h"
#include "tests/platform/formats/reading.h"

namespace ringsmith {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

// Without what is free: ids, ports, and the order of links and of their ends.
std::vector<Link> Canonical(std::vector<Link> links) {
  for (Link& link : links) {
    if (link.target < link.source) std::swap(link.source, link.target);
    link.id = link.source_port = link.target_port = "";
  }
  std::sort(links.begin(), links.end(), [](const Link& a, const Link& b) {
    return std::tie(a.source, a.target) < std::tie(b.source, b.target);
  });
  return links;
}

ReadOptions OptionsOf(const std::string& name) {
  if (name == "edge-list-a") return {.header = "source,target,length_km", .pair_directions = true};
  if (name == "wrong-table-a") return {.columns = {"source=local_box", "target=far_box"}};
  return {};
}

TEST(Cases, GiveTheExpectedTopologies) {
  const std::filesystem::path folder = RINGSMITH_SOURCE_DIR "/tests/platform/formats/cases";
  int checked = 0;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    const std::string name = entry.path().stem();
    if (!std::filesystem::exists(folder / "expected" / (name + ".csv"))) continue;
    SCOPED_TRACE(name);
    const ReadResult result = Read(FileBytes(entry.path()), OptionsOf(name));
    const Topology expected = Read(Case("expected/" + name + ".csv")).topology;
    EXPECT_EQ(result.topology.nodes.size(), expected.nodes.size());
    std::vector<Link> found = Canonical(result.topology.links);
    const std::vector<Link> wanted = Canonical(expected.links);
    ASSERT_EQ(found.size(), wanted.size());
    for (std::size_t i = 0; i < found.size() && name == "ofds-a"; ++i) {  // Drawn routes.
      EXPECT_NEAR(found[i].length_km.value_or(0), wanted[i].length_km.value_or(0), 0.1);
      found[i].length_km = wanted[i].length_km;
    }
    EXPECT_EQ(found, wanted);
    ++checked;
  }
  EXPECT_EQ(checked, 20);
}

TEST(Cases, RefusalsNameTheFormatAndARemedyThatWorks) {
  const std::pair<const char*, const char*> refusals[] = {
      {"kml-a.kml", "a KML map"},
      {"dot-a.dot", "Graphviz DOT"},
      {"repetita-a.graph", "REPETITA"},
      {"matrix-a.txt", "distance matrix"},
      {"own-json-a.json", "'id', 'ports'; give each the members source and target"},
      {"other-language-a.csv", "--column source=Origem --column target=Destino"},
      {"edge-list-a.txt", "--header source,target,length_km, with --pair-directions"},
      {"wrong-table-a.csv", "f:2: a table starts here"}};
  for (const auto& [file, words] : refusals) {
    EXPECT_THAT(Faults(Case(file)), ElementsAre(HasSubstr(words))) << file;
  }
  EXPECT_EQ(
      Rows(Read(Case("other-language-a.csv"), {.columns = {"source=Origem", "target=Destino"}}))
          .size(),
      3);
  const std::string repetita = Case("repetita-a.graph");
  EXPECT_THAT(Rows(Read(repetita.substr(repetita.find("arc_0")),
                        {.header = "id,source,target,,,", .pair_directions = true})),
              ElementsAre("arc_0,0,1,1,", "arc_2,1,2,1,", "arc_5,0,2,1,"));
}

TEST(Kinds, WhatIsNoFibreInServiceIsLeftOutWithANote) {
  const ReadResult result = Read(
      "id,from,to,type,status,from port\n"
      "1,a,b,smf,connected,1\n2,a,ctl,Management,,\n3,a,b,Microwave,,\n4,b,c,,planned,\n"
      "5,b,a,,,Mgmt0\n6,b,d,edge,offline,\n7,a,b,GRE,,\n");
  EXPECT_THAT(Rows(result), ElementsAre("1,a,b,1,,1,,false", "6,b,d,1,,,,true"));
  EXPECT_THAT(NodeIds(result), ElementsAre("a", "b", "d"));
  EXPECT_THAT(result.warnings,
              ElementsAre(StartsWith("f:3: left out 2 links (management), such as '2'"),
                          HasSubstr("(planned)"), HasSubstr("(radio)"), HasSubstr("(tunnel)")));
  EXPECT_THAT(Rows(Read(R"(graph [ node [ id 1 ] node [ id 2 ]
                                   edge [ source 1 target 2 LinkType "Satellite" ] ])")),
              IsEmpty());
}

TEST(Kinds, OurOwnExportsKeepEveryLink) {
  const std::string rows =
      "id,source,target,weight,length_km,source_port,target_port\n"
      "1,a,b,1,,mgmt,2\n2,b,a,1,,2,mgmt\n";
  EXPECT_EQ(Rows(Read(rows)).size(), 2);
  EXPECT_THAT(Read(rows).warnings, ElementsAre(HasSubstr("--pair-directions")));
  EXPECT_EQ(Rows(Read(rows + "3,spans/0/start,spans/0/end,1,,,\n")).size(), 3);
}

TEST(Halves, ArePairedWhereTheTableShowsThem) {
  EXPECT_THAT(
      Rows(Read("from,to,from port,to port\na,b,1,2\nb,a,2,1\na,b,3,4\nb,c,5,6\nc,a,7,8\n")),
      ElementsAre(StartsWith("a/1--b/2"), StartsWith("a/3--b/4"), testing::_, testing::_));
  const ReadResult gephi = Read("Source,Target,Type\na,b,Directed\nb,a,Directed\nb,c,Directed\n");
  EXPECT_THAT(Rows(gephi), ElementsAre("a--b,a,b,1,", "b--c,b,c,1,"));
  EXPECT_THAT(gephi.warnings, ElementsAre(StartsWith("f:4: kept 1 link with no reverse")));
  EXPECT_THAT(Read(Case("reverse-rows-a.csv")).warnings, ElementsAre(HasSubstr("'S5'")));
  EXPECT_EQ(Rows(Read("Source,Target,Type\na,b,Undirected\nb,a,Undirected\n")).size(), 2);
}

TEST(Halves, WhoseEndsDisagreeKeepTheirIdsWithAWarning) {
  const ReadResult result = Read("id,from,to,reverse\nS1,a,bb,S2\nS2,b,a,S1\n");
  EXPECT_THAT(Rows(result), ElementsAre("S1,a,bb,1,", "S2,b,a,1,"));
  EXPECT_THAT(result.warnings, ElementsAre(HasSubstr("kept 2 links with no reverse")));
}

TEST(Halves, ThatAreStatedToRunOneWayAreLeftOut) {
  const ReadResult result = Read(Case("one-way-a.json"));
  EXPECT_THAT(Rows(result), IsEmpty());
  EXPECT_THAT(result.warnings, Contains(HasSubstr("left out 4 links with no reverse")));
  EXPECT_EQ(Rows(Read(absl::StrReplaceAll(Case("one-way-a.json"), {{"bidirectional", "durable"}})))
                .size(),
            4);
  EXPECT_THAT(Rows(Read("from,to,direction\na,b,one-way\nb,a,one-way\nb,c,one-way\n")),
              ElementsAre("a--b,a,b,1,"));
  EXPECT_THAT(Rows(Read(absl::StrReplaceAll(
                  Fixture("gnpy.json"), {{R"({"from_node": "Bergen", "to_node": "east"},)", ""}}))),
              IsEmpty());
}

TEST(Amplifiers, FoldWithAllTheirSpansValuesInAnyOrder) {
  const std::string header = "id,from,to,load,km,srlg,state,from type,to type,from port,to port\n";
  Lines rows = {"s1,a,x,3,10.1,p,up,,ILA,1,w\n", "s2,y,x,7,20.2,q,down,ILA,,w,e\n",
                "s3,y,b,5,30.3,p,up,,,e,2\n"};
  do {
    const ReadResult result = Read(header + rows[0] + rows[1] + rows[2]);
    EXPECT_THAT(Rows(result), ElementsAre("s1,a,b,7,60.6,p|q,1,2,true"));
    EXPECT_EQ(NodeIds(result).size(), 2);
  } while (std::next_permutation(rows.begin(), rows.end()));
}

TEST(Amplifiers, OfEachDirectionFoldBeforePairing) {
  EXPECT_THAT(Rows(Read("from,to,km,direction,to type\na,x,1,one-way,amp\nx,b,2,one-way,\n"
                        "b,y,3,one-way,amp\ny,a,1,one-way,\n")),
              ElementsAre("a--b,a,b,1,4"));
}

TEST(Amplifiers, AreKnownByEitherEndsColumn) {
  EXPECT_THAT(Rows(Read("startNode,endNode,km,endNodeType\na,x,1,OLR\nb,x,2,OLR\n")),
              ElementsAre("a--b,a,b,1,3"));
}

TEST(Amplifiers, AtAJunctionStayWithAWarning) {
  const ReadResult result = Read("from,to,to type\na,x,ILA\nb,x,ILA\nc,x,ILA\n");
  EXPECT_EQ(Rows(result).size(), 3);
  EXPECT_THAT(result.warnings, ElementsAre(HasSubstr("'x' is marked as an amplifier but has 3")));
}

TEST(Lengths, ObeyAUnitColumnAndTakeTheLongerDirection) {
  EXPECT_THAT(Faults("from,to,length,length unit\na,b,1,rods\n"), ElementsAre(StartsWith("f:2: ")));
  EXPECT_THAT(Rows(Read("from,to,load,km,unit\na,b,1,2,Gbps\n")), ElementsAre("a--b,a,b,1,2"));
  EXPECT_THAT(Rows(Read("Node A,Node Z,Distance (km),Distance (km)\na,b,5,6\nb,c,8,7\n")),
              ElementsAre("a--b,a,b,1,6", "b--c,b,c,1,8"));
}

TEST(Tables, WithoutAHeaderKeepTheirFirstRowAndTheirLineNumbers) {
  const ReadOptions options{.header = "source,target,,weight"};
  for (const char* text : {"a b x 1\n b  c y 2\n", "# note\n\na;b;x;1\nb;c;y;2"}) {
    EXPECT_THAT(Rows(Read(text, options)), ElementsAre("a--b,a,b,1,", "b--c,b,c,2,")) << text;
  }
  EXPECT_THAT(Faults("a,b,x,1\nb,c,y,z\n", options), ElementsAre(StartsWith("f:2: 'z'")));
}

TEST(Tables, ThatAreSkippedAreNamedAndSectionTitlesEndNothing) {
  EXPECT_THAT(Read("name,x,y\na,1,2\nb,2,3\nc,3,4\n\nsource,target\na,b\n").warnings,
              ElementsAre(StartsWith("f:1: skipped a table")));
  EXPECT_THAT(Read("source,target\na,b\n\nSITES\nname,owner\nc,d\n").warnings,
              ElementsAre(StartsWith("f:4: skipped the rest")));
  EXPECT_THAT(Faults("source,target\na,b\n\nNorth\nc,d\n"), ElementsAre(StartsWith("f:4: ")));
}

TEST(Drawings, GroupBoxesAreNoNodesAndArrowsDecideTheDirection) {
  const std::string boxed = absl::StrReplaceAll(
      Case("yed-parallel-a.graphml"),
      {{R"(<node id="n0">)", R"(<node id="box" yfiles.foldertype="group"><graph><node id="n0">)"},
       {R"(<node id="n1">)", R"(</graph></node><node id="n1">)"}});
  EXPECT_THAT(NodeIds(Read(boxed)), ElementsAre("Deal", "Esk"));
  EXPECT_EQ(
      Rows(Read(absl::StrReplaceAll(boxed, {{R"(target="none")", R"(target="standard")"}}))).size(),
      1);
  const ReadResult gml =
      Read(R"(graph [ directed 1 node [ id 0 isGroup 1 ] node [ id 1 ] node [ id 2 ]
      edge [ source 1 target 2 graphics [ fill "#000000" ] ]
      edge [ source 2 target 1 graphics [ fill "#000000" ] ] ])");
  EXPECT_THAT(NodeIds(gml), ElementsAre("1", "2"));
  EXPECT_EQ(Rows(gml).size(), 2);
}

TEST(NodeLink, SaysWhenItReadsEndsAsPositions) {
  EXPECT_THAT(Read(Case("index-links-a.json")).warnings, ElementsAre(HasSubstr("as places")));
  EXPECT_THAT(
      Faults(absl::StrReplaceAll(Case("index-links-a.json"), {{"\"target\": 3", "\"target\": 9"}})),
      Contains(AllOf(HasSubstr("unknown node"), HasSubstr("'9'"))));
}

}  // namespace
}  // namespace ringsmith
