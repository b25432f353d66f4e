#include "client/sdk/session_writer.h"

#include "algorithms/model/pose.h"
#include "proto/scans.h"

namespace revisit::sdk {
namespace {

constexpr size_t kBatchBytes = 4 << 20;
constexpr auto kBatchAge = std::chrono::seconds(2);

// The faults that the server could not see, since the message has no way to hold them.
Status CheckEncodable(const Scan& scan) {
  if (const auto& pose = scan.header.T_session_body)
    REVISIT_TRY(RigidPose(pose->matrix()).status());
  const auto* cloud = std::get_if<PointCloud>(&scan.data);
  if (cloud != nullptr && !cloud->colours.empty() &&
      cloud->colours.size() != cloud->points_m.size()) {
    return InvalidArgument("a cloud has one colour for each point, or none");
  }
  return {};
}

}  // namespace

Result<SessionWriter> SessionWriter::Open(const Client& client, const SessionSpec& spec) {
  REVISIT_ASSIGN(v1::Session session, client.OpenSession(spec));
  return SessionWriter(client, std::move(session));
}

SessionWriter::SessionWriter(Client client, v1::Session session)
    : client_(std::move(client)),
      session_(std::move(session)),
      stored_count_(session_.scan_count()) {}

Status SessionWriter::Add(Scan scan) {
  REVISIT_TRY(CheckEncodable(scan).Within("scan " + std::to_string(scan_count())));
  const auto now = std::chrono::steady_clock::now();
  if (unsent_bytes_ >= kBatchBytes || now - oldest_unsent_time_ >= kBatchAge) REVISIT_TRY(Flush());
  if (unsent_.empty()) oldest_unsent_time_ = std::chrono::steady_clock::now();
  unsent_bytes_ += proto::DataSize(scan.data);
  unsent_.push_back(std::move(scan));
  return {};
}

Status SessionWriter::Flush() {
  Status sent = client_.UploadScans(session_, stored_count_, unsent_);
  if (sent.code() == StatusCode::kInvalidArgument) DropRefusedScan();
  if (!sent.ok()) return sent;
  stored_count_ = scan_count();
  unsent_.clear();
  unsent_bytes_ = 0;
  return {};
}

Result<v1::Session> SessionWriter::Seal() {
  REVISIT_TRY(Flush());
  return client_.SealSession(session_, stored_count_);
}

// The server keeps the scans before an invalid one, so its count tells which that was.
void SessionWriter::DropRefusedScan() {
  const Result<v1::Session> now = client_.GetSession(session_.site(), session_.name());
  if (!now.ok() || now->uid() != session_.uid()) return;
  const int64_t kept = now->scan_count() - stored_count_;
  if (kept < 0 || kept >= std::ssize(unsent_)) return;
  unsent_.erase(unsent_.begin(), unsent_.begin() + kept + 1);
  stored_count_ += kept;
}

}  // namespace revisit::sdk
