#include "algorithms/site/history/without_scans.h"

#include "algorithms/layers/surface/surface_layer.h"
#include "algorithms/layers/views/session_views.h"
#include "algorithms/site/history/seen_space.h"

namespace revisit::history {
namespace {

class SurfaceAsSurvey : public ScanSource {
 public:
  SurfaceAsSurvey(Session dropped, const Eigen::Isometry3d& T_site_survey)
      : dropped_(std::move(dropped)),
        sensors_{{.name = "remains", .kind = SensorKind::kSurvey}},
        headers_{{.time_ns = dropped_.scans->headers().front().time_ns,
                  .T_session_body = T_site_survey}} {}

  const std::vector<Sensor>& sensors() const override { return sensors_; }
  const std::vector<ScanHeader>& headers() const override { return headers_; }

  Result<ScanData> Read(size_t /*index*/) const override {
    Session session = dropped_;
    Progress unreported;
    const Eigen::Vector3d origin_m = headers_.front().T_session_body.value().translation();
    REVISIT_ASSIGN(Surface surface, LoadSurface(session, origin_m, nullptr, unreported));
    PointCloud cloud{.points_m = std::move(surface.points_m)};
    for (size_t i = 0; surface.has_colour && i < surface.surfels.size(); ++i) {
      cloud.colours.push_back(surface.surfels[i].colour);
    }
    return ScanData(std::move(cloud));
  }

 private:
  Session dropped_;
  std::vector<Sensor> sensors_;
  std::vector<ScanHeader> headers_;
};

// The layers that do not depend on how the scans were numbered are the stored ones.
class RemainingLayers : public LayerStore {
 public:
  explicit RemainingLayers(std::shared_ptr<LayerStore> stored) : stored_(std::move(stored)) {}

  Result<std::optional<std::vector<std::string>>> Find(const LayerKey& key) override {
    return HomeOf(key).Find(key);
  }
  Result<std::string> Read(const LayerKey& key, const std::string& record) override {
    return HomeOf(key).Read(key, record);
  }
  Status Write(const LayerKey& key, const LayerRecords& records) override {
    return HomeOf(key).Write(key, records);
  }

 private:
  LayerStore& HomeOf(const LayerKey& key) {
    const bool lasts =
        key.method == "surface" || key.method == "imprint" || key.method == "history";
    return lasts ? *stored_ : passing_;
  }

  std::shared_ptr<LayerStore> stored_;
  MemoryLayerStore passing_;
};

}  // namespace

Session WithoutScans(const Session& dropped) {
  Alignment alignment = dropped.alignment.value();
  const Eigen::Isometry3d T_site_survey(
      Eigen::Translation3d(alignment.T_site_sensor.front().translation()));
  alignment.T_site_sensor = {T_site_survey};
  alignment.misfit_scans.clear();
  alignment.warnings = {
      "the scans of session '" + dropped.name +
      "' were dropped, so it stands as a survey: where its rays went is not used"};
  return {.name = dropped.name,
          .scans = std::make_shared<SurfaceAsSurvey>(dropped, T_site_survey),
          .layers = std::make_shared<RemainingLayers>(dropped.layers),
          .alignment = std::move(alignment)};
}

Status RecallSampling(Session& dropped, Progress& progress) {
  REVISIT_ASSIGN(SeenSpaceSummary summary, LoadSeenSpaceSummary(dropped, progress));
  return SessionViews::Assume(dropped, std::move(summary.samplings));
}

}  // namespace revisit::history
