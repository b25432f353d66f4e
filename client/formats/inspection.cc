#include "client/formats/inspection.h"

#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include "algorithms/imaging/codec.h"
#include "algorithms/imaging/grey.h"
#include "client/formats/bags/bag_index.h"
#include "client/formats/points/point_file.h"
#include "client/formats/poses/pose_files.h"
#include "client/formats/recording.h"

namespace revisit::formats {
namespace {

struct ScanTally {
  Status status;
  size_t points = 0;
  Eigen::AlignedBox3d bounds_m;
  bool colour = false;
};

// For each pixel of a depth camera, the point at a depth of 1 m.
using PixelRays = Image<std::optional<Eigen::Vector3d>>;

PixelRays RaysOf(const Lens& lens) {
  PixelRays rays(lens.camera.width_px, lens.camera.height_px);
  for (int y = 0; y < rays.height; ++y) {
    for (int x = 0; x < rays.width; ++x) {
      if (const auto slope = lens.SlopeOf(Eigen::Array2d(x, y)))
        rays(x, y).emplace(slope->x(), slope->y(), 1);
    }
  }
  return rays;
}

Status TallyScan(const ScanSource& scans, size_t index, const PixelRays& rays, ScanTally& tally) {
  const ScanHeader& header = scans.headers()[index];
  const Sensor& sensor = scans.sensors()[header.sensor];
  const Eigen::Isometry3d T_session_sensor =
      header.T_session_body.value_or(Eigen::Isometry3d::Identity()) * sensor.T_body_sensor;
  const auto add = [&](const Eigen::Vector3d& point_m) {
    ++tally.points;
    tally.bounds_m.extend(T_session_sensor * point_m);
  };
  REVISIT_ASSIGN(const ScanData data, scans.Read(index));
  if (const auto* cloud = std::get_if<PointCloud>(&data)) {
    for (const Eigen::Vector3f& point_m : cloud->points_m) add(point_m.cast<double>());
    tally.colour = !cloud->colours.empty();
  } else if (const auto* frame = std::get_if<DepthFrame>(&data)) {
    REVISIT_ASSIGN(const Image<float> depth_m, DecodeDepth(frame->depth, sensor.depth_units_per_m));
    if (depth_m.width != rays.width || depth_m.height != rays.height)
      return InvalidArgument("its depth image is not of the first one's size");
    for (size_t i = 0; i < rays.pixels.size(); ++i) {
      if (depth_m.pixels[i] > 0 && rays.pixels[i]) add(depth_m.pixels[i] * *rays.pixels[i]);
    }
    tally.colour = frame->colour.has_value();
    if (frame->colour) REVISIT_TRY(DecodeColour(*frame->colour, /*min_width_px=*/1).status());
  } else {
    const auto& pair = std::get<StereoPair>(data);
    REVISIT_ASSIGN(const Image<Rgb> left, DecodeColour(pair.left, /*min_width_px=*/1));
    REVISIT_TRY(DecodeColour(pair.right, /*min_width_px=*/1).status());
    tally.colour = !IsGrey(left);
  }
  return {};
}

Status TallyScans(const Recording& recording, Inspection& inspection) {
  const ScanSource& scans = *recording.as_recorded;
  std::vector<PixelRays> rays(scans.sensors().size());
  for (int i = 0; i < std::ssize(rays); ++i) {
    if (scans.sensors()[i].kind == SensorKind::kDepthCamera) rays[i] = RaysOf(recording.LensOf(i));
  }
  const std::vector<ScanHeader>& headers = scans.headers();
  std::vector<ScanTally> tallies(headers.size());
  tbb::parallel_for(size_t{0}, tallies.size(), [&](size_t i) {
    tallies[i].status = TallyScan(scans, i, rays[headers[i].sensor], tallies[i]);
  });
  size_t empty = 0;
  for (size_t i = 0; i < tallies.size(); ++i) {
    REVISIT_TRY(tallies[i].status.Within(fmt::format("scan {}", i)));
    inspection.points += tallies[i].points;
    inspection.bounds.extend(tallies[i].bounds_m);
    inspection.colour |= tallies[i].colour;
    empty += tallies[i].points == 0 &&
             scans.sensors()[headers[i].sensor].kind != SensorKind::kStereoCamera;
    if (i == 0 || !headers[i].T_session_body || !headers[i - 1].T_session_body) continue;
    inspection.path_m +=
        (headers[i].T_session_body->translation() - headers[i - 1].T_session_body->translation())
            .norm();
  }
  if (empty > 0)
    inspection.warnings.push_back(
        fmt::format("{} of {} scans have no points", empty, tallies.size()));
  inspection.duration_s = 1e-9 * static_cast<double>(headers.back().time_ns - headers[0].time_ns);
  return {};
}

Inspection NotesOf(const Recording& recording) {
  return {.layout = recording.layout,
          .sensors = recording.as_recorded->sensors(),
          .scans = recording.scans->headers().size(),
          .assumptions = recording.assumptions,
          .warnings = recording.warnings};
}

Result<Inspection> InspectPointFile(const std::filesystem::path& path,
                                    const Result<Recording>& recording) {
  REVISIT_ASSIGN(const PointFile file, ReadPointFile(path));
  if (file.points.empty()) return recording.status();
  Inspection inspection =
      recording.ok()
          ? NotesOf(*recording)
          : Inspection{.layout = "cloud", .scans = 1, .warnings = {recording.status().message()}};
  inspection.points = file.points.size();
  inspection.skipped_points = recording.ok() ? recording->skipped_points() : file.left_out();
  inspection.records = file.points.size() + file.left_out();
  inspection.viewpoint = file.viewpoint;
  inspection.colour = !file.colours.empty();
  for (const Eigen::Vector3d& point : file.points) inspection.bounds.extend(point);
  return inspection;
}

Inspection DescribePoses(const Trajectory& trajectory) {
  Inspection inspection{
      .layout = "poses",
      .assumptions = {"its rows are " + trajectory.format},
      .warnings = {"it holds poses but no scans. Put it beside the scans, or name it with --poses"},
      .poses = trajectory.poses.size(),
      .first_position_m = trajectory.poses.front().translation()};
  for (size_t i = 0; i < trajectory.poses.size(); ++i) {
    inspection.bounds.extend(trajectory.poses[i].translation());
    inspection.path_m +=
        (trajectory.poses[i].translation() - trajectory.poses[i - (i > 0)].translation()).norm();
  }
  if (!trajectory.lost_rows.empty()) {
    inspection.warnings.push_back(fmt::format("{} of its {} rows are not finite, and give no pose",
                                              trajectory.lost_rows.size(), trajectory.rows()));
  }
  const std::vector<int64_t>& times_ns = trajectory.times_ns;
  if (!times_ns.empty())
    inspection.duration_s = 1e-9 * static_cast<double>(times_ns.back() - times_ns[0]);
  return inspection;
}

Result<Inspection> InspectLoneFile(const std::filesystem::path& path, const ReadOptions& options) {
  if (HoldsPoses(path)) {
    REVISIT_ASSIGN(const Trajectory trajectory, ReadTrajectory(path, options.quaternion_order));
    return DescribePoses(trajectory);
  }
  return InspectPointFile(path, OpenRecording(path, options));
}

Result<Inspection> InspectSession(Result<Recording> recording, const ReadOptions& options) {
  REVISIT_TRY(recording.status());
  const Status checked = CheckPoses(options, *recording);
  Inspection inspection = NotesOf(*recording);
  REVISIT_TRY(TallyScans(*recording, inspection));
  if (!checked.ok()) inspection.warnings.push_back(checked.message());
  inspection.skipped_points = recording->skipped_points();
  return inspection;
}

Inspection InspectBag(const BagIndex& bag, const Result<Inspection>& session) {
  Inspection inspection =
      session.ok() ? *session : Inspection{.layout = "bag", .warnings = bag.warnings()};
  if (!session.ok()) inspection.warnings.push_back(session.status().message());
  inspection.topics = SummariseTopics(bag, inspection.warnings);
  inspection.chunk_compression = bag.compression();
  return inspection;
}

}  // namespace

Result<Inspection> Inspect(const std::filesystem::path& path, const ReadOptions& options) {
  REVISIT_ASSIGN(const auto bag, IndexBagAt(path));
  if (bag) return InspectBag(*bag, InspectSession(OpenRecording(path, options, bag), options));
  std::error_code error;
  if (std::filesystem::is_regular_file(path, error)) return InspectLoneFile(path, options);
  REVISIT_ASSIGN(Inspection inspection, InspectSession(OpenRecording(path, options), options));
  if (inspection.points == 0 && inspection.layout != "euroc")
    return InvalidArgument(path.string() + ": no scan holds a valid point");
  return inspection;
}

}  // namespace revisit::formats
