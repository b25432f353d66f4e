#include "client/formats/bags/bag_scans.h"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>

#include <numeric>

#include "client/formats/bags/deskew.h"
#include "client/formats/layouts/stereo_pairs.h"
#include "client/formats/text/image_list.h"

namespace revisit::formats {
namespace {

constexpr int64_t kMostFixedColourLagNs = 200'000'000;  // A fixed camera's view stays the same.

struct BagScan {
  ScanHeader header;
  size_t entry = 0;
  std::optional<size_t> companion;
};

std::optional<size_t> NearestEntry(const Topic& topic, int64_t time_ns, int64_t most_lag_ns) {
  const std::vector<MessageEntry>& entries = topic.entries;
  const auto lag_ns = [&](size_t i) { return std::abs(entries[i].time_ns - time_ns); };
  size_t best =
      std::ranges::lower_bound(entries, time_ns, {}, &MessageEntry::time_ns) - entries.begin();
  if (best == entries.size() || (best > 0 && lag_ns(best - 1) < lag_ns(best))) --best;
  return lag_ns(best) <= most_lag_ns ? std::optional(best) : std::nullopt;
}

// The sensor's scale is for 16-bit depth only.
void ScaleFloatDepth(double units_per_m, EncodedImage& image) {
  std::string scaled;
  for (size_t at = 0; at < image.bytes.size(); at += sizeof(float)) {
    AppendLittleEndian(static_cast<float>(Load<float>(&image.bytes[at]) / units_per_m), scaled);
  }
  image.bytes = std::move(scaled);
}

class BagScanSource : public ScanSource {
 public:
  BagScanSource(std::shared_ptr<const BagIndex> bag, std::vector<BagSensor> sources,
                std::vector<BagScan> scans, std::vector<std::vector<ImuReading>> imu_logs,
                const ReadOptions& options)
      : bag_(std::move(bag)),
        sources_(std::move(sources)),
        scans_(std::move(scans)),
        imu_logs_(std::move(imu_logs)),
        float_units_per_m_(options.depth_units_per_m),
        skipped_(scans_.size()) {
    for (const BagSensor& source : sources_) sensors_.push_back(source.sensor);
    for (const BagScan& scan : scans_) headers_.push_back(scan.header);
  }

  const std::vector<Sensor>& sensors() const override { return sensors_; }
  const std::vector<ScanHeader>& headers() const override { return headers_; }

  Result<ScanData> Read(size_t index) const override {
    const BagScan& scan = scans_.at(index);
    const BagSensor& source = sources_[scan.header.sensor];
    if (source.sensor.kind == SensorKind::kLidar) return ReadCloud(index);
    REVISIT_ASSIGN(EncodedImage image, ReadImage(*bag_, *source.topic, scan.entry));
    std::optional<EncodedImage> companion;
    if (scan.companion) {
      REVISIT_ASSIGN(companion, ReadImage(*bag_, *source.companion, *scan.companion));
    }
    if (source.sensor.kind == SensorKind::kStereoCamera) {
      return ScanData(StereoPair{std::move(image), std::move(companion.value()),
                                 ReadingsOfPair(imu_logs_[scan.header.sensor], headers_, index)});
    }
    if (float_units_per_m_ && image.encoding == ImageEncoding::kRawDepth32)
      ScaleFloatDepth(*float_units_per_m_, image);
    return ScanData(DepthFrame{std::move(image), std::move(companion)});
  }

  size_t SkippedPoints() const {
    return std::accumulate(skipped_.begin(), skipped_.end(), size_t{0});
  }

 private:
  Result<ScanData> ReadCloud(size_t index) const {
    const ScanHeader& header = headers_[index];
    const BagSensor& source = sources_[header.sensor];
    REVISIT_ASSIGN(Sweep sweep, ReadSweep(*bag_, *source.topic, scans_[index].entry));
    Deskew(source, header, sweep);
    Eigen::Isometry3d T_sensor_points = Eigen::Isometry3d::Identity();
    if (source.track.in_world_frame) T_sensor_points = header.T_session_body->inverse();
    if (source.track.fixed_frame_at) {
      T_sensor_points = T_sensor_points * source.track.fixed_frame_at(header.time_ns).value();
    }
    PointCloud cloud = ToSensorFrame(sweep.file, T_sensor_points);
    skipped_[index] = sweep.file.not_finite + sweep.file.points.size() - cloud.points_m.size();
    return ScanData(std::move(cloud));
  }

  std::shared_ptr<const BagIndex> bag_;
  std::vector<BagSensor> sources_;
  std::vector<BagScan> scans_;
  std::vector<std::vector<ImuReading>> imu_logs_;  // By sensor.
  std::optional<double> float_units_per_m_;
  std::vector<Sensor> sensors_;
  std::vector<ScanHeader> headers_;
  mutable std::vector<std::atomic<size_t>> skipped_;
};

void ListScans(const BagSensor& source, int sensor, const ReadOptions& options,
               std::vector<BagScan>& scans, Recording& notes) {
  const bool is_stereo = source.sensor.kind == SensorKind::kStereoCamera;
  const std::vector<MessageEntry>& entries = source.topic->entries;
  const int64_t colour_lag_ns = options.fixed_sensor ? kMostFixedColourLagNs : kMostColourLagNs;
  size_t left_out = 0, plain = 0;
  for (size_t entry = 0; entry < entries.size(); ++entry) {
    const int64_t time_ns = entries[entry].time_ns;
    BagScan scan{{time_ns, sensor, source.track.pose_at(time_ns)}, entry};
    if (source.companion != nullptr)
      scan.companion =
          NearestEntry(*source.companion, time_ns, is_stereo ? kMostStereoLagNs : colour_lag_ns);
    if (source.track.fixed_frame_at && !source.track.fixed_frame_at(time_ns))
      scan.header.T_session_body.reset();
    if ((scan.header.T_session_body || source.track.is_estimated) &&
        (scan.companion || !is_stereo)) {
      scans.push_back(scan);
      plain += source.companion != nullptr && !scan.companion;
    } else {
      ++left_out;
    }
  }
  if (2 * plain > entries.size()) {
    notes.warnings.push_back(
        fmt::format("{} of {} depth images of {} have no colour image of the same time", plain,
                    entries.size(), source.sensor.name));
  }
  if (left_out == 0) return;
  notes.warnings.push_back(
      fmt::format("{} of {} scans of {} are left out: there is no pose{} at their time", left_out,
                  entries.size(), source.sensor.name, is_stereo ? " or no right image" : ""));
}

Result<std::vector<ImuReading>> ReadImuLog(const BagIndex& bag, const BagSensor& source,
                                           Recording& notes) {
  std::vector<ImuReading> log;
  if (source.imu == nullptr) return log;
  for (size_t entry = 0; entry < source.imu->entries.size(); ++entry) {
    REVISIT_ASSIGN(ImuReading reading, bag.Parse(*source.imu, entry, ParseImu));
    reading.time_ns = source.imu->entries[entry].time_ns;
    if (reading.angular_velocity_rad_s.allFinite() && reading.acceleration_m_s2.allFinite())
      log.push_back(reading);
  }
  const std::vector<MessageEntry>& images = source.topic->entries;
  if (const auto gaps = DescribeImuGaps(log, images.front().time_ns, images.back().time_ns)) {
    notes.warnings.push_back(*gaps);
  }
  return log;
}

}  // namespace

Result<EncodedImage> ReadImage(const BagIndex& bag, const Topic& topic, size_t entry) {
  return bag.Parse(topic, entry,
                   topic.kind == MessageKind::kImage ? ParseImage : ParseCompressedImage);
}

Result<Sweep> ReadSweep(const BagIndex& bag, const Topic& topic, size_t entry) {
  if (topic.kind == MessageKind::kLivoxCloud) return bag.Parse(topic, entry, ParseLivoxCloud);
  return bag.Parse(topic, entry,
                   topic.kind == MessageKind::kPointCloud ? ParsePointCloud : ParseLaserScan);
}

Status AddBagScans(std::shared_ptr<const BagIndex> bag, std::vector<BagSensor> sensors,
                   const ReadOptions& options, Recording& recording) {
  std::vector<BagScan> scans;
  for (int i = 0; i < std::ssize(sensors); ++i) {
    ListScans(sensors[i], i, options, scans, recording);
    if (sensors[i].rig) recording.rigs[i] = *sensors[i].rig;
  }
  if (scans.empty()) return InvalidArgument(recording.warnings.back());
  std::ranges::stable_sort(scans, {}, [](const BagScan& scan) { return scan.header.time_ns; });
  std::vector<std::vector<ImuReading>> imu_logs;
  for (const BagSensor& sensor : sensors) {
    REVISIT_ASSIGN(imu_logs.emplace_back(), ReadImuLog(*bag, sensor, recording));
  }
  const auto source = std::make_shared<BagScanSource>(
      std::move(bag), std::move(sensors), std::move(scans), std::move(imu_logs), options);
  recording.scans = source;
  recording.skipped_points = [source] { return source->SkippedPoints(); };
  return {};
}

}  // namespace revisit::formats
