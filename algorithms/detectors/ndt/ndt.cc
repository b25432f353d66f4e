#include "algorithms/detectors/ndt/ndt.h"

#include <algorithm>

#include "algorithms/detectors/ndt/judged_points.h"
#include "algorithms/geometry/clusters.h"
#include "algorithms/geometry/point_index.h"
#include "algorithms/geometry/statistics.h"
#include "algorithms/pipeline/changed_points.h"

namespace revisit::ndt {
namespace {

constexpr float kLinkSpacings = 3;
constexpr float kSpillSpacings =
    6;  // An object's colour and shadow reach this far onto what it stands on.

// The points with a label, about `origin_m`.
std::vector<Eigen::Vector3f> PointsLabelled(const JudgedPoints& judged, Label label,
                                            const Eigen::Vector3d& origin_m) {
  const Eigen::Vector3f shift_m = (judged.origin_m - origin_m).cast<float>();
  std::vector<Eigen::Vector3f> points_m;
  for (size_t i = 0; i < judged.labels.size(); ++i) {
    if (judged.labels[i] == label) points_m.push_back(judged.points.points_m[i] + shift_m);
  }
  return points_m;
}

class NdtDetector : public Detector {
 public:
  std::vector<Option> Declare() override { return options_.Declare(); }
  void UsePaperValues() override { options_ = Options::Paper(); }

  // The method sees only what is new, so it runs both ways.
  Result<ChangeSet> Compare(Session& earlier, Session& later, Progress& progress) const override {
    REVISIT_ASSIGN(const JudgedPoints before, JudgePoints(earlier, later, options_, progress));
    REVISIT_ASSIGN(const JudgedPoints after, JudgePoints(later, earlier, options_, progress));
    progress.BeginStage("segment");
    const Eigen::Vector3d& origin_m = after.origin_m;
    const float spacing_m = std::max(before.points.spacing_m, after.points.spacing_m);

    ChangeSet result;
    std::vector<Eigen::Vector3f> reshaped_m;
    std::vector<Eigen::Vector3f> recolored_m;
    const auto report = [&](ChangeKind kind, const std::vector<Eigen::Vector3f>& points_m,
                            double fewest) {
      for (const Indices& cluster : ClusterPoints(points_m, kLinkSpacings * spacing_m)) {
        if (cluster.size() < fewest) continue;
        const double confidence = cluster.size() / (cluster.size() + fewest);
        result.changes.push_back(
            ChangeFromPoints(kind, ToSiteFrame(Select(points_m, cluster), origin_m), confidence));
      }
    };
    for (const JudgedPoints* side : {&before, &after}) {
      const std::vector<Eigen::Vector3f> shapes_m =
          PointsLabelled(*side, Label::kNewShape, origin_m);
      report(side == &before ? ChangeKind::kRemoved : ChangeKind::kAdded, shapes_m,
             options_.min_changed_points * Square(spacing_m / side->points.spacing_m));
      reshaped_m.insert(reshaped_m.end(), shapes_m.begin(), shapes_m.end());
      std::ranges::copy(PointsLabelled(*side, Label::kNewColour, origin_m),
                        std::back_inserter(recolored_m));
    }
    const PointIndex reshaped(reshaped_m, kSpillSpacings * spacing_m);
    std::erase_if(recolored_m, [&](const Eigen::Vector3f& point_m) {
      return reshaped.AnyWithin(point_m, kSpillSpacings * spacing_m);
    });
    report(ChangeKind::kRecolored, recolored_m,
           4.0 * options_.min_changed_points);  // Both sides' points are in it.

    const std::vector<Eigen::Vector3f> unjudged_m =
        PointsLabelled(before, Label::kUnjudged, origin_m);
    const double lasting =
        before.labels.size() - std::ranges::count(before.labels, Label::kPassingBy);
    result.coverage = 1 - unjudged_m.size() / std::max(1.0, lasting);
    result.unjudged.points_m =
        ToSiteFrame(Select(unjudged_m, OnePerVoxel(unjudged_m, 2 * spacing_m)), origin_m);
    result.attachments = {{"ndt-before.ply", ProbabilityPly(before, options_)},
                          {"ndt-after.ply", ProbabilityPly(after, options_)}};
    return result;
  }

 private:
  Options options_;
};

}  // namespace

std::unique_ptr<Detector> MakeDetector() { return std::make_unique<NdtDetector>(); }

}  // namespace revisit::ndt
