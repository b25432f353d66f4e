// `revisit diff` from files to result, beside Open3D and OctoMap, and where its time goes.
#include <fmt/format.h>

#include <filesystem>
#include <regex>

#include "tests/benchmarks/programs/program.h"
#include "tests/benchmarks/sightline_speed/recipes.h"
#include "tests/benchmarks/support/bench.h"

namespace revisit::bench {
namespace {

constexpr char kBefore[] = "speed_case/before";
constexpr char kAfter[] = "speed_case/after";

// Takes the same path as `diff`, on a server whose metrics can be read.
void PrintStages() {
  const Program server(
      "../bin/revisit-server --ephemeral --data speed_case/store --listen 127.0.0.1:0 "
      "--http 127.0.0.1:0 --log-level error");
  const std::vector<std::string> commands = {
      "site set s --detector none", fmt::format("upload s {}", kBefore),
      fmt::format("upload s {}", kAfter), "detect s before after --out speed_case/out"};
  const auto run_commands = [&] {
    for (const std::string& words : commands) {
      RunQuietly(fmt::format("{} {} --server {}", kRevisit, words, server.Announced("grpc=")));
    }
  };
  const double whole_s = Measure(run_commands).wall_s;
  const std::string lines = server.MetricLines("revisit_job_stage_duration_seconds_sum");
  const std::regex stage("\"(.*)\"\\} (.*)");
  double job_s = 0;
  for (std::sregex_iterator one(lines.begin(), lines.end(), stage), end; one != end; ++one) {
    job_s += std::stod(one->str(2));
    fmt::print("    {:<28} {:3.0f}%\n", one->str(1), 100 * std::stod(one->str(2)) / whole_s);
  }
  fmt::print("    {:<28} {:3.0f}%\n", "read, upload, write", 100 * (1 - job_s / whole_s));
}

void TimePlace(const std::string& place, double voxel_m, Targets& targets) {
  std::filesystem::remove_all("speed_case");
  RunQuietly(fmt::format("{} simulate {} --out speed_case", kRevisit, place));
  const std::string diff =
      fmt::format("{} diff {} {} --out speed_case/out", kRevisit, kBefore, kAfter);
  const double own_s = Measure([&] { RunQuietly(diff); }, 3).wall_s;
  fmt::print("{}\n  revisit diff: {:.2f} s\n", place, own_s);
  PrintStages();

  PosedClouds before;
  PosedClouds after;
  const double floor_s =
      Measure([&] { before = ReadClouds(kBefore), after = ReadClouds(kAfter); }, 3).wall_s;
  fmt::print("  the floor, to read and decode the files: {:.2f} s\n", floor_s);
  for (const auto& [name, recipe] :
       {std::pair("Open3D", &Open3dDistances), std::pair("OctoMap", &OctoMapFreeSpace)}) {
    size_t changed = 0;
    const double peer_s =
        floor_s + Measure([&, run = recipe] { changed = run(before, after, voxel_m); }).wall_s;
    fmt::print("  {}: {:.2f} s with the floor, {} points changed\n", name, peer_s, changed);
    targets.AtLeast(fmt::format("  times as fast as {}", name), peer_s / own_s, 1);
  }
  std::filesystem::remove_all("speed_case");
}

int Main() {
  Targets targets;
  TimePlace("room --scans 72 --sensor camera:width_px=640,height_px=480", 0.02, targets);
  TimePlace("warehouse --scans 110", 0.1, targets);
  return targets.exit_status();
}

}  // namespace
}  // namespace revisit::bench

int main() { return revisit::bench::Main(); }
