// Tables as people save them, and the tables that we write.
#include <gmock/gmock.h>

#include <fstream>
#include <random>

#include "absl/strings/str_replace.h"
#include "platform/formats/writer.h"
#include "tests/platform/formats/reading.h"

namespace ringsmith {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

const std::string kClean =
    "id,source,target,weight,length_km\n"
    "L1,Zürich,Bern,1234.5,95\n"
    "L2,Bern,Genève,20,130.25\n";

std::string Edited(
    std::initializer_list<std::pair<absl::string_view, absl::string_view>> replacements) {
  return absl::StrReplaceAll(kClean, replacements);
}

std::string Latin1() { return Edited({{"ü", "\xFC"}, {"è", "\xE8"}}); }

std::string Utf16(bool little_endian) {
  std::string bytes;
  for (const char c : Latin1()) bytes += little_endian ? std::string{c, 0} : std::string{0, c};
  return bytes;
}

std::string Utf32() {
  std::string bytes;
  for (const char c : Latin1()) bytes += std::string{c, 0, 0, 0};
  return bytes;
}

auto FaultAt(int line, const std::string& words) {
  return AllOf(StartsWith("f:" + std::to_string(line) + ": "), HasSubstr(words));
}

TEST(Table, ReadsEveryNativeColumn) {
  const ReadResult result = Read(Fixture("links.csv"));
  EXPECT_EQ(result.format, "csv");
  EXPECT_EQ(result.topology.links.at(0),
            (Link{"L1", "Oslo", "Bergen", 40, 463.5, {"rail", "tunnel"}, "1/1", "1/2", false}));
  EXPECT_TRUE(result.topology.links.at(1).down);
  EXPECT_EQ(result.weight_source, "column 'weight'");
  EXPECT_EQ(result.length_source, "column 'length_km'");
  EXPECT_TRUE(result.stated.down && result.stated.ports && result.stated.srlgs);
  EXPECT_EQ(TopologyToCsv(result.topology), Fixture("links.csv"));
}

TEST(Table, NeedsOnlyTheEndsAndSaysWhatItAssumed) {
  const ReadResult result = Read("source,target\nb,a\nb,b\n");
  EXPECT_THAT(Rows(result), ElementsAre("a--b,b,a,1,", "b--b,b,b,1,"));
  EXPECT_THAT(result.weight_source, StartsWith("1 for every link"));
  EXPECT_EQ(result.length_source, "none");
  EXPECT_FALSE(result.stated.down || result.stated.ports || result.stated.weights ||
               result.stated.lengths || result.stated.srlgs || result.stated.locations);
}

TEST(Table, SavedInAnyUsualWayReadsLikeACleanOne) {
  const std::string header = "id,source,target,weight,length_km";
  const std::string variants[] = {
      "\xEF\xBB\xBF" + kClean,
      "\xFF\xFE" + Utf16(true),
      "\xFE\xFF" + Utf16(false),
      Utf16(true),
      std::string("\xFF\xFE\0\0", 4) + Utf32(),
      Edited({{"ü", "u\u0308"}}),
      Edited({{"\n", "\r\n"}}) + "\x1A",
      Edited({{"\n", "\r"}}),
      Edited({{"130.25\n", "130.25"}}),
      Edited({{",", "\t"}}),
      Edited({{",", "|"}}),
      Edited({{",", ";"}, {".", ","}}),
      Edited({{",", ";"}, {"1234.5", "1.234,5"}, {".25", ",25"}}),
      Edited({{",", ";"}, {"1234.5", "1\u00A0234,5"}, {".25", ",25"}}),
      Edited({{"1234.5", "\"1,234.5\""}}),
      Edited({{"1234.5", "1'234.5"}, {"20", "2.0E+01"}}),
      "sep=:\n" + Edited({{",", ":"}}),
      "Fibre plan, \"draft\n\nFrom,2024,To,2025\n" + kClean,
      "[Draft]\n" + kClean,
      Edited({{"\nL2", "\n\n  \n,,,,\n# A note\nL2"}}) + ",,,,\n\n",
      Edited({{"\nL2", "\n" + header + "\nL2"}}),
      Edited({{",", " ,\u00A0"}}),
      Edited({{"\n", ",\n"}}),
      Edited({{"id,", "\"id\","}, {"Bern", " \" Bern \" "}}),
      Edited({{header, "ID,SOURCE,Target,Weight,Length_KM"}}),
      Edited({{header, "Link,From,To,Load (Gbps),\"Distance\n(km)\""}}),
      Edited({{header, "Link ID,A-End,Z End,Wavelengths,km"}}),
      Edited({{header, "Name,Site A,Site B,Traffic,Span length"}}),
      Edited({{header, "id,A,Z,load,length"}}),
      Edited({{"length_km", "Length [m]"}, {"95", "95000"}, {"130.25", "130250"}}),
      Edited({{"95", "95 km"}, {"130.25", "130250m"}}),
      "length_km,weight,target,source,id\n95,1234.5,Bern,Zürich,L1\n130.25,20,Genève,Bern,L2\n",
  };
  const Topology clean = Read(kClean).topology;
  for (const std::string& variant : variants) {
    SCOPED_TRACE(variant);
    const ReadResult result = Read(variant);
    EXPECT_EQ(result.topology, clean);
    EXPECT_THAT(result.warnings, IsEmpty());
  }
}

TEST(Table, WesternCodePageIsReadWithAWarningThatShowsTheGuess) {
  const ReadResult result = Read(Latin1());
  EXPECT_EQ(result.topology, Read(kClean).topology);
  EXPECT_THAT(result.warnings, ElementsAre(AllOf(FaultAt(2, "'Zürich'"), HasSubstr("--encoding"))));
}

TEST(Table, OtherCodePagesMustBeNamed) {
  const std::tuple<std::string, std::string, std::string> cases[] = {
      {"windows-1250",
       "\xA3\xF3"
       "d\x9F",
       "Łódź"},
      {"windows-1251", "\xCE\xEC\xF1\xEA", "Омск"},
      {"gbk", "\xB1\xB1\xBE\xA9", "北京"},
      {"shift_jis", "\x93\x8C\x8B\x9E", "東京"}};
  for (const auto& [encoding, bytes, name] : cases) {
    const std::string table = "source,target\na,b\na," + bytes + "\n";
    EXPECT_THAT(Faults(table), ElementsAre(FaultAt(3, "--encoding")));
    EXPECT_THAT(NodeIds(Read(table, {.encoding = encoding})), ElementsAre("a", "b", name));
  }
  EXPECT_THAT(Faults(Edited({{"è", "\xE8"}})), ElementsAre(FaultAt(3, "not valid UTF-8")));
}

TEST(Table, NumberWithTwoReadingsNeedsEvidenceOrAFlag) {
  const auto weight = [](const std::string& table, const std::string& mark = "") {
    return Read(table, {.decimal_mark = mark}).topology.links.at(0).weight;
  };
  const std::string unclear = "source;target;weight\na;b;1.234\n";
  EXPECT_THAT(Faults(unclear), ElementsAre(FaultAt(2, "1.234 or 1234; say which with --decimal")));
  EXPECT_THAT(Faults("source,target,weight\na,b,\"1,234\"\n"), ElementsAre(FaultAt(2, "could be")));
  EXPECT_EQ(weight(unclear, "point"), 1.234);
  EXPECT_EQ(weight(unclear, "comma"), 1234);
  EXPECT_EQ(weight(unclear + "b;c;0,5\n"), 1234);
  EXPECT_EQ(weight(unclear + "b;c;0.5\n"), 1.234);
  EXPECT_THAT(Faults(unclear + "b;c;0.5\nc;a;0,5\n"), ElementsAre(FaultAt(2, "could be")));
  EXPECT_EQ(weight("source,target,weight\na,b,1.234\n"), 1.234);
  EXPECT_THAT(Read("source\ttarget\tweight\na\tb\t1.234\n").warnings,
              ElementsAre(FaultAt(2, "--decimal-mark comma")));
  EXPECT_THAT(Faults("source;target;weight\na;b;1.5\n", {.decimal_mark = "comma"}),
              ElementsAre(FaultAt(2, "another decimal mark")));
}

TEST(Table, ReportsAllFaultsInOnePassInLineOrder) {
  EXPECT_THAT(
      Faults("id,source,target,weight,status\n"
             "L1,a,b,-1,up\n"
             "L2,a,,1,up\n"
             "L1,b,c,NaN,up\n"
             "L4,b,c,1,5,up\n"
             "L5,\"b\nc\",a,1,dormant\n"
             "L6,\"b\"x,c,1,up\n"
             "Total,,,3\n"
             "L7,\"b,c,1,up\n"),
      ElementsAre(FaultAt(2, "weight -1"), FaultAt(3, "nothing under 'target'"),
                  FaultAt(4, "'NaN' under 'weight'"), FaultAt(4, "duplicate of line 2"),
                  FaultAt(5, "6 cells"), FaultAt(6, "'dormant'"), FaultAt(6, "U+000A"),
                  FaultAt(8, "closing quote"), FaultAt(9, "totals"), FaultAt(10, "never closes")));
}

TEST(Table, NeverTakesALinkForTheHeader) {
  EXPECT_THAT(Faults("A,B\nB,C\nC,A\n"), ElementsAre(FaultAt(1, "--column source=")));
  EXPECT_THAT(Faults("L1,A,Z,3\nL2,Z,B,4\n"), ElementsAre(FaultAt(1, "no header")));
  EXPECT_THAT(Faults("Link,A,B\nL2,B,C\nsource,weight\n", {.columns = {"target=Nach"}}),
              ElementsAre(HasSubstr("no header")));
}

TEST(Table, UnclearOrUnusualColumnsAreChosenByFlag) {
  const std::string two = "from,to,load,traffic\na,b,1,2\n";
  EXPECT_THAT(Faults(two), ElementsAre(FaultAt(1, "--column weight=HEADING")));
  EXPECT_THAT(Rows(Read(two, {.weight_attribute = "Traffic"})), ElementsAre("a--b,a,b,2,"));
  EXPECT_THAT(Faults(two, {.weight_attribute = "peak"}), ElementsAre(FaultAt(1, "'traffic'")));
  EXPECT_THAT(Faults("from,to,length (rods)\na,b,1\n"), ElementsAre(FaultAt(1, "unknown unit")));

  const ReadResult result =
      Read("Откуда;Куда;Länge;Status;Notiz\na;b;2,5;geplant;x\n",
           {.columns = {"source=откуда", "target=Куда", "length_km=Länge", "down="}});
  EXPECT_THAT(Rows(result), ElementsAre("a--b,a,b,1,2.5"));
  EXPECT_THAT(result.warnings, ElementsAre(FaultAt(1, "ignored 'Status', 'Notiz'")));
}

TEST(Table, WarnsOfWhatMayBeAMistake) {
  EXPECT_THAT(Read("source,target\nBern,Chur\nBERN,Basel\n").warnings,
              ElementsAre(FaultAt(3, "'BERN' and 'Bern'")));
  EXPECT_THAT(Read("source,target\n1.10,11.0\n").warnings, IsEmpty());
  EXPECT_THAT(Read("source,target,weight\na,b,4\nb,c,\n").warnings,
              ElementsAre(FaultAt(3, "taken as 1")));
  EXPECT_THAT(Read("source,target,srlgs\na,b,x;y\n").warnings, ElementsAre(FaultAt(2, "one SRLG")));
  EXPECT_THAT(Read("source,target\n").warnings, ElementsAre("f: the network has no links"));
}

TEST(Table, WarnsOfReversedRowsAndPairsThemWhenAsked) {
  const std::string both_ways = "source,target,weight\nb,a,5\na,b,3\nb,c,1\nc,b,1\n";
  const ReadResult plain = Read(both_ways);
  EXPECT_EQ(plain.topology.links.size(), 4);
  EXPECT_THAT(plain.warnings, ElementsAre(HasSubstr("--pair-directions")));
  EXPECT_THAT(Read(both_ways + "c,a,1\n").warnings, ElementsAre(HasSubstr("4 of 5 links")));
  EXPECT_THAT(Read("source,target\na,b\nb,a\nb,c\nc,d\nd,a\n").warnings, IsEmpty());
  EXPECT_THAT(Rows(Read(both_ways, {.pair_directions = true})),
              ElementsAre("a--b,a,b,5,", "b--c,b,c,1,"));
  EXPECT_THAT(Faults(both_ways + "a,c,1\nc,a,-1\n", {.pair_directions = true}),
              ElementsAre(FaultAt(7, "weight -1")));
}

TEST(Table, CoordinatesGiveMissingLengths) {
  const ReadResult result =
      Read("from;to;km;from lat;from lon;to lat;to lon\na;b;;0;10,0;1;10\nb;a;200;;;;\n");
  // One degree of a great circle.
  EXPECT_THAT(Rows(result), ElementsAre("a--b,a,b,1,111.195", "a--b#2,b,a,1,200"));
  EXPECT_EQ(result.length_source,
            "column 'km' for 1 link, great circles between the nodes' coordinates for 1 link");
}

class Demands : public testing::Test {
 protected:
  ~Demands() override { std::remove(path_.c_str()); }

  ReadOptions With(const std::string& table) {
    std::ofstream(path_) << table;
    return {.demands_path = path_};
  }

 private:
  std::string path_ = testing::TempDir() + "demands-" + std::to_string(getpid()) + ".csv";
};

TEST_F(Demands, FollowLengthsIfAllAreKnownAndOtherwiseHops) {
  const ReadOptions options = With("From;To;Volume\na;c;2,5\nc;a;1\nb;c;10\na;a;7\n");
  const std::string links = "source,target,weight,km\na,b,oops,1\nb,c,,1\na,c,,";
  const ReadResult by_length = Read(links + "5\n", options);
  EXPECT_THAT(Rows(by_length), ElementsAre("a--b,a,b,3.5,1", "b--c,b,c,13.5,1", "a--c,a,c,0,5"));
  EXPECT_THAT(by_length.weight_source, AllOf(StartsWith("4 demands"), HasSubstr("by length")));
  EXPECT_THAT(Rows(Read(links + "\n", options)),
              ElementsAre("a--b,a,b,0,1", "b--c,b,c,10,1", "a--c,a,c,3.5,"));
}

TEST_F(Demands, BreakTiesWhateverTheOrderOfRows) {
  const ReadOptions options = With("source,target,demand\na,d,1\n");
  EXPECT_THAT(Rows(Read("source,target\na,b\nb,d\na,c\nc,d\n", options)),
              testing::UnorderedElementsAreArray(
                  Rows(Read("source,target\nc,d\na,c\nb,d\na,b\n", options))));
}

TEST_F(Demands, FaultsNameTheirOwnFileAndLine) {
  const std::string links = "source,target\na,b\nc,d\n";
  EXPECT_THAT(Faults(links, With("source,target,demand\na,x,1\na,b,-2\n")),
              ElementsAre(HasSubstr(".csv:2: a demand ends at unknown node 'x'"),
                          HasSubstr(".csv:3: a demand is -2")));
  EXPECT_THAT(Read(links, With("source,target,demand\na,c,1\n")).warnings,
              ElementsAre(HasSubstr(".csv:2: left out 1 demand with no path")));
  EXPECT_THAT(Faults(links, {.weights = "demands"}), ElementsAre(HasSubstr("--demands")));
}

TEST(Writer, NativeCsvRoundTripsAnyNamesAndNumbers) {
  const std::string pieces[] = {"a",  " ", ",",      ";",       "\"", "'",  "=", "-",      "|",
                                "\\", "#", "\u00A0", "e\u0301", "北", "id", "<", "\uFEFF", "1,5"};
  std::mt19937 random(1);
  const auto name = [&] {
    std::string text;
    for (auto n = 1 + random() % 3; n > 0; --n) text += pieces[random() % std::size(pieces)];
    return text;
  };
  const auto number = [&] { return std::ldexp(random(), -static_cast<int>(random() % 70) - 4); };
  for (int round = 0; round < 2000; ++round) {
    Link link{name(), name(), name(), number()};
    if (round % 2 == 0) link.length_km = round % 4 == 0 ? number() : 1.234;
    if (round % 3 == 0) link.srlgs = {name(), "more than any name" + name()};
    if (round % 5 == 0) link.target_port = name();
    link.down = round % 7 == 0;
    const std::string csv = TopologyToCsv({.links = {link}});
    ASSERT_THAT(Read(csv).topology.links, ElementsAre(link)) << csv;
  }
}

TEST(Writer, SaysWhatCsvLeavesOut) {
  EXPECT_THAT(TopologyCsvOmissions(Read(Fixture("links.csv")).topology), IsEmpty());
  EXPECT_THAT(TopologyCsvOmissions(Read(Fixture("topology.json")).topology),
              ElementsAre(HasSubstr("'Alta'"), HasSubstr("coordinates")));
}

TEST(Writer, DesignCsvHoldsNoFormula) {
  const Design design = {.rings = {{.id = "R1",
                                    .cost = 2.5,
                                    .nodes = {"=cmd|' /C calc'!A0", " +1"},
                                    .links = {"@x", "a;=1"},
                                    .capacity = 2}},
                         .unprotected = {{"-\"b\"", UnprotectedReason::kBridge}},
                         .owners = {{"@x", "R1"}, {"a;=1", "R2"}}};
  EXPECT_EQ(DesignToCsv(design),
            R"(ring,cost,capacity,degraded,position,node,next_node,link,owner,unprotected
R1,2.5,2,false,0,"'=cmd|' /C calc'!A0","' +1","'@x",true,
R1,2.5,2,false,1,"' +1","'=cmd|' /C calc'!A0","a;=1",false,
,,,,,,,"'-""b""",,BRIDGE
)");
}

}  // namespace
}  // namespace ringsmith
