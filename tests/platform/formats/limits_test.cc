// Input that is too large, too deep or hostile.
#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>

#include "absl/strings/str_cat.h"
#include "platform/formats/syntax/element.h"
#include "tests/platform/formats/fuzz/promises.h"
#include "tests/platform/formats/reading.h"

namespace ringsmith {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::string Repeat(const std::string& text, std::size_t count) {
  std::string all;
  all.reserve(text.size() * count);
  while (count-- > 0) all += text;
  return all;
}

TEST(Limits, DeepNestingIsRefused) {
  for (const char* opening : {"[", R"({"a":)", "graph [ "}) {
    EXPECT_THAT(Faults(Repeat(opening, 200'000)), ElementsAre(HasSubstr("limit of 100 levels")));
  }
  EXPECT_THAT(Faults(Repeat("<a>", 200'000) + Repeat("</a>", 200'000)),
              ElementsAre(HasSubstr("limit of 100 levels")));
  const std::string deepest = Repeat("[", kMaxNesting - 1) + Repeat("]", kMaxNesting - 1);
  EXPECT_EQ(Read(R"({"links": [], "x": )" + deepest + "}").format, "json");
}

TEST(Limits, OversizedFileIsRefusedUnread) {
  const std::string path = absl::StrCat(testing::TempDir(), "sparse-", getpid());
  std::ofstream(path).close();
  std::filesystem::resize_file(path, kMaxInputBytes + 1);
  EXPECT_THAT(std::string(ReadTopologyFile(path).status().message()), HasSubstr("128 MiB"));
  std::filesystem::remove(path);
}

TEST(Limits, TooManyValuesRowsOrCellsAreRefused) {
  EXPECT_THAT(Faults("<a>" + Repeat("<b/>", formats::kMaxDocumentValues) + "</a>"),
              ElementsAre(HasSubstr("5000000 values")));
  EXPECT_THAT(Faults("source,target\n" + Repeat("a,b\n", 2 * kMaxLinks + 1)),
              ElementsAre(HasSubstr("f:200002: the table passes the limit of 200000 rows")));
  EXPECT_THAT(Faults("source,target\na,b" + Repeat(",", 100'000)),
              ElementsAre(HasSubstr("more than 20000 cells")));
  EXPECT_THAT(Faults("source,target\na," + Repeat("b", kMaxNameBytes + 1)),
              ElementsAre(HasSubstr("at most 512")));
}

TEST(Limits, HugeLabelIsNotCopiedToEveryLink) {
  const std::string node = "node [ id 1 label \"" + Repeat("x", 1 << 24) + "\" ]";
  EXPECT_THAT(Faults("graph [" + node + Repeat("edge [ source 1 target 1 ]", 5000) + "]"),
              testing::Contains(HasSubstr("at most 512")));
}

TEST(Limits, ListOfFaultsIsCutShort) {
  const Lines faults = Faults("source,target\n" + Repeat("a,\n", 5000));
  ASSERT_EQ(faults.size(), 1001);
  EXPECT_EQ(faults.back(), "f: stopped at 1000 faults");
}

TEST(Limits, RoutingThatWouldTakeTooLongIsRefused) {
  std::string nodes = "NODES (\nn0\n";
  std::string links = ")\nLINKS (\n";
  std::string demands = ")\nDEMANDS (\n";
  for (int i = 1; i < 15'000; ++i) {
    absl::StrAppend(&nodes, "n", i, "\n");
    absl::StrAppend(&links, "L", i, " ( n", i - 1, " n", i, " )\n");
    absl::StrAppend(&demands, "D", i, " ( n", i - 1, " n", i, " ) 1 1\n");
  }
  EXPECT_THAT(Faults(nodes + links + demands + ")\n"), ElementsAre(HasSubstr("demands start at")));
}

TEST(Xml, EntitiesAreNeitherFetchedNorExpanded) {
  const std::string graph = R"(<graphml><graph><node id="&b;"/></graph></graphml>)";
  for (const std::string entities : {R"(<!ENTITY a "lol"><!ENTITY b "&a;&a;&a;">)",
                                     R"(<!ENTITY b SYSTEM "no-such-file.txt">)"}) {
    EXPECT_THAT(Faults(absl::StrCat("\n<!DOCTYPE graphml [", entities, "]>", graph)),
                ElementsAre(HasSubstr("f:2: the document declares entities")));
  }
  EXPECT_THAT(NodeIds(Read(R"(<!DOCTYPE graphml SYSTEM "no-such-file.dtd">)" + graph)),
              ElementsAre("&b;"));
}

TEST(Xml, DefaultsCannotMultiplyWithoutBound) {
  const std::string key = R"(<key id="k"><default>)" + Repeat("x", 1 << 20) + "</default></key>";
  EXPECT_THAT(
      Faults("<graphml>" + key + "<graph>" + Repeat("<edge/>", 100'000) + "</graph></graphml>"),
      ElementsAre(HasSubstr("values")));
}

TEST(Messages, CarryNoControlCharactersFromTheInput) {
  EXPECT_THAT(Faults("source,target,weight\na,b,\x1B[2J\u009B\u202E\n"),
              ElementsAre(HasSubstr(R"('\x1B[2J\u009B\u202E')")));
}

// The fuzzer's seeds, any input that it finds, and sources that are no network at all.
TEST(Fuzzing, KeptInputsBreakNoPromise) {
  int files = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(
           RINGSMITH_SOURCE_DIR "/tests/platform/formats")) {
    if (!entry.is_regular_file()) continue;
    EXPECT_EQ(BrokenPromise(FileBytes(entry.path())), "") << entry.path();
    ++files;
  }
  EXPECT_GT(files, 0);
}

}  // namespace
}  // namespace ringsmith
