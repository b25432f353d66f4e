#include <fmt/format.h>

#include <filesystem>
#include <nlohmann/json.hpp>

#include "algorithms/simulation/fleet.h"
#include "client/cli/commands/commands.h"
#include "client/cli/printing/progress_bar.h"
#include "client/formats/writers/write_recording.h"
#include "proto/timestamps.h"

namespace revisit::cli {
namespace {

Status CheckWithin(std::string_view flag, double value, double least, double most) {
  if (value >= least && value <= most) return {};
  return InvalidArgument(fmt::format("{}: must be from {} to {}", flag, least, most));
}

class SimulateFleetCommand : public Command {
  std::vector<Argument> Declare() override {
    return {{"--out DIR", &out_, "A new or empty folder, for one recording of each visit",
             /*required=*/true},
            {"--seed N", &options_.seed, "Chooses the stock, the changes, the paths and the noise"},
            {"--visits N", &options_.sessions, "How many visits there are"},
            {"--robots N", &options_.robots, "How many robots take turns"},
            {"--changes N", &options_.changes, "How many things change meanwhile"},
            {"--miscalibration SHARE", &options_.miscalibration,
             "By how much the last robot's ranges are too long"}};
  }

  Status Run(const Console& console) override {
    REVISIT_TRY(Check());
    nlohmann::ordered_json listed = nlohmann::ordered_json::array();
    Table table({"visit", "robot", "time"});
    ProgressBar bar;
    for (const simulation::FleetSession& session : simulation::Fleet(options_)) {
      bar.Show("simulate", static_cast<double>(listed.size()) / options_.sessions);
      REVISIT_TRY(formats::WriteRecording(simulation::SimulatedSession(session.plan),
                                          std::filesystem::path(out_) / session.name));
      const std::string time = proto::ToRfc3339(proto::ToTimestamp(session.plan.start_time_ns));
      listed.push_back({{"name", session.name},
                        {"robot", session.robot},
                        {"time", time},
                        {"miscalibrated", session.miscalibrated}});
      table.AddRow({session.name, session.robot, time});
    }
    console.json() ? Console::PrintJson({{"visits", listed}}) : Console::PrintTable(table);
    return {};
  }

  Status Check() const {
    REVISIT_TRY(CheckWithin("--visits", options_.sessions, 1, 1000));
    REVISIT_TRY(CheckWithin("--robots", options_.robots, 1, 6));
    REVISIT_TRY(CheckWithin("--changes", options_.changes, 0, 1000));
    REVISIT_TRY(CheckWithin("--miscalibration", options_.miscalibration, -0.5, 0.5));
    std::error_code error;
    const bool usable = !out_.empty() && (!std::filesystem::exists(out_, error) ||
                                          std::filesystem::is_empty(out_, error));
    return usable ? Status() : InvalidArgument("--out: must be a new or empty folder");
  }

  std::string out_;
  simulation::FleetOptions options_;
};

}  // namespace

std::unique_ptr<Command> MakeSimulateFleetCommand() {
  return std::make_unique<SimulateFleetCommand>();
}

}  // namespace revisit::cli
