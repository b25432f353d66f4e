#include "algorithms/scoring/score.h"

#include <filesystem>
#include <nlohmann/json.hpp>

#include "algorithms/scoring/point_metrics.h"
#include "client/cli/commands/commands.h"
#include "client/formats/writers/change_clouds.h"
#include "client/formats/writers/truth_files.h"

namespace revisit::cli {
namespace {

nlohmann::ordered_json ScoreJson(const scoring::Score& score, const scoring::PointMetrics& points) {
  return {{"objects", score.objects},
          {"found", score.found},
          {"false_alarms", score.false_alarms},
          {"splits", score.splits},
          {"moves", score.moves},
          {"moves_paired", score.moves_paired},
          {"moves_wrong", score.moves_wrong},
          {"precision", score.precision()},
          {"recall", score.recall()},
          {"object_f1", score.f1()},
          {"point_f1", score.point_f1()},
          {"added_point_recall", points.added.recall},
          {"added_point_precision", points.added.precision},
          {"removed_point_recall", points.removed.recall},
          {"removed_point_precision", points.removed.precision},
          {"missed", score.missed},
          {"false_alarm_ids", score.false_alarm_ids}};
}

class ScoreCommand : public Command {
  std::vector<Argument> Declare() override {
    return {{"CASE", &case_, "The folder that simulate wrote, or its truth/"},
            {"RESULT", &result_, "The folder that diff or detect wrote with --out"}};
  }

  Status Run(const Console& console) override {
    std::filesystem::path folder = case_;
    std::error_code error;
    if (std::filesystem::is_directory(folder / "truth", error)) folder /= "truth";
    REVISIT_ASSIGN(const scoring::Truth truth, formats::ReadTruth(folder));
    ChangeSet change_set;
    REVISIT_ASSIGN(change_set.changes, formats::ReadChangeClouds(result_));
    const scoring::Score score = scoring::ScoreChanges(change_set, truth);
    const scoring::PointMetrics points = scoring::ScorePoints(change_set, truth);
    if (console.json()) {
      Console::PrintJson(ScoreJson(score, points));
    } else {
      Console::PrintLine(scoring::Describe(score));
      Console::PrintLine(scoring::Describe(points));
    }
    return {};
  }

  std::string case_;
  std::string result_;
};

}  // namespace

std::unique_ptr<Command> MakeScoreCommand() { return std::make_unique<ScoreCommand>(); }

}  // namespace revisit::cli
