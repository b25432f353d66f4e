#include <algorithm>

#include "client/formats/layouts/depth_recording.h"
#include "client/formats/layouts/layouts.h"
#include "client/formats/poses/match_poses.h"
#include "client/formats/poses/trajectory.h"
#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

constexpr std::string_view kDepthEnding = ".depth.png";
constexpr int64_t kKinectPeriodNs = 33'333'333;

bool IsDepthFrame(const std::filesystem::path& path) {
  return Lower(path.filename().string()).ends_with(kDepthEnding);
}

Result<Eigen::Isometry3d> ParseFramePose(std::string bytes) {
  REVISIT_ASSIGN(const std::vector<double> numbers, ParseNumbers(std::move(bytes)));
  return PoseOfMatrix(numbers);
}

// The number at the end of "frame-000042", if it could be a count of frames.
std::optional<int64_t> FrameNumber(std::string_view stem) {
  const auto number = ParseCount(stem.substr(stem.find_last_not_of("0123456789") + 1));
  if (!number || *number > UINT32_MAX) return std::nullopt;
  return static_cast<int64_t>(*number);
}

Status TakePosesInOrder(const ReadOptions& options, DepthLayout& layout) {
  layout.notes.assumptions.clear();
  REVISIT_ASSIGN(const auto scans,
                 MatchPoses(options.poses.value(), {layout.frames.size()}, options, layout.notes));
  for (const auto& [index, header] : scans) layout.frames[index].header = header;
  return {};
}

}  // namespace

bool IsSevenScenesFolder(const Folder& folder) {
  return std::ranges::any_of(folder.entries(), IsDepthFrame);
}

Result<Recording> OpenSevenScenesFolder(const Folder& folder, const ReadOptions& options) {
  DepthLayout layout{
      .notes = {.layout = "7-scenes",
                .assumptions = {"each pose file holds the camera's pose in the world, and frames "
                                "are numbered at 30 a second"}},
      .depth_units_per_m = 1000,
      .usual_camera = {640, 480, 585, 585, 320, 240}};
  int64_t number = -1;
  for (const std::filesystem::path& depth : folder.entries()) {
    if (!IsDepthFrame(depth)) continue;
    std::string stem = Lower(depth.filename().string());
    stem.resize(stem.size() - kDepthEnding.size());
    number = std::max(number + 1, FrameNumber(stem).value_or(0));

    Eigen::Isometry3d pose = Eigen::Isometry3d::Identity();
    if (!options.poses && !options.fixed_sensor) {
      const auto pose_file = folder.Find({stem + ".pose.txt"});
      if (!pose_file) {
        return InvalidArgument(depth.string() + ": it has no pose. Add " + stem + ".pose.txt");
      }
      REVISIT_ASSIGN(pose, ParseFile(*pose_file, ParseFramePose));
    }
    layout.frames.push_back(
        {.header = {.time_ns = number * kKinectPeriodNs, .T_session_body = pose},
         .depth = depth,
         .colour = folder.Find({stem + ".color.png", stem + ".color.jpg", stem + ".color.jpeg"})});
  }
  if (options.poses) REVISIT_TRY(TakePosesInOrder(options, layout));
  return OpenDepthFrames(std::move(layout), folder, options);
}

}  // namespace revisit::formats
