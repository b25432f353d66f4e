#include "client/formats/poses/pose_files.h"

#include <fmt/format.h>

#include <algorithm>

#include "client/formats/poses/best_fit.h"
#include "client/formats/text/text.h"

namespace revisit::formats {
namespace {

bool NameHolds(const std::filesystem::path& path, std::initializer_list<std::string_view> words) {
  const std::string stem = Lower(path.stem().string());
  return std::ranges::any_of(words,
                             [&](auto word) { return stem.find(word) != std::string::npos; });
}

bool EndsIn(const std::filesystem::path& path, std::initializer_list<std::string_view> endings) {
  return std::ranges::count(endings, Lower(path.extension().string())) > 0;
}

bool IsNamedForPoses(const std::filesystem::path& path) {
  return EndsIn(path, {".tum", ".kitti"}) || (EndsIn(path, {".txt", ".csv", ".tsv"}) &&
                                              NameHolds(path, {"pose", "traj", "truth", "odom"}));
}

Result<Trajectory> ReadFirstPoses(const std::filesystem::path& path, size_t count) {
  constexpr size_t kStartBytes = 16384;
  REVISIT_ASSIGN(std::string start, ReadFile(path, kStartBytes));
  return ParseTrajectory(std::move(start), QuaternionOrder::kWLast, count);
}

int RankOfName(const std::filesystem::path& path) {
  const std::string name = Lower(path.filename().string());
  if (NameHolds(path, {"optim", "refined", "corrected"})) return 0;
  if (name == "poses.txt") return 1;
  if (name == "groundtruth.txt") return 2;
  return 3 + NameHolds(path, {"odom", "raw"}) + 2 * NameHolds(path, {"imu"});
}

}  // namespace

std::vector<std::filesystem::path> FindPoseFiles(const Folder& folder) {
  std::vector<std::filesystem::path> files;
  for (const std::filesystem::path& entry : folder.entries()) {
    const bool may_be =
        EndsIn(entry, {".log"}) || (EndsIn(entry, {".json"}) && NameHolds(entry, {"pose", "traj"}));
    if (IsNamedForPoses(entry) || (may_be && ReadFirstPoses(entry, 1).ok())) files.push_back(entry);
  }
  std::ranges::stable_sort(files, {}, RankOfName);
  return files;
}

bool HoldsPoses(const std::filesystem::path& path) {
  constexpr double kMostCurvature = 0.1;
  constexpr size_t kPosesTried = 8;
  if (EndsIn(path, {".tum", ".kitti", ".tsv", ".log"})) return true;
  if (IsNamedForPoses(path) && !NameHolds(path, {"cloud", "map", "point", "scan"})) return true;
  if (!EndsIn(path, {".txt", ".csv", ".json"})) return false;
  const Result<Trajectory> start = ReadFirstPoses(path, EndsIn(path, {".csv"}) ? kPosesTried : 1);
  if (!start.ok()) return false;
  // A point's normal and curvature would pass for a quaternion whose last part is small.
  return start->of_matrices || NameHolds(path, {"pose", "traj", "truth", "odom"}) ||
         std::abs(Eigen::Quaterniond(start->poses[0].linear()).w()) > kMostCurvature ||
         (!start->times_ns.empty() && ReadTrajectory(path, {}).ok());
}

Result<Recording> OpenWithBestPoses(
    const Folder& folder, const ReadOptions& options,
    const std::function<Result<Recording>(const ReadOptions&)>& open) {
  constexpr size_t kMostFilesTried = 8;
  if (options.poses || options.fixed_sensor) return open(options);
  std::vector<std::filesystem::path> files = FindPoseFiles(folder);
  if (files.empty()) return open(options);
  files.resize(std::min(files.size(), kMostFilesTried));

  std::vector<Recording> readings;
  std::vector<std::string> names;
  std::vector<Status> faults;
  for (const std::filesystem::path& file : files) {
    ReadOptions with_file = options;
    with_file.poses = file;
    Result<Recording> reading = open(with_file);
    if (!reading.ok()) {
      faults.push_back(reading.status());
      continue;
    }
    readings.push_back(*std::move(reading));
    names.push_back(file.filename());
  }
  if (readings.empty()) return faults.front();
  const PoseChoice choice = ChooseBestFit(readings, names);
  Recording& best = readings[choice.index];
  if (names.size() > 1) best.assumptions.push_back(choice.reason + "; --poses names another");
  for (const Status& fault : faults) best.warnings.push_back("not used: " + fault.message());
  return std::move(best);
}

}  // namespace revisit::formats
