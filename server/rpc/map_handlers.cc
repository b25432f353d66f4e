#include "server/rpc/handlers.h"
#include "storage/results/maps.h"

namespace revisit::server {

Result<v1::SiteMap> Handle(const Backend& backend, const v1::GetMapRequest& request) {
  REVISIT_TRY(proto::FromProto(request.kind()).status());
  return storage::GetMap(backend.store, request.site(), request.kind());
}

Status Handle(const Backend& backend, const v1::StreamMapRequest& request,
              const Replies<v1::MapPiece>& replies) {
  REVISIT_TRY(proto::FromProto(request.kind()).status());
  if (request.tiles().empty())
    return storage::WalkMap(backend.store, request.site(), request.kind(), replies.send);
  constexpr int kMaxTiles = 1000;
  if (request.tiles_size() > kMaxTiles) return InvalidArgument("tiles: at most 1000 at a time");
  for (const int tile : request.tiles()) {
    REVISIT_ASSIGN(
        const v1::MapPiece piece,
        storage::GetMapTile(backend.store, request.site(), request.kind(), request.job(), tile));
    REVISIT_TRY(replies.send(piece));
  }
  return {};
}

Result<v1::ListObjectsResponse> Handle(const Backend& backend,
                                       const v1::ListObjectsRequest& request) {
  REVISIT_ASSIGN(const auto page,
                 storage::ListObjects(backend.store, request.site(), PageOf(request)));
  v1::ListObjectsResponse response;
  response.mutable_objects()->Add(page.records.begin(), page.records.end());
  response.set_next_page_token(page.next_token);
  return response;
}

Status Handle(const Backend& backend, const v1::StreamObjectModelRequest& request,
              const Replies<v1::GeometryPiece>& replies) {
  return storage::WalkObjectModel(backend.store, request.site(), request.object(), replies.send);
}

}  // namespace revisit::server
