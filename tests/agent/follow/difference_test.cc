// What a follower sends, poll after poll, to a model of the agent.
#include "agent/follow/difference.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <random>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "agent/api/convert.h"

namespace ringsmith::follow {
namespace {

using Lines = std::vector<std::string>;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::StartsWith;

constexpr Fields kAll{true, true, true, true, true, true};
constexpr char kHeader[] = "id,from,from port,to,to port,load,km,srlg,state\n";

// Rows may stop early. Their ports are not taken as a sign of halves.
ReadResult Reading(const Lines& rows) {
  std::string table = kHeader;
  for (const std::string& row : rows) {
    absl::StrAppend(&table, row, std::string(8 - std::count(row.begin(), row.end(), ','), ','),
                    "\n");
  }
  return ReadTopology(table, "reply").value();
}

class FollowerModel : public testing::Test {
 protected:
  void Load(const Lines& rows) { stored_ = Reading(rows).topology; }

  // Applies what it finds, and returns that in words.
  Lines Poll(const ReadResult& reading) {
    const absl::StatusOr<Difference> found = FindDifference(reading, stored_, memory_, policy_);
    if (!found.ok()) return {"refused: " + std::string(found.status().message())};
    Lines lines;
    for (const auto* batch : {&found->marks, &found->values}) {
      for (const v1::Change& change : *batch) Apply(change, lines);
    }
    memory_.reported = found->reported;
    memory_.aliases = found->aliases;
    lines.insert(lines.end(), found->faults.begin(), found->faults.end());
    return lines;
  }
  Lines Poll(const Lines& rows) { return Poll(Reading(rows)); }

  Link& Stored(const std::string& id) {
    return *std::find_if(stored_.links.begin(), stored_.links.end(),
                         [&](const Link& link) { return link.id == id; });
  }

  void Apply(const v1::Change& change, Lines& lines) {
    if (change.has_add_node()) stored_.nodes.push_back(FromProto(change.add_node()));
    if (change.has_link_down()) {
      memory_.marked.insert(change.link_down());
      lines.push_back("down " + change.link_down());
    } else if (change.has_link_up()) {
      memory_.marked.erase(change.link_up());
      lines.push_back("up " + change.link_up());
    } else if (change.has_add_link()) {
      const Link& link = stored_.links.emplace_back(FromProto(change.add_link().link()));
      if (link.down) memory_.marked.insert(link.id);
      lines.push_back("add " + link.id);
    } else if (change.has_set_link()) {
      const v1::SetLink& set = change.set_link();
      Link& link = Stored(set.id());
      if (set.has_weight()) link.weight = set.weight();
      if (set.has_length_km()) link.length_km = set.length_km();
      if (set.has_srlgs()) link.srlgs = {set.srlgs().names().begin(), set.srlgs().names().end()};
      if (set.has_source_port()) link.source_port = set.source_port();
      if (set.has_target_port()) link.target_port = set.target_port();
      lines.push_back("set " + set.id());
    }
  }

  Topology stored_;
  Memory memory_;
  Policy policy_{.adds_links = true, .fields = kAll, .load_tolerance = 0.1};
};

TEST_F(FollowerModel, MarksDownOnlyWhatItHasReported) {
  Load({"ours,a,9,z,9", "L1,a,1,b,1"});
  EXPECT_THAT(Poll(Lines{"x,b,1,a,1", "y,b,2,c,2"}), ElementsAre("add y"));
  EXPECT_THAT(Poll(Lines{"y,b,2,c,2"}), ElementsAre("down L1"));
  EXPECT_THAT(Poll(Lines{"y,b,2,c,2"}), IsEmpty());
  EXPECT_THAT(Poll(Lines{"renamed,a,1,b,1", "y,b,2,c,2"}), ElementsAre("up L1"));
}

TEST_F(FollowerModel, KeepsWhatIsNotStatedOrNotOwned) {
  Load({"L1,a,,b,7,40,100,duct", "L2,b,,c,,5"});
  EXPECT_THAT(Poll(Lines{"x,b,,a,3", "y,b,,c,,50,9,bridge"}), ElementsAre("set L1", "set L2"));
  EXPECT_EQ(Stored("L1"), (Link{"L1", "a", "b", 40, 100, {"duct"}, "3", "7"}));
  policy_.fields = {.lengths = true};
  EXPECT_THAT(Poll(Lines{"x,b,,a,3", "y,b,1,c,1,2,8,other,down"}), ElementsAre("set L2"));
  EXPECT_EQ(Stored("L2"), (Link{"L2", "b", "c", 50, 8, {"bridge"}}));
}

TEST_F(FollowerModel, AnUnknownStateRepairsNothingAndAGreatCircleReplacesNoLength) {
  Poll(Lines{"x,a,1,b,1,1,100,,down"});
  ReadResult reading = Reading({"x,a,1,b,1,1,70"});
  reading.unstated = {.down = {"x"}, .length = {"x"}};
  EXPECT_THAT(Poll(reading), IsEmpty());
}

TEST_F(FollowerModel, OneDirectionWithOtherPortsIsTheSameLinkAndDown) {
  Poll(Lines{"ab,a,tx,b,rx", "bc,b,2,c,2"});
  memory_.aliases.clear();
  ReadResult reading = Reading({"ba,b,tx,a,rx", "bc,b,2,c,2"});
  reading.unpaired_links = {"ba"};
  EXPECT_THAT(Poll(reading), ElementsAre("down ab"));
  EXPECT_THAT(Poll(Lines{"ab,a,tx,b,rx", "bc,b,2,c,2"}), ElementsAre("up ab"));
}

TEST_F(FollowerModel, ParallelFibresThatNothingTellsApartAreAFaultAndNotAdded) {
  Load({"L1,a,,b,,1", "L2,a,,b,,2", "L3,b,3,c,3"});
  const Lines reply = {"x,a,1,b,1", "y,a,2,b,2", "z,b,3,c,3", "new,c,4,a,4"};
  EXPECT_THAT(Poll(reply), ElementsAre("add new", StartsWith("cannot match 'x', 'y' to the")));
  Stored("L2").source_port = "1";
  EXPECT_THAT(Poll(reply), ElementsAre("set L2", "set L1"));
  EXPECT_EQ(Stored("L1").target_port, "2");
}

TEST_F(FollowerModel, AWrongPortProvesNoSecondFibre) {
  Load({"L1,a,7,b,7", "L2,b,2,c,2"});
  EXPECT_THAT(Poll(Lines{"x,a,1,b,1", "y,b,2,c,2"}), ElementsAre(StartsWith("cannot match 'x'")));
}

TEST_F(FollowerModel, PortsThatAreAllNamedDifferentlyDoNotCount) {
  Load({"L1,a,east,b,west", "L2,b,east,c,west"});
  policy_ = {.fields = {.state = true}};
  EXPECT_THAT(Poll(Lines{"x,a,1,b,1,,,,down", "y,b,2,c,2"}), ElementsAre("down L1"));
}

TEST_F(FollowerModel, AParallelFibreThatTheAgentLacksHidesNoCut) {
  Load({"x,a,,b", "z,b,,c"});
  policy_.adds_links = false;
  EXPECT_THAT(Poll(Lines{"x,a,,b", "y,a,,b", "z,b,,c"}), IsEmpty());
  EXPECT_THAT(Poll(Lines{"y,a,,b", "z,b,,c"}), ElementsAre("down x"));
  EXPECT_THAT(Poll(Lines{"y,a,,b", "z,b,,c"}), IsEmpty());
}

TEST_F(FollowerModel, AnIdThatMovesToOtherNodesIsCutAndAFault) {
  Poll(Lines{"x,a,1,b,1", "y,b,2,c,2"});
  EXPECT_THAT(Poll(Lines{"x,a,1,d,1", "y,b,2,c,2"}), ElementsAre("down x", HasSubstr("'x'")));
}

TEST_F(FollowerModel, RefusesTheLossOfMostLinksAndANetworkUnderOtherNames) {
  Poll(Lines{"1,a,,b", "2,b,,c", "3,c,,d", "4,d,,a"});
  EXPECT_THAT(Poll(Lines{"1,a,,b"}), ElementsAre(HasSubstr("lost 3 of its 4 links")));
  EXPECT_THAT(Poll(Lines{"1,a,,b", "2,b,,c"}), ElementsAre("down 3", "down 4"));
  memory_ = {};
  EXPECT_THAT(Poll(Lines{"5,A,,B"}), ElementsAre(HasSubstr("--rename")));
  policy_.force = true;
  EXPECT_THAT(Poll(Lines{"5,A,,B"}), ElementsAre("add 5"));
}

TEST_F(FollowerModel, SmallFallsAreNeverSentAndSmallRisesOnlyWhenDue) {
  Poll(Lines{"x,a,,b,,100", "idle,b,,c,,0.1"});
  EXPECT_THAT(Poll(Lines{"x,a,,b,,104", "idle,b,,c,,0.3"}), IsEmpty());
  policy_.small_rises = true;
  EXPECT_THAT(Poll(Lines{"x,a,,b,,104", "idle,b,,c,,0"}), ElementsAre("set x"));
  EXPECT_THAT(Poll(Lines{"x,a,,b,,95", "idle,b,,c,,0"}), IsEmpty());
  policy_.small_rises = false;
  EXPECT_THAT(Poll(Lines{"x,a,,b,,90", "idle,b,,c,,20"}), ElementsAre("set x", "set idle"));
}

// Fibres come and go, turn round and change their ids, and the follower restarts at times.
TEST_F(FollowerModel, EachFibreStaysOneLinkThatIsDownExactlyWhileItIsMissing) {
  constexpr int kFibres = 12;
  std::mt19937 random(1);
  policy_.force = true;
  std::set<std::string> ever;
  for (int poll = 0; poll < 300; ++poll) {
    Lines rows = {"fixed,p,0,q,0"};
    std::set<std::string> present = {"0"};
    for (int fibre = 1; fibre <= kFibres; ++fibre) {
      if (random() % 4 == 0) continue;
      std::string a = absl::StrCat("n", fibre % 3, ",", fibre);
      std::string b = absl::StrCat("n", (fibre + 1) % 3, ",", fibre);
      if (random() % 2 == 0) std::swap(a, b);
      rows.push_back(absl::StrCat("f", fibre, "v", random() % 3, ",", a, ",", b));
      present.insert(absl::StrCat(fibre));
    }
    if (random() % 5 == 0) memory_.aliases.clear();
    Poll(rows);
    ever.insert(present.begin(), present.end());
    ASSERT_EQ(stored_.links.size(), ever.size()) << absl::StrJoin(rows, "\n");
    for (const Link& link : stored_.links) {
      ASSERT_EQ(memory_.marked.contains(link.id), !present.contains(link.source_port));
    }
    ASSERT_THAT(Poll(rows), IsEmpty());
  }
}

}  // namespace
}  // namespace ringsmith::follow
