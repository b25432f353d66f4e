#include "client/cli/printing/table.h"

#include <gtest/gtest.h>

namespace revisit::cli {
namespace {

TEST(TableTest, AlignsTextLeftAndNumbersRightByTheirWidthOnScreen) {
  Table table({"name", "scans", "state"});
  table.AddRow({"süd", "7", "open"});
  table.AddRow({"倉庫\n", "120", "sealed"});

  EXPECT_EQ(table.Render(),
            "name      scans  state\n"
            "süd           7  open\n"
            "倉庫\\x0a    120  sealed\n");
}

}  // namespace
}  // namespace revisit::cli
