#pragma once

#include <vector>

#include "algorithms/model/site_map.h"
#include "algorithms/model/status.h"
#include "revisit/v1/map.pb.h"

namespace revisit::proto {

// A site's map as it is stored and sent.
struct MapParts {
  v1::SiteMap summary;
  std::vector<v1::GeometryPiece> geometry;
  std::vector<v1::Object> objects;
  std::vector<std::vector<v1::GeometryPiece>> models;  // One for each object.
};

MapParts ToProto(const SiteMap& map);

// At least one piece, each of under 1 MiB.
std::vector<v1::GeometryPiece> ToProto(const Geometry& geometry);

// Fails with kDataLoss unless the pieces make a whole.
Result<Geometry> FromProto(const std::vector<v1::GeometryPiece>& pieces);

Result<MapKind> FromProto(v1::MapKind kind);

}  // namespace revisit::proto
