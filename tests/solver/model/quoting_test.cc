#include "solver/base/quoting.h"

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "solver/base/spelling.h"
#include "solver/base/utf8.h"

namespace ringsmith {
namespace {

TEST(PrintableTest, LeavesNamesInAnyScript) {
  for (const char* name : {"Tromsø", "서울", "القاهرة", "a b", "<b>", "🙂"}) {
    EXPECT_EQ(Printable(name), name);
    EXPECT_TRUE(IsUtf8(name));
  }
}

TEST(PrintableTest, EscapesWhatSteersATerminal) {
  EXPECT_EQ(Printable("a\x1b[2J\r\n\x7f"), "a\\x1B[2J\\x0D\\x0A\\x7F");
  EXPECT_EQ(Printable(std::string("a\0b", 3)), "a\\x00b");
  EXPECT_EQ(Printable("\xc2\x9b"), "\\u009B");
  EXPECT_EQ(Printable(std::string{'\xe2', '\x80', '\xae'}), "\\u202E");
}

TEST(PrintableTest, EscapesBytesThatAreNotUtf8) {
  EXPECT_EQ(Printable("K\xf6ln"), "K\\xF6ln");
  EXPECT_EQ(Printable("\xec\x84"), "\\xEC\\x84");
  for (const char* bytes : {"\xff", "\xc0\x80", "\xed\xa0\x80", "\xf4\x90\x80\x80", "a\xec\x84"}) {
    EXPECT_FALSE(IsUtf8(bytes)) << Printable(bytes);
  }
}

TEST(ValidUtf8Test, KeepsLinesAndEscapesOnlyBadBytes) {
  EXPECT_EQ(ValidUtf8("Köln\nK\xf6ln"), "Köln\nK\\xF6ln");
}

TEST(DidYouMeanTest, NamesTheNearestWithinAFewSlips) {
  const std::vector<std::string> names = {"status", "suggest", "Harbour", "a", "L14"};
  EXPECT_EQ(DidYouMean("stauts", names), "; did you mean 'status'?");
  EXPECT_EQ(DidYouMean("harbor", names), "; did you mean 'Harbour'?");
  EXPECT_EQ(DidYouMean("l14", names), "; did you mean 'L14'?");
  for (const char* typed : {"z", "rollback", ""}) EXPECT_EQ(DidYouMean(typed, names), "") << typed;
}

}  // namespace
}  // namespace ringsmith
