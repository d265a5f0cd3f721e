#include <gmock/gmock.h>
#include <google/protobuf/text_format.h>

#include <string>

#include "absl/strings/str_cat.h"
#include "agent/ctl/display/design_text.h"
#include "agent/ctl/display/status_text.h"
#include "agent/ctl/display/topology_text.h"
#include "agent/ctl/display/wording.h"

namespace ringsmith::ctl {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

template <typename Message>
Message Parsed(const std::string& text) {
  Message message;
  EXPECT_TRUE(google::protobuf::TextFormat::ParseFromString(text, &message));
  return message;
}

std::string TextOfStatus(const std::string& response) {
  return StatusText(Parsed<v1::GetStatusResponse>(response), "unix:/s", {});
}

TEST(SavingText, NeverOverstates) {
  EXPECT_EQ(SavingText(100, 88, 5), "saves 12% by replacing 5 rings");
  EXPECT_EQ(SavingText(3, 1, 1), "saves 66.6% by replacing 1 ring");
  EXPECT_EQ(SavingText(1e6, 999999, 2), "saves under 0.1% by replacing 2 rings");
  EXPECT_EQ(SavingText(10, 12, 2), "costs 2 more, and replaces 2 rings");
  EXPECT_EQ(SavingText(0, 0, 1), "costs the same, and replaces 1 ring");
}

TEST(ExposureText, PutsLostTrafficFirstAndWhatNoRingCanProtectLast) {
  const auto exposure = Parsed<v1::Exposure>(R"(
      lost_links: "d"
      exposed_links { link: "a" reason: "BRIDGE" }
      exposed_links { link: "b" reason: "RING_DEGRADED" ring: "R1" }
      exposed_links { link: "c" reason: "SOLAR_FLARE" ring: "R2" }
      exposed_links { link: "d" reason: "LINK_DOWN" ring: "R3" }
      links { id: "a" source: "p" target: "q" weight: 90 }
      links { id: "b" source: "q" target: "r" weight: 1 }
      links { id: "c" source: "r" target: "s" weight: 2 }
      links { id: "d" source: "s" target: "t" weight: 7 down: true })");
  EXPECT_EQ(ExposureText(exposure, 2),
            "TRAFFIC LOST on 1 link: down, and carried by no ring\n"
            "  LINK  ENDS   LOAD\n"
            "  d     s - t     7\n"
            "Traffic exposed on 3 links: one more cut can take it down\n"
            "  LINK  ENDS   LOAD  RING  WHY\n"
            "  c     r - s     2  R2    SOLAR_FLARE\n"
            "  b     q - r     1  R1    its ring has lost a link\n"
            "  and 1 more\n");
}

TEST(DesignText, ShowsAnUnknownReasonAsItCameAndTheLimitsThatWouldDo) {
  const std::string text = DesignText(Parsed<v1::Design>(R"(
      unprotected { link: "a" reason: "SOLAR_FLARE" }
      unprotected { link: "b" reason: "RING_LIMITS" enough_ring_nodes: 18 }
      unprotected { link: "c" reason: "RING_LIMITS" enough_ring_nodes: 17 enough_ring_km: 1411.21 })"));
  EXPECT_THAT(text, ContainsRegex("SOLAR_FLARE +a\n"));
  EXPECT_THAT(text, HasSubstr("b (needs 18 nodes), c (needs 17 nodes, 1411.3 km)"));
  EXPECT_THAT(text, HasSubstr("--max-ring-nodes 18 --max-ring-km 1411.3\n"));
}

TEST(DesignText, NeverSaysNoneOfADegradedOrOverloadedRing) {
  for (const char* ring : {"degraded: true", "cost: 300 capacity: 31"}) {
    EXPECT_THAT(DesignText(Parsed<v1::Design>(absl::StrCat("rings { id: 'R1' ", ring, " }"))),
                Not(HasSubstr("none")));
  }
}

TEST(DiffText, CountsWhatItLeavesOut) {
  v1::DesignDiff diff;
  for (int i = 0; i < 1000; ++i) {
    diff.add_added_rings()->set_id(absl::StrCat("R", i));
    diff.add_touched_nodes(absl::StrCat("n", i));
  }
  const std::string text = DiffText(diff, kShortList);
  EXPECT_THAT(text, HasSubstr("980 more rings\n"));
  EXPECT_THAT(text, HasSubstr("n19, and 980 more\n"));
  EXPECT_THAT(DiffText(diff, kWholeList), HasSubstr("added R999"));
}

TEST(StatusText, ShowsTheOfferTheSearchTheMarksAndTheSources) {
  const std::string text = TextOfStatus(R"(status {
      intended_version: 1 cost: 200 lower_bound: 170 searching: true
      offer { cost: 176 rings_replaced: 5 id: "k3" }
      cuts { link: "L1" since { seconds: 60 } marks: "operator" marks: "device:Oslo" }
      sources { name: "netbox" last_error: "401\033[2J" }
      sources { name: "onos" silent: true last_report { seconds: 5 } last_answer { seconds: 5 } } })");
  EXPECT_THAT(text, ContainsRegex("Offer +saves 12% by replacing 5 rings.*replan --offer k3"));
  EXPECT_THAT(text, ContainsRegex("Planner +searching"));
  EXPECT_THAT(text, ContainsRegex("L1 +1970-01-01 00:01:00Z +operator, device:Oslo\n"));
  EXPECT_THAT(text, ContainsRegex("netbox +failing +no +never +401.x1B"));
  EXPECT_THAT(text, ContainsRegex("onos +follower silent since 1970"));
}

TEST(StatusText, NeverSaysNoneExposedWhereAllIsLost) {
  const std::string link = R"(lost_links: "a" exposed_links { link: "a" reason: "LINK_DOWN" })";
  const std::string text = TextOfStatus("status {" + link + "} exposure {" + link + "}");
  EXPECT_THAT(text, StartsWith("TRAFFIC LOST on 1 link"));
  EXPECT_THAT(text, Not(HasSubstr("Exposed links")));
}

TEST(HistoryText, GivesOldAndNewValuesAndWhoRejected) {
  EXPECT_THAT(HistoryText(Parsed<v1::ListHistoryResponse>(R"(entries {
      state: DESIGN_STATE_REJECTED rejected_by: "ada"
      triggers { actor: "bob" summary: "snapshot" changes {
        items { kind: "link" id: "L1" field: "weight" old_value: "4" new_value: "7" }
        items { kind: "link" id: "L2" field: "srlgs" old_value: "duct" }
        omitted: 5 } } })")),
              ContainsRegex("rejected .*bob: snapshot .L1 weight 4 -> 7, L2 srlgs duct -> none, "
                            "and 5 more.; rejected by ada\n"));
}

}  // namespace
}  // namespace ringsmith::ctl
