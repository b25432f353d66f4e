#include "client/formats/bags/choose_sensors.h"

#include <fmt/format.h>

#include <algorithm>

#include "algorithms/model/text.h"
#include "client/formats/bags/topic_names.h"
#include "client/formats/bags/try_sensor.h"
#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

// What sees most comes first: 3D before 2D, and a sensor's own frame before the world's.
std::tuple<int, bool, bool, size_t> Merit(const BagSensor& found) {
  const bool is_depth = found.sensor.kind == SensorKind::kDepthCamera;
  const bool is_guess =
      is_depth && SubjectOfImages(found.topic->channel.topic) != ImageSubject::kDepth;
  int rank = 0;
  if (HoldsSweeps(found.topic->kind)) rank = found.track.in_world_frame ? 1 : 4;
  if (found.topic->kind == MessageKind::kLaserScan) rank = 2;
  if (is_depth) rank = found.companion != nullptr && !is_guess ? 4 : 3;
  return {rank, !is_guess, found.companion != nullptr, found.topic->messages};
}

Result<std::vector<BagSensor>> NamedSensors(const std::shared_ptr<const BagIndex>& bag,
                                            const ReadOptions& options) {
  std::vector<BagSensor> sensors;
  for (const std::string& name : options.topics) {
    if (!bag->topics().contains(name)) return NoSuchTopic(*bag, "--topic", name);
  }
  for (const auto& [name, topic] : bag->topics()) {
    if (std::ranges::find(options.topics, name) == options.topics.end()) continue;
    REVISIT_ASSIGN(const std::optional<BagSensor> found, SensorOfTopic(*bag, topic, options));
    if (found) sensors.push_back(WithBestTrack(bag, *found, options));
  }
  if (sensors.empty()) return NoSuchTopic(*bag, "--topic", options.topics.front());
  return sensors;
}

// All that could be read, the best first.
Result<std::vector<BagSensor>> PossibleSensors(const BagIndex& bag, const ReadOptions& options,
                                               Recording& notes) {
  std::vector<BagSensor> sensors;
  std::vector<std::string> faults, lesser_faults;
  for (const auto& [name, topic] : bag.topics()) {
    const ImageSubject subject = SubjectOfImages(name);
    if (topic.holds_depth && subject == ImageSubject::kSomethingElse) {
      lesser_faults.push_back(
          Excerpt(name) +
          " is not taken for depth, by its name. If it is depth, name it with --topic");
      continue;
    }
    const auto found = SensorOfTopic(bag, topic, options);
    if (found.ok() && *found) sensors.push_back(**found);
    if (!found.ok()) {
      (topic.holds_depth && subject != ImageSubject::kDepth ? lesser_faults : faults)
          .push_back(found.status().message());
    }
  }
  if (sensors.empty()) {
    if (faults.empty()) faults = lesser_faults;
    return InvalidArgument(
        faults.empty() ? "it has no point clouds, laser scans, depth images or stereo images"
                       : fmt::to_string(fmt::join(faults, "; ")));
  }
  for (const std::string& fault : faults) notes.warnings.push_back("not used: " + fault);
  std::ranges::stable_sort(sensors, std::greater{}, Merit);
  return sensors;
}

// The first whose scans fit their poses, or else the first. Stereo pairs cannot be checked here.
BagSensor FirstThatFits(const std::shared_ptr<const BagIndex>& bag,
                        std::span<const BagSensor> sensors, const ReadOptions& options,
                        Recording& notes) {
  BagSensor first = WithBestTrack(bag, sensors.front(), options);
  if (sensors.size() == 1) return first;
  const Status misfit = CheckFit(bag, first, options);
  std::vector<BagSensor> fitting;
  std::vector<std::string> names;
  for (const BagSensor& other : sensors) {
    if (misfit.ok() || other.topic == first.topic || other.sensor.kind == SensorKind::kStereoCamera)
      continue;
    BagSensor tracked = WithBestTrack(bag, other, options);
    if (!CheckFit(bag, tracked, options).ok()) continue;
    names.push_back(other.sensor.name);
    fitting.push_back(std::move(tracked));
  }
  if (!fitting.empty()) {
    notes.warnings.push_back(
        fmt::format("{} is not read: {}. The topics that fit their poses are {}. The first is "
                    "read; choose others with --topic",
                    first.sensor.name, misfit.message(), fmt::join(names, ", ")));
    return fitting.front();
  }
  names.clear();
  for (const BagSensor& found : sensors) names.push_back(found.sensor.name);
  notes.warnings.push_back(
      fmt::format("several topics hold scans: {}. The first is read; choose others with --topic",
                  fmt::join(names, ", ")));
  return first;
}

}  // namespace

Status NoSuchTopic(const BagIndex& bag, std::string_view flag, const std::string& name) {
  std::vector<std::string> names;
  for (const auto& [other, topic] : bag.topics()) {
    if (!topic.entries.empty() || !topic.poses.poses.empty()) names.push_back(Printable(other));
  }
  return InvalidArgument(
      fmt::format("{}: {} is not a topic of that kind. The topics that can be read are {}", flag,
                  Excerpt(name), fmt::join(names, ", ")));
}

Result<std::vector<BagSensor>> ChooseSensors(const std::shared_ptr<const BagIndex>& bag,
                                             const ReadOptions& options, Recording& notes) {
  if (!options.topics.empty()) return NamedSensors(bag, options);
  REVISIT_ASSIGN(const std::vector<BagSensor> sensors, PossibleSensors(*bag, options, notes));
  return std::vector{FirstThatFits(bag, sensors, options, notes)};
}

}  // namespace revisit::formats
