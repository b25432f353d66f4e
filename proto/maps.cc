#include "proto/maps.h"

#include <algorithm>

#include "algorithms/model/text.h"
#include "proto/geometry.h"
#include "proto/packed.h"
#include "proto/timestamps.h"

namespace revisit::proto {
namespace {

constexpr size_t kGeometryPieceItems = 16384;
static_assert(static_cast<int>(MapKind::kOccupancy) + 1 == v1::MAP_KIND_OCCUPANCY);

template <typename Item>
std::string_view BytesOfPiece(const std::vector<Item>& items, size_t first, size_t count) {
  if (first >= items.size()) return {};
  return PackedBytes(std::span(items).subspan(first, std::min(count, items.size() - first)));
}

v1::GeometryPiece PieceOf(const Geometry& geometry, size_t first, size_t count) {
  v1::GeometryPiece piece;
  *piece.mutable_points_m() = BytesOfPiece(geometry.points_m, first, count);
  *piece.mutable_colours() = BytesOfPiece(geometry.colours, first, count);
  *piece.mutable_triangles() = BytesOfPiece(geometry.triangles, first, count);
  for (const auto& [name, values] : geometry.values) {
    (*piece.mutable_values())[name] = BytesOfPiece(values, first, count);
  }
  return piece;
}

v1::Object ObjectToProto(const SiteObject& object) {
  v1::Object message;
  message.set_id(object.id);
  *message.mutable_size_m() = ToProto(object.size_m);
  for (const Sighting& sighting : object.sightings) {
    v1::Sighting& seen = *message.add_sightings();
    seen.set_session(sighting.session);
    *seen.mutable_visit_time() = ToTimestamp(sighting.time_ns);
    *seen.mutable_center_m() = ToProto(sighting.center_m);
    *seen.mutable_size_m() = ToProto(sighting.size_m);
    *seen.mutable_site_from_object() = ToProto(sighting.T_site_object);
  }
  return message;
}

}  // namespace

MapParts ToProto(const SiteMap& map) {
  MapParts parts;
  v1::SiteMap& summary = parts.summary;
  if (map.tiles.empty()) parts.geometry = ToProto(map.geometry);
  for (size_t first = 0; const MapTile& tile : map.tiles) {
    parts.geometry.push_back(PieceOf(map.geometry, first, tile.point_count));
    first += tile.point_count;
    v1::MapTile& listed = *summary.add_tiles();
    *listed.mutable_box() = ToProto(tile.box_m);
    listed.set_spacing_m(tile.spacing_m);
    listed.set_point_count(static_cast<int64_t>(tile.point_count));
  }
  *summary.mutable_up() = ToProto(map.up);
  summary.mutable_mapping()->set_kind(static_cast<v1::MapKind>(static_cast<int>(map.kind) + 1));
  summary.mutable_mapping()->mutable_options()->insert(map.options.begin(), map.options.end());
  summary.mutable_sessions()->Add(map.sessions.begin(), map.sessions.end());
  summary.set_voxel_m(map.voxel_m);
  summary.set_point_count(std::ssize(map.geometry.points_m));
  summary.set_triangle_count(std::ssize(map.geometry.triangles));
  for (const std::string& warning : map.warnings) summary.add_warnings(Printable(warning));
  for (const SiteObject& object : map.objects) {
    parts.objects.push_back(ObjectToProto(object));
    parts.models.push_back(ToProto(object.model));
  }
  return parts;
}

std::vector<v1::GeometryPiece> ToProto(const Geometry& geometry) {
  std::vector<v1::GeometryPiece> pieces;
  const size_t items = std::max({geometry.points_m.size(), geometry.triangles.size(), size_t{1}});
  for (size_t first = 0; first < items; first += kGeometryPieceItems) {
    pieces.push_back(PieceOf(geometry, first, kGeometryPieceItems));
  }
  return pieces;
}

Result<Geometry> FromProto(const std::vector<v1::GeometryPiece>& pieces) {
  Geometry geometry;
  for (const v1::GeometryPiece& piece : pieces) {
    AppendPacked(piece.points_m(), geometry.points_m);
    AppendPacked(piece.colours(), geometry.colours);
    AppendPacked(piece.triangles(), geometry.triangles);
    for (const auto& [name, bytes] : piece.values()) AppendPacked(bytes, geometry.values[name]);
  }
  const size_t points = geometry.points_m.size();
  bool whole = geometry.colours.empty() || geometry.colours.size() == points;
  for (const auto& [name, values] : geometry.values) whole &= values.size() == points;
  for (const auto& triangle : geometry.triangles) whole &= std::ranges::max(triangle) < points;
  if (!whole) return DataLoss("the pieces of a map or a model do not make a whole");
  return geometry;
}

Result<MapKind> FromProto(v1::MapKind kind) {
  if (kind == v1::MAP_KIND_UNSPECIFIED || !v1::MapKind_IsValid(kind)) {
    return InvalidArgument("kind: must be one of the kinds of map");
  }
  return static_cast<MapKind>(kind - 1);
}

}  // namespace revisit::proto
