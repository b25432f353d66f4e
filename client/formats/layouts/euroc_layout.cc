#include <fmt/format.h>

#include "algorithms/imaging/codec.h"
#include "client/formats/layouts/euroc_files.h"
#include "client/formats/layouts/layouts.h"
#include "client/formats/layouts/stereo_pairs.h"
#include "client/formats/poses/match_poses.h"
#include "client/formats/text/image_list.h"

namespace revisit::formats {
namespace {

struct EurocScans : ScanSource {
  const std::vector<Sensor>& sensors() const override { return the_sensor; }
  const std::vector<ScanHeader>& headers() const override { return pair_headers; }

  Result<ScanData> Read(size_t index) const override {
    StereoPair pair{.imu = ReadingsOfPair(readings, pair_headers, index)};
    REVISIT_ASSIGN(pair.left, ReadEye(files.at(index).first));
    REVISIT_ASSIGN(pair.right, ReadEye(files.at(index).second));
    return ScanData(std::move(pair));
  }

  Result<EncodedImage> ReadEye(const std::filesystem::path& file) const {
    REVISIT_ASSIGN(EncodedImage image, ParseFile(file, IdentifyImage));
    const PinholeCamera& camera = *the_sensor[0].camera;
    if (image.width_px == camera.width_px && image.height_px == camera.height_px) return image;
    return InvalidArgument(fmt::format(
        "{}: it is {}x{}, but sensor.yaml says {}x{}; all images must be of that size",
        file.string(), image.width_px, image.height_px, camera.width_px, camera.height_px));
  }

  std::vector<Sensor> the_sensor;
  std::vector<ScanHeader> pair_headers;
  std::vector<std::pair<std::filesystem::path, std::filesystem::path>> files;
  std::vector<ImuReading> readings;
};

Result<Sensor> ReadCameras(const std::filesystem::path& root, CameraRig& rig) {
  REVISIT_ASSIGN(const EurocCamera left, ParseFile(root / "cam0/sensor.yaml", ParseEurocCamera));
  REVISIT_ASSIGN(const EurocCamera right, ParseFile(root / "cam1/sensor.yaml", ParseEurocCamera));
  rig = {left.lens, right.lens};
  Sensor sensor = {.name = "stereo",
                   .kind = SensorKind::kStereoCamera,
                   .T_body_sensor = left.T_body_camera,
                   .camera = left.lens.camera,
                   .right_camera = right.lens.camera,
                   .T_left_right = left.T_body_camera.inverse() * right.T_body_camera};
  REVISIT_TRY(ValidateSensor(sensor).Within(root.string() + ": the sensor.yaml of cam0 and cam1"));
  return sensor;
}

Status ListPairs(const std::filesystem::path& root, EurocScans& scans, Recording& notes) {
  REVISIT_ASSIGN(const auto lefts, ParseFile(root / "cam0/data.csv", ParseImageList));
  REVISIT_ASSIGN(const auto rights, ParseFile(root / "cam1/data.csv", ParseImageList));
  size_t absent = 0;
  for (const ListedImage& left : lefts) {
    const ListedImage* const right = NearestImage(rights, left.time_ns, kMostStereoLagNs);
    if (right == nullptr) continue;
    const std::pair files(root / "cam0/data" / left.name, root / "cam1/data" / right->name);
    if (!Exists(files.first) || !Exists(files.second)) {
      ++absent;
      continue;
    }
    scans.pair_headers.push_back({left.time_ns});
    scans.files.push_back(files);
  }
  REVISIT_TRY(NoteLeftOut(absent, absent + scans.files.size(),
                          "pairs are left out: an image that data.csv lists is absent", notes)
                  .Within(root.string()));
  if (scans.files.empty()) {
    return InvalidArgument(
        root.string() + ": cam0 and cam1 list no images that were taken within 2 ms of each other");
  }
  if (scans.files.size() + absent < lefts.size()) {
    notes.warnings.push_back(
        fmt::format("{} of {} images of cam0 are left out: cam1 has none of the same time",
                    lefts.size() - scans.files.size() - absent, lefts.size()));
  }
  return {};
}

Status AddImu(const std::filesystem::path& folder, EurocScans& scans, Recording& notes) {
  Sensor& sensor = scans.the_sensor[0];
  REVISIT_ASSIGN(sensor.imu, ParseFile(folder / "sensor.yaml", ParseEurocImu));
  sensor.imu->T_sensor_imu = sensor.T_body_sensor.inverse() * sensor.imu->T_sensor_imu;
  REVISIT_ASSIGN(scans.readings, ParseFile(folder / "data.csv", ParseImuRows));
  if (const auto gaps = DescribeImuGaps(scans.readings, scans.pair_headers.front().time_ns,
                                        scans.pair_headers.back().time_ns)) {
    notes.warnings.push_back(*gaps);
  }
  return {};
}

// The poses are the body's, as the data set's own are.
Status AddGivenPoses(ReadOptions options, EurocScans& scans, Recording& notes) {
  Eigen::Isometry3d& T_body_sensor = scans.the_sensor[0].T_body_sensor;
  options.T_body_sensor = T_body_sensor = options.T_body_sensor.value_or(T_body_sensor);
  ScanLabels labels{scans.files.size()};
  for (const ScanHeader& header : scans.pair_headers) labels.times_ns.push_back(header.time_ns);
  REVISIT_ASSIGN(const auto posed, options.fixed_sensor
                                       ? FixedPoses(labels)
                                       : MatchPoses(*options.poses, labels, options, notes));
  const auto all_files = std::exchange(scans.files, {});
  scans.pair_headers.clear();
  for (const auto& [index, header] : posed) {
    scans.files.push_back(all_files[index]);
    scans.pair_headers.push_back(
        {labels.times_ns[index], 0,
         options.SensorPose(*header.T_session_body) * T_body_sensor.inverse()});
  }
  return {};
}

}  // namespace

bool IsEurocFolder(const Folder& folder) { return folder.Find({"mav0", "cam0"}).has_value(); }

Result<Recording> OpenEurocFolder(const Folder& folder, const ReadOptions& options) {
  const std::filesystem::path root = folder.Find({"mav0"}).value_or(folder.path());
  Recording recording{.layout = "euroc"};
  const auto scans = std::make_shared<EurocScans>();
  REVISIT_ASSIGN(scans->the_sensor.emplace_back(), ReadCameras(root, recording.rigs[0]));
  REVISIT_TRY(ListPairs(root, *scans, recording));
  const bool has_imu = Exists(root / "imu0");
  if (has_imu) REVISIT_TRY(AddImu(root / "imu0", *scans, recording));
  if (options.poses || options.fixed_sensor) {
    REVISIT_TRY(AddGivenPoses(options, *scans, recording));
  } else {
    recording.assumptions.push_back(
        fmt::format("there is no --poses, so the motion will be estimated from the images{}",
                    has_imu ? " and the IMU" : " alone"));
  }
  if (options.camera || options.depth_units_per_m) {
    recording.warnings.emplace_back(
        "--intrinsics and --depth-scale do not apply: the calibration is in sensor.yaml");
  }
  REVISIT_TRY(scans->Read(0).status());
  recording.scans = scans;
  return recording;
}

}  // namespace revisit::formats
