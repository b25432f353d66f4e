#include "client/formats/bags/try_sensor.h"

#include "algorithms/model/text.h"
#include "client/formats/bags/bag_scans.h"
#include "client/formats/bags/deskew.h"
#include "client/formats/poses/best_fit.h"

namespace revisit::formats {

BagSensor WithBestTrack(const std::shared_ptr<const BagIndex>& bag, const BagSensor& sensor,
                        const ReadOptions& options) {
  constexpr size_t kMostTracksTried = 6;
  BagSensor best = sensor;
  if (sensor.sensor.kind == SensorKind::kLidar) PlanDeskewing(*bag, options, best);
  if (sensor.other_tracks.empty() || sensor.sensor.kind == SensorKind::kStereoCamera) return best;

  std::vector<SensorTrack> tracks = {sensor.track};
  tracks.insert(tracks.end(), sensor.other_tracks.begin(), sensor.other_tracks.end());
  tracks.resize(std::min(tracks.size(), kMostTracksTried));
  std::vector<Recording> readings(tracks.size());
  std::vector<std::string> names;
  for (size_t i = 0; i < tracks.size(); ++i) {
    BagSensor tried = best;
    tried.track = tracks[i];
    if (!AddBagScans(bag, {tried}, options, readings[i]).ok()) return best;
    names.push_back(Printable(tracks[i].source));
  }
  const PoseChoice choice = ChooseBestFit(readings, names);
  best.track = tracks[choice.index];
  best.assumptions.push_back(choice.reason + "; --pose-topic or --frame names others");
  return best;
}

Status CheckFit(const std::shared_ptr<const BagIndex>& bag, const BagSensor& sensor,
                const ReadOptions& options) {
  Recording reading;
  REVISIT_TRY(AddBagScans(bag, {sensor}, options, reading));
  reading.scans = AsPinholeScans(reading.scans, reading.rigs);
  reading.warnings.clear();
  REVISIT_TRY(CheckPoses(options, reading));
  return reading.warnings.empty() ? Status() : InvalidArgument(reading.warnings.front());
}

}  // namespace revisit::formats
