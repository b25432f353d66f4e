#include "algorithms/detectors/ndt/model_layer.h"

#include <fmt/format.h>

#include <Eigen/Cholesky>

#include "algorithms/geometry/statistics.h"
#include "algorithms/pipeline/record_bytes.h"

namespace revisit::ndt {
namespace {

// The layer's records: "cell_m"; "cells"; "shapes", cell by cell; and "colours", as many or none.
struct StoredCell {
  std::array<int32_t, 3> voxel;
  uint32_t components;
};

// The mean and the lower Cholesky factor as half floats. The factor keeps a thin Gaussian's
// thickness, which rounding the covariance would lose. A mean that is not a number is no Gaussian.
using StoredGaussian = std::array<uint16_t, 9>;

StoredGaussian Pack(const std::optional<Gaussian>& gaussian, const Eigen::Vector3f& origin,
                    float unit) {
  Eigen::Matrix<float, 9, 1> values = Eigen::Matrix<float, 9, 1>::Constant(NAN);
  if (gaussian) {
    const Eigen::Matrix3d scaled = (gaussian->covariance / Square(unit)).cast<double>();
    const double ridge = 1e-6 * scaled.trace() + 1e-9;  // So that a flat one has a factor.
    const Eigen::Matrix3d lower = (scaled + ridge * Eigen::Matrix3d::Identity()).llt().matrixL();
    values << (gaussian->mean - origin) / unit, lower.col(0).cast<float>(),
        lower.col(1).tail<2>().cast<float>(), static_cast<float>(lower(2, 2));
  }
  StoredGaussian stored;
  for (int i = 0; i < 9; ++i) stored[i] = Eigen::numext::bit_cast<uint16_t>(Eigen::half(values[i]));
  return stored;
}

Gaussian Unpack(const StoredGaussian& stored, const Eigen::Vector3f& origin, float unit) {
  Eigen::Matrix<float, 9, 1> v;
  for (int i = 0; i < 9; ++i)
    v[i] = unit * static_cast<float>(Eigen::numext::bit_cast<Eigen::half>(stored[i]));
  Eigen::Matrix3f lower;
  lower << v[3], 0, 0, v[4], v[6], 0, v[5], v[7], v[8];
  return {origin + v.head<3>(), lower * lower.transpose()};
}

const Eigen::Vector3f kGrey = Eigen::Vector3f::Constant(127.5f);

LayerRecords EncodeModel(const Model& model, bool with_colour) {
  std::vector<StoredCell> cells;
  std::vector<StoredGaussian> shapes;
  std::vector<StoredGaussian> colours;
  const float cell_m = model.voxel_m();
  for (size_t cell = 0; cell < model.size(); ++cell) {
    const Eigen::Vector3i& voxel = model.voxels()[cell];
    const std::vector<Component>& components = model.values()[cell];
    if (components.empty()) continue;
    cells.push_back({{voxel.x(), voxel.y(), voxel.z()}, static_cast<uint32_t>(components.size())});
    for (const Component& component : components) {
      shapes.push_back(Pack(component.shape, model.CornerOf(voxel), cell_m));
      if (with_colour) colours.push_back(Pack(component.colour, kGrey, 255));
    }
  }
  return {{"cell_m", ToRecord<float>({&cell_m, 1})},
          {"cells", ToRecord<StoredCell>(cells)},
          {"shapes", ToRecord<StoredGaussian>(shapes)},
          {"colours", ToRecord<StoredGaussian>(colours)}};
}

Result<Model> DecodeModel(LayerStore& layers, const LayerKey& key) {
  REVISIT_ASSIGN(const auto cell_m, ReadRecord<float>(layers, key, "cell_m"));
  REVISIT_ASSIGN(const auto cells, ReadRecord<StoredCell>(layers, key, "cells"));
  REVISIT_ASSIGN(const auto shapes, ReadRecord<StoredGaussian>(layers, key, "shapes"));
  REVISIT_ASSIGN(const auto colours, ReadRecord<StoredGaussian>(layers, key, "colours"));
  if (cell_m.size() != 1) return DataLoss("the ndt layer has no cell size");
  Model model(cell_m.front());
  size_t next = 0;
  for (const StoredCell& cell : cells) {
    if (next + cell.components > shapes.size()) return DataLoss("the ndt layer lacks Gaussians");
    const Eigen::Vector3i voxel(cell.voxel.data());
    for (uint32_t i = 0; i < cell.components; ++i, ++next) {
      Component& component = model[voxel].emplace_back(
          Component{Unpack(shapes[next], model.CornerOf(voxel), model.voxel_m())});
      if (next >= colours.size()) continue;
      if (const Gaussian colour = Unpack(colours[next], kGrey, 255); !colour.mean.hasNaN())
        component.colour = colour;
    }
  }
  return model;
}

}  // namespace

Result<Model> LoadModel(Session& session, const Options& options, Progress& progress) {
  const LayerKey key = {
      .method = "ndt",
      .version = 1,
      .options =
          fmt::format("subsample_m={} cell_m={} min_points={} split_volume={} split_colour={} "
                      "brightness={} colour={}",
                      options.subsample_m, options.cell_m, options.min_points, options.split_volume,
                      options.split_colour, options.brightness, options.colour)};
  REVISIT_ASSIGN(const auto stored, session.layers->Find(key));
  if (!stored) {
    const Eigen::Vector3d origin_m = session.alignment->T_site_sensor.front().translation();
    REVISIT_ASSIGN(const ColouredPoints points,
                   LoadColouredPoints(session, origin_m, options, progress));
    progress.BeginStage("model");
    REVISIT_ASSIGN(const Model model, BuildModel(points, options, progress));
    REVISIT_TRY(session.layers->Write(key, EncodeModel(model, !points.colours.empty())));
  }
  return DecodeModel(*session.layers, key);
}

}  // namespace revisit::ndt
