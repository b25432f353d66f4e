#include "client/formats/bags/bag_layout.h"

#include <fmt/format.h>

#include <algorithm>

#include "algorithms/model/text.h"
#include "client/formats/bags/bag_scans.h"
#include "client/formats/bags/choose_sensors.h"

namespace revisit::formats {
namespace {

void DescribeSensor(const BagSensor& found, const ReadOptions& options, Recording& notes) {
  std::string line = fmt::format("the scans are {}", found.sensor.name);
  if (found.companion != nullptr) line += " with " + Printable(found.companion->channel.topic);
  if (found.imu != nullptr) line += " and " + Printable(found.imu->channel.topic);
  line += ", and the poses come from " + Printable(found.track.source);
  if (found.track.in_world_frame)
    line += ". The points are in the world's frame, and were seen from those poses";
  if (found.sensor.kind == SensorKind::kDepthCamera && !options.depth_units_per_m) {
    line += fmt::format(". Depth has {} units per metre, or is in metres if it is float",
                        found.sensor.depth_units_per_m);
  }
  notes.assumptions.push_back(std::move(line));
  notes.assumptions.insert(notes.assumptions.end(), found.assumptions.begin(),
                           found.assumptions.end());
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
  REVISIT_ASSIGN(std::vector<BagSensor> sensors, ChooseSensors(bag, options, recording));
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
