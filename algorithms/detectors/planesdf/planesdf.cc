#include "algorithms/detectors/planesdf/planesdf.h"

#include <fmt/format.h>

#include "algorithms/detectors/planesdf/displaced.h"
#include "algorithms/detectors/planesdf/picture.h"
#include "algorithms/detectors/planesdf/whole_objects.h"
#include "algorithms/layers/surface/backdrop.h"
#include "algorithms/layers/surface/surface_layer.h"
#include "algorithms/layers/views/session_views.h"
#include "algorithms/pipeline/changed_points.h"

namespace revisit::planesdf {
namespace {

constexpr double kLowCoverage = 0.25;

Result<std::unique_ptr<Side>> LoadSide(Session& session, const Eigen::Vector3d& origin_m,
                                       const Options& options, Progress& progress) {
  REVISIT_ASSIGN(const SessionViews* const views, SessionViews::Of(session));
  REVISIT_ASSIGN(PlaneLayer layer, PlaneLayer::Open(session, options, progress));
  REVISIT_ASSIGN(Surface surface, LoadSurface(session, origin_m, nullptr, progress));
  return std::make_unique<Side>(session, views->has_rays(), std::move(layer), std::move(surface));
}

Status MakeObjects(const Direction& direction, const std::vector<Blob>& displaced,
                   ChangedBlobs& found, Progress& progress) {
  found.blobs.insert(found.blobs.end(), displaced.begin(), displaced.end());
  progress.BeginStage("segment");
  if (direction.options.whole_objects) REVISIT_TRY(GrowBlobs(direction, found.blobs, progress));
  found.blobs = JoinBlobs(direction, found.blobs);
  for (const Blob& blob : found.blobs) {
    for (const uint32_t surfel : blob.surfels) found.judged[surfel] = true;
  }
  return {};
}

// The method has no probabilities. This ranks objects by how unlike their shapes are.
double ConfidenceOf(const Blob& object, const Options& options) {
  if (object.keys.empty()) return 0.5;
  return std::clamp(0.5 + 3 * (options.similarity_threshold - MeanSimilarity(object.keys)), 0.5,
                    0.99);
}

std::string PictureName(size_t plane) { return fmt::format("plane-{}.png", plane); }

// Planes are named by their number in the earlier session.
Change ToChange(ChangeKind kind, const Blob& object, const Side& side, const Direction& forwards) {
  Change change = ChangeFromPoints(
      kind, ToSiteFrame(Select(side.surface.points_m, object.surfels), side.surface.origin_m),
      ConfidenceOf(object, forwards.options));
  const Plane& plane = forwards.SourcePlane(object.pair);
  const size_t number = forwards.pairs[object.pair].source;
  const bool level = std::abs(plane.Normal().dot(side.session.alignment->up)) > 0.5;
  change.details = {{"plane", std::to_string(number)},
                    {"plane_kind", level ? "horizontal" : "vertical"},
                    {"plane_center", fmt::format("{:.3f}", fmt::join(plane.CenterM().eval(), ","))},
                    {"plane_normal", fmt::format("{:.3f}", fmt::join(plane.Normal().eval(), ","))},
                    {"picture", PictureName(number)}};
  if (!object.keys.empty()) {
    change.details["similarity"] = fmt::format("{:.3f}", MeanSimilarity(object.keys));
    change.details["key_voxels"] = std::to_string(object.keys.size());
  }
  return change;
}

void DescribeCoverage(const Direction& forwards, const std::vector<bool>& judged,
                      ChangeSet& result) {
  const Surface& surface = forwards.source.surface;
  const Indices unjudged = IndicesWhere(judged.size(), [&](uint32_t i) { return !judged[i]; });
  result.coverage = 1 - static_cast<double>(unjudged.size()) / judged.size();
  AddToBackdrop(surface, unjudged, surface.has_colour, result.unjudged);

  for (const Side* side : {&forwards.source, &forwards.target}) {
    if (!side->layer.planes().empty()) continue;
    result.warnings.push_back(
        fmt::format("session '{}' has no horizontal or vertical plane, so nothing was judged; use "
                    "another detector",
                    side->session.name));
  }
  if (!result.warnings.empty() || result.coverage >= kLowCoverage) return;
  result.warnings.push_back(fmt::format(
      "only {:.0f}% of what session '{}' saw is on or near a plane that session '{}' "
      "saw too; the rest was not judged",
      100 * result.coverage, forwards.source.session.name, forwards.target.session.name));
}

Result<ChangeSet> CompareSides(const Side& before, const Side& after, const Options& options,
                               Progress& progress) {
  Direction forwards{before, after,
                     RegisterPlanes(before.layer.planes(), after.layer.planes(), options), options};
  if (options.pool_drift) forwards.DropFalseDrift();
  Direction backwards{after, before, {}, options};
  for (const PlanePair& pair : forwards.pairs) backwards.pairs.push_back(pair.Reversed());
  REVISIT_ASSIGN(ChangedBlobs removed, FindChangedBlobs(forwards, progress));
  REVISIT_ASSIGN(ChangedBlobs added, FindChangedBlobs(backwards, progress));
  const std::vector<Blob> ousted = FindDisplaced(forwards, removed.islands, added.blobs);
  const std::vector<Blob> put_in = FindDisplaced(backwards, added.islands, removed.blobs);
  REVISIT_TRY(MakeObjects(forwards, ousted, removed, progress));
  REVISIT_TRY(MakeObjects(backwards, put_in, added, progress));

  std::map<size_t, std::vector<Change>> by_plane;
  for (const Blob& object : removed.blobs) {
    by_plane[forwards.pairs[object.pair].source].push_back(
        ToChange(ChangeKind::kRemoved, object, before, forwards));
  }
  for (const Blob& object : added.blobs) {
    by_plane[forwards.pairs[object.pair].source].push_back(
        ToChange(ChangeKind::kAdded, object, after, forwards));
  }
  ChangeSet result;
  for (const auto& [plane, changes] : by_plane) {
    REVISIT_TRY(progress.Check());
    REVISIT_ASSIGN(result.attachments[PictureName(plane)], DrawPlane(forwards, plane, changes));
    result.changes.insert(result.changes.end(), changes.begin(), changes.end());
  }
  DescribeCoverage(forwards, removed.judged, result);
  return result;
}

class PlaneSdfDetector : public Detector {
 public:
  std::vector<Option> Declare() override { return options_.Declare(); }
  void UsePaperValues() override { options_.UsePaperValues(); }

  Result<ChangeSet> Compare(Session& earlier, Session& later, Progress& progress) const override {
    float cell_m = 0;
    for (Session* session : {&earlier, &later}) {
      REVISIT_ASSIGN(const SessionViews* const views, SessionViews::Of(*session));
      cell_m = std::max(cell_m, views->sampling().cell_m);
    }
    const Options options = options_.ResolvedFor(cell_m);
    const Eigen::Vector3d origin_m = earlier.alignment->T_site_sensor.front().translation();
    REVISIT_ASSIGN(const auto before, LoadSide(earlier, origin_m, options, progress));
    REVISIT_ASSIGN(const auto after, LoadSide(later, origin_m, options, progress));
    return CompareSides(*before, *after, options, progress);
  }

 private:
  Options options_;
};

}  // namespace

std::unique_ptr<Detector> MakeDetector() { return std::make_unique<PlaneSdfDetector>(); }

}  // namespace revisit::planesdf
