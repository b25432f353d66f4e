#include <fmt/format.h>

#include "proto/scans.h"
#include "proto/sensors.h"
#include "server/limits/scan_size.h"
#include "server/rpc/check_scan.h"
#include "server/rpc/handlers.h"
#include "storage/sessions/scans.h"

namespace revisit::server {
namespace {

// One sync covers this much. It also bounds what a stream holds in memory, besides one scan.
constexpr size_t kCommitBytes = 8 << 20;
constexpr size_t kCommitScans = 1024;

// While all streams together hold more than the first, each holds only the second. Their commits
// then come so thick that they share syncs.
constexpr int64_t kCrowdedBytes = 32 << 20;
constexpr size_t kCrowdedCommitBytes = 256 << 10;

// Joins a stream's pieces into scans, and stores them in groups.
class ScanReceiver {
 public:
  ScanReceiver(const Backend& backend, const v1::Session& session, std::vector<Sensor> sensors)
      : backend_(backend),
        ref_(storage::RefOf(session)),
        robot_(session.robot()),
        sensors_(std::move(sensors)) {}

  Status Take(v1::UploadScansRequest& piece) {
    if (piece.has_scan()) REVISIT_TRY(Begin(piece));
    if (!partial_) {
      return piece.data().empty() ? Status() : InvalidArgument("data: belongs to no scan");
    }
    if (piece.data().size() > expected_bytes_ - partial_->data.size()) {
      return AboutScan(InvalidArgument("data: is longer than the scan's layout says"));
    }
    if (partial_->data.empty() && piece.data().size() == expected_bytes_) {
      partial_->data.swap(*piece.mutable_data());
    } else {
      partial_->data.reserve(expected_bytes_);  // Growing by steps would copy it once more.
      partial_->data += piece.data();
    }
    return partial_->data.size() == expected_bytes_ ? Complete() : Status();
  }

  Status CheckNoScanIsCutShort() const {
    if (!partial_) return {};
    return AboutScan(InvalidArgument(
        fmt::format("data: ends after {} of {} bytes", partial_->data.size(), expected_bytes_)));
  }

  // Stores the whole scans received so far, and returns how many the session then holds.
  Result<int64_t> Commit() {
    partial_.reset();  // Only a stream that has broken leaves one.
    const std::vector<Shares::Share> memory = std::exchange(memory_, {});
    whole_bytes_ = 0;
    REVISIT_ASSIGN(const auto appended,
                   storage::AppendScans(backend_.store, ref_, std::exchange(whole_, {})));
    backend_.metrics.CountIngest(appended.new_scans, appended.new_bytes);
    return appended.scan_count;
  }

 private:
  Status Begin(const v1::UploadScansRequest& piece) {
    REVISIT_TRY(CheckNoScanIsCutShort());
    if (piece.index() < 0 || (last_index_ && piece.index() - 1 != *last_index_)) {
      return InvalidArgument("index: must not be negative, and must rise by one in a stream");
    }
    last_index_ = piece.index();
    const Result<size_t> size = proto::DataSize(piece.scan());
    if (!size.ok()) return AboutScan(size.status().Within("scan"));
    REVISIT_TRY(Reserve(piece, static_cast<int64_t>(*size)));
    expected_bytes_ = *size;
    partial_ = {.index = piece.index(), .scan = piece.scan()};
    partial_->scan.DiscardUnknownFields();
    return {};
  }

  Status Reserve(const v1::UploadScansRequest& piece, int64_t bytes) {
    const Limits& limits = backend_.quotas.limits();
    if (piece.index() >= limits.session_scans) {
      return limits.Refuse(&Limits::session_scans,
                           "the session is full; seal it and start another");
    }
    REVISIT_TRY(CheckScanSize(piece.scan(), bytes, limits).Within("scan"));
    Result<Shares::Share> memory = backend_.quotas.BufferScan(robot_, bytes);
    if (!memory.ok() && !whole_.empty()) {  // This stream's own scans may be what keeps it out.
      REVISIT_TRY(Commit().status());
      memory = backend_.quotas.BufferScan(robot_, bytes);
    }
    REVISIT_ASSIGN(memory_.emplace_back(), std::move(memory));
    return {};
  }

  Status Complete() {
    const Status checked = CheckScan(partial_->scan, partial_->data, sensors_);
    if (!checked.ok()) return AboutScan(checked.Within("scan"));
    whole_bytes_ += partial_->data.size();
    whole_.push_back(*std::exchange(partial_, std::nullopt));
    const bool is_crowded = backend_.quotas.buffered_bytes() > kCrowdedBytes;
    const bool is_full = whole_bytes_ >= (is_crowded ? kCrowdedCommitBytes : kCommitBytes) ||
                         whole_.size() >= kCommitScans;
    return is_full ? Commit().status() : Status();
  }

  Status AboutScan(const Status& failure) const {
    return {failure.code(), fmt::format("{} (scan {})", failure.message(), *last_index_)};
  }

  const Backend& backend_;
  const storage::SessionRef ref_;
  const std::string robot_;
  const std::vector<Sensor> sensors_;
  std::optional<int64_t> last_index_;
  std::optional<storage::NewScan> partial_;
  size_t expected_bytes_ = 0;
  std::vector<storage::NewScan> whole_;
  size_t whole_bytes_ = 0;
  std::vector<Shares::Share> memory_;  // Of the whole scans and the partial one.
};

}  // namespace

Result<v1::UploadScansResponse> Handle(const Backend& backend,
                                       const Requests<v1::UploadScansRequest>& next) {
  v1::UploadScansRequest piece;
  if (!next(piece)) return InvalidArgument("the stream has no valid message");
  REVISIT_ASSIGN(
      const auto record,
      storage::GetSession(backend.store, {piece.site(), piece.session(), piece.session_uid()}));
  REVISIT_ASSIGN(auto sensors, proto::FromProto(record.session().sensors()));
  ScanReceiver receiver(backend, record.session(), std::move(sensors));

  Status received = receiver.Take(piece);
  while (received.ok() && next(piece)) received = receiver.Take(piece);
  if (received.ok()) received = receiver.CheckNoScanIsCutShort();

  // Whatever went wrong, the scans before it need not be sent again.
  REVISIT_ASSIGN(const int64_t scan_count, receiver.Commit());
  REVISIT_TRY(received);
  v1::UploadScansResponse response;
  response.set_scan_count(scan_count);
  return response;
}

}  // namespace revisit::server
