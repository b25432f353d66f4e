// The default detector must need no tuning, whatever the sensor.
#include "tests/support/detection/run_detector.h"
#include "tests/support/matchers.h"

namespace revisit::simulation {
namespace {

struct SensorCase {
  const char* name;
  Place (*build)(const PlaceOptions&);
  PlaceOptions options;
  bool survey_before = false;
  bool survey_after = false;
  double least_recall = 0.8;
};

void PrintTo(const SensorCase& one, std::ostream* out) { *out << one.name; }

const SensorCase kSensorCases[] = {
    {"DepthCamera", Room, {.scans = 24}},
    {"Lidar16", Warehouse, {.sensors = {SpinningLidar{.beams = 16, .fov_deg = 30}}}},
    {"Lidar128", Warehouse, {.scans = 14, .sensors = {SpinningLidar{.beams = 128}}}},
    {"Rosette", Warehouse, {.sensors = {RosetteLidar{}}}},
    {"Planar", Warehouse, {.scans = 200, .sensors = {SpinningLidar{.beams = 1}}}},
    {"StreetWithTraffic", Street, {}},
    // The mugs are two cells of this lidar wide, which is too small to be believed.
    {"CameraThenLidar",
     Room,
     {.scans = 24,
      .sensors = {DepthCamera{}, SpinningLidar{.beams = 64, .columns = 512, .fov_deg = 90}}},
     false,
     false,
     0.7},
    {"LidarThenRosette", Warehouse, {.sensors = {SpinningLidar{}, RosetteLidar{}}}},
    {"SurveyBefore", Warehouse, {.passers_by = false, .pose_error = 0.2}, true, false},
    {"SurveyAfter", Warehouse, {.passers_by = false, .pose_error = 0.2}, false, true},
    {"TwoSurveys", Warehouse, {.passers_by = false, .pose_error = 0.2}, true, true},
};

class SightlineSensorTest : public testing::TestWithParam<SensorCase> {
 protected:
  Result<ChangeSet> Compare(const SessionPair& pair) {
    const auto session = [](const char* name, const SimulatedSession& simulated, bool survey) {
      return MakeSession(name, survey ? Survey(simulated, 0.05) : Record(simulated));
    };
    return RunDetector(session("before", pair.before, GetParam().survey_before),
                       session("after", pair.after, GetParam().survey_after));
  }
};

TEST_P(SightlineSensorTest, FindsTheChangesWithNoFalseAlarm) {
  const SessionPair pair = Pair(GetParam().build(GetParam().options));

  const auto found = Compare(pair);

  ASSERT_OK(found);
  const scoring::Score score = scoring::ScoreChanges(*found, pair.truth);
  EXPECT_GE(score.objects, 4);
  EXPECT_GE(score.recall(), GetParam().least_recall) << Describe(score);
  EXPECT_EQ(score.false_alarms, 0) << Describe(score);
}

INSTANTIATE_TEST_SUITE_P(, SightlineSensorTest, testing::ValuesIn(kSensorCases),
                         testing::PrintToStringParamName());

TEST(SightlineSurveyTest, WarnsThatASparseSurveyHidesSmallChanges) {
  const SessionPair pair = Pair(Warehouse({.scans = 12, .passers_by = false, .pose_error = 0}));
  const auto warnings_at = [&](double spacing_m) {
    const auto found = RunDetector(MakeSession("before", Survey(pair.before, spacing_m)),
                                   MakeSession("after", Survey(pair.after, spacing_m)));
    return found.ok() ? found->warnings : std::vector{found.status().message()};
  };

  EXPECT_THAT(warnings_at(0.5), testing::Contains(testing::HasSubstr("'after' is coarse")));
  EXPECT_THAT(warnings_at(0.1), testing::IsEmpty());
}

}  // namespace
}  // namespace revisit::simulation
