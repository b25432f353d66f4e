#include "algorithms/alignment/features/feature_layer.h"

#include <fmt/format.h>

#include <algorithm>

#include "algorithms/pipeline/parallel.h"
#include "algorithms/pipeline/record_bytes.h"

namespace revisit::features {
namespace {

const LayerKey kFeaturesKey = {.method = "features", .version = 1};
static_assert(sizeof(Feature) == 140, "padding is not stored");

std::string ScanRecordName(size_t scan) { return fmt::format("scan/{}", scan); }

Status BuildFeatures(Session& session, Progress& progress) {
  progress.BeginStage("features");
  const ScanSource& scans = *session.scans;
  LayerRecords records;
  REVISIT_TRY(ParallelThenInOrder(
      scans.headers().size(), progress, [&](size_t scan) -> Result<OrderedStep> {
        REVISIT_ASSIGN(ScanData data, scans.Read(scan));
        const auto features =
            ExtractFeatures(scans.sensors()[scans.headers()[scan].sensor], std::move(data));
        REVISIT_TRY(
            features.status().Within(fmt::format("session '{}', scan {}", session.name, scan)));
        return OrderedStep([&records, scan, bytes = ToRecord<Feature>(*features)] {
          records[ScanRecordName(scan)] = bytes;
        });
      }));
  return session.layers->Write(kFeaturesKey, records);
}

}  // namespace

bool MayHaveImages(const ScanSource& scans) {
  return std::ranges::any_of(scans.sensors(), [](const Sensor& sensor) {
    return sensor.kind == SensorKind::kDepthCamera || !sensor.mounted_cameras.empty();
  });
}

Result<std::vector<ScanFeatures>> LoadFeatures(Session& session, size_t most, Progress& progress) {
  REVISIT_ASSIGN(const auto stored, session.layers->Find(kFeaturesKey));
  if (!stored) REVISIT_TRY(BuildFeatures(session, progress));
  const size_t size = session.scans->headers().size();
  std::vector<ScanFeatures> loaded(std::min(most, size));
  for (size_t i = 0; i < loaded.size(); ++i) {
    loaded[i].scan = (2 * i + 1) * size / (2 * loaded.size());
    REVISIT_ASSIGN(loaded[i].features, ReadRecord<Feature>(*session.layers, kFeaturesKey,
                                                           ScanRecordName(loaded[i].scan)));
  }
  return loaded;
}

}  // namespace revisit::features
