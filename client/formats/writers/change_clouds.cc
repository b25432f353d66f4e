#include "client/formats/writers/change_clouds.h"

#include <map>

#include "algorithms/scoring/truth.h"
#include "client/formats/points/point_file.h"
#include "client/formats/text/files.h"
#include "client/formats/writers/write_ply.h"

namespace revisit::formats {
namespace {

constexpr ChangeKind kCloudKinds[] = {ChangeKind::kRemoved, ChangeKind::kAdded,
                                      ChangeKind::kRecolored};

std::string CloudName(ChangeKind side) { return std::string(ChangeKindName(side)) + ".ply"; }

}  // namespace

Status WriteChangeClouds(const std::vector<Change>& changes, const std::filesystem::path& folder) {
  for (const ChangeKind side : kCloudKinds) {
    std::vector<Eigen::Vector3d> points_m;
    std::vector<int> ids;
    for (const Change& change : changes) {
      if (!scoring::IsOnSide(change.kind, side)) continue;
      const auto& more_m =
          side == ChangeKind::kRemoved ? change.before_points_m : change.after_points_m;
      points_m.insert(points_m.end(), more_m.begin(), more_m.end());
      ids.resize(points_m.size(), change.id);
    }
    REVISIT_TRY(WritePly(folder / CloudName(side), points_m, ids));
  }
  return {};
}

Result<std::vector<Change>> ReadChangeClouds(const std::filesystem::path& folder) {
  REVISIT_ASSIGN(const Folder files, Folder::List(folder));
  std::map<std::pair<int, bool>, Change> found;  // By id, and whether it is recolored.
  bool any_file = false;
  for (const ChangeKind side : kCloudKinds) {
    const auto path = files.Find({CloudName(side)});
    if (!path) continue;
    any_file = true;
    REVISIT_ASSIGN(const PointFile file, ReadPointFile(*path));
    if (file.changes.size() != file.points.size()) {
      return InvalidArgument(path->string() + ": its points have no field named change");
    }
    for (size_t i = 0; i < file.points.size(); ++i) {
      Change& change = found[{file.changes[i], side == ChangeKind::kRecolored}];
      change.id = file.changes[i];
      (side == ChangeKind::kRemoved ? change.before_points_m : change.after_points_m)
          .push_back(file.points[i]);
      change.kind = change.before_points_m.empty() || change.after_points_m.empty()
                        ? side
                        : ChangeKind::kMoved;
    }
  }
  if (!any_file) {
    return InvalidArgument(folder.string() + ": it has no added.ply, removed.ply or recolored.ply");
  }
  std::vector<Change> changes;
  for (auto& [key, change] : found) changes.push_back(std::move(change));
  return changes;
}

}  // namespace revisit::formats
