#include "algorithms/detectors/registry.h"

#include <fmt/format.h>

#include "algorithms/detectors/ndt/ndt.h"
#include "algorithms/detectors/planesdf/planesdf.h"
#include "algorithms/detectors/posterior/posterior.h"
#include "algorithms/detectors/priormap/priormap.h"
#include "algorithms/detectors/sightline/sightline.h"
#include "algorithms/detectors/tsdf/tsdf.h"
#include "algorithms/layers/surface/backdrop.h"
#include "algorithms/layers/surface/surface_layer.h"
#include "algorithms/layers/views/range_scans.h"
#include "algorithms/pipeline/changed_points.h"

namespace revisit {
namespace {

struct Registration {
  std::string_view name;
  std::unique_ptr<Detector> (*make)();
  std::string_view summary;
};

constexpr Registration kDetectors[] = {
    {kDefaultDetector, sightline::MakeDetector,
     "Objects that one visit's rays ended on and the other's passed through. Needs no tuning."},
    {"ndt", ndt::MakeDetector,
     "Points that a compact model of Gaussians, in space and colour, does not explain."},
    {"tsdf", tsdf::MakeDetector,
     "Differences of signed distance volumes, as meshes of objects (Fehr et al. 2017)."},
    {"posterior", posterior::MakeDetector,
     "When each voxel changed, from counts of rays. Suits fences and plants (Luft et al. 2018)."},
    {"planesdf", planesdf::MakeDetector,
     "Small objects on tables, floors and walls, plane by plane (Fu et al. 2022)."},
    {"priormap", priormap::MakeDetector,
     "Points far from a prior map, and those it lost. Suits a stereo camera (Lin et al. 2022)."},
};

Result<std::unique_ptr<Detector>> Configure(std::string_view name, const Settings& settings) {
  std::vector<std::string_view> names;
  for (const Registration& registration : kDetectors) {
    names.push_back(registration.name);
    if (registration.name != name) continue;
    std::unique_ptr<Detector> detector = registration.make();
    if (WantsPaperValues(settings)) detector->UsePaperValues();
    REVISIT_TRY(
        ApplySettings(detector->Declare(), settings).Within(fmt::format("detector {}", name)));
    return detector;
  }
  return InvalidArgument(fmt::format("there is no detector '{}' (the detectors are {})", name,
                                     fmt::join(names, ", ")));
}

Status DrawSurface(Session& session, SiteCloud& backdrop, Progress& progress) {
  const Eigen::Vector3d origin_m = session.alignment->T_site_sensor.front().translation();
  REVISIT_ASSIGN(const Surface surface, LoadSurface(session, origin_m, nullptr, progress));
  const Indices all = IndicesWhere(surface.points_m.size(), [](uint32_t) { return true; });
  AddToBackdrop(surface, all, surface.has_colour, backdrop);
  return {};
}

}  // namespace

std::vector<DetectorSpec> ListDetectors() {
  std::vector<DetectorSpec> specs;
  for (const Registration& registration : kDetectors) {
    specs.push_back({.name = std::string(registration.name),
                     .summary = std::string(registration.summary),
                     .options = DescribeOptions(registration.make()->Declare())});
  }
  return specs;
}

Result<Settings> ResolveSettings(std::string_view detector, const Settings& settings) {
  REVISIT_ASSIGN(const auto configured, Configure(detector, settings));
  return CurrentSettings(configured->Declare());
}

Result<ChangeSet> Detect(std::string_view detector, const Settings& settings, Session& before,
                         Session& after, Progress& progress) {
  return Detect(detector, settings, std::array{&before, &after}, progress);
}

Result<ChangeSet> Detect(std::string_view detector, const Settings& settings,
                         std::span<Session* const> sessions, Progress& progress) {
  REVISIT_ASSIGN(const auto configured, Configure(detector, settings));
  if (sessions.size() < 2) return InvalidArgument("a comparison needs two sessions");
  Session& before = *sessions.front();
  std::vector<std::string> warnings;
  for (Session* const session : sessions) {
    if (!session->alignment) {
      return FailedPrecondition(
          fmt::format("session '{}' is not aligned to its site", session->name));
    }
    REVISIT_TRY(RangeScansOf(*session, progress).status());  // Here it can be cancelled.
    warnings.insert(warnings.end(), session->alignment->warnings.begin(),
                    session->alignment->warnings.end());
  }
  REVISIT_ASSIGN(ChangeSet found, configured->CompareRun(sessions, progress));
  found.detector = detector;
  found.options = CurrentSettings(configured->Declare());
  found.warnings.insert(found.warnings.begin(), warnings.begin(), warnings.end());
  found.up = before.alignment->up;
  if (found.backdrop.points_m.empty()) REVISIT_TRY(DrawSurface(before, found.backdrop, progress));
  FinishChanges(found.changes);
  return found;
}

}  // namespace revisit
