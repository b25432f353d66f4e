#include "algorithms/alignment/search/place_by_images.h"

#include <algorithm>

#include "algorithms/alignment/features/feature_layer.h"
#include "algorithms/alignment/features/trimmed_pose.h"
#include "algorithms/pipeline/parallel.h"

namespace revisit {
namespace {

using features::Feature;
using features::FeatureMatch;
using features::ScanFeatures;

constexpr size_t kQueryScans = 8;
constexpr size_t kReferenceScans = 300;  // Shared among the site's sessions.
constexpr double kLargestErrorCells = 6;

struct ReferenceScan {
  Eigen::Isometry3d T_site_sensor;
  std::vector<Feature> features;
};

struct ImageGuess {
  double similarity = 0;
  Eigen::Isometry3d T_site_sensor;
};

Result<std::vector<ReferenceScan>> ReferenceScansOf(std::span<Session* const> placed,
                                                    Progress& progress) {
  std::vector<ReferenceScan> references;
  for (Session* const session : placed) {
    if (!features::MayHaveImages(*session->scans) || references.size() >= kReferenceScans) continue;
    REVISIT_ASSIGN(auto scans,
                   features::LoadFeatures(
                       *session, kReferenceScans / std::min<size_t>(placed.size(), 5), progress));
    for (ScanFeatures& scan : scans) {
      references.push_back(
          {session->alignment->T_site_sensor[scan.scan], std::move(scan.features)});
    }
  }
  return references;
}

Result<ImageGuess> LocateScan(const std::vector<Feature>& query,
                              const std::vector<ReferenceScan>& references, float cell_m,
                              const Progress& progress) {
  ImageGuess guess;
  const ReferenceScan* best = nullptr;
  std::vector<FeatureMatch> best_matches;
  for (const ReferenceScan& reference : references) {
    REVISIT_TRY(progress.Check());
    std::vector<FeatureMatch> matches = features::MatchFeatures(query, reference.features);
    const double similarity =
        2.0 * matches.size() / (query.size() + reference.features.size());  // Equation 1.
    if (matches.empty() || similarity <= guess.similarity) continue;
    guess.similarity = similarity;
    best = &reference;
    best_matches = std::move(matches);
  }

  std::erase_if(best_matches, [&](const FeatureMatch& match) {
    return !query[match.a].has_depth() || !best->features[match.b].has_depth();
  });
  Eigen::Matrix3Xd query_m(3, best_matches.size());
  Eigen::Matrix3Xd reference_m(3, best_matches.size());
  for (int i = 0; i < query_m.cols(); ++i) {
    query_m.col(i) = Eigen::Vector3f(query[best_matches[i].a].point_m.data()).cast<double>();
    reference_m.col(i) =
        Eigen::Vector3f(best->features[best_matches[i].b].point_m.data()).cast<double>();
  }
  const auto pose = features::SolveTrimmedPose(query_m, reference_m);
  if (!pose || pose->rms_m > kLargestErrorCells * cell_m) return ImageGuess{};
  guess.T_site_sensor = best->T_site_sensor * pose->T_target_source;
  return guess;
}

}  // namespace

Result<std::vector<Eigen::Isometry3d>> GuessByImages(const SampledSession& sampled,
                                                     std::span<Session* const> placed,
                                                     Progress& progress) {
  std::vector<Eigen::Isometry3d> poses;
  if (!features::MayHaveImages(*sampled.session.scans)) return poses;
  REVISIT_ASSIGN(const std::vector<ReferenceScan> references, ReferenceScansOf(placed, progress));
  if (references.empty()) return poses;
  REVISIT_ASSIGN(const auto queries,
                 features::LoadFeatures(sampled.session, kQueryScans, progress));

  progress.BeginStage("place");
  std::vector<std::pair<ImageGuess, size_t>> guesses(queries.size());
  REVISIT_TRY(ParallelFor(queries.size(), progress, [&](size_t i) -> Status {
    guesses[i].second = queries[i].scan;
    REVISIT_ASSIGN(guesses[i].first,
                   LocateScan(queries[i].features, references, sampled.cell_m(), progress));
    return {};
  }));
  std::ranges::stable_sort(guesses, std::greater{},
                           [](const auto& one) { return one.first.similarity; });
  for (const auto& [guess, scan] : guesses) {
    if (guess.similarity > 0)
      poses.push_back(guess.T_site_sensor * sampled.T_session_sensor[scan].inverse());
  }
  return poses;
}

}  // namespace revisit
