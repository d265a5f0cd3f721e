// The formats other than tables, each on a small network of our own.
#include <gmock/gmock.h>

#include "absl/strings/str_replace.h"
#include "tests/platform/formats/reading.h"

namespace ringsmith {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

std::string Edited(const std::string& fixture, const std::string& from, const std::string& to) {
  std::string text = Fixture(fixture);
  EXPECT_GT(absl::StrReplaceAll({{from, to}}, &text), 0) << from;
  return text;
}

TEST(Formats, AreRecognisedByContentAndAgreeWithTheFlag) {
  const std::pair<const char*, const char*> files[] = {{"links.csv", "csv"},
                                                       {"topology.json", "json"},
                                                       {"sndlib.txt", "sndlib"},
                                                       {"sndlib.xml", "sndlib-xml"},
                                                       {"zoo.gml", "gml"},
                                                       {"keys.graphml", "graphml"},
                                                       {"node-link.json", "node-link"},
                                                       {"gnpy.json", "gnpy"},
                                                       {"openroadm.json", "rfc8345"},
                                                       {"te-topology.xml", "rfc8345"},
                                                       {"onos-rest.json", "onos"},
                                                       {"onos-netcfg.json", "onos"},
                                                       {"teraflow.json", "teraflow"}};
  for (const auto& [file, format] : files) {
    SCOPED_TRACE(file);
    const ReadResult result = Read(Fixture(file));
    EXPECT_EQ(result.format, format);
    EXPECT_EQ(Read(Fixture(file), {.format = format}).topology, result.topology);
    EXPECT_EQ(Read(Edited(file, "\n", "\r\n")).topology, result.topology);
  }
  EXPECT_THAT(Faults(Fixture("gnpy.json"), {.format = "onos"}), ElementsAre(HasSubstr("not onos")));
  EXPECT_THAT(Faults(Fixture("links.csv"), {.format = "gml"}), ElementsAre(HasSubstr("not gml")));
}

TEST(Formats, WhatIsNoTopologyNeverReadsAsAnEmptyNetwork) {
  for (const char* text :
       {"", " \n", "{}", "[]", "null", R"({"code": 401, "message": "no"})",
        "<html><body>Bad gateway</body></html>", R"({"links": [1]})", R"({"links": null})",
        R"({"links": ""})", R"({"nodes": []})", R"({"version": "1", "rings": [], "links": []})"}) {
    EXPECT_EQ(Faults(text).size(), 1) << text;
  }
  EXPECT_THAT(Faults("PK\x03\x04rest"), ElementsAre(HasSubstr("save the sheet as CSV")));
  EXPECT_THAT(Read(R"({"links": []})").warnings, ElementsAre(HasSubstr("no links")));
}

TEST(Formats, TruncatedFileIsRefused) {
  for (const char* file : {"topology.json", "sndlib.xml", "zoo.gml", "keys.graphml", "gnpy.json"}) {
    const std::string text = Fixture(file);
    for (std::size_t size = 0; size + 2 < text.size(); ++size) {
      ASSERT_THAT(Faults(text.substr(0, size)), Not(IsEmpty())) << file << " cut at " << size;
    }
  }
  const std::string text = Fixture("sndlib.txt");
  EXPECT_THAT(Faults(text.substr(0, text.find("  L5"))), ElementsAre(StartsWith("f:12: ")));
}

TEST(Options, WrongOnesAreNamedBeforeAnyInputIsRead) {
  const std::pair<ReadOptions, const char*> cases[] = {
      {{.format = "yaml"}, "csv, xlsx, json, sndlib"},
      {{.encoding = "klingon"}, "--encoding"},
      {{.encoding = "UTF-8//IGNORE"}, "--encoding"},
      {{.decimal_mark = "."}, "point, comma"},
      {{.header = "source,lenght"}, "source and target"},
      {{.columns = {"source"}}, "FIELD=HEADING"},
      {{.columns = {"colour=x"}}, "source, target"},
      {{.weights = "unit", .weight_attribute = "load"}, "keep one"},
      {{.weight_attribute = "load", .demands_path = "d.csv"}, "keep one"}};
  for (const auto& [options, words] : cases) {
    EXPECT_THAT(std::string(CheckReadOptions(options).message()), HasSubstr(words));
  }
  EXPECT_THAT(std::string(ReadTopologyFile("/no/such\x1B.csv").status().message()),
              StartsWith("/no/such\\x1B.csv: cannot open it"));
  EXPECT_THAT(std::string(ReadTopologyFile("/").status().message()), HasSubstr("cannot read it"));
}

TEST(NativeJson, IsTakenAsItIs) {
  const ReadResult result = Read(Fixture("topology.json"));
  EXPECT_THAT(NodeIds(result), ElementsAre("Oslo", "Bergen", "Bodø", "Alta"));
  EXPECT_EQ(result.topology.nodes.at(0).location, (Location{10.75, 59.91, true}));
  EXPECT_THAT(Rows(result),
              ElementsAre("L1,Oslo,Bergen,40,,rail,1/1,,true", "L2,Bergen,Bodø,0,1200.5,,,,false",
                          "L3,Bodø,Bodø,2,0,,,,false"));
  EXPECT_THAT(result.warnings, IsEmpty());
}

TEST(NativeJson, WrittenWithoutAVersionGetsLengthsFromCoordinates) {
  const ReadResult result = Read(Edited("topology.json", R"("version": "7",)", ""));
  EXPECT_NEAR(result.topology.links.at(0).length_km.value_or(0), 305, 1);
}

TEST(NativeJson, NamesEveryFaultWithItsLine) {
  EXPECT_THAT(Faults(R"({"nodes": [{"id": "a"},
                                   {"id": "a"}],
                         "links": [{"id": "L", "source": "a", "target": "b"},
                                   {"id": "L", "source": "a", "target": "a",
                                    "weight": "NaN"}]})"),
              ElementsAre(StartsWith("f:2: node id 'a' is a duplicate of line 1"),
                          StartsWith("f:3: link 'L' ends at unknown node 'b'"),
                          StartsWith("f:4: link id 'L' is a duplicate of line 3"),
                          StartsWith("f:5: 'weight' is 'NaN'")));
  EXPECT_THAT(Faults("{\"links\": [\n{},\n]}"), ElementsAre(StartsWith("f:3: not valid JSON")));
  EXPECT_THAT(Read(Edited("topology.json", "\"down\"", "\"donw\"")).warnings,
              ElementsAre(HasSubstr("ignored 'donw'")));
  EXPECT_THAT(Read(Edited("topology.json", "\"down\": true", "\"weight\": 1")).warnings,
              ElementsAre(StartsWith("f:11: the key 'weight' repeats")));
}

TEST(Sndlib, RoutesItsDemandsAndPairsDirections) {
  const ReadResult result = Read(Fixture("sndlib.txt"));
  EXPECT_THAT(Rows(result),
              ElementsAre(StartsWith("L1,Oslo,Bergen,0,305."), StartsWith("L2,Bergen,Bodø,3,"),
                          StartsWith("L4,Bodø,Oslo,10.5,"), StartsWith("L5,Alta,Bodø,13,")));
  EXPECT_EQ(result.weight_source, "the file's 3 demands, routed on shortest paths by length");
}

TEST(Sndlib, TakesOtherWeightsWhenAsked) {
  const ReadResult named = Read(Fixture("sndlib.txt"), {.weight_attribute = "routing_cost"});
  EXPECT_EQ(named.topology.links.at(2).weight, 6);
  EXPECT_EQ(Read(Fixture("sndlib.txt"), {.weights = "unit"}).topology.links.at(2).weight, 1);
  EXPECT_THAT(Faults(Fixture("sndlib.txt"), {.weight_attribute = "load"}),
              ElementsAre(HasSubstr("'routingCost'")));
}

TEST(Sndlib, NamesEachBadLine) {
  std::string text = Edited("sndlib.txt", "L2 ( Bergen Bodø )", "L2 ( Bergen");
  absl::StrReplaceAll({{"( Alta Bodø )", "( Alta Bodo )"}, {"3.00 UNL", "three UNL"}}, &text);
  EXPECT_THAT(Faults(text), ElementsAre(StartsWith("f:14: this is not a link"),
                                        StartsWith("f:17: link 'L5' ends at unknown node"),
                                        StartsWith("f:21: 'demandValue' is 'three'")));
}

TEST(Sndlib, XmlInLatin1WithPixelsHasNoLengths) {
  const ReadResult result = Read(Fixture("sndlib.xml"));
  EXPECT_THAT(Rows(result), ElementsAre("L1,Oslo,Bergen,4,", "L2,Bergen,Bodø,4,"));
  EXPECT_EQ(result.topology.nodes.at(0).location, (Location{10.5, 50.5, false}));
  EXPECT_THAT(result.warnings, IsEmpty());
}

TEST(Gml, CopesWithTheHabitsOfTheZoo) {
  const ReadResult result = Read(Fixture("zoo.gml"), {.weight_attribute = "speed"});
  EXPECT_THAT(NodeIds(result),
              ElementsAre("Oslo", "Bergen", "Bodø [R&D]", "None_3", "None_4", "Ålesund AT&T"));
  EXPECT_THAT(Rows(result), ElementsAre(StartsWith("Bergen--Oslo,Oslo,Bergen,10,305."),
                                        StartsWith("Bergen--Oslo#2,Oslo,Bergen,10,305."),
                                        "Bergen--Bodø [R&D],Bodø [R&D],Bergen,40,",
                                        "None_3--None_4,None_3,None_4,2.5,"));
  EXPECT_THAT(result.warnings, ElementsAre(StartsWith("f:15: left out 1 self-loop")));
}

TEST(Gml, CoordinatesOffTheGlobeAreADrawing) {
  const ReadResult result = Read(Edited("zoo.gml", "59.91", "590"));
  EXPECT_EQ(result.length_source, "none");
  EXPECT_THAT(result.warnings, testing::Contains(HasSubstr("off the globe")));
}

TEST(Gml, LabelThatEqualsAMadeUpNameStaysDistinct) {
  EXPECT_THAT(NodeIds(Read(R"(graph [ node [ id 1 label "x" ] node [ id 2 label "x" ]
                                      node [ id 3 label "x_1" ] ])")),
              ElementsAre("x_1_1", "x_2", "x_1"));
}

TEST(GraphMl, ResolvesKeysDefaultsAndDirections) {
  EXPECT_THAT(Rows(Read(Fixture("keys.graphml"))),
              ElementsAre("Bergen & <Voss>--Oslo,Bergen & <Voss>,Oslo,45,463",
                          "Bodø--Oslo,Bodø,Oslo,5,", "Bodø--Oslo#2,Oslo,Bodø,6,"));
  EXPECT_THAT(Faults(Edited("keys.graphml", ">45<", ">lots<")),
              ElementsAre(StartsWith("f:11: 'weight' is 'lots'")));
}

TEST(GraphMl, ReadsTheLabelsPointsAndGroupsOfYed) {
  const ReadResult result = Read(R"(<graphml><key id="g" for="node" yfiles.type="nodegraphics"/>
      <graph><node id="n0"><data key="g"><y:ShapeNode><y:Geometry x="30" y="40"/>
        <y:NodeLabel size="12">Oslo
S</y:NodeLabel></y:ShapeNode></data><graph><node id="n0::n1"/></graph></node>
      <edge id="e0" source="n0" target="n0::n1"/></graph></graphml>)");
  EXPECT_THAT(Rows(result), ElementsAre("e0,Oslo S,n0::n1,1,"));
  EXPECT_EQ(result.topology.nodes.at(0).location, (Location{30, 40, false}));
}

TEST(NodeLink, NamesParallelEdgesByKeyAndFindsNestedAttributes) {
  const ReadResult result = Read(Fixture("node-link.json"), {.weight_attribute = "peak.west"});
  EXPECT_THAT(Rows(result),
              ElementsAre("Bergen--Oslo,Oslo,Bergen,4,463", "Bergen--Oslo#3,Bergen,Oslo,6,510",
                          "BOO--Bergen,Bergen,BOO,8,1200"));
  EXPECT_EQ(result.topology.nodes.at(0).location, (Location{10.75, 59.91, true}));
}

TEST(NodeLink, TakesEndsByPositionAndTuplesAsIds) {
  EXPECT_THAT(Rows(Read(R"({"nodes": [{"name": "a"}, {"name": "b"}],
                            "links": [{"source": 1, "target": 0}]})")),
              ElementsAre("a--b,b,a,1,"));
  EXPECT_THAT(NodeIds(Read(R"({"graph": {}, "nodes": [{"id": [0, 1]}, {"id": [1, 1]}],
                               "links": [{"source": [0, 1], "target": [1, 1]}]})")),
              ElementsAre("0,1", "1,1"));
  EXPECT_THAT(NodeIds(Read(R"({"graph": {}, "nodes": [{"id": "a"}], "links": []})")),
              ElementsAre("a"));
}

TEST(NodeLink, PythonsNanIsAFaultOnlyWhereItIsUsed) {
  std::string text = Edited("node-link.json", R"("east": 3)", R"("east": NaN, "x": -Infinity)");
  absl::StrReplaceAll({{"Oslo", R"(\" NaN)"}}, &text);
  EXPECT_THAT(NodeIds(Read(text)), ElementsAre("\" NaN", "Bergen", "BOO"));
  EXPECT_THAT(Faults(text, {.weight_attribute = "east"}),
              ElementsAre(StartsWith("f:9: 'east' is 'NaN'")));
}

TEST(Gnpy, FollowsChainsFromRoadmToRoadm) {
  const ReadResult result = Read(Fixture("gnpy.json"));
  EXPECT_THAT(Rows(result), ElementsAre("east,Bergen,Oslo,1,150.3"));
  EXPECT_THAT(result.topology.nodes,
              ElementsAre(Node{"Bergen"}, Node{"Oslo", Location{10.75, 59.91, true}}));
}

TEST(Gnpy, RefusesAChainThatLoops) {
  EXPECT_THAT(Faults(Edited("gnpy.json", R"("to_node": "Bergen")", R"("to_node": "booster")")),
              ElementsAre(StartsWith("f:6: lines split or join at 'booster'")));
}

TEST(Rfc8345, JoinsDegreesAndPairsByOppositeLink) {
  const ReadResult result = Read(Fixture("openroadm.json"));
  EXPECT_THAT(NodeIds(result), ElementsAre("Bergen", "Oslo"));
  EXPECT_THAT(Rows(result),
              ElementsAre("b-east,Bergen,Oslo,1,,,DEG1-TTP-TX,DEG2-TTP-RX,false",
                          "z-east,Bergen,Oslo,1,62.5,17,DEG2-TTP-TX,DEG1-TTP-RX,true"));
  EXPECT_TRUE(result.stated.down && result.stated.ports);
  EXPECT_FALSE(result.stated.weights);
}

TEST(Rfc8345, LinkKeepsItsIdWhenOneDirectionIsMissing) {
  const std::string kept = R"("b-east", "org-openroadm-common-network:link-type": )";
  const ReadResult result =
      Read(Edited("openroadm.json", kept + R"("ROADM-TO-ROADM")", kept + R"("OTHER")"));
  EXPECT_THAT(Rows(result), ElementsAre(AllOf(StartsWith("b-east,"), testing::EndsWith(",true")),
                                        StartsWith("z-east,")));
  EXPECT_THAT(result.unpaired_links, ElementsAre("b-east"));
  EXPECT_THAT(result.warnings, ElementsAre(HasSubstr("'Bergen-DEG1' has no supporting node"),
                                           HasSubstr("'Bergen-DEG2' has no supporting node"),
                                           HasSubstr("left out link 'b-east'"),
                                           HasSubstr("marked down 1 link with no reverse")));
}

TEST(Rfc8345, ReadsTeXmlAndLetsTheUserChooseANetwork) {
  const std::string xml = Fixture("te-topology.xml");
  EXPECT_THAT(Rows(Read(xml)), ElementsAre("west,Oslo,Bergen,1,,4|9,1,2,true"));
  EXPECT_THAT(Read(xml).warnings, ElementsAre(HasSubstr("--network"), HasSubstr("no reverse")));
  EXPECT_THAT(Rows(Read(xml, {.network = "packet"})), ElementsAre("p,R1,R2,1,"));
  EXPECT_THAT(Faults(xml, {.network = "x"}), ElementsAre(HasSubstr("'optical', 'packet'")));
}

TEST(Onos, PairsParallelLinksByPortAndKeepsTheirState) {
  const ReadResult result = Read(Fixture("onos-rest.json"));
  EXPECT_THAT(Rows(result), ElementsAre("of:a/1--of:b/9,of:a,of:b,1,,1,9,true",
                                        "of:a/2--of:b/8,of:a,of:b,1,48.5,2,8,false"));
  EXPECT_TRUE(Read(Edited("onos-rest.json", "INACTIVE", "ACTIVE")).stated.down);
  EXPECT_EQ(Read(Fixture("onos-rest.json"), {.weight_attribute = "optical.waves"})
                .topology.links.at(1)
                .weight,
            80);
}

TEST(Onos, EitherDirectionAloneGivesTheSameId) {
  const auto id = [](const std::string& ends) {
    return Read(R"({"links": [{)" + ends + "}]}").topology.links.at(0).id;
  };
  EXPECT_EQ(id(R"("src": "of:a/1", "dst": "of:b/9")"), "of:a/1--of:b/9");
  EXPECT_EQ(id(R"("dst": "of:a/1", "src": "of:b/9")"), "of:a/1--of:b/9");
}

TEST(Onos, NetcfgKeysMayHoldDashesAndTwoWayLinksStayApart) {
  const ReadResult result = Read(Fixture("onos-netcfg.json"));
  EXPECT_THAT(NodeIds(result), ElementsAre("netconf:site-a:830", "netconf:site-b:830"));
  EXPECT_THAT(Rows(result),
              ElementsAre(testing::EndsWith(",[1/2](2),2"), testing::EndsWith(",line-1,1")));
  EXPECT_FALSE(result.stated.down);
  EXPECT_TRUE(result.stated.lengths && result.stated.locations);
}

TEST(TeraFlow, PrefersNamesToUuidsAndTheFibreToThePacketLink) {
  const ReadResult result = Read(Fixture("teraflow.json"));
  EXPECT_THAT(Rows(result), ElementsAre("Oslo==Bergen,Oslo,Bergen,1,463,1/1,in"));
  EXPECT_THAT(result.warnings, ElementsAre(HasSubstr("(packet layer), such as 'Bergen==Oslo'")));
  EXPECT_THAT(Rows(Read(Edited("teraflow.json", "optical_links", "unread"),
                        {.weight_attribute = "used_capacity_gbps"})),
              ElementsAre("Bergen==Oslo,Bergen,Oslo,12.5,,out,1/1"));
}

TEST(LinkIds, StayDistinctAndShortWhateverTheNames) {
  const std::string big(500, 'x');
  const ReadResult result = Read("id,source,target\n,a--b,c\n,a,b--c\na--b--c#2,y,z\n," + big +
                                 "1," + big + "2\n," + big + "1," + big + "3\n");
  EXPECT_THAT(Rows(result), ElementsAre(StartsWith("a--b--c#3,"), StartsWith("a--b--c,"),
                                        StartsWith("a--b--c#2,y"), Not(HasSubstr("#")),
                                        AllOf(StartsWith("xxx"), Not(HasSubstr("#")))));
}

}  // namespace
}  // namespace ringsmith
