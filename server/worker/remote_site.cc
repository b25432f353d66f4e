#include "server/worker/remote_site.h"

#include "proto/internal/alignments.h"
#include "server/jobs/site_messages.h"

namespace revisit::server {
namespace {

Result<std::string> AskForData(BorrowedJob& job, work::Question question) {
  REVISIT_ASSIGN(work::Answer answer, job.Ask(std::move(question)));
  return std::move(*answer.mutable_data());
}

class RemoteLayers : public LayerStore {
 public:
  using Names = std::optional<std::vector<std::string>>;

  RemoteLayers(BorrowedJob& job, std::string session) : job_(job), session_(std::move(session)) {}

  Result<Names> Find(const LayerKey& key) override {
    work::Question question;
    *question.mutable_find_layer() = LayerNameOf(session_, key);
    REVISIT_ASSIGN(const work::Answer answer, job_.Ask(question));
    if (!answer.has_layer()) return Names();
    return Names(std::in_place, answer.layer().names().begin(), answer.layer().names().end());
  }

  Result<std::string> Read(const LayerKey& key, const std::string& record) override {
    work::Question question;
    *question.mutable_read_layer()->mutable_layer() = LayerNameOf(session_, key);
    question.mutable_read_layer()->set_name(record);
    return AskForData(job_, question);
  }

  Status Write(const LayerKey& key, const LayerRecords& records) override {
    work::Delivery delivery;
    work::Delivery::Layer& layer = *delivery.mutable_layer();
    *layer.mutable_name() = LayerNameOf(session_, key);
    for (const auto& [name, bytes] : records) {
      layer.add_record_names(name);
      layer.add_records(bytes);
    }
    return job_.Deliver(delivery);
  }

 private:
  BorrowedJob& job_;
  const std::string session_;
};

}  // namespace

Status RemoteSite::NoteWorkOn(const std::string& session) {
  work::Question question;
  question.set_work_on(session);
  return job_.Ask(question).status();
}

Result<std::vector<SealedSession>> RemoteSite::ListSealed() {
  work::Question question;
  question.mutable_list_sealed();
  REVISIT_ASSIGN(const work::Answer answer, job_.Ask(question));
  return SealedSessionsOf(answer.sealed());
}

Result<Session> RemoteSite::Open(const std::string& session) {
  work::Question question;
  question.set_open(session);
  REVISIT_ASSIGN(work::Answer answer, job_.Ask(question));
  const auto fetch = [&job = job_, session](size_t index) {
    work::Question scan;
    scan.mutable_read_scan()->set_session(session);
    scan.mutable_read_scan()->set_index(static_cast<int64_t>(index));
    return AskForData(job, scan);
  };
  return SessionOf(std::move(*answer.mutable_opened()), fetch,
                   std::make_shared<RemoteLayers>(job_, session));
}

Result<SiteAccess::Lease> RemoteSite::ReserveAligning(const Progress& progress) {
  return Reserve(work::TURN_ALIGNING, progress);
}

Result<SiteAccess::Lease> RemoteSite::ReserveMapping(const Progress& progress) {
  return Reserve(work::TURN_MAPPING, progress);
}

Status RemoteSite::KeepAlignment(const std::string& session, const Alignment& alignment) {
  work::Delivery delivery;
  delivery.mutable_placement()->set_session(session);
  *delivery.mutable_placement()->mutable_alignment() = proto::ToProto(alignment);
  return job_.Deliver(delivery);
}

Status RemoteSite::MarkUnplaceable(const std::string& session, const Status& why) {
  work::Delivery delivery;
  delivery.mutable_placement()->set_session(session);
  *delivery.mutable_placement()->mutable_unplaceable() = FailureOf(why);
  return job_.Deliver(delivery);
}

Status RemoteSite::ForgetAlignments() {
  work::Delivery delivery;
  delivery.mutable_forget_alignments();
  return job_.Deliver(delivery);
}

std::shared_ptr<LayerStore> RemoteSite::OpenSiteLayers() {
  return std::make_shared<RemoteLayers>(job_, "");
}

Result<SiteAccess::Lease> RemoteSite::Reserve(work::Turn turn, const Progress& progress) {
  work::Question question;
  question.set_reserve(turn);
  for (bool reserved = false; !reserved;) {
    REVISIT_TRY(progress.Check());
    REVISIT_ASSIGN(const work::Answer answer, job_.Ask(question));
    reserved = answer.reserved();
  }
  question.set_release(turn);
  // This fails only once the attempt has ended, and the turn with it.
  return Lease(nullptr, [&job = job_, question](void*) { static_cast<void>(job.Ask(question)); });
}

}  // namespace revisit::server
