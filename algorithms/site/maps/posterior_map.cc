#include "algorithms/site/maps/posterior_map.h"

#include "algorithms/layers/counts/history.h"

namespace revisit {

Status FillPosteriorMap(std::span<const DatedSession> sessions,
                        const posterior::PosteriorOptions& options, SiteMap& map,
                        Progress& progress) {
  REVISIT_ASSIGN(const posterior::History history,
                 TraceHistory(SessionsOf(sessions), options, progress));
  map.voxel_m = history.lattice.voxel_m;
  const posterior::Model model = options.Rule().model;
  const double scale = model == posterior::Model::kDecayRate ? 1 / map.voxel_m : 1;
  std::vector<float>& means = map.geometry.values["mean"];
  std::vector<float>& variances = map.geometry.values["variance"];
  std::vector<float>& since = map.geometry.values["since"];
  for (size_t i = 0; i < history.voxels.size(); ++i) {
    const std::vector<posterior::Period>& periods = history.voxels.values()[i].timeline.periods();
    if (periods.empty()) continue;
    const posterior::Belief belief(model, periods.back().counts);
    const Eigen::Array3d center = history.voxels.voxels()[i].cast<double>().array() + 0.5;
    map.geometry.points_m.push_back(history.lattice.origin_m + map.voxel_m * center.matrix());
    means.push_back(belief.Mean() * scale);
    variances.push_back(belief.Variance() * scale * scale);
    since.push_back(history.epochs[periods.back().first].session);
  }
  return {};
}

}  // namespace revisit
