#pragma once

#include <functional>
#include <string>

#include "proto/maps.h"
#include "revisit/v1/job.pb.h"
#include "storage/database/records.h"

// A site holds its latest map of each kind. Its objects are those of its static map.
namespace revisit::storage {

Result<v1::SiteMap> GetMap(const Store& store, const std::string& site, v1::MapKind kind);

// The pieces are all of one map, even if another replaces it meanwhile.
Status WalkMap(const Store& store, const std::string& site, v1::MapKind kind,
               const std::function<Status(const v1::MapPiece&)>& take);

// One piece of the map that `job` made. Fails with kAborted if another has replaced it.
Result<v1::MapPiece> GetMapTile(const Store& store, const std::string& site, v1::MapKind kind,
                                const std::string& job, int tile);

Result<Page<v1::Object>> ListObjects(const Store& store, const std::string& site,
                                     const PageRequest& page);

Status WalkObjectModel(const Store& store, const std::string& site, int object,
                       const std::function<Status(const v1::GeometryPiece&)>& take);

// Adds to `batch` the job's map, in place of the last one of its kind. Hold the site's lock.
void PutMap(const v1::Job& job, proto::MapParts parts, Batch& batch);

// Adds to `batch` the removal of the site's maps, and of the layers that they were built on.
void DeleteMaps(const std::string& site, Batch& batch);

}  // namespace revisit::storage
