#include "solver/topology.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <limits>

#include "tests/support/networks.h"

namespace ringsmith {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kNan = std::numeric_limits<double>::quiet_NaN();

auto OneFault(const std::string& text) { return ElementsAre(HasSubstr(text)); }

TEST(TopologyTest, AcceptsEmptyNetworksLoopsParallelLinksAndExtremeValues) {
  EXPECT_THAT(TopologyFaults({}), IsEmpty());
  EXPECT_THAT(TopologyFaults(MakeTopology("a-a a-b:0@0 a-b:1e15@1e9 island")), IsEmpty());
}

TEST(TopologyTest, AcceptsNamesInAnyScript) {
  for (const char* name : {"Bodø", "서울", "𐐷", "<b> & 'c'", " "}) {
    EXPECT_THAT(NodeFaults({name}), IsEmpty()) << name;
  }
  EXPECT_THAT(NodeFaults({std::string(kMaxNameBytes, 'x')}), IsEmpty());
}

TEST(TopologyTest, RefusesMalformedUtf8) {
  // Latin-1, a lone tail, cut short, overlong (twice), a surrogate, and past U+10FFFF (twice).
  for (const char* name : {"Bod\xF8", "\x80", "\xEC\x84", "\xC0\xAF", "\xE0\x80\xAF",
                           "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xF8\x90\x80\x80"}) {
    EXPECT_THAT(NodeFaults({name}), OneFault("not valid UTF-8"));
  }
}

TEST(TopologyTest, RefusesControlCharactersAndShowsThemEscaped) {
  EXPECT_THAT(NodeFaults({"a\x1B[2J"}), OneFault("node 'a\\x1B[2J': its id holds the control"));
  EXPECT_THAT(NodeFaults({std::string("a\0b", 3)}), OneFault("U+0000"));
  EXPECT_THAT(NodeFaults({"\x7F"}), OneFault("U+007F"));
  EXPECT_THAT(NodeFaults({"\xC2\x9B"}), OneFault("'\\u009B'"));
}

TEST(TopologyTest, RefusesEmptyAndLongNamesInAShortMessage) {
  EXPECT_THAT(NodeFaults({""}), OneFault("id is empty"));
  EXPECT_THAT(LinkFaults({"", "a", "b"}), OneFault("link from 'a' to 'b': its id is empty"));
  const auto faults = NodeFaults({std::string(kMaxNameBytes + 1, 'x')});
  ASSERT_THAT(faults, OneFault("513 bytes"));
  EXPECT_LT(faults[0].size(), 200U);
}

TEST(TopologyTest, ChecksEveryNameOfALink) {
  EXPECT_THAT(LinkFaults({"\n", "\n", "\n", 1, 1, {"\n"}, "\n", "\n"}),
              ElementsAre(HasSubstr("its id"), HasSubstr("its source"), HasSubstr("its target"),
                          HasSubstr("source port"), HasSubstr("target port"), HasSubstr("SRLG")));
}

TEST(TopologyTest, RefusesNegativeHugeAndNonFiniteNumbers) {
  for (const double bad : {-1e-9, 2e15, kInfinity, kNan}) {
    EXPECT_THAT(LinkFaults({"x", "a", "b", bad}), OneFault("link 'x' has weight"));
    EXPECT_THAT(LinkFaults({"x", "a", "b", 1, bad}), OneFault("link 'x' has length_km"));
  }
}

TEST(TopologyTest, RefusesImpossibleLocations) {
  EXPECT_THAT(NodeFaults({"a", Location{kNan, 0, false}}), OneFault("finite"));
  EXPECT_THAT(NodeFaults({"a", Location{10, 91}}), OneFault("latitude 91"));
  EXPECT_THAT(NodeFaults({"a", Location{400, 0}}), OneFault("longitude 400"));
  EXPECT_THAT(NodeFaults({"a", Location{400, 900, false}}), IsEmpty());
}

TEST(TopologyTest, RefusesRepeatedAndTooManySrlgs) {
  EXPECT_THAT(TopologyFaults(MakeTopology("a-b#g#h#g#g")), OneFault("SRLG 'g' more than once"));
  Link link{"x", "a", "b"};
  while (link.srlgs.size() < kMaxSrlgsPerLink)
    link.srlgs.push_back(std::to_string(link.srlgs.size()));
  EXPECT_THAT(LinkFaults(link), IsEmpty());
  link.srlgs.emplace_back("one more");
  EXPECT_THAT(LinkFaults(link), OneFault("257 SRLGs"));
}

TEST(TopologyTest, NamesEveryFaultInOnePass) {
  const Topology topology{{{"a"}, {"a"}, {"a"}}, {{"x", "a", "b"}, {"x", "c", "c", -1}}};
  EXPECT_THAT(TopologyFaults(topology),
              ElementsAre(HasSubstr("node 'a' has a duplicate id"), HasSubstr("weight -1"),
                          HasSubstr("link 'x' has a duplicate id"), HasSubstr("unknown node 'b'"),
                          HasSubstr("unknown node 'c'")));
}

TEST(TopologyTest, RefusesAnOversizedTopologyWithoutListingItsItems) {
  const Topology topology{std::vector<Node>(kMaxNodes + 1), std::vector<Link>(kMaxLinks + 1)};
  EXPECT_THAT(TopologyFaults(topology),
              ElementsAre(AllOf(HasSubstr("100001 nodes"), HasSubstr("limit is 100000")),
                          HasSubstr("100001 links")));
}

}  // namespace
}  // namespace ringsmith
