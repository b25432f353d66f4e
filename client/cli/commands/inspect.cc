#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "algorithms/geometry/stereo_limits.h"
#include "client/cli/arguments/read_arguments.h"
#include "client/cli/commands/commands.h"
#include "client/formats/inspection.h"

namespace revisit::cli {
namespace {

const char* SensorKindWord(SensorKind kind) {
  if (kind == SensorKind::kDepthCamera) return "depth_camera";
  if (kind == SensorKind::kStereoCamera) return "stereo_camera";
  return kind == SensorKind::kLidar ? "lidar" : "survey";
}

nlohmann::ordered_json VectorJson(const Eigen::Vector3d& v) { return {v.x(), v.y(), v.z()}; }

nlohmann::ordered_json CornerJson(const Eigen::AlignedBox3d& box, const Eigen::Vector3d& corner) {
  return box.isEmpty() ? nlohmann::ordered_json() : VectorJson(corner);
}

// In PCD's order.
nlohmann::ordered_json ViewpointJson(const Eigen::Isometry3d& pose) {
  const Eigen::Vector3d at = pose.translation();
  const Eigen::Quaterniond turn(pose.linear());
  return {at.x(), at.y(), at.z(), turn.w(), turn.x(), turn.y(), turn.z()};
}

nlohmann::ordered_json TopicJson(const formats::TopicSummary& topic) {
  nlohmann::ordered_json json = {{"type", topic.type}, {"messages", topic.messages}};
  if (!topic.frame.empty()) json["frame_id"] = topic.frame;
  if (const Eigen::AlignedBox3d& box_m = topic.bounds_m; topic.points) {
    json.update({{"points", *topic.points},
                 {"min", CornerJson(box_m, box_m.min())},
                 {"max", CornerJson(box_m, box_m.max())}});
  }
  if (const auto& imu = topic.imu) {
    json.update({{"rate_hz", imu->rate_hz},
                 {"mean_acceleration_m_s2", VectorJson(imu->mean_acceleration_m_s2)},
                 {"fastest_turn_rad_s", imu->fastest_turn_rad_s}});
  }
  return json;
}

std::string TopicText(const formats::TopicSummary& topic) {
  std::string text = fmt::format("{}: {} of {}", topic.name, topic.messages, topic.type);
  if (!topic.frame.empty()) text += " in " + topic.frame;
  if (topic.imu)
    text += fmt::format(", {:.0f} Hz, {:.2f} m/s2 on average", topic.imu->rate_hz,
                        topic.imu->mean_acceleration_m_s2.norm());
  return text;
}

nlohmann::ordered_json InspectionJson(const formats::Inspection& found) {
  nlohmann::ordered_json sensors = nlohmann::ordered_json::array();
  for (const Sensor& sensor : found.sensors) {
    sensors.push_back({{"name", sensor.name}, {"kind", SensorKindWord(sensor.kind)}});
    if (sensor.kind != SensorKind::kStereoCamera) continue;
    sensors.back().update({{"baseline_m", sensor.T_left_right.translation().norm()},
                           {"imu", sensor.imu.has_value()}});
  }
  nlohmann::ordered_json json = {{"layout", found.layout},
                                 {"sensors", sensors},
                                 {"scans", found.scans},
                                 {"points", found.points},
                                 {"skipped_points", found.skipped_points},
                                 {"min", CornerJson(found.bounds, found.bounds.min())},
                                 {"max", CornerJson(found.bounds, found.bounds.max())},
                                 {"colour", found.colour},
                                 {"duration_s", found.duration_s},
                                 {"path_m", found.path_m},
                                 {"assumptions", found.assumptions},
                                 {"warnings", found.warnings}};
  if (found.records > 0) json["records"] = found.records;
  if (found.viewpoint) json["viewpoint"] = ViewpointJson(*found.viewpoint);
  if (found.layout == "bag") json["topics"] = nlohmann::ordered_json::object();
  for (const formats::TopicSummary& topic : found.topics)
    json["topics"][topic.name] = TopicJson(topic);
  if (!found.chunk_compression.empty()) json["chunk_compression"] = found.chunk_compression;
  if (found.poses > 0)
    json.update({{"poses", found.poses}, {"first_position", VectorJson(found.first_position_m)}});
  return json;
}

Table InspectionTable(const formats::Inspection& found) {
  Table table;
  table.AddRow({"layout", found.layout});
  for (const formats::TopicSummary& topic : found.topics) table.AddRow({"topic", TopicText(topic)});
  if (found.poses > 0) table.AddRow({"poses", std::to_string(found.poses)});
  for (const Sensor& sensor : found.sensors) {
    std::string text = SensorKindWord(sensor.kind);
    if (const auto& camera = sensor.camera) {
      text += fmt::format(", {}x{}, focal length {:.1f} px", camera->width_px, camera->height_px,
                          camera->fx_px);
    }
    if (sensor.kind == SensorKind::kStereoCamera) {
      text += fmt::format(", baseline {:.3f} m, depth to {:.1f} m, {} IMU",
                          sensor.T_left_right.translation().norm(), stereo::ReachM(sensor),
                          sensor.imu ? "with an" : "no");
    }
    table.AddRow({"sensor", text});
  }
  table.AddRow({"scans", std::to_string(found.scans)});
  if (found.duration_s > 0) {
    const bool is_unknown = found.path_m == 0 && found.points == 0;  // As of a stereo camera.
    table.AddRow(
        {"path", fmt::format("{} in {:.1f} s",
                             is_unknown ? "not known," : fmt::format("{:.1f} m", found.path_m),
                             found.duration_s)});
  }
  table.AddRow({"points", std::to_string(found.points)});
  if (found.skipped_points > 0) {
    table.AddRow(
        {"skipped", fmt::format("{} that are not finite, or are (0, 0, 0)", found.skipped_points)});
  }
  if (!found.bounds.isEmpty()) {
    table.AddRow({"min", fmt::format("{:.3f}", fmt::join(found.bounds.min(), ", "))});
    table.AddRow({"max", fmt::format("{:.3f}", fmt::join(found.bounds.max(), ", "))});
  }
  table.AddRow({"colour", found.colour ? "yes" : "no"});
  for (const std::string& assumption : found.assumptions) table.AddRow({"assumed", assumption});
  return table;
}

class InspectCommand : public Command {
  std::vector<Argument> Declare() override {
    std::vector<Argument> arguments = {{"PATH", &path_, "The recording's folder or file"}};
    reading_.Declare(arguments);
    return arguments;
  }

  Status Run(const Console& console) override {
    REVISIT_ASSIGN(const formats::ReadOptions options, reading_.Parse());
    REVISIT_ASSIGN(const formats::Inspection found, formats::Inspect(path_, options));
    if (console.json()) {
      Console::PrintJson(InspectionJson(found));
    } else {
      Console::PrintTable(InspectionTable(found));
    }
    for (const std::string& warning : found.warnings) Console::Warn(warning);
    return {};
  }

  std::string path_;
  ReadArguments reading_;
};

}  // namespace

std::unique_ptr<Command> MakeInspectCommand() { return std::make_unique<InspectCommand>(); }

}  // namespace revisit::cli
