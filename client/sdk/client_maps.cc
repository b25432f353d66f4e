// The part of Client that is about a site's maps and objects.
#include "client/sdk/client.h"
#include "client/sdk/connection.h"
#include "proto/maps.h"

namespace revisit::sdk {

Result<v1::SiteMap> Client::GetMap(const std::string& site, v1::MapKind kind) const {
  v1::GetMapRequest request;
  request.set_site(site);
  request.set_kind(kind);
  return connection_->Call(&Connection::Stub::GetMap, request);
}

Result<WholeMap> Client::ReadMap(const std::string& site, v1::MapKind kind) const {
  v1::StreamMapRequest request;
  request.set_site(site);
  request.set_kind(kind);
  WholeMap map;
  std::vector<v1::GeometryPiece> pieces;
  REVISIT_TRY(connection_->Retry(&site, [&](grpc::ClientContext& context) {
    pieces.clear();
    const auto reader = connection_->stub().StreamMap(&context, request);
    for (v1::MapPiece piece; reader->Read(&piece);) {
      if (piece.has_map()) map.summary = piece.map();
      pieces.emplace_back().Swap(piece.mutable_geometry());
    }
    return reader->Finish();
  }));
  REVISIT_ASSIGN(map.geometry, proto::FromProto(pieces));
  if (std::ssize(map.geometry.points_m) != map.summary.point_count() ||
      std::ssize(map.geometry.triangles) != map.summary.triangle_count()) {
    return DataLoss("pieces of the map are missing");
  }
  return map;
}

Result<std::vector<v1::Object>> Client::ListObjects(const std::string& site) const {
  v1::ListObjectsRequest request;
  request.set_site(site);
  return connection_->List<v1::Object>(&Connection::Stub::ListObjects, request,
                                       &v1::ListObjectsResponse::objects);
}

Result<Geometry> Client::ReadObjectModel(const std::string& site, int object) const {
  v1::StreamObjectModelRequest request;
  request.set_site(site);
  request.set_object(object);
  std::vector<v1::GeometryPiece> pieces;
  REVISIT_TRY(connection_->Retry(&site, [&](grpc::ClientContext& context) {
    pieces.clear();
    const auto reader = connection_->stub().StreamObjectModel(&context, request);
    for (v1::GeometryPiece piece; reader->Read(&piece);) pieces.emplace_back().Swap(&piece);
    return reader->Finish();
  }));
  return proto::FromProto(pieces);
}

}  // namespace revisit::sdk
