// The part of Client that is about a site's settings, zones and history.
#include <thread>

#include "algorithms/model/text.h"
#include "client/sdk/client.h"
#include "client/sdk/connection.h"

namespace revisit::sdk {
namespace {

template <typename Request>
Request AboutSite(const std::string& site) {
  Request request;
  request.set_site(site);
  return request;
}

template <typename Request>
Result<Request> AboutHistory(const std::string& site, const v1::HistoryFilter& filter) {
  if (!filter.zone().empty()) REVISIT_TRY(proto::ValidateName(filter.zone()).Within("zone"));
  auto request = AboutSite<Request>(site);
  *request.mutable_filter() = filter;
  return request;
}

}  // namespace

Result<v1::Site> Client::CreateSite(const std::string& site) const {
  return connection_->Call(&Connection::Stub::CreateSite, AboutSite<v1::CreateSiteRequest>(site));
}

Result<v1::Site> Client::GetSite(const std::string& site) const {
  return connection_->Call(&Connection::Stub::GetSite, AboutSite<v1::GetSiteRequest>(site));
}

Result<v1::Site> Client::UpdateSite(const std::string& site, const v1::SiteSettings& settings,
                                    const std::vector<std::string>& fields) const {
  auto request = AboutSite<v1::UpdateSiteRequest>(site);
  *request.mutable_settings() = settings;
  request.mutable_update_mask()->mutable_paths()->Add(fields.begin(), fields.end());
  return connection_->Call(&Connection::Stub::UpdateSite, request);
}

Result<v1::Site> Client::PutZone(const std::string& site, const v1::Zone& zone) const {
  REVISIT_TRY(proto::ValidateName(zone.name()).Within("zone"));
  auto request = AboutSite<v1::PutZoneRequest>(site);
  *request.mutable_zone() = zone;
  return connection_->Call(&Connection::Stub::PutZone, request);
}

Result<v1::Site> Client::DeleteZone(const std::string& site, const std::string& zone) const {
  REVISIT_TRY(proto::ValidateName(zone).Within("zone"));
  auto request = AboutSite<v1::DeleteZoneRequest>(site);
  request.set_zone(zone);
  return connection_->Call(&Connection::Stub::DeleteZone, request);
}

Result<v1::HistoryUpdate> Client::ListHistory(const std::string& site,
                                              const v1::HistoryFilter& filter) const {
  constexpr int kPageSize = 1000;
  REVISIT_ASSIGN(auto request, AboutHistory<v1::ListHistoryRequest>(site, filter));
  request.set_page_size(kPageSize);
  v1::HistoryUpdate whole;
  do {
    REVISIT_ASSIGN(const auto page, connection_->Call(&Connection::Stub::ListHistory, request));
    if (request.page_token().empty()) {
      whole.set_revision(page.revision());
      whole.set_behind(page.behind());
      whole.set_flagged_session_count(page.flagged_session_count());
    }
    whole.mutable_entries()->MergeFrom(page.entries());
    request.set_page_token(page.next_page_token());
  } while (!request.page_token().empty());
  return whole;
}

Status Client::WatchHistory(
    const std::string& site, const v1::HistoryFilter& filter, int64_t after_revision,
    const std::function<Status(const v1::HistoryUpdate&)>& on_update) const {
  REVISIT_ASSIGN(auto request, AboutHistory<v1::WatchHistoryRequest>(site, filter));
  request.set_after_revision(after_revision);
  Status taken;
  bool has_heard = false;
  const auto watch = [&](grpc::ClientContext& context) {
    const auto reader = connection_->stub().WatchHistory(&context, request);
    for (v1::HistoryUpdate update; taken.ok() && reader->Read(&update); has_heard = true) {
      taken = on_update(update);
      request.set_after_revision(update.revision());
    }
    if (!taken.ok()) context.TryCancel();
    const grpc::Status status = reader->Finish();
    const bool was_cut = IsUnreachable(status) || status.error_code() == grpc::DEADLINE_EXCEEDED;
    return has_heard && was_cut ? grpc::Status::OK : status;
  };
  while (true) {
    REVISIT_TRY(connection_->Retry(&site, watch));
    REVISIT_TRY(taken);
    std::this_thread::sleep_for(std::chrono::milliseconds(200));
  }
}

Result<v1::Entry> Client::GetEntry(const std::string& site, int64_t entry) const {
  auto request = AboutSite<v1::GetEntryRequest>(site);
  request.set_entry(entry);
  return connection_->Call(&Connection::Stub::GetEntry, request);
}

Result<v1::Entry> Client::ReviewEntry(const std::string& site, int64_t entry, v1::ReviewState state,
                                      const std::string& note) const {
  if (!IsUtf8(note)) return InvalidArgument("note: must be UTF-8 text");
  auto request = AboutSite<v1::ReviewEntryRequest>(site);
  request.set_entry(entry);
  request.set_state(state);
  request.set_note(note);
  return connection_->Call(&Connection::Stub::ReviewEntry, request);
}

Result<v1::ListPosesResponse> Client::ListPoses(const v1::Session& session) const {
  constexpr int kPageSize = 1000;
  auto request = AboutSite<v1::ListPosesRequest>(session.site());
  request.set_session(session.name());
  request.set_page_size(kPageSize);
  v1::ListPosesResponse whole;
  do {
    REVISIT_ASSIGN(const auto page, connection_->Call(&Connection::Stub::ListPoses, request));
    whole.mutable_poses()->MergeFrom(page.poses());
    *whole.mutable_warnings() = page.warnings();
    request.set_page_token(page.next_page_token());
  } while (!request.page_token().empty());
  return whole;
}

}  // namespace revisit::sdk
