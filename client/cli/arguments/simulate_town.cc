#include "client/cli/arguments/simulate_town.h"

#include "client/cli/arguments/sensor_spec.h"
#include "client/formats/text/files.h"
#include "client/formats/writers/write_euroc.h"
#include "client/formats/writers/write_ply.h"
#include "client/formats/writers/write_recording.h"

namespace revisit::cli {

Result<simulation::TownOptions> ParseTownFlags(const TownFlags& flags) {
  simulation::TownOptions options{.seed = flags.seed};
  if (flags.sensors.size() > 1) return InvalidArgument("--sensor: the town has only one flight");
  if (!flags.sensors.empty()) {
    const Result<simulation::StereoCamera> camera = ParseStereoSpec(flags.sensors[0]);
    REVISIT_TRY(camera.status().Within("--sensor"));
    options.camera = *camera;
  }
  if (flags.scans) options.duration_s = *flags.scans / options.camera.rate_hz;
  options.height_m = flags.height_m.value_or(options.height_m);
  if (!(options.height_m >= 1 && options.height_m <= 40)) {
    return InvalidArgument("--height: must be from 1 to 40");
  }
  if (flags.variant == "dark") {
    options.variant = simulation::TownVariant::kDark;
  } else if (flags.variant == "mirror") {
    options.variant = simulation::TownVariant::kMirror;
  } else if (flags.variant.value_or("daylight") != "daylight") {
    return InvalidArgument("--variant: must be daylight, dark or mirror");
  }
  return options;
}

Status WriteTown(const simulation::Town& town, const std::filesystem::path& folder) {
  REVISIT_ASSIGN(const ScanData survey, SurveyOf(town).Read(0));
  std::vector<Eigen::Vector3d> points_m;
  for (const Eigen::Vector3f& point_m : std::get<PointCloud>(survey).points_m) {
    points_m.emplace_back(point_m.cast<double>());
  }
  REVISIT_TRY(formats::WritePly(folder / "before/survey.ply", points_m, std::nullopt));

  const simulation::Flight& flight = town.flight;
  std::string rows;
  for (size_t i = 0; i < flight.headers().size(); ++i) {
    rows += formats::TumRow(flight.headers()[i].time_ns,
                            flight.SensorPose(i) * flight.sensors()[0].T_body_sensor.inverse());
  }
  REVISIT_TRY(formats::WriteFile(folder / "truth/trajectory.txt", rows));
  return formats::WriteEuroc(flight, folder / "after");
}

}  // namespace revisit::cli
