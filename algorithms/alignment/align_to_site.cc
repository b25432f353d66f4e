#include "algorithms/alignment/align_to_site.h"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "algorithms/alignment/search/search_site.h"
#include "algorithms/stereo/depth_layer.h"
#include "algorithms/stereo/depth_scans.h"

namespace revisit {
namespace {

// A session's own frame is believed more readily than a place that was searched for.
constexpr Agreement kGivenFrame = {.overlap = 0.04, .conflict = 0.12};
constexpr Agreement kFoundPlace = {.overlap = 0.35, .conflict = 0.12};
// Where much has changed, the given frame stands unless the search finds a far better place.
constexpr Agreement kChangedPlaces[] = {{.overlap = 0.04, .conflict = 0.2},
                                        {.overlap = 0.5, .conflict = 0.4}};

constexpr float kSmallestChangeCells = 3;

constexpr char kRemedy[] = "give its rough place with --initial-pose";

bool Meets(const Agreement& agreement, const Agreement& bar) {
  return agreement.overlap >= bar.overlap && agreement.conflict <= bar.conflict;
}

bool IsRival(const Agreement& other, const Agreement& best) {
  return other.overlap > 0.8 * best.overlap && other.conflict < 1.5 * best.conflict + 0.015;
}

std::string DescribeMove(const SampledSession& sampled, const Alignment& alignment) {
  const Eigen::Isometry3d& given = sampled.T_session_sensor.front();
  const Eigen::Isometry3d& found = alignment.T_site_sensor.front();
  const double turn_rad = Eigen::AngleAxisd(found.linear() * given.linear().transpose()).angle();
  return fmt::format("its first scan at ({:.2f}, {:.2f}, {:.2f}), turned by {:.0f} degrees",
                     found.translation().x(), found.translation().y(), found.translation().z(),
                     turn_rad * 180 / std::numbers::pi);
}

// For a session that does not fit where its frame, or the user, puts it.
Result<Alignment> FindPlace(const SampledSession& sampled, std::span<Session* const> placed,
                            const Trial& as_given, Progress& progress) {
  const Session& session = sampled.session;
  REVISIT_ASSIGN(const std::vector<Trial> trials,
                 SearchSite(sampled, placed, session.initial_T_site_session, progress));
  const bool found = !trials.empty() && Meets(trials.front().agreement, kFoundPlace);
  const auto given_meets = [&](const Agreement& bar) { return Meets(as_given.agreement, bar); };
  // A stereo camera sees so little of a place that a look-alike may be free of conflict.
  const bool far_better = found &&
                          2 * trials.front().agreement.conflict < as_given.agreement.conflict &&
                          (sampled.odometry == nullptr ||
                           trials.front().agreement.overlap > as_given.agreement.overlap);
  if (std::ranges::any_of(kChangedPlaces, given_meets) && !far_better) {
    return as_given.alignment;
  }
  if (!found) {
    return FailedPrecondition(
        fmt::format("it does not overlap the site's earlier sessions, or does not fit them, {}. "
                    "Check that it is of this "
                    "place and that its poses and depth scale are right; if so, {}",
                    session.initial_T_site_session ? "near its initial pose"
                                                   : "in its own frame or anywhere else",
                    kRemedy));
  }
  for (const Trial& other : std::span(trials).subspan(1)) {
    if (!IsRival(other.agreement, trials.front().agreement)) continue;
    return FailedPrecondition(
        fmt::format("it is in a frame of its own, and fits the site in more than one way: with {}, "
                    "and with {}. To choose, {}",
                    DescribeMove(sampled, trials.front().alignment),
                    DescribeMove(sampled, other.alignment), kRemedy));
  }
  Alignment alignment = trials.front().alignment;
  alignment.warnings.push_back(
      fmt::format("session '{}' came in a frame of its own, and was placed with {}", session.name,
                  DescribeMove(sampled, alignment)));
  return alignment;
}

Result<Alignment> Place(const SampledSession& sampled, std::span<Session* const> placed,
                        Progress& progress) {
  const Session& session = sampled.session;
  const Eigen::Isometry3d start =
      session.initial_T_site_session.value_or(Eigen::Isometry3d::Identity());
  if (placed.empty()) return TightenAlone(sampled, start, progress);

  REVISIT_ASSIGN(const Trial trial,
                 TryPlacement(sampled, start, placed, Witnesses::kOwnRays, progress));
  if (Meets(trial.agreement, kGivenFrame)) return trial.alignment;
  const bool new_ground = trial.agreement.overlap < kGivenFrame.overlap &&
                          trial.agreement.conflict <= kGivenFrame.conflict;
  if (!new_ground || (!session.initial_T_site_session && session.placement == Placement::kUnknown))
    return FindPlace(sampled, placed, trial, progress);

  REVISIT_ASSIGN(Alignment alignment, TightenAlone(sampled, start, progress));
  alignment.up = trial.alignment.up;
  alignment.warnings.push_back(
      fmt::format("session '{}' shares no surface with the site's earlier sessions, so its initial "
                  "pose was taken as it is",
                  session.name));
  return alignment;
}

bool IsOfOneStereoCamera(const ScanSource& scans) {
  const std::vector<ScanHeader>& headers = scans.headers();
  return !headers.empty() && scans.sensors()[headers[0].sensor].kind == SensorKind::kStereoCamera &&
         std::ranges::count(headers, headers[0].sensor, &ScanHeader::sensor) == std::ssize(headers);
}

// Places the keyframes, and the other pairs follow them.
Result<Alignment> PlaceStereo(Session& session, std::span<Session* const> placed,
                              Progress& progress) {
  REVISIT_ASSIGN(const stereo::Odometry odometry,
                 stereo::LoadOdometry(session, session.scans->headers()[0].sensor, progress));
  REVISIT_ASSIGN(Session keyframes, stereo::SessionOfKeyframes(session, odometry, progress));
  REVISIT_ASSIGN(SampledSession sampled, SampleSession(keyframes, progress));
  sampled.odometry = &odometry;
  Result<Alignment> alignment = Place(sampled, placed, progress);
  if (!alignment.ok()) {
    if (odometry.warnings.empty()) return alignment;
    return Status(alignment.status().code(),
                  fmt::format("{}. Also, {}", alignment.status().message(),
                              fmt::join(odometry.warnings, "; ")));
  }
  alignment->T_site_sensor = stereo::FollowKeyframes(odometry, alignment->T_site_sensor);
  for (const std::string& warning : odometry.warnings) {
    alignment->warnings.push_back(fmt::format("session '{}': {}", session.name, warning));
  }
  return alignment;
}

}  // namespace

Status AlignToSite(Session& session, std::span<Session* const> placed, Progress& progress) {
  session.scans_with_depth = stereo::ScansWithDepth;
  REVISIT_TRY(stereo::EnsureDepthLayers(session, progress));
  if (IsOfOneStereoCamera(*session.scans)) {
    REVISIT_ASSIGN(session.alignment, PlaceStereo(session, placed, progress));
    return {};
  }
  REVISIT_ASSIGN(const SampledSession sampled, SampleSession(session, progress));
  REVISIT_ASSIGN(session.alignment, Place(sampled, placed, progress));
  // Otherwise "no changes" from a sparse cloud would read as a promise about small things.
  if (const float smallest_m = kSmallestChangeCells * sampled.cell_m(); smallest_m > 1) {
    session.alignment->warnings.push_back(
        fmt::format("session '{}' is coarse: changes that stand out by less than about {:.0f} m "
                    "cannot be told from the gaps between its points",
                    session.name, smallest_m));
  }
  return {};
}

}  // namespace revisit
