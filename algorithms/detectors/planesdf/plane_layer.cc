#include "algorithms/detectors/planesdf/plane_layer.h"

#include <fmt/format.h>
#include <zstd.h>

#include "algorithms/detectors/planesdf/find_planes.h"
#include "algorithms/pipeline/parallel.h"
#include "algorithms/pipeline/record_bytes.h"

namespace revisit::planesdf {
namespace {

// The record "planes" holds these.
struct StoredPlane {
  std::array<double, 16> T_site_plane;  // Column by column.
  std::array<float, 2> size_m;
  double area_m2;
};

// A record "plane/N" is one zstd frame: this, the three maps, and the SDF's blocks.
struct StoredGrid {
  int32_t width;
  int32_t height;
};

std::string PlaneName(size_t plane) { return fmt::format("plane/{}", plane); }

Result<std::string> EncodeVolume(const PlaneVolume& volume) {
  const StoredGrid grid{volume.highest.width, volume.highest.height};
  std::string plain = ToRecord<StoredGrid>({&grid, 1});
  plain += ToRecord<float>(volume.highest.pixels);
  plain += ToRecord<float>(volume.lowest.pixels);
  plain += ToRecord<uint32_t>(volume.objects.pixels);
  plain += ToRecord<SdfVolume::Block>(volume.sdf.blocks());
  std::string packed(ZSTD_compressBound(plain.size()), '\0');
  const size_t size = ZSTD_compress(packed.data(), packed.size(), plain.data(), plain.size(), 1);
  if (ZSTD_isError(size) != 0) return Internal(ZSTD_getErrorName(size));
  return packed.substr(0, size);
}

template <typename Pixel>
Result<Image<Pixel>> TakeMap(const StoredGrid& grid, std::string_view& bytes) {
  const size_t size = sizeof(Pixel) * grid.width * grid.height;
  if (size > bytes.size()) return DataLoss("a plane's record is cut short");
  Image<Pixel> map;
  map.width = grid.width;
  map.height = grid.height;
  REVISIT_ASSIGN(map.pixels, FromRecord<Pixel>(bytes.substr(0, size)));
  bytes.remove_prefix(size);
  return map;
}

Result<PlaneVolume> DecodeVolume(const std::string& packed) {
  const auto size = ZSTD_getFrameContentSize(packed.data(), packed.size());
  if (size >= ZSTD_CONTENTSIZE_ERROR || size < sizeof(StoredGrid))
    return DataLoss("a plane's record is damaged");
  std::string plain(size, '\0');
  if (ZSTD_decompress(plain.data(), size, packed.data(), packed.size()) != size)
    return DataLoss("a plane's record is damaged");
  StoredGrid grid{};
  std::memcpy(&grid, plain.data(), sizeof grid);
  std::string_view rest = std::string_view(plain).substr(sizeof grid);
  PlaneVolume volume;
  REVISIT_ASSIGN(volume.highest, TakeMap<float>(grid, rest));
  REVISIT_ASSIGN(volume.lowest, TakeMap<float>(grid, rest));
  REVISIT_ASSIGN(volume.objects, TakeMap<uint32_t>(grid, rest));
  REVISIT_ASSIGN(auto blocks, FromRecord<SdfVolume::Block>(rest));
  volume.sdf = SdfVolume(std::move(blocks));
  return volume;
}

Result<LayerRecords> BuildLayer(Session& session, const Options& options, Progress& progress) {
  REVISIT_ASSIGN(const OrientedSurface surface, OrientSurface(session, progress));
  REVISIT_ASSIGN(const std::vector<Plane> planes, FindPlanes(session, surface, options, progress));

  progress.BeginStage("volumes");
  const SlabIndex slabs(surface.points_m, surface.cell_m);
  std::vector<std::string> volumes(planes.size());
  REVISIT_TRY(ParallelFor(planes.size(), progress, [&](size_t i) -> Status {
    REVISIT_ASSIGN(const PlaneVolume volume, FuseVolume(planes[i], surface, slabs, options));
    REVISIT_ASSIGN(volumes[i], EncodeVolume(volume));
    return {};
  }));

  LayerRecords records;
  std::vector<StoredPlane> list(planes.size());
  for (size_t i = 0; i < planes.size(); ++i) {
    list[i] = {.size_m = {planes[i].size_m.x(), planes[i].size_m.y()},
               .area_m2 = planes[i].area_m2};
    Eigen::Map<Eigen::Matrix4d>(list[i].T_site_plane.data()) = planes[i].T_site_plane.matrix();
    records[PlaneName(i)] = std::move(volumes[i]);
  }
  records["planes"] = ToRecord<StoredPlane>(list);
  return records;
}

}  // namespace

Result<PlaneLayer> PlaneLayer::Open(Session& session, const Options& options, Progress& progress) {
  PlaneLayer layer;
  layer.store_ = session.layers;
  layer.key_ = {.method = "planesdf",
                .version = 1,
                .options = fmt::format("planes={} voxel_m={} fusing_distance_m={} soft_planes={}",
                                       options.planes, options.voxel_m, options.fusing_distance_m,
                                       options.soft_planes)};
  REVISIT_ASSIGN(const auto stored, layer.store_->Find(layer.key_));
  if (!stored) {
    REVISIT_ASSIGN(const LayerRecords records, BuildLayer(session, options, progress));
    REVISIT_TRY(layer.store_->Write(layer.key_, records));
  }
  REVISIT_ASSIGN(const std::string bytes, layer.store_->Read(layer.key_, "planes"));
  REVISIT_ASSIGN(const auto list, FromRecord<StoredPlane>(bytes));
  for (const StoredPlane& one : list) {
    layer.planes_.push_back({Eigen::Isometry3d(Eigen::Matrix4d(one.T_site_plane.data())),
                             Eigen::Vector2f(one.size_m.data()), static_cast<float>(one.area_m2)});
  }
  return layer;
}

Result<PlaneVolume> PlaneLayer::Read(size_t plane) const {
  REVISIT_ASSIGN(const std::string packed, store_->Read(key_, PlaneName(plane)));
  return DecodeVolume(packed);
}

}  // namespace revisit::planesdf
