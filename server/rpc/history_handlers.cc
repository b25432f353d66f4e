#include <thread>

#include "algorithms/site/history/photo.h"
#include "proto/geometry.h"
#include "server/rpc/handlers.h"
#include "storage/history/entries.h"
#include "storage/history/entry_filter.h"
#include "storage/history/entry_queries.h"
#include "storage/sessions/alignments.h"
#include "storage/sessions/scans.h"

namespace revisit::server {
namespace {

// Nothing if the session has no image of the box, or no longer has its scans.
Result<std::optional<v1::Photo>> PhotoBy(const storage::Store& store,
                                         const storage::SessionRef& ref,
                                         const Eigen::AlignedBox3d& box_m) {
  std::optional<v1::Photo> photo;
  const Result<stored::SessionRecord> record = storage::GetSession(store, ref);
  if (storage::IsMissing(record)) return photo;
  REVISIT_TRY(record.status());
  Session session;
  REVISIT_ASSIGN(session.alignment,
                 storage::GetAlignment(store, storage::RefOf(record->session())));
  if (!session.alignment || record->session().scans_dropped()) return photo;
  REVISIT_ASSIGN(session.scans, storage::OpenScans(store, record->session()));
  REVISIT_ASSIGN(std::optional<history::Photo> found, history::FindPhoto(session, box_m));
  if (!found) return photo;
  photo.emplace().set_session(ref.name);
  photo->set_scan(static_cast<int64_t>(found->scan));
  photo->set_image(std::move(found->image.bytes));
  photo->set_media_type(found->image.encoding == ImageEncoding::kPng ? "image/png" : "image/jpeg");
  photo->set_left(found->frame.min().x());
  photo->set_top(found->frame.min().y());
  photo->set_right(found->frame.max().x());
  photo->set_bottom(found->frame.max().y());
  return photo;
}

}  // namespace

Result<v1::ListHistoryResponse> Handle(const Backend& backend,
                                       const v1::ListHistoryRequest& request) {
  return storage::ListHistory(backend.store, request);
}

Status Handle(const Backend& backend, const v1::WatchHistoryRequest& request,
              const Replies<v1::HistoryUpdate>& replies) {
  constexpr auto kHeartbeatPeriod = std::chrono::seconds(4);
  constexpr auto kPollPeriod = std::chrono::milliseconds(200);
  std::chrono::steady_clock::time_point sent_time;
  for (int64_t revision = request.after_revision();;) {
    REVISIT_ASSIGN(const v1::HistoryUpdate update,
                   storage::ReadEdits(backend.store, request.site(), request.filter(), revision));
    const auto now = std::chrono::steady_clock::now();
    if (!update.entries().empty() || now - sent_time >= kHeartbeatPeriod) {
      REVISIT_TRY(replies.send(update));
      sent_time = now;
    }
    if (backend.jobs.stopping()) return Unavailable("the server is stopping");
    REVISIT_TRY(replies.check());
    if (update.revision() == revision) std::this_thread::sleep_for(kPollPeriod);
    revision = update.revision();
  }
}

Result<v1::Entry> Handle(const Backend& backend, const v1::GetEntryRequest& request) {
  return storage::GetEntry(backend.store, request.site(), request.entry());
}

Result<v1::Entry> Handle(const Backend& backend, const v1::ReviewEntryRequest& request) {
  constexpr size_t kMaxNoteBytes = 2000;
  if (request.state() == v1::REVIEW_STATE_UNSPECIFIED ||
      !v1::ReviewState_IsValid(request.state())) {
    return InvalidArgument("state: must be open, acknowledged or dismissed");
  }
  if (request.note().size() > kMaxNoteBytes) {
    return InvalidArgument("note: must be at most " + std::to_string(kMaxNoteBytes) + " bytes");
  }
  v1::Review review;
  review.set_state(request.state());
  review.set_note(request.note());
  review.set_author(backend.caller.name);
  return storage::ReviewEntry(backend.store, request.site(), request.entry(), std::move(review));
}

Status Handle(const Backend& backend, const v1::StreamEntryPointsRequest& request,
              const Replies<v1::PointPiece>& replies) {
  constexpr int kMaxEntries = 1000;
  if (request.entries_size() > kMaxEntries)
    return InvalidArgument("entries: at most 1000 at a time");
  for (int index = 0; index < request.entries_size(); ++index) {
    REVISIT_ASSIGN(stored::EntryPoints points,
                   storage::GetEntryPoints(backend.store, request.site(), request.entries(index)));
    for (v1::PointPiece& piece : *points.mutable_pieces()) {
      piece.set_change(index);
      REVISIT_TRY(replies.send(piece));
    }
  }
  return {};
}

Result<v1::Photo> Handle(const Backend& backend, const v1::GetEntryPhotoRequest& request) {
  const bool before = request.role() == v1::POINT_ROLE_BEFORE;
  if (!before && request.role() != v1::POINT_ROLE_AFTER)
    return InvalidArgument("role: must be before or after");
  REVISIT_ASSIGN(const v1::Entry entry,
                 storage::GetEntry(backend.store, request.site(), request.entry()));
  const std::vector<Eigen::AlignedBox3d> boxes_m = storage::BoxesOf(entry);
  std::vector<std::string> sessions;
  if (before) {
    sessions.push_back(entry.change().between().before());
  } else {
    for (const v1::Witness& witness : entry.supporting()) sessions.push_back(witness.session());
  }
  for (const std::string& session : sessions) {
    REVISIT_ASSIGN(std::optional<v1::Photo> photo,
                   PhotoBy(backend.store, {request.site(), session},
                           before ? boxes_m.back() : boxes_m.front()));
    if (photo) return *std::move(photo);
  }
  return NotFound("role: no camera had the place in view then");
}

}  // namespace revisit::server
