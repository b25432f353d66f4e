#include "client/formats/writers/write_recording.h"

#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

#include "algorithms/imaging/codec.h"
#include "client/formats/layouts/layouts.h"
#include "client/formats/points/scalar.h"
#include "client/formats/text/files.h"

namespace revisit::formats {
namespace {

std::string SecondsText(int64_t time_ns) {
  constexpr int64_t kNsPerS = 1'000'000'000;
  return fmt::format("{}{}.{:09}", time_ns < 0 ? "-" : "", std::abs(time_ns / kNsPerS),
                     std::abs(time_ns % kNsPerS));
}

Eigen::Isometry3d SensorPose(const ScanSource& scans, size_t index) {
  return *scans.headers()[index].T_session_body * scans.sensors()[0].T_body_sensor;
}

// Calls `write(index, data)` for every scan, on many threads. Returns the earliest failure.
template <typename Data, typename Writer>
Status WriteEachScan(const ScanSource& scans, Writer write) {
  std::vector<Status> outcomes(scans.headers().size());
  tbb::parallel_for(size_t{0}, outcomes.size(), [&](size_t i) {
    const Result<ScanData> data = scans.Read(i);
    outcomes[i] = data.ok() ? write(i, std::get<Data>(*data)) : data.status();
  });
  for (const Status& outcome : outcomes) REVISIT_TRY(outcome);
  return {};
}

Result<EncodedImage> TumDepth(const EncodedImage& image, double units_per_m) {
  REVISIT_ASSIGN(const Image<float> depth_m, DecodeDepth(image, units_per_m));
  Image<uint16_t> depth(depth_m.width, depth_m.height);
  std::ranges::transform(depth_m.pixels, depth.pixels.begin(), [](float metres) {
    const double units = metres * kTumDepthUnitsPerM;
    return static_cast<uint16_t>(units < UINT16_MAX ? std::lrint(units) : 0);
  });
  return EncodePng(depth);
}

Status WriteTum(const ScanSource& scans, const std::filesystem::path& folder) {
  const Sensor& sensor = scans.sensors()[0];
  const size_t count = scans.headers().size();
  std::vector<std::string> depth_rows(count), colour_rows(count), pose_rows(count);
  REVISIT_TRY(WriteEachScan<DepthFrame>(scans, [&](size_t i, const DepthFrame& frame) -> Status {
    const std::string stamp = SecondsText(scans.headers()[i].time_ns);
    pose_rows[i] = TumRow(scans.headers()[i].time_ns, SensorPose(scans, i));
    const auto write = [&](const std::string& name, const EncodedImage& image, std::string& row) {
      row = fmt::format("{} {}\n", stamp, name);
      return WriteFile(folder / name, image.bytes);
    };
    REVISIT_ASSIGN(const EncodedImage depth, TumDepth(frame.depth, sensor.depth_units_per_m));
    REVISIT_TRY(write(fmt::format("depth/{:06}.png", i), depth, depth_rows[i]));
    if (!frame.colour) return {};
    REVISIT_ASSIGN(const Image<Rgb> colour, DecodeColour(*frame.colour));
    return write(fmt::format("rgb/{:06}.jpg", i), EncodeJpeg(colour), colour_rows[i]);
  }));

  const PinholeCamera& camera = *sensor.camera;
  REVISIT_TRY(WriteFile(folder / "intrinsic.json",
                        fmt::format("{{\"width\": {}, \"height\": {}, \"intrinsic_matrix\": [{}, "
                                    "0, 0, 0, {}, 0, {}, {}, 1]}}\n",
                                    camera.width_px, camera.height_px, camera.fx_px, camera.fy_px,
                                    camera.cx_px, camera.cy_px)));
  REVISIT_TRY(WriteFile(folder / "groundtruth.txt", fmt::to_string(fmt::join(pose_rows, ""))));
  REVISIT_TRY(WriteFile(folder / "rgb.txt", fmt::to_string(fmt::join(colour_rows, ""))));
  return WriteFile(folder / "depth.txt", fmt::to_string(fmt::join(depth_rows, "")));
}

Status WriteKitti(const ScanSource& scans, const std::filesystem::path& folder) {
  REVISIT_TRY(WriteEachScan<PointCloud>(scans, [&](size_t i, const PointCloud& cloud) {
    std::string bytes;
    for (const Eigen::Vector3f& point_m : cloud.points_m) {
      AppendLittleEndian(std::array{point_m.x(), point_m.y(), point_m.z(), 0.0F}, bytes);
    }
    return WriteFile(folder / fmt::format("velodyne/{:06}.bin", i), bytes);
  }));
  std::string poses, times;
  for (size_t i = 0; i < scans.headers().size(); ++i) {
    const Eigen::Matrix<double, 3, 4, Eigen::RowMajor> rows = SensorPose(scans, i).affine();
    poses += fmt::format("{:.9f}\n", fmt::join(rows.data(), rows.data() + rows.size(), " "));
    times += SecondsText(scans.headers()[i].time_ns) + "\n";
  }
  REVISIT_TRY(WriteFile(folder / "times.txt", times));
  return WriteFile(folder / "poses.txt", poses);
}

}  // namespace

std::string TumRow(int64_t time_ns, const Eigen::Isometry3d& pose) {
  return fmt::format("{} {:.6f} {:.9f}\n", SecondsText(time_ns),
                     fmt::join(pose.translation().eval(), " "),
                     fmt::join(Eigen::Quaterniond(pose.linear()).coeffs(), " "));
}

Status WriteRecording(const ScanSource& scans, const std::filesystem::path& folder) {
  if (scans.sensors().size() == 1) {
    if (scans.sensors()[0].kind == SensorKind::kDepthCamera) return WriteTum(scans, folder);
    if (scans.sensors()[0].kind == SensorKind::kLidar) return WriteKitti(scans, folder);
  }
  return InvalidArgument("only a session of one depth camera or one lidar can be written");
}

}  // namespace revisit::formats
