#include "algorithms/detectors/priormap/priormap.h"

#include "algorithms/detectors/priormap/confirm.h"
#include "algorithms/detectors/priormap/observed_area.h"
#include "algorithms/detectors/priormap/survey_reach.h"
#include "algorithms/pipeline/changed_points.h"
#include "algorithms/pipeline/parallel.h"

namespace revisit::priormap {
namespace {

constexpr uint32_t kFewestBlindScans = 3;

// The paper's th_ch for a point, given the noise of both clouds there.
struct Threshold {
  float fixed_m;
  float spacing_m;

  float operator()(float sigma_m, float other_sigma_m) const {
    return fixed_m > 0 ? fixed_m : 1.5f * spacing_m + 2.5f * std::hypot(sigma_m, other_sigma_m);
  }
};

// Those of the candidates that have no point of the cloud within their threshold.
Status KeepFarFrom(const PointIndex& other, const Cloud& own, std::vector<Candidate>& candidates,
                   const Progress& progress) {
  std::vector<uint8_t> far(candidates.size());
  REVISIT_TRY(ParallelForEach(far.size(), progress, [&](size_t i) {
    far[i] = !other.AnyWithin(own.points_m[candidates[i].point], candidates[i].threshold_m);
  }));
  candidates = Select(candidates, IndicesWhere(far.size(), [&](uint32_t i) { return far[i]; }));
  return {};
}

// Algorithm 2 for the points of one cloud, as far as their own noise can tell.
Result<std::vector<Candidate>> FarPoints(const Cloud& own, const Cloud& other,
                                         const PointIndex& of_other, const Threshold& threshold,
                                         const Progress& progress) {
  std::vector<Candidate> candidates;
  for (uint32_t i = 0; i < own.points_m.size(); ++i) {
    candidates.push_back({i, threshold(own.sigmas_m[i], other.noise.base_m)});
  }
  REVISIT_TRY(KeepFarFrom(of_other, own, candidates, progress));
  return candidates;
}

class PriorMapDetector : public Detector {
 public:
  std::vector<Option> Declare() override { return options_.Declare(); }
  void UsePaperValues() override { options_ = Options::Paper(); }

  Result<ChangeSet> Compare(Session& before, Session& after, Progress& progress) const override {
    REVISIT_ASSIGN(Clouds clouds, LoadClouds(before, after, options_, progress));
    const Threshold threshold = {static_cast<float>(options_.threshold_m), clouds.spacing_m};
    const float bucket_m = std::max(threshold(0, 0), clouds.spacing_m);
    const PointIndex of_prior(clouds.prior.points_m, bucket_m);
    const PointIndex of_global(clouds.global.points_m, bucket_m);

    ChangeSet result;
    // Every prior point near the global cloud is observed, so the whole prior serves for the new.
    REVISIT_ASSIGN(const auto added,
                   FarPoints(clouds.global, clouds.prior, of_prior, threshold, progress));
    REVISIT_ASSIGN(auto removed,
                   FarPoints(clouds.prior, clouds.global, of_global, threshold, progress));
    REVISIT_TRY(KeepObserved(clouds, threshold, removed, result, progress));
    REVISIT_TRY(KeepFarFrom(of_global, clouds.prior, removed, progress));

    progress.BeginStage("segment");
    REVISIT_ASSIGN(result.changes,
                   ToChanges(ChangeKind::kRemoved, removed, clouds, options_, progress));
    REVISIT_ASSIGN(const auto more,
                   ToChanges(ChangeKind::kAdded, added, clouds, options_, progress));
    result.changes.insert(result.changes.end(), more.begin(), more.end());
    return result;
  }

 private:
  // Algorithm 1. Each threshold grows by the noise at the range that its point was observed from.
  Status KeepObserved(Clouds& clouds, const Threshold& threshold,
                      std::vector<Candidate>& candidates, ChangeSet& result,
                      Progress& progress) const {
    Indices points;
    for (const Candidate& candidate : candidates) points.push_back(candidate.point);
    REVISIT_ASSIGN(const std::vector<Observation> observations,
                   clouds.global.has_rays ? ObservePrior(clouds, points, options_, progress)
                                          : ObserveBySurvey(clouds, points));
    candidates.clear();
    std::vector<Eigen::Vector3f> unjudged_m;
    for (size_t i = 0; const Observation& seen : observations) {
      const uint32_t point = points[i++];
      if (!seen.observed()) {
        unjudged_m.push_back(clouds.prior.points_m[point]);
        continue;
      }
      const float sigma_m = clouds.global.noise.SigmaM(seen.nearest_range_m);
      candidates.push_back({point, threshold(clouds.prior.sigmas_m[point], sigma_m),
                            seen.blind_scans >= kFewestBlindScans});
    }
    result.coverage = 1 - unjudged_m.size() / std::max<double>(1, clouds.prior.points_m.size());
    result.unjudged.points_m = ToSiteFrame(
        Select(unjudged_m, OnePerVoxel(unjudged_m, 2 * clouds.spacing_m)), clouds.origin_m);
    return {};
  }

  static std::vector<Observation> ObserveBySurvey(const Clouds& clouds, const Indices& points) {
    const SurveyReach reach(clouds.global.points_m, clouds.up, clouds.spacing_m);
    std::vector<Observation> observations;
    for (const uint32_t point : points) {
      observations.push_back({reach.HeightAboveM(clouds.prior.points_m[point]).has_value(), 0, 0});
    }
    return observations;
  }

  Options options_;
};

}  // namespace

std::unique_ptr<Detector> MakeDetector() { return std::make_unique<PriorMapDetector>(); }

}  // namespace revisit::priormap
