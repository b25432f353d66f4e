#include "proto/internal/alignments.h"

#include "algorithms/model/text.h"
#include "proto/geometry.h"

namespace revisit::proto {
namespace {

using PoseRows = Eigen::Matrix<double, 3, 4>;
constexpr int kPoseValues = PoseRows::SizeAtCompileTime;

}  // namespace

stored::AlignmentRecord ToProto(const Alignment& alignment) {
  stored::AlignmentRecord record;
  for (const Eigen::Isometry3d& pose : alignment.T_site_sensor) {
    const PoseRows rows = pose.affine();
    record.mutable_site_from_sensor()->Add(rows.data(), rows.data() + kPoseValues);
  }
  *record.mutable_up() = ToProto(alignment.up);
  record.set_residual_m(alignment.residual_m);
  for (const std::string& warning : alignment.warnings) record.add_warnings(Printable(warning));
  record.mutable_misfit_scans()->Add(alignment.misfit_scans.begin(), alignment.misfit_scans.end());
  return record;
}

Alignment FromProto(const stored::AlignmentRecord& record) {
  Alignment alignment{.up = FromProto(record.up()),
                      .residual_m = record.residual_m(),
                      .warnings = {record.warnings().begin(), record.warnings().end()},
                      .misfit_scans = {record.misfit_scans().begin(), record.misfit_scans().end()}};
  const auto& values = record.site_from_sensor();
  for (int first = 0; first + kPoseValues <= values.size(); first += kPoseValues) {
    alignment.T_site_sensor.emplace_back(Eigen::Isometry3d::Identity()).affine() =
        Eigen::Map<const PoseRows>(values.data() + first);
  }
  return alignment;
}

}  // namespace revisit::proto
