#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "client/cli/commands/commands.h"
#include "client/cli/read_arguments.h"
#include "client/formats/inspection.h"

namespace revisit::cli {
namespace {

const char* SensorKindWord(SensorKind kind) {
  if (kind == SensorKind::kDepthCamera) return "depth_camera";
  if (kind == SensorKind::kStereoCamera) return "stereo_camera";
  return kind == SensorKind::kLidar ? "lidar" : "survey";
}

nlohmann::ordered_json InspectionJson(const formats::Inspection& found) {
  nlohmann::ordered_json sensors = nlohmann::ordered_json::array();
  for (const Sensor& sensor : found.sensors) {
    sensors.push_back({{"name", sensor.name}, {"kind", SensorKindWord(sensor.kind)}});
  }
  const Eigen::Vector3d &min = found.bounds.min(), &max = found.bounds.max();
  return {{"layout", found.layout},
          {"sensors", sensors},
          {"scans", found.scans},
          {"points", found.points},
          {"skipped_points", found.skipped_points},
          {"min", {min.x(), min.y(), min.z()}},
          {"max", {max.x(), max.y(), max.z()}},
          {"colour", found.colour},
          {"duration_s", found.duration_s},
          {"path_m", found.path_m},
          {"assumptions", found.assumptions},
          {"warnings", found.warnings}};
}

Table InspectionTable(const formats::Inspection& found) {
  Table table;
  table.AddRow({"layout", found.layout});
  for (const Sensor& sensor : found.sensors) {
    std::string text = SensorKindWord(sensor.kind);
    if (const auto& camera = sensor.camera) {
      text += fmt::format(", {}x{}, focal length {:.1f} px", camera->width_px, camera->height_px,
                          camera->fx_px);
    }
    table.AddRow({"sensor", text});
  }
  table.AddRow({"scans", std::to_string(found.scans)});
  if (found.duration_s > 0)
    table.AddRow({"path", fmt::format("{:.1f} m in {:.1f} s", found.path_m, found.duration_s)});
  table.AddRow({"points", std::to_string(found.points)});
  if (found.skipped_points > 0) {
    table.AddRow(
        {"skipped", fmt::format("{} that are not finite, or are (0, 0, 0)", found.skipped_points)});
  }
  table.AddRow({"min", fmt::format("{:.3f}", fmt::join(found.bounds.min(), ", "))});
  table.AddRow({"max", fmt::format("{:.3f}", fmt::join(found.bounds.max(), ", "))});
  table.AddRow({"colour", found.colour ? "yes" : "no"});
  for (const std::string& assumption : found.assumptions) table.AddRow({"assumed", assumption});
  return table;
}

class InspectCommand : public Command {
  std::vector<Argument> Declare() override {
    std::vector<Argument> arguments = {{"PATH", &path_, "The recording's folder or file"}};
    DeclareReadOptions(read_options_, arguments);
    return arguments;
  }

  Status Run(const Console& console) override {
    REVISIT_ASSIGN(const formats::Inspection found, formats::Inspect(path_, read_options_));
    if (console.json()) {
      Console::PrintJson(InspectionJson(found));
    } else {
      Console::PrintTable(InspectionTable(found));
    }
    for (const std::string& warning : found.warnings) Console::Warn(warning);
    return {};
  }

  std::string path_;
  formats::ReadOptions read_options_;
};

}  // namespace

std::unique_ptr<Command> MakeInspectCommand() { return std::make_unique<InspectCommand>(); }

}  // namespace revisit::cli
