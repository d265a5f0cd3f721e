#include <gtest/gtest.h>

#include <string>

#include "agent/ctl/display/text_table.h"
#include "agent/ctl/display/wording.h"

namespace ringsmith::ctl {
namespace {

TEST(DisplayWidthTest, CountsCells) {
  EXPECT_EQ(DisplayWidth("Oslo"), 4);
  EXPECT_EQ(DisplayWidth("東京"), 4);
  EXPECT_EQ(DisplayWidth("e\xcc\x81"), 1);
}

TEST(NumberTest, IsShortAndPlain) {
  EXPECT_EQ(Number(188), "188");
  EXPECT_EQ(Number(0.1 + 0.2), "0.3");
  EXPECT_EQ(Number(0.001), "0.001");
  EXPECT_EQ(Number(-0.0), "0");
  EXPECT_EQ(Number(123456789012345), "123456789012345");
}

TEST(PercentTest, ShowsZeroOnlyForZero) {
  EXPECT_EQ(Percent(0), "0%");
  EXPECT_EQ(Percent(0.001), "0.1%");
  EXPECT_EQ(Percent(5), "5%");
}

TEST(TextTableTest, AlignsWideCharactersAndNumbers) {
  TextTable table({"NODE", ">LOAD", "NOTE"});
  table.AddRow({"東京都", "7", "a"});
  table.AddRow({"Oslo", "12000", "b\x1b"});
  EXPECT_EQ(table.Render(0),
            "NODE     LOAD  NOTE\n"
            "東京都      7  a\n"
            "Oslo    12000  b\\x1B\n");
}

TEST(TextTableTest, LeavesOutEmptyColumnsAndHeadings) {
  TextTable table({"", "", ""});
  EXPECT_EQ(table.Render(0), "");
  table.AddRow({"a", "", "b"});
  EXPECT_EQ(table.Render(0), "a  b\n");
}

TEST(TextTableTest, WrapsTheLastColumnUnderItself) {
  TextTable table({"RING", "ROUTE"});
  table.AddRow({"R1", "Oslo - Bergen - Trondheim - Bodo"});
  EXPECT_EQ(table.Render(26),
            "RING  ROUTE\n"
            "R1    Oslo - Bergen -\n"
            "      Trondheim - Bodo\n");
}

}  // namespace
}  // namespace ringsmith::ctl
