#include "algorithms/stereo/depth_layer.h"

#include <fmt/format.h>

#include <algorithm>

#include "algorithms/geometry/stereo_limits.h"
#include "algorithms/imaging/codec.h"
#include "algorithms/layers/volume/compression.h"
#include "algorithms/pipeline/parallel.h"
#include "algorithms/pipeline/record_bytes.h"
#include "algorithms/stereo/disparity.h"
#include "algorithms/stereo/odometry/odometry.h"
#include "algorithms/stereo/sensor_view.h"
#include "algorithms/stereo/temporal_filter.h"

namespace revisit::stereo {
namespace {

constexpr size_t kFilterReach = 2;  // Keyframes on each side.
constexpr double kUnitsAtReach = 16000;
constexpr double kFarthestUnits = 65000;  // Stands for all that is farther.

std::string ColourRecordName(size_t scan) { return fmt::format("colour/{}", scan); }

std::string EncodeDepth(const Image<float>& disparity_px, const Rig& rig, const Sensor& sensor) {
  const double units_at_1px = rig.disparity_at_1m_px() * sensor.depth_units_per_m;
  std::vector<uint16_t> units(disparity_px.pixels.size());
  std::ranges::transform(disparity_px.pixels, units.begin(), [&](float px) {
    return static_cast<uint16_t>(px > 0 ? std::lrint(std::min(units_at_1px / px, kFarthestUnits))
                                        : 0);
  });
  return CompressItems(ToRecord<uint16_t>(units), sizeof(uint16_t));
}

struct MatchedPair {
  Image<float> disparity_px;
  std::string colour;  // A JPEG, or nothing from a grey camera.
};

Result<MatchedPair> MatchPair(const StereoPair& pair, const Sensor& sensor,
                              const Rectifier& rectifier) {
  REVISIT_ASSIGN(const Image<uint8_t> left, rectifier.Rectify(pair, Eye::kLeft));
  REVISIT_ASSIGN(const Image<uint8_t> right, rectifier.Rectify(pair, Eye::kRight));
  REVISIT_ASSIGN(const Image<Rgb> colour, ColourInView(pair.left, *sensor.camera, rectifier.rig()));
  return MatchedPair{DisparityInView(MatchStereo(left, right), rectifier.rig()),
                     colour.pixels.empty() ? "" : EncodeJpeg(colour).bytes};
}

Result<LayerRecords> BuildDepth(Session& session, int index, Progress& progress) {
  const Sensor& sensor = session.scans->sensors()[index];
  REVISIT_ASSIGN(const Rectifier rectifier, Rectifier::For(sensor));
  REVISIT_ASSIGN(const Sensor depth_sensor, DepthSensorOf(sensor));
  REVISIT_ASSIGN(const Odometry odometry, LoadOdometry(session, index, progress));
  const Rig& rig = rectifier.rig();
  const size_t count = odometry.keyframes.size();
  const auto scan_of = [&](size_t key) { return odometry.scans[odometry.keyframes[key].pair]; };

  LayerRecords records;
  std::vector<DisparityFrame> frames(count);  // Each drops its image once it has served.
  const auto filter = [&](size_t key) {
    const size_t first = key - std::min(key, kFilterReach);
    const auto around =
        std::span(frames).subspan(first, std::min(count, key + kFilterReach + 1) - first);
    records[DepthRecordName(scan_of(key))] =
        EncodeDepth(FilterOverTime(around, key - first, ViewOf(rig), rig.disparity_at_1m_px()), rig,
                    depth_sensor);
    if (key >= kFilterReach) frames[first].disparity_px = {};
  };
  progress.BeginStage("stereo");
  REVISIT_TRY(ParallelThenInOrder(count, progress, [&](size_t key) -> Result<OrderedStep> {
    REVISIT_ASSIGN(const StereoPair pair, ReadPair(*session.scans, scan_of(key)));
    Result<MatchedPair> matched = MatchPair(pair, sensor, rectifier);
    REVISIT_TRY(matched.status().Within(fmt::format("scan {}", scan_of(key))));
    frames[key] = {std::move(matched->disparity_px),
                   odometry.T_session_sensor[odometry.keyframes[key].pair]};
    return OrderedStep([&, key, colour = std::move(matched->colour)] {
      records[ColourRecordName(scan_of(key))] = colour;
      if (key >= kFilterReach) filter(key - kFilterReach);
    });
  }));
  for (size_t key = count - std::min(count, kFilterReach); key < count; ++key) filter(key);
  return records;
}

}  // namespace

LayerKey DepthKey(int sensor) {
  return {.method = "stereo_depth", .options = fmt::format("sensor={}", sensor)};
}

std::string DepthRecordName(size_t scan) { return fmt::format("depth/{}", scan); }

Status EnsureDepthLayers(Session& session, Progress& progress) {
  for (int sensor = 0; sensor < std::ssize(session.scans->sensors()); ++sensor) {
    if (session.scans->sensors()[sensor].kind != SensorKind::kStereoCamera) continue;
    REVISIT_ASSIGN(const auto stored, session.layers->Find(DepthKey(sensor)));
    if (stored) continue;
    const Result<LayerRecords> records = BuildDepth(session, sensor, progress);
    REVISIT_TRY(records.status().Within(fmt::format("session '{}'", session.name)));
    REVISIT_TRY(session.layers->Write(DepthKey(sensor), *records));
  }
  return {};
}

Result<Sensor> DepthSensorOf(const Sensor& sensor) {
  REVISIT_ASSIGN(const Rectifier rectifier, Rectifier::For(sensor));
  const IdealCamera view = ViewOf(rectifier.rig());
  Sensor depth_sensor = sensor;
  depth_sensor.camera = {view.width_px, view.height_px,     view.focal_px,
                         view.focal_px, view.center_px.x(), view.center_px.y()};
  depth_sensor.depth_units_per_m = kUnitsAtReach / ReachM(sensor);
  depth_sensor.no_return_is_free = false;
  return depth_sensor;
}

Result<DepthFrame> ReadDepthFrame(LayerStore& layers, int sensor, const Sensor& depth_sensor,
                                  size_t scan) {
  const int width = depth_sensor.camera->width_px;
  const int height = depth_sensor.camera->height_px;
  DepthFrame frame{.depth = {ImageEncoding::kRawDepth16, width, height}};
  REVISIT_ASSIGN(const std::string depth, layers.Read(DepthKey(sensor), DepthRecordName(scan)));
  REVISIT_ASSIGN(frame.depth.bytes,
                 DecompressItems(depth, sizeof(uint16_t), sizeof(uint16_t) * width * height));
  REVISIT_ASSIGN(std::string colour, layers.Read(DepthKey(sensor), ColourRecordName(scan)));
  if (!colour.empty()) frame.colour = {ImageEncoding::kJpeg, width, height, std::move(colour)};
  return frame;
}

}  // namespace revisit::stereo
