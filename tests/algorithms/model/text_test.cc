#include "algorithms/model/text.h"

#include <gtest/gtest.h>

namespace revisit {
namespace {

TEST(TextTest, KnowsUtf8) {
  EXPECT_TRUE(IsUtf8("Halle 3 süd 倉庫 🤖"));
  EXPECT_FALSE(IsUtf8("caf\xe9"));
  EXPECT_FALSE(IsUtf8("\xc0\xaf"));          // Too long a form of '/'.
  EXPECT_FALSE(IsUtf8("\xed\xa0\x80"));      // A surrogate.
  EXPECT_FALSE(IsUtf8("\xf4\x90\x80\x80"));  // Past the last code point.
}

TEST(TextTest, EscapesOnlyWhatCouldSteerATerminal) {
  EXPECT_EQ(Printable("süd 倉庫"), "süd 倉庫");
  EXPECT_EQ(Printable("a\n\x1b[2J"), "a\\x0a\\x1b[2J");
  EXPECT_EQ(Printable("\xc2\x9b caf\xe9"), "\\xc2\\x9b caf\\xe9");
}

}  // namespace
}  // namespace revisit
