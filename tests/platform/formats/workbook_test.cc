// .xlsx files, as spreadsheets and libraries write them.
#include <gmock/gmock.h>
#include <unistd.h>
#include <zip.h>

#include <cstdio>
#include <map>
#include <random>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "platform/formats/ring_reader.h"
#include "tests/platform/formats/fuzz/promises.h"
#include "tests/platform/formats/reading.h"

namespace ringsmith {
namespace {

using absl::StrCat;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

using Parts = std::map<std::string, std::string>;

std::string Zip(const Parts& parts) {
  const std::string path = StrCat(testing::TempDir(), "workbook-", getpid());
  zip_t* archive = zip_open(path.c_str(), ZIP_CREATE | ZIP_TRUNCATE, nullptr);
  for (const auto& [name, text] : parts) {
    const zip_int64_t index = zip_file_add(
        archive, name.c_str(), zip_source_buffer(archive, text.data(), text.size(), 0), 0);
    zip_set_file_compression(archive, index, ZIP_CM_DEFLATE, 1);
  }
  zip_close(archive);
  std::string bytes = FileBytes(path);
  std::remove(path.c_str());
  return bytes;
}

// Cells that state no address: XML where it starts with '<', and otherwise text.
std::string SheetOf(const std::string& table, const std::string& after = "") {
  std::string xml = "<x:worksheet><x:sheetData>";
  for (const absl::string_view row : absl::StrSplit(table, '\n')) {
    xml += "<x:row>";
    for (const absl::string_view cell : absl::StrSplit(row, '|')) {
      xml += cell.substr(0, 1) == "<"
                 ? std::string(cell)
                 : StrCat(R"(<c t="inlineStr"><is><t>)", cell, "</t></is></c>");
    }
    xml += "</x:row>";
  }
  return StrCat(xml, "</x:sheetData>", after, "</x:worksheet>");
}

Parts Workbook(const Parts& sheets) {
  Parts parts = {{"xl/strings.xml", R"(<sst><si><r><t>West </t></r><r><t>3</t></r></si></sst>)"}};
  std::string entries;
  std::string relations = R"(<Relationship Type="/sharedStrings" Target="strings.xml"/>)";
  for (const auto& [name, xml] : sheets) {
    absl::StrAppend(&entries, "<sheet name='", name, "' r:id='", name, "'",
                    name == "Old" ? " state='hidden'/>" : "/>");
    absl::StrAppend(&relations, "<Relationship Type='/worksheet' Id='", name, "' Target='", name,
                    "'/>");
    parts["xl/" + name] = xml;
  }
  parts["xl/workbook.xml"] = StrCat("<workbook><sheets>", entries, "</sheets></workbook>");
  parts["xl/_rels/workbook.xml.rels"] = StrCat("<Relationships>", relations, "</Relationships>");
  return parts;
}

std::string Xlsx(const Parts& sheets) { return Zip(Workbook(sheets)); }

Parts Varied() {
  return Workbook(
      {{"Plan",
        SheetOf("Title\n\nFrom|To|Load|SRLG\n"
                "<c t='s'><v>0</v></c>|b, \"c\"|<c><f>1+2</f><v>1.2340000000000002</v></c>|duct\n"
                "<c><v>7</v></c>|b, \"c\"|0,5|<c/>|a note",
                "<mergeCells><mergeCell ref='D4:D5'/></mergeCells>")}});
}

TEST(Workbook, ReadsRichTextNumbersFormulasAndMergedCells) {
  const ReadResult result = Read(Zip(Varied()));
  EXPECT_EQ(result.format, "xlsx");
  EXPECT_THAT(Rows(result), ElementsAre(testing::EndsWith(R"(,West 3,"b, ""c""",1.234,,duct)"),
                                        testing::EndsWith(R"(,7,"b, ""c""",0.5,,duct)")));
}

TEST(Workbook, NamesTheSheetAndRowOfACellWithNoValue) {
  for (const std::string cell : {"<c t='e'><v>#REF!</v></c>", "<c><f>A1</f></c>"}) {
    EXPECT_THAT(Faults(Xlsx({{"Plan", SheetOf("From|To\na|b\nb|" + cell)}})),
                ElementsAre(StartsWith("f:Plan:3: the cell under 'To' has an error")));
  }
}

TEST(Workbook, ChoosesTheSheetOfLinksOrAsks) {
  const std::string ab = SheetOf("From|To\na|b");
  const std::string cd = SheetOf("From|To\nc|d");
  EXPECT_THAT(NodeIds(Read(Xlsx({{"Demands", ab}, {"Old", ab}, {"Plant", cd}}))),
              ElementsAre("c", "d"));
  const ReadResult named = Read(Xlsx({{"2024", ab}, {"Links", cd}}));
  EXPECT_THAT(NodeIds(named), ElementsAre("c", "d"));
  EXPECT_THAT(named.warnings, ElementsAre(HasSubstr("and not '2024'")));
  const std::string two = Xlsx({{"North", ab}, {"South", cd}});
  EXPECT_THAT(Faults(two),
              ElementsAre(HasSubstr("'North', 'South'; name the sheet of links with")));
  EXPECT_THAT(NodeIds(Read(two, {.network = "South"})), ElementsAre("c", "d"));
  EXPECT_THAT(Faults(Xlsx({{"Demands", ab}})), ElementsAre(HasSubstr("--network")));
}

TEST(Workbook, SheetOfNodesGivesPlacesAndAmplifiers) {
  const ReadResult result = Read(Xlsx(
      {{"Links", SheetOf("Node A|Node Z|Distance (km)\na|x|10\nx|b|5")},
       {"Nodes", SheetOf("City|Latitude|Longitude|Type\na|60|10|ROADM\nx|61|10|ILA\nb|62|11")}}));
  EXPECT_THAT(Rows(result), ElementsAre("a--b,a,b,1,15"));
  EXPECT_THAT(result.topology.nodes,
              ElementsAre(Node{"a", Location{10, 60}}, Node{"b", Location{11, 62}}));
}

TEST(Workbook, HoldsRingsBesideItsLinks) {
  const std::string bytes =
      Xlsx({{"Links", SheetOf("From|To\na|b")},
            {"Rings", absl::StrReplaceAll(SheetOf("Ring|Nodes\nWest|a_b"), {{"_", "|"}})}});
  const auto rings = ReadRings(bytes, "f");
  ASSERT_TRUE(rings.ok()) << rings.status();
  EXPECT_THAT(rings->at(0).nodes, ElementsAre("a", "b"));
  EXPECT_EQ(rings->at(0).place, "f:Rings:2");
  EXPECT_EQ(Rows(Read(bytes)).size(), 1);
}

TEST(Workbook, UnpacksOnlyUpToTheLimit) {
  EXPECT_THAT(Faults(Xlsx({{"Plan", std::string(kMaxInputBytes + 1, ' ')}})),
              ElementsAre(HasSubstr("limit of 128 MiB")));
  Parts repeated =
      Workbook({{"Plan", SheetOf("<c t='s'><v>0</v></c>\n<c r='A999'><v>1</v></c>",
                                 "<mergeCells><mergeCell ref='A1:A998'/></mergeCells>")}});
  repeated["xl/strings.xml"] = StrCat("<sst><si><t>", std::string(1 << 20, 'x'), "</t></si></sst>");
  EXPECT_THAT(Faults(Zip(repeated)), ElementsAre(HasSubstr("limit of 128 MiB")));
}

TEST(Workbook, OtherArchivesAreNamed) {
  EXPECT_THAT(Faults(Zip({{"spans.csv", "x"}})), ElementsAre(HasSubstr("unpack it")));
  EXPECT_THAT(Faults(Zip({{"content.xml", "x"}})), ElementsAre(HasSubstr(".ods")));
  EXPECT_THAT(Faults(Case("workbook-a.xlsx").substr(0, 3000)),
              ElementsAre(HasSubstr("incomplete")));
}

// The archive's checksums keep the fuzzer from reaching the parts, so these are changed before
// packing.
TEST(Workbook, DamagedPartsBreakNoPromise) {
  const std::string pieces[] = {"",  "0",  "-1",   "99999999999",    "ZZZZZZZ",
                                ":", "\"", "\xFF", " r='XFD1048576'"};
  std::mt19937 random(1);
  for (int round = 0; round < 1000; ++round) {
    Parts parts = Varied();
    std::string& text = std::next(parts.begin(), round % std::ssize(parts))->second;
    const std::size_t at = random() % text.size();
    const std::size_t size = random() % 3;
    text.replace(at, size, pieces[random() % std::size(pieces)]);
    ASSERT_EQ(BrokenPromise(Zip(parts)), "") << text;
  }
}

}  // namespace
}  // namespace ringsmith
