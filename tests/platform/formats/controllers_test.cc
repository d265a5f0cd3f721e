// The exports of controllers and inventories, in the shapes that their models allow.
#include <gmock/gmock.h>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/substitute.h"
#include "tests/platform/formats/reading.h"

namespace ringsmith {
namespace {

using absl::StrCat;
using absl::Substitute;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

std::string Point(const std::string& uuid, const std::string& layer, const std::string& more = "") {
  return Substitute(R"({"uuid": "$0", $2 "supported-cep-layer-protocol-qualifier":
                        ["tapi-photonic-media:PHOTONIC_LAYER_QUALIFIER_$1"]})",
                    uuid, layer, more);
}

std::string TapiNode(const std::string& uuid, const Lines& points) {
  return Substitute(R"({"uuid": "$0", "owned-node-edge-point": [$1]})", uuid,
                    absl::StrJoin(points, ","));
}

// The first letter of a point is its node.
std::string TapiLink(const std::string& uuid, const std::string& from, const std::string& to,
                     const std::string& more = "") {
  return Substitute(R"({"uuid": "$0", $5 "node-edge-point": [
      {"node-uuid": "$1", "node-edge-point-uuid": "$2"},
      {"node-uuid": "$3", "node-edge-point-uuid": "$4"}]})",
                    uuid, from.substr(0, 1), from, to.substr(0, 1), to, more);
}

ReadResult ReadTapi(const Lines& nodes, const Lines& links) {
  return Read(Substitute(R"({"tapi-topology:topology-context": {"topology": [
                             {"uuid": "t", "node": [$0], "link": [$1]}]}})",
                         absl::StrJoin(nodes, ","), absl::StrJoin(links, ",")));
}

std::string Risk(const std::string& list) {
  return StrCat(R"("risk-characteristic": [{"risk-identifier-list": [)", list, "]}],");
}

TEST(Tapi, OneRouteAsSpansAndAsALineIsOneLink) {
  const auto span = [](const char* km) {
    return Substitute(R"("cep-list": {"connection-end-point": [{"spec": {"ots-impairments": [
        {"impairment-route-entry": [{"ots-fiber-span-impairments": {"length": "$0"}}]},
        {"impairment-route-entry": [{"ots-fiber-span-impairments": {"length": "1"}}]}]}}]},)",
                      km);
  };
  const ReadResult result = ReadTapi(
      {TapiNode("a", {Point("a1", "OTS", span("60")), Point("a2", "OMS"), Point("a3", "OMS")}),
       TapiNode("x", {Point("x1", "OTS"), Point("x2", "OTS", span("45.5"))}),
       TapiNode("b", {Point("b1", "OTS"), Point("b2", "OMS"), Point("b3", "MC")}),
       TapiNode("t", {Point("t1", "OTSi")})},
      {TapiLink("s1", "a1", "x1"), TapiLink("s2", "x2", "b1"), TapiLink("cord", "t1", "a3"),
       TapiLink("channel", "a3", "b3"),
       TapiLink("line", "a2", "b2", Risk(R"("duct")") + R"("operational-state": "DISABLED",)")});
  EXPECT_THAT(Rows(result), ElementsAre("s1,a,b,1,105.5,duct,a1,b1,true"));
  EXPECT_THAT(NodeIds(result), ElementsAre("a", "b"));
}

TEST(Tapi, TakesOnlyTwoWayPhotonicLinksThatAreInstalled) {
  const std::string one_way = R"("direction": "UNIDIRECTIONAL",)";
  const ReadResult result = ReadTapi(
      {TapiNode("c", {Point("c1", "OMS", R"("operational-state": "DISABLED",)")})},
      {TapiLink("ab", "a1", "b1", one_way), TapiLink("ba", "b2", "a2", one_way),
       TapiLink("ad", "a3", "d1", one_way), TapiLink("bc2", "b3", "c1"), TapiLink("bc", "b3", "c1"),
       TapiLink("odu", "a4", "b4", R"("layer-protocol-name": ["ODU"],)"),
       TapiLink("soon", "a5", "b5", R"("lifecycle-state": "PLANNED",)")});
  EXPECT_THAT(Rows(result), ElementsAre("ab,a,b,1,,a1,b1,false", "bc,b,c,1,,b3,c1,true"));
}

TEST(Tapi, ReadsLoadsInTheUnitsOfBothVersions) {
  const auto capacity = [](const char* unit) {
    return Substitute(
        R"("total-potential-capacity": {"total-size": {"value": "4.8", "unit": "THz"}},
        "available-capacity": {"total-size": {"value": "4700", "unit": "$0"}},)",
        unit);
  };
  const auto band = [](const char* pool, const char* zeros) {
    return Substitute(R"("spec": {"$0": {"occupied-spectrum": [
        {"lower-frequency": "193100000$1", "upper-frequency": "193150000$1"}]}},)",
                      pool, zeros);
  };
  const ReadResult result =
      ReadTapi({TapiNode("a", {Point("a3", "OMS", band("mc-pool", "")),
                               Point("a4", "OMS", band("spectrum-capability-pac", "000000"))})},
               {TapiLink("1", "a1", "b1", capacity("GHz")),
                TapiLink("2", "a2", "b2", capacity("tapi-common:CAPACITY_UNIT_GHz")),
                TapiLink("3", "a3", "b3"), TapiLink("4", "a4", "b4"), TapiLink("5", "a5", "b5")});
  EXPECT_THAT(Rows(result), ElementsAre(StartsWith("1,a,b,100,"), StartsWith("2,a,b,100,"),
                                        StartsWith("3,a,b,50,"), StartsWith("4,a,b,50,"),
                                        StartsWith("5,a,b,1,")));
  EXPECT_THAT(result.unstated.weight, ElementsAre("5"));
}

TEST(Tapi, DropsARiskOfEveryLinkButKeepsOneThatTwoParallelFibresShare) {
  const ReadResult result = ReadTapi({}, {TapiLink("1", "a1", "b1", Risk(R"("all", "duct")")),
                                          TapiLink("2", "b2", "c1", Risk(R"("all")"))});
  EXPECT_THAT(Rows(result), ElementsAre("1,a,b,1,,duct,a1,b1", "2,b,c,1,,,b2,c1"));
  EXPECT_THAT(result.warnings, ElementsAre(HasSubstr("ignored the shared risks 'all'")));
  EXPECT_THAT(Rows(ReadTapi({}, {TapiLink("1", "a1", "b1", Risk(R"("duct")")),
                                 TapiLink("2", "a2", "b2", Risk(R"("duct")"))})),
              testing::Each(HasSubstr(",duct,")));
}

TEST(Tapi, ReadsXml) {
  EXPECT_THAT(Rows(Read(R"(<data><context><topology-context><topology><uuid>t</uuid>
      <node><uuid>1</uuid><name><value-name>roadm node name</value-name><value>A+PHOTONIC_MEDIA</value></name></node>
      <link><uuid>k</uuid><administrative-state>LOCKED</administrative-state>
        <node-edge-point><node-uuid>1</node-uuid><node-edge-point-uuid>p</node-edge-point-uuid></node-edge-point>
        <node-edge-point><node-uuid>2</node-uuid><node-edge-point-uuid>q</node-edge-point-uuid></node-edge-point>
      </link></topology></topology-context></context></data>)")),
              ElementsAre("k,A,2,1,,p,q,true"));
}

TEST(Rfc8345, MaintenanceAndTestingAreDownAndUnknownIsUnstated) {
  const auto read = [](const std::string& state) {
    return Read(absl::StrReplaceAll(Fixture("te-topology.xml"), {{">down<", ">" + state + "<"}}));
  };
  for (const char* state : {"maintenance", "testing"})
    EXPECT_TRUE(read(state).topology.links.at(0).down);
  EXPECT_THAT(read("unknown").unstated.down, ElementsAre("west"));
  EXPECT_THAT(read("up").unstated.down, IsEmpty());
  EXPECT_FALSE(read("up").topology.links.at(0).down);
}

TEST(Rfc8345, WeighsByTheFrequencyMapWhenAsked) {
  const std::string text = R"({"network": [{"network-id": "openroadm-topology",
      "node": [{"node-id": "A-DEG1", "node-type": "DEGREE",
                "degree-attributes": {"avail-freq-maps": [{"freq-map": "AP//"}]}}],
      "link": [{"link-id": "k", "link-type": "ROADM-TO-ROADM", "source": {"source-node": "A-DEG1"},
                "destination": {"dest-node": "B-DEG1"}}]}]})";
  EXPECT_EQ(Read(text, {.weight_attribute = "freq-map"}).topology.links.at(0).weight, 50);
  EXPECT_FALSE(Read(text).stated.weights);
}

TEST(Onos, LeavesOutOtherTypesAndFoldsAmplifiers) {
  const ReadResult result = Read(R"({"devices": {"of:x": {"basic": {"type": "OPTICAL_AMPLIFIER"}}},
    "links": {"of:a/1-of:x/1": {"basic": {}}, "of:x/2-of:b/1": {"basic": {"type": "OPTICAL"}},
              "of:a/2-of:b/2": {"basic": {"allowed": false}}, "of:a/3-of:b/3": {"basic": {"type": "TUNNEL"}},
              "of:a/4-of:b/4": {"basic": {"type": "VIRTUAL"}}, "of:a/5-of:h/1": {"basic": {"type": "EDGE"}}}})");
  EXPECT_THAT(Rows(result), ElementsAre("of:a/1--of:b/1,of:a,of:b,1,,1,1"));
  EXPECT_EQ(result.warnings.size(), 4);
}

TEST(TeraFlow, LeavesOutLinksByTypeInEitherSpelling) {
  for (const char* type : {R"("LINKTYPE_VIRTUAL")", "5", R"("LINKTYPE_RADIO")"}) {
    const std::string text =
        absl::StrReplaceAll(Fixture("teraflow.json"),
                            {{"optical_links", "unread"},
                             {R"("attributes")", StrCat(R"("link_type": )", type, R"(, "x")")}});
    EXPECT_THAT(Rows(Read(text)), IsEmpty()) << type;
  }
}

TEST(OpenDaylight, LeavesOutHosts) {
  const ReadResult result =
      Read(absl::StrReplaceAll(Case("odl-topology-a.json"), {{"openflow:23", "host:00:01"}}));
  EXPECT_THAT(NodeIds(result), ElementsAre("openflow:21", "openflow:22"));
  EXPECT_EQ(Rows(result).size(), 1);
}

TEST(NetBox, ReadsCircuitsOfOldAndNewVersions) {
  const std::string page = R"({"count": 4, "next": null, "results": [
    {"id": 1, "cid": "DF-1", "status": {"value": "offline"}, "type": {"slug": "dark-fiber"},
     "distance": 850, "distance_unit": {"value": "m"}, "assignments": [{"group": {"name": "duct"}}],
     "termination_a": {"termination_type": "dcim.site", "termination": {"name": "a"}},
     "termination_z": {"site": {"name": "b"}}, "custom_fields": {"srlg": "bridge"}},
    {"id": 2, "cid": "DF-2", "status": "decommissioned",
     "termination_a": {"site": {"name": "a"}}, "termination_z": {"site": {"name": "b"}}},
    {"id": 3, "cid": "DF-3", "status": "active", "termination_a": {"site": {"name": "a"}},
     "termination_z": {"termination_type": "circuits.providernetwork", "termination": {"name": "b"}}},
    {"id": 4, "cid": "DF-4", "termination_a": null, "termination_z": null}]})";
  EXPECT_THAT(Rows(Read(page)), ElementsAre("DF-1,a,b,1,0.85,bridge|duct,true"));
  EXPECT_THAT(Faults(absl::StrReplaceAll(page, {{R"("next": null)", R"("next": "?offset=4")"}})),
              ElementsAre(HasSubstr("one page of a longer list")));
}

TEST(NetBox, JoinsPagesUnlessTheyLoseOrRepeatARecord) {
  const auto pages = [](int count, int second_id) {
    const char* ends = R"("termination_a": {"site": {"name": "a"}},
                          "termination_z": {"site": {"name": "b"}})";
    return Substitute(R"([{"count": $0, "next": "?", "results": [{"id": 1, "cid": "x", $2}]},
                          {"count": $0, "next": null, "results": [{"id": $1, "cid": "y", $2}]}])",
                      count, second_id, ends);
  };
  EXPECT_THAT(Rows(Read(pages(2, 2))), ElementsAre("x,a,b,1,", "y,a,b,1,"));
  EXPECT_THAT(Faults(pages(3, 2)), ElementsAre(HasSubstr("lost or repeated")));
  EXPECT_THAT(Faults(pages(2, 1)), ElementsAre(HasSubstr("lost or repeated")));
}

TEST(NetBox, ReadsCablesAsJsonAndAsTheExportOfAView) {
  EXPECT_THAT(
      Rows(Read(
          R"([{"id": 7, "label": "", "type": "smf-os2", "length": 2, "length_unit": {"value": "mi"},
    "a_terminations": [{"object_type": "dcim.interface", "object": {"name": "1", "device": {"name": "a"}}}],
    "b_terminations": [{"object_type": "dcim.rearport", "object": {"name": "2", "device": {"name": "b"}}}]}])")),
      ElementsAre("cable-7,a,b,1,3.218688,1,2"));
  EXPECT_THAT(Rows(Read("ID,Device A,Termination A,Site A,Device B,Termination B,Status,Length\n"
                        "7,a,1,x,b,2,Connected,14 Kilometers\n8,a,3,x,b,4,Planned,\n")),
              ElementsAre("7,a,b,1,14,1,2"));
}

TEST(Ofds, ObeysStatusAndMediumAndReadsGeoJson) {
  const auto feature = [](const char* id, const char* more) {
    return Substitute(R"({"geometry": {"type": "MultiLineString",
                                       "coordinates": [[[10, 0], [10, 1]], [[10, 1], [10, 2]]]},
        "properties": {"id": "$0", $1, "start": {"id": "1", "name": "a"}, "end": {"id": "2", "name": "b"}}})",
                      id, more);
  };
  const Lines features = {feature("s1", R"("status": "inactive")"),
                          feature("s2", R"("status": "underConstruction")"),
                          feature("s3", R"("transmissionMedium": ["microwave"])"),
                          feature("s4", R"("directed": true)")};
  EXPECT_THAT(Rows(Read(StrCat(R"({"features": [)", absl::StrJoin(features, ","), "]}"))),
              ElementsAre("s1,a,b,1,222.39,true"));
}

TEST(Ofds, FoldsARepeaterSiteHoweverItsGeometryIsSpelt) {
  for (const char* point : {"Point", "POINT"}) {
    EXPECT_THAT(Rows(Read(absl::StrReplaceAll(Fixture("ofds.geojson"), {{"Point", point}}))),
                ElementsAre("s2,Bergen,Oslo,1,343.406"));
  }
}

TEST(Net2Plan, TakesTheOpticalLayerWithItsRisksCutsAndDemands) {
  const ReadResult result = Read(absl::StrReplaceAll(
      Case("net2plan-a.n2p"),
      {{R"(<layer id="90")", R"(<layer id="80" name="IP"><link id="9" originNodeId="0"
                               destinationNodeId="1"/></layer><layer id="90")"},
       {R"(PairId="22" isUp="true")", R"(PairId="22" isUp="false")"},
       {"</layer>", R"(<demand ingressNodeId="0" egressNodeId="1" offeredTraffic="4"/></layer>
                       <srg id="7" nodes="" links="21 24"/>)"}}));
  EXPECT_THAT(Rows(result), ElementsAre("20,Aln,Bure,4,110,srg7,false", "22,Bure,Cole,0,140,,true",
                                        "25,Aln,Cole,0,90,srg7,false"));
  EXPECT_THAT(result.warnings, Contains(HasSubstr("read 'WDM' of the networks")));
}

}  // namespace
}  // namespace ringsmith
