#include "proto/geometry.h"
#include "proto/names.h"
#include "server/rpc/handlers.h"
#include "storage/sessions/alignments.h"
#include "storage/sessions/scans.h"

namespace revisit::server {

Result<v1::ListPosesResponse> Handle(const Backend& backend, const v1::ListPosesRequest& request) {
  REVISIT_ASSIGN(const stored::SessionRecord record,
                 storage::GetSession(backend.store, {request.site(), request.session()}));
  const storage::SessionRef ref = storage::RefOf(record.session());
  REVISIT_ASSIGN(const std::optional<Alignment> alignment,
                 storage::GetAlignment(backend.store, ref));
  if (!alignment) {
    REVISIT_ASSIGN(const auto why, storage::WhyUnplaceable(backend.store, ref));
    return FailedPrecondition(
        "session: " + proto::Quoted(ref.name) +
        (why ? " cannot be placed: " + *why : " has not been aligned by any job yet"));
  }
  REVISIT_ASSIGN(const auto page, storage::ListScanLayouts(backend.store, ref, PageOf(request)));
  v1::ListPosesResponse response;
  for (const v1::ListedScan& listed : page.records) {
    const v1::Sensor& sensor = record.session().sensors(listed.scan().sensor());
    Eigen::Isometry3d T_body_sensor = Eigen::Isometry3d::Identity();
    if (sensor.has_body_from_sensor()) {
      REVISIT_ASSIGN(T_body_sensor, proto::FromProto(sensor.body_from_sensor()));
    }
    v1::TimedPose& pose = *response.add_poses();
    pose.set_time_ns(listed.scan().time_ns());
    *pose.mutable_site_from_body() =
        proto::ToProto(alignment->T_site_sensor.at(listed.index()) * T_body_sensor.inverse());
  }
  response.set_next_page_token(page.next_token);
  response.mutable_warnings()->Add(alignment->warnings.begin(), alignment->warnings.end());
  return response;
}

}  // namespace revisit::server
