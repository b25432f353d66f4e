#include "algorithms/scoring/score.h"

#include "tests/support/matchers.h"

namespace revisit::scoring {
namespace {

// Points 0.1 m apart along y, from step `first` up to but not including step `last`.
std::vector<Eigen::Vector3d> Rod(double x_m, int first = 0, int last = 10) {
  std::vector<Eigen::Vector3d> points_m;
  for (int step = first; step < last; ++step) points_m.emplace_back(x_m, 0.1 * step, 0);
  return points_m;
}

Change Report(int id, ChangeKind kind, std::vector<Eigen::Vector3d> before_m,
              std::vector<Eigen::Vector3d> after_m) {
  return {.id = id,
          .kind = kind,
          .before_points_m = std::move(before_m),
          .after_points_m = std::move(after_m)};
}

Change Added(int id, std::vector<Eigen::Vector3d> points_m) {
  return Report(id, ChangeKind::kAdded, {}, std::move(points_m));
}

const Truth kTruth{.changes = {{ChangeKind::kAdded, "box", {}, {Rod(0), true}},
                               {ChangeKind::kMoved, "chair", {Rod(1), true}, {Rod(2), true}},
                               {ChangeKind::kAdded, "hidden", {}, {Rod(3), false}}}};

Score ScoreOf(std::vector<Change> changes, const Truth& truth = kTruth) {
  return ScoreChanges({.changes = std::move(changes)}, truth);
}

TEST(ScoreTest, TheTruthItselfIsPerfectWithOrWithoutWhatWasHidden) {
  const Change move = Report(1, ChangeKind::kMoved, Rod(1), Rod(2));
  const char* perfect =
      "found 3/3, false alarms 0, splits 0, moves paired 1/1 (0 wrong), object F1 1.00, point F1 "
      "1.00";

  EXPECT_EQ(Describe(ScoreOf({Added(0, Rod(0)), move})), perfect);
  EXPECT_EQ(Describe(ScoreOf({Added(0, Rod(0)), move, Added(2, Rod(3))})), perfect);
}

TEST(ScoreTest, AnObjectIsFoundFromThreeTenthsOfItsSurface) {
  EXPECT_EQ(ScoreOf({Added(0, Rod(0, 0, 3))}).found, 1);
  EXPECT_THAT(ScoreOf({Added(0, Rod(0, 0, 2))}).missed, testing::Contains("box (added)"));
}

TEST(ScoreTest, AReportMostlyOffTheObjectOrOfTheWrongKindIsAFalseAlarm) {
  EXPECT_EQ(ScoreOf({Added(0, Rod(0, 0, 20))}).false_alarms, 0);
  EXPECT_THAT(ScoreOf({Added(7, Rod(0, 0, 21))}).false_alarm_ids, testing::ElementsAre(7));
  EXPECT_EQ(ScoreOf({Added(0, Rod(0, 0, 21))}).found, 0);
  EXPECT_EQ(ScoreOf({Added(0, Rod(1))}).false_alarms, 1);
}

TEST(ScoreTest, CountsPiecesAndMovesThatJoinTheWrongObjects) {
  EXPECT_EQ(ScoreOf({Added(0, Rod(0, 0, 5)), Added(1, Rod(0, 5, 10))}).splits, 1);

  const Score crossed = ScoreOf({Report(0, ChangeKind::kMoved, Rod(1), Rod(0)), Added(1, Rod(2))});
  EXPECT_EQ(crossed.found, 3);
  EXPECT_EQ(crossed.moves_paired, 0);
  EXPECT_EQ(crossed.moves_wrong, 1);
}

TEST(ScoreTest, RatiosFollowFromTheCounts) {
  Score score = ScoreOf({Added(0, Rod(0)), Added(1, Rod(9))});
  score += score;

  EXPECT_EQ(score.objects, 6);
  EXPECT_DOUBLE_EQ(score.precision(), 0.5);
  EXPECT_DOUBLE_EQ(score.recall(), 1.0 / 3);
  EXPECT_DOUBLE_EQ(score.f1(), 0.4);
  EXPECT_DOUBLE_EQ(score.point_f1(), 0.4);
  EXPECT_DOUBLE_EQ(ScoreOf({}).f1(), 0);
}

TEST(ScoreTest, IgnoresReportsWhereTheTruthIsUnsure) {
  const Truth unsure{.judges_colour = false, .unsure = {{{9, 0.5, 0}, 1}}};
  const std::vector reports = {Added(0, Rod(9)), Report(1, ChangeKind::kRecolored, {}, Rod(5))};

  EXPECT_EQ(ScoreOf(reports, unsure).false_alarms, 0);
  EXPECT_EQ(ScoreOf(reports, Truth{}).false_alarms, 2);
}

}  // namespace
}  // namespace revisit::scoring
