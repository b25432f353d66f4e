#include "client/formats/bags/bag_layout.h"

#include <fmt/format.h>

#include <algorithm>

#include "algorithms/model/text.h"
#include "client/formats/bags/bag_scans.h"
#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

// What sees most comes first: 3D before 2D, and a sensor's own frame before the world's.
std::tuple<int, bool, size_t> Merit(const BagSensor& found) {
  int rank = 0;
  if (found.topic->kind == MessageKind::kPointCloud) rank = found.track.in_world_frame ? 1 : 4;
  if (found.topic->kind == MessageKind::kLaserScan) rank = 2;
  if (found.sensor.kind == SensorKind::kDepthCamera) rank = found.companion != nullptr ? 4 : 3;
  return {rank, found.companion != nullptr, found.topic->messages};
}

Result<std::optional<BagSensor>> PlacedSensor(const BagIndex& bag, const Topic& topic,
                                              const ReadOptions& options) {
  auto found = SensorOfTopic(bag, topic, options);
  REVISIT_TRY(found.status().Within(Excerpt(topic.channel.topic)));
  if (!*found) return found;
  Result<SensorTrack> track = FindTrack(bag, topic, options);
  if (!track.ok() && (*found)->sensor.kind == SensorKind::kStereoCamera && !options.poses &&
      !options.pose_topic && !options.world_frame) {
    track = SensorTrack{.pose_at = [](int64_t) { return std::optional<Eigen::Isometry3d>(); },
                        .source = "the images, as there are no others",
                        .is_estimated = true};
  }
  REVISIT_ASSIGN((*found)->track, std::move(track));
  return found;
}

Status NoSuchTopic(const BagIndex& bag, std::string_view flag, const std::string& name) {
  std::vector<std::string> names;
  for (const auto& [other, topic] : bag.topics()) {
    if (topic.kind != MessageKind::kOther) names.push_back(Printable(other));
  }
  return InvalidArgument(
      fmt::format("{}: {} is not a topic of that kind. The topics that can be read are {}", flag,
                  Excerpt(name), fmt::join(names, ", ")));
}

Result<std::vector<BagSensor>> NamedSensors(const BagIndex& bag, const ReadOptions& options) {
  std::vector<BagSensor> sensors;
  for (const std::string& name : options.topics) {
    if (!bag.topics().contains(name)) return NoSuchTopic(bag, "--topic", name);
  }
  for (const auto& [name, topic] : bag.topics()) {
    if (std::ranges::find(options.topics, name) == options.topics.end()) continue;
    REVISIT_ASSIGN(const std::optional<BagSensor> found, PlacedSensor(bag, topic, options));
    if (found) sensors.push_back(*found);
  }
  if (sensors.empty()) return NoSuchTopic(bag, "--topic", options.topics.front());
  return sensors;
}

Result<std::vector<BagSensor>> BestSensor(const BagIndex& bag, const ReadOptions& options,
                                          Recording& notes) {
  std::vector<BagSensor> sensors;
  std::vector<std::string> faults;
  for (const auto& [name, topic] : bag.topics()) {
    const auto found = PlacedSensor(bag, topic, options);
    if (!found.ok()) faults.push_back(found.status().message());
    if (found.ok() && *found) sensors.push_back(**found);
  }
  if (sensors.empty() && faults.empty()) {
    return InvalidArgument("it has no PointCloud2, LaserScan, depth images or stereo images");
  }
  if (sensors.empty()) return InvalidArgument(fmt::to_string(fmt::join(faults, "; ")));
  for (const std::string& fault : faults) notes.warnings.push_back("not used: " + fault);

  std::ranges::stable_sort(sensors, std::greater{}, Merit);
  std::vector<std::string> names;
  names.reserve(sensors.size());
  for (const BagSensor& found : sensors) names.push_back(found.sensor.name);
  if (names.size() > 1) {
    notes.warnings.push_back(
        fmt::format("several topics hold scans: {}. The first is read; choose others with --topic",
                    fmt::join(names, ", ")));
  }
  return std::vector{sensors.front()};
}

void DescribeSensor(const BagSensor& found, const ReadOptions& options, Recording& notes) {
  std::string line = fmt::format("the scans are {}", found.sensor.name);
  if (found.companion != nullptr) line += " with " + Printable(found.companion->channel.topic);
  if (found.imu != nullptr) line += " and " + Printable(found.imu->channel.topic);
  line += ", and the poses come from " + Printable(found.track.source);
  if (found.track.in_world_frame)
    line += ". The points are in the world's frame, and were seen from those poses";
  if (found.sensor.kind == SensorKind::kDepthCamera && !options.depth_units_per_m) {
    line += ". Depth is in millimetres, or in metres if it is float";
  }
  notes.assumptions.push_back(std::move(line));
  for (const auto* warnings : {&found.warnings, &found.track.warnings}) {
    notes.warnings.insert(notes.warnings.end(), warnings->begin(), warnings->end());
  }
}

}  // namespace

std::vector<std::filesystem::path> BagFilesAt(const std::filesystem::path& path) {
  const Result<Folder> folder = Folder::List(path);
  std::vector<std::filesystem::path> files = folder.ok() ? folder->entries() : std::vector{path};
  std::erase_if(files, [](const std::filesystem::path& file) { return !IsBagFile(file); });
  // Some tools leave the unpacked copy of a file beside it.
  const std::vector<std::filesystem::path> all = files;
  std::erase_if(files, [&](const std::filesystem::path& file) {
    return std::ranges::find(all, file.parent_path() / file.stem()) != all.end();
  });
  return files;
}

Result<Recording> OpenBag(const std::shared_ptr<const BagIndex>& bag, const ReadOptions& options) {
  if (const auto& name = options.pose_topic;
      name && (!bag->topics().contains(*name) || bag->topics().at(*name).poses.poses.empty())) {
    return NoSuchTopic(*bag, "--pose-topic", *name);
  }
  Recording recording{.layout = "bag", .warnings = bag->warnings()};
  REVISIT_ASSIGN(std::vector<BagSensor> sensors, options.topics.empty()
                                                     ? BestSensor(*bag, options, recording)
                                                     : NamedSensors(*bag, options));
  for (const BagSensor& found : sensors) DescribeSensor(found, options, recording);
  for (const auto& [name, topic] : bag->topics()) {
    if (topic.kind != MessageKind::kImu || std::ranges::count(sensors, &topic, &BagSensor::imu) > 0)
      continue;
    recording.assumptions.push_back(
        "the IMU readings of " + Printable(name) +
        " are not uploaded: only those of one IMU that tf links to a stereo camera are");
  }
  REVISIT_TRY(AddBagScans(bag, std::move(sensors), options, recording));
  return recording;
}

}  // namespace revisit::formats
