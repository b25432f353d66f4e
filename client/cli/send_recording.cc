#include "client/cli/send_recording.h"

#include <fmt/format.h>
#include <zlib.h>

#include "proto/names.h"
#include "proto/scans.h"

namespace revisit::cli {
namespace {

Result<Scan> ReadScan(const ScanSource& scans, size_t index) {
  REVISIT_ASSIGN(ScanData data, scans.Read(index));
  return Scan{scans.headers()[index], std::move(data)};
}

bool IsSameScan(const Scan& scan, const v1::ListedScan& stored) {
  uLong crc = 0;
  for (const std::string_view part : proto::DataParts(scan.data)) {
    if (!part.empty()) crc = crc32_z(crc, reinterpret_cast<const Bytef*>(part.data()), part.size());
  }
  return crc == stored.data_crc32() &&
         proto::ToProto(scan).SerializeAsString() == stored.scan().SerializeAsString();
}

Status CheckStoredScans(const sdk::Client& client, const ScanSource& scans,
                        const v1::Session& session, const std::function<Status()>& on_scan) {
  const auto conflict = [&](const std::string& difference) {
    return AlreadyExists(fmt::format(
        "session {} holds another recording ({}); choose another --session or delete it",
        proto::Quoted(session.name()), difference));
  };
  const int64_t count = std::ssize(scans.headers());
  const bool is_sealed = session.state() == v1::SESSION_STATE_SEALED;
  if (session.scan_count() > count || (is_sealed && session.scan_count() < count)) {
    return conflict(fmt::format("{} scans, not {}", session.scan_count(), count));
  }
  if (session.scan_count() == 0) return {};
  REVISIT_ASSIGN(const std::vector<v1::ListedScan> stored, client.ListScans(session));
  for (int64_t index = 0; index < session.scan_count(); ++index) {
    REVISIT_ASSIGN(const Scan scan, ReadScan(scans, index));
    if (!IsSameScan(scan, stored.at(index))) return conflict(fmt::format("scan {} differs", index));
    REVISIT_TRY(on_scan());
  }
  return {};
}

}  // namespace

Status SendRecording(const sdk::Client& client, const ScanSource& scans, sdk::SessionWriter& writer,
                     const std::function<Status()>& on_scan) {
  REVISIT_TRY(CheckStoredScans(client, scans, writer.session(), on_scan));
  while (writer.scan_count() < std::ssize(scans.headers())) {
    REVISIT_ASSIGN(Scan scan, ReadScan(scans, writer.scan_count()));
    REVISIT_TRY(writer.Add(std::move(scan)));
    REVISIT_TRY(on_scan());
  }
  return writer.Flush();
}

}  // namespace revisit::cli
