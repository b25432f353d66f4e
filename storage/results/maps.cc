#include "storage/results/maps.h"

#include "proto/timestamps.h"
#include "storage/database/keys.h"
#include "storage/sessions/sites.h"

namespace revisit::storage {
namespace {

Status NoSuchMap() {
  return NotFound("kind: the site has no such map yet; a mapping job makes it");
}

// Fails with `if_none` if there are no pieces.
template <typename Piece>
Status WalkMapPieces(const Store& store, const std::string& site, const std::string& prefix,
                     const std::function<Status(const Piece&)>& take, const Status& if_none) {
  REVISIT_TRY(GetSite(store, site).status());
  bool found = false;
  const auto visit = [&](std::string_view, std::string_view value) -> Result<bool> {
    REVISIT_ASSIGN(const auto piece, ParseRecord<Piece>(value));
    REVISIT_TRY(take(piece));
    return found = true;
  };
  REVISIT_TRY(store.database().Walk(Family::kDerived, prefix, "", visit));
  return found ? Status() : if_none;
}

void DeleteRecordsAndPieces(const std::string& prefix, Batch& batch) {
  for (const Family family : {Family::kRecords, Family::kDerived})
    batch.DeletePrefix(family, prefix);
}

}  // namespace

Result<v1::SiteMap> GetMap(const Store& store, const std::string& site, v1::MapKind kind) {
  return ReadOfSite<v1::SiteMap>(store, site, keys::Map(site, kind), NoSuchMap());
}

Status WalkMap(const Store& store, const std::string& site, v1::MapKind kind,
               const std::function<Status(const v1::MapPiece&)>& take) {
  return WalkMapPieces(store, site, keys::MapPieces(site, kind), take, NoSuchMap());
}

Result<v1::MapPiece> GetMapTile(const Store& store, const std::string& site, v1::MapKind kind,
                                const std::string& job, int tile) {
  auto piece = ReadRecord<v1::MapPiece>(store, keys::MapPieces(site, kind) + keys::Part(tile),
                                        Family::kDerived);
  // Asked afterwards, so that the piece cannot be a later map's.
  REVISIT_ASSIGN(const v1::SiteMap map, GetMap(store, site, kind));
  if (!job.empty() && map.job() != job) {
    return Status(StatusCode::kAborted,
                  "job: another has since replaced its map; get the map again");
  }
  if (IsMissing(piece)) return NoSuch("tiles", "tile", std::to_string(tile));
  if (piece.ok()) piece->clear_map();
  return piece;
}

Result<Page<v1::Object>> ListObjects(const Store& store, const std::string& site,
                                     const PageRequest& page) {
  REVISIT_TRY(GetSite(store, site).status());
  if (IsMissing(GetMap(store, site, v1::MAP_KIND_STATIC))) {
    return FailedPrecondition(
        "site: its objects are not known until a job has made its static map");
  }
  return ReadPage<v1::Object>(store, keys::Objects(site, v1::MAP_KIND_STATIC), page);
}

Status WalkObjectModel(const Store& store, const std::string& site, int object,
                       const std::function<Status(const v1::GeometryPiece&)>& take) {
  return WalkMapPieces(store, site, keys::Object(site, v1::MAP_KIND_STATIC, object), take,
                       NoSuch("object", "object", std::to_string(object)));
}

void PutMap(const v1::Job& job, proto::MapParts parts, Batch& batch) {
  const std::string& site = job.site();
  const v1::MapKind kind = job.mapping().kind();
  DeleteRecordsAndPieces(keys::Map(site, kind), batch);
  parts.summary.set_site(site);
  parts.summary.set_job(job.id());
  *parts.summary.mutable_mapping() = job.mapping();
  *parts.summary.mutable_create_time() = proto::Now();
  batch.PutRecord(keys::Map(site, kind), parts.summary);

  for (size_t index = 0; index < parts.geometry.size(); ++index) {
    v1::MapPiece piece;
    if (index == 0) *piece.mutable_map() = parts.summary;
    piece.mutable_geometry()->Swap(&parts.geometry[index]);
    batch.Put(Family::kDerived, keys::MapPieces(site, kind) + keys::Part(index),
              piece.SerializeAsString());
  }
  for (size_t i = 0; i < parts.objects.size(); ++i) {
    const std::string key = keys::Object(site, kind, parts.objects[i].id());
    batch.PutRecord(key, parts.objects[i]);
    for (size_t index = 0; index < parts.models[i].size(); ++index) {
      batch.Put(Family::kDerived, key + keys::Part(index),
                parts.models[i][index].SerializeAsString());
    }
  }
}

void DeleteMaps(const std::string& site, Batch& batch) {
  DeleteRecordsAndPieces(keys::Maps(site), batch);
  DeleteRecordsAndPieces(keys::OfSession(site, keys::kSiteItself), batch);
}

}  // namespace revisit::storage
