#include <fmt/format.h>

#include <filesystem>
#include <nlohmann/json.hpp>

#include "algorithms/simulation/places.h"
#include "client/cli/arguments/sensor_spec.h"
#include "client/cli/arguments/simulate_town.h"
#include "client/cli/commands/commands.h"
#include "client/cli/printing/progress_bar.h"
#include "client/formats/text/files.h"
#include "client/formats/writers/truth_files.h"
#include "client/formats/writers/write_recording.h"

namespace revisit::cli {
namespace {

constexpr int kMaxSimulatedScans = 10000;

// Removes an earlier simulation, which is known by its marker, and nothing else.
Status ClearSimulation(const std::filesystem::path& folder) {
  const std::filesystem::path marker = folder / "simulation.txt";
  std::error_code error;
  for (const char* name : {"before", "after", "truth"}) {
    if (!std::filesystem::exists(folder / name, error)) continue;
    if (!std::filesystem::exists(marker, error)) {
      return InvalidArgument((folder / name).string() +
                             " exists, and is not from a simulation. Choose another --out");
    }
    std::filesystem::remove_all(folder / name, error);
    if (error) return InvalidArgument((folder / name).string() + ": " + error.message());
  }
  return formats::WriteFile(
      marker, "revisit simulate wrote before/, after/ and truth/, and may replace them.\n");
}

class SimulateCommand : public Command {
  std::vector<Argument> Declare() override {
    return {{"PLACE", &place_, "room, warehouse, street or town"},
            {"--out DIR", &out_, "Where to write before/, after/ and truth/", true},
            {"--seed N", &options_.seed, "Chooses the furniture, the changes and the noise"},
            {"--scans N", &options_.scans, "Scans in each visit"},
            {"--changes N", &options_.changes, "How many objects change, as far as there is room"},
            {"--sensor SPEC", &sensors_,
             "camera, lidar or rosette, with settings as in lidar:beams=16,noise_m=0.03. A second "
             "one is for the later visit. For the town, stereo"},
            {"--pose-error FACTOR", &options_.pose_error,
             "Scales jitter and drift; 0 gives exact poses"},
            {"--height METRES", &height_m_, "Of the flight through the town"},
            {"--variant NAME", &variant_, "Of the town: daylight, dark or mirror"}};
  }

  Status Run(const Console& console) override {
    if (out_.empty()) return InvalidArgument("--out: name a folder");
    if (options_.scans && (*options_.scans < 1 || *options_.scans > kMaxSimulatedScans)) {
      return InvalidArgument(fmt::format("--scans: must be from 1 to {}", kMaxSimulatedScans));
    }
    if (place_ == "town") return RunTown(console);
    if (height_m_ || variant_) return InvalidArgument("--height and --variant are for the town");
    REVISIT_ASSIGN(const simulation::Place place, MakePlace());
    REVISIT_ASSIGN(const scoring::Truth truth, Write(place));
    Print(console, truth, place.sessions[0].path.size());
    return {};
  }

  Status RunTown(const Console& console) const {
    const simulation::PlaceOptions usual;
    if (options_.changes != usual.changes || options_.pose_error != usual.pose_error) {
      return InvalidArgument(
          "--changes and --pose-error are not for the town: it has two changes, and no poses");
    }
    REVISIT_ASSIGN(const simulation::TownOptions options,
                   ParseTownFlags({options_.seed, options_.scans, sensors_, height_m_, variant_}));
    const std::filesystem::path folder = out_;
    REVISIT_TRY(ClearSimulation(folder));
    const simulation::Town town = MakeTown(options);
    const scoring::Truth truth = TruthOf(town);
    REVISIT_TRY(WriteTown(town, folder));
    REVISIT_TRY(formats::WriteTruth(truth, folder / "truth"));
    Print(console, truth, town.flight.headers().size());
    return {};
  }

  Result<simulation::Place> MakePlace() const {
    simulation::PlaceOptions options = options_;
    if (options.changes < 0 || options.changes > 1000)
      return InvalidArgument("--changes: must be from 0 to 1000");
    if (!(options.pose_error >= 0 && options.pose_error <= 100))
      return InvalidArgument("--pose-error: must be from 0 to 100");
    if (sensors_.size() > 2) return InvalidArgument("--sensor: there are only two visits");
    for (const std::string& spec : sensors_) {
      const Result<simulation::SensorModel> sensor = ParseSensorSpec(spec);
      if (!sensor.ok()) return sensor.status().Within("--sensor");
      options.sensors.push_back(*sensor);
    }
    if (place_ == "room") return simulation::Room(options);
    if (place_ == "warehouse") return simulation::Warehouse(options);
    if (place_ == "street") return simulation::Street(options);
    return InvalidArgument("\"" + place_ + "\" is not room, warehouse, street or town");
  }

  Result<scoring::Truth> Write(const simulation::Place& place) const {
    const std::filesystem::path folder = out_;
    REVISIT_TRY(ClearSimulation(folder));
    ProgressBar bar;
    bar.Show("simulate", 0);
    const simulation::SessionPair pair = simulation::Pair(place);
    bar.Show("simulate", 0.2);
    REVISIT_TRY(formats::WriteRecording(pair.before, folder / "before"));
    bar.Show("simulate", 0.6);
    REVISIT_TRY(formats::WriteRecording(pair.after, folder / "after"));
    REVISIT_TRY(formats::WriteTruth(pair.truth, folder / "truth"));
    return pair.truth;
  }

  void Print(const Console& console, const scoring::Truth& truth, size_t scans) const {
    nlohmann::ordered_json changes = nlohmann::ordered_json::array();
    Table table({"KIND", "OBJECT", "VISIBLE"});
    for (const scoring::TrueChange& change : truth.changes) {
      const std::string kind(ChangeKindName(change.kind));
      const bool visible = change.before.required || change.after.required;
      changes.push_back({{"kind", kind}, {"name", change.name}, {"visible", visible}});
      table.AddRow({kind, change.name, visible ? "yes" : "no"});
    }
    if (console.json()) {
      return Console::PrintJson(
          {{"place", place_}, {"seed", options_.seed}, {"scans", scans}, {"changes", changes}});
    }
    Console::PrintLine(fmt::format("Wrote {} of {} scans, and {} true changes, to {}",
                                   place_ == "town" ? "a survey, a flight" : "two visits", scans,
                                   truth.changes.size(), out_));
    if (!truth.changes.empty()) Console::PrintTable(table);
  }

  std::string place_;
  std::string out_;
  std::vector<std::string> sensors_;
  std::optional<double> height_m_;
  std::optional<std::string> variant_;
  simulation::PlaceOptions options_;
};

}  // namespace

std::unique_ptr<Command> MakeSimulateCommand() { return std::make_unique<SimulateCommand>(); }

}  // namespace revisit::cli
