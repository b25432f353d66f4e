#include "algorithms/alignment/align_to_site.h"

#include <fmt/format.h>

#include <algorithm>

#include "algorithms/alignment/checks/check_poses.h"
#include "algorithms/alignment/drift/close_loops.h"
#include "algorithms/alignment/drift/misfit_scans.h"
#include "algorithms/alignment/drift/offsets.h"
#include "algorithms/alignment/place_session.h"
#include "algorithms/stereo/depth_layer.h"
#include "algorithms/stereo/depth_scans.h"

namespace revisit {
namespace {

constexpr float kSmallestChangeCells = 3;

// What was noticed about a session goes into its warnings, or into the reason for its refusal.
Result<Alignment> WithNotes(Result<Alignment> alignment, const Session& session,
                            const std::vector<std::string>& notes) {
  if (!alignment.ok()) {
    if (notes.empty()) return alignment;
    return Status(
        alignment.status().code(),
        fmt::format("{}. Also, {}", alignment.status().message(), fmt::join(notes, "; ")));
  }
  for (const std::string& note : notes)
    alignment->warnings.push_back(fmt::format("session '{}': {}", session.name, note));
  return alignment;
}

bool IsOfOneStereoCamera(const ScanSource& scans) {
  const std::vector<ScanHeader>& headers = scans.headers();
  return !headers.empty() && scans.sensors()[headers[0].sensor].kind == SensorKind::kStereoCamera &&
         std::ranges::count(headers, headers[0].sensor, &ScanHeader::sensor) == std::ssize(headers);
}

// Places the keyframes, and the other pairs follow them.
Result<Alignment> AlignStereo(Session& session, std::span<Session* const> placed,
                              std::vector<std::string>& notes, Progress& progress) {
  REVISIT_ASSIGN(const stereo::Odometry odometry,
                 stereo::LoadOdometry(session, session.scans->headers()[0].sensor, progress));
  REVISIT_ASSIGN(Session keyframes, stereo::SessionOfKeyframes(session, odometry, progress));
  keyframes.placement = session.placement;
  REVISIT_ASSIGN(SampledSession sampled, SampleSession(keyframes, progress));
  sampled.odometry = &odometry;
  notes = odometry.warnings;
  REVISIT_ASSIGN(Trial trial, PlaceSession(sampled, placed, progress));
  trial.alignment.T_site_sensor = stereo::FollowKeyframes(odometry, trial.alignment.T_site_sensor);
  return std::move(trial.alignment);
}

Result<Alignment> AlignScans(Session& session, std::span<Session* const> placed,
                             std::vector<std::string>& notes, Progress& progress) {
  REVISIT_ASSIGN(SampledSession sampled, SampleSession(session, progress));
  const Status checked = checks::CheckPoses(*session.scans, {}, notes);
  const bool mistaken = checked.code() == StatusCode::kFailedPrecondition;
  if (!mistaken) REVISIT_TRY(checked);
  if (mistaken) notes.push_back(checked.message());

  const bool refined = session.placement != Placement::kExact;
  const std::vector<Eigen::Isometry3d> given = sampled.T_session_sensor;
  if (refined) REVISIT_TRY(CloseLoops(sampled, !placed.empty(), progress));
  REVISIT_ASSIGN(Trial trial, PlaceSession(sampled, placed, progress));
  Alignment& alignment = trial.alignment;
  if (refined) {
    REVISIT_ASSIGN(alignment.misfit_scans,
                   FindMisfitScans(sampled, alignment.T_site_sensor, trial.site_walls_m, progress));
    if (!alignment.misfit_scans.empty())
      notes.push_back(DescribeMisfit(alignment.misfit_scans, session.scans->headers()));
    if (auto offset = DescribeOffset(sampled, given, alignment))
      notes.push_back(*std::move(offset));
  }
  if (!placed.empty() && sampled.IsGeoreferenced() && !sampled.views.has_rays()) {
    if (auto shift = DescribeDatumShift(sampled, alignment)) notes.push_back(*std::move(shift));
  }
  sampled.views.LeaveOut(alignment.misfit_scans);

  // Otherwise "no changes" from a sparse cloud would read as a promise about small things.
  if (const float smallest_m = kSmallestChangeCells * sampled.cell_m(); smallest_m > 1) {
    alignment.warnings.push_back(
        fmt::format("session '{}' is coarse: objects that stand out by less than about {:.0f} m "
                    "cannot be told from the gaps between its points",
                    session.name, smallest_m));
  }
  return std::move(alignment);
}

}  // namespace

Status AlignToSite(Session& session, std::span<Session* const> placed, Progress& progress) {
  session.scans_with_depth = stereo::ScansWithDepth;
  REVISIT_TRY(stereo::EnsureDepthLayers(session, progress));
  std::vector<std::string> notes;
  const auto align = IsOfOneStereoCamera(*session.scans) ? AlignStereo : AlignScans;
  Result<Alignment> alignment = align(session, placed, notes, progress);
  REVISIT_ASSIGN(session.alignment, WithNotes(std::move(alignment), session, notes));
  return {};
}

}  // namespace revisit
