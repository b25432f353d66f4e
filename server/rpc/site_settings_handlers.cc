#include "algorithms/detectors/registry.h"
#include "proto/geometry.h"
#include "proto/names.h"
#include "server/rpc/handlers.h"
#include "storage/sessions/sites.h"

namespace revisit::server {
namespace {

Status CheckSettings(const v1::SiteSettings& settings) {
  constexpr int kMaxDetections = 8;
  constexpr int64_t kCenturyS = int64_t{100} * 365 * 86'400;
  if (settings.detections_size() > kMaxDetections) return InvalidArgument("detections: at most 8");
  for (const v1::Detection& detection : settings.detections()) {
    const Settings options(detection.options().begin(), detection.options().end());
    REVISIT_TRY(ResolveSettings(detection.detector(), options).status().Within("detections"));
  }
  const google::protobuf::Duration& keep = settings.keep_scans();
  if (keep.seconds() < 0 || keep.seconds() > kCenturyS || keep.nanos() != 0) {
    return InvalidArgument("keep_scans: must be whole seconds, from 0 to 100 years");
  }
  return {};
}

}  // namespace

Result<v1::Site> Handle(const Backend& backend, const v1::UpdateSiteRequest& request) {
  if (request.update_mask().paths().empty())
    return InvalidArgument("update_mask: name the settings to take");
  for (const std::string& path : request.update_mask().paths()) {
    if (v1::SiteSettings::descriptor()->FindFieldByName(path) != nullptr) continue;
    return InvalidArgument("update_mask: " + proto::Quoted(path) + " is not a setting");
  }
  REVISIT_TRY(CheckSettings(request.settings()).Within("settings"));
  return storage::UpdateSite(backend.store, request.site(), request.settings(),
                             request.update_mask());
}

Result<v1::Site> Handle(const Backend& backend, const v1::PutZoneRequest& request) {
  REVISIT_TRY(proto::ValidateName(request.zone().name()).Within("zone: name"));
  REVISIT_TRY(proto::FromProto(request.zone().box()).status().Within("zone: box"));
  return storage::SetZone(backend.store, request.site(), request.zone().name(), request.zone());
}

Result<v1::Site> Handle(const Backend& backend, const v1::DeleteZoneRequest& request) {
  return storage::SetZone(backend.store, request.site(), request.zone(), std::nullopt);
}

}  // namespace revisit::server
