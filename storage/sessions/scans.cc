#include "storage/sessions/scans.h"

#include <fmt/format.h>
#include <zlib.h>

#include "proto/listed_scans.h"
#include "proto/names.h"
#include "proto/timestamps.h"
#include "storage/database/keys.h"

namespace revisit::storage {
namespace {

constexpr int64_t kPageDataBytes = 256 << 20;

std::string NameOfScan(size_t index, const SessionRef& ref) {
  return fmt::format("scan {} of {}", index, proto::Quoted(ref.name));
}

Status ScansDropped(const std::string& session) {
  return FailedPrecondition("the scans of session " + proto::Quoted(session) +
                            " were dropped for their age");
}

Status CheckSameAsStored(const Store& store, const std::string& key, const NewScan& scan) {
  REVISIT_ASSIGN(const auto listed, ReadRecord<v1::ListedScan>(store, key));
  REVISIT_ASSIGN(const std::string data, store.database().Get(Family::kScans, key));
  if (listed.scan().SerializeAsString() == scan.scan.SerializeAsString() && data == scan.data) {
    return {};
  }
  return AlreadyExists(fmt::format("index: the session holds a different scan {}", scan.index));
}

}  // namespace

Result<Appended> AppendScans(Store& store, const SessionRef& ref, std::vector<NewScan> scans) {
  const auto lock = store.LockSession(ref.site, ref.name);
  REVISIT_ASSIGN(stored::SessionRecord record, GetSession(store, ref));
  v1::Session& session = *record.mutable_session();

  Batch batch;
  batch.on_copied = [&] { scans.clear(); };
  Appended appended{.scan_count = session.scan_count()};
  for (const NewScan& scan : scans) {
    const std::string key = keys::Scan(ref.site, session.uid(), scan.index);
    if (scan.index < session.scan_count()) {
      REVISIT_TRY(CheckSameAsStored(store, key, scan));
      continue;
    }
    if (session.state() == v1::SESSION_STATE_SEALED) {
      return FailedPrecondition("session: " + proto::Quoted(ref.name) + " is sealed");
    }
    if (scan.index != appended.scan_count) {
      return FailedPrecondition(
          fmt::format("index: the next scan is {}, not {}", appended.scan_count, scan.index));
    }
    v1::ListedScan listed;
    listed.set_index(scan.index);
    *listed.mutable_scan() = scan.scan;
    batch.PutRecord(key, listed);
    batch.PutView(Family::kScans, key, scan.data);
    ++appended.scan_count;
    ++appended.new_scans;
    appended.new_bytes += std::ssize(scan.data);
  }
  if (appended.new_scans == 0) return appended;

  session.set_scan_count(appended.scan_count);
  session.set_size_bytes(session.size_bytes() + appended.new_bytes);
  *record.mutable_active_time() = proto::Now();
  batch.PutRecord(keys::Session(ref.site, ref.name), record);
  REVISIT_TRY(store.usage().Commit(store.database(), batch, session.robot(),
                                   {.bytes = appended.new_bytes}));
  return appended;
}

Result<Page<v1::ListedScan>> ListScanLayouts(const Store& store, const SessionRef& ref,
                                             const PageRequest& page) {
  return ReadPage<v1::ListedScan>(store, keys::Scans(ref.site, ref.uid), page);
}

Result<Page<v1::ListedScan>> ListScans(const Store& store, const SessionRef& ref,
                                       PageRequest page) {
  REVISIT_ASSIGN(const stored::SessionRecord record, GetSession(store, ref));
  const v1::Session& session = record.session();
  if (session.scans_dropped()) return ScansDropped(ref.name);
  REVISIT_ASSIGN(const int size, PageSize(page));
  const int64_t affordable = kPageDataBytes * session.scan_count() / (session.size_bytes() + 1);
  page.size = static_cast<int>(std::clamp<int64_t>(affordable, 1, size));

  REVISIT_ASSIGN(auto scans, ListScanLayouts(store, RefOf(session), page));
  for (v1::ListedScan& listed : scans.records) {
    const std::string key = keys::Scan(ref.site, session.uid(), listed.index());
    const Result<std::string> data = store.database().Get(Family::kScans, key);
    REVISIT_TRY(data.status().Within(NameOfScan(listed.index(), ref)));
    listed.set_data_crc32(crc32_z(0, reinterpret_cast<const Bytef*>(data->data()), data->size()));
  }
  return scans;
}

Result<std::vector<v1::ListedScan>> ReadScanLayouts(const Store& store,
                                                    const v1::Session& session) {
  REVISIT_ASSIGN(auto layouts,
                 ReadAll<v1::ListedScan>(store, keys::Scans(session.site(), session.uid())));
  if (std::ssize(layouts) == session.scan_count()) return layouts;
  REVISIT_TRY(GetSession(store, RefOf(session)).status());
  return DataLoss("scans of " + proto::Quoted(session.name()) + " are missing from the store");
}

Result<std::string> ReadScanData(const Store& store, const SessionRef& ref, size_t index) {
  auto bytes = store.database().Get(Family::kScans, keys::Scan(ref.site, ref.uid, index));
  if (bytes.ok()) return bytes;
  if (IsMissing(bytes)) {
    const auto record = GetSession(store, ref);
    if (record.ok() && record->session().scans_dropped()) return ScansDropped(ref.name);
  }
  return bytes.status().Within(NameOfScan(index, ref));
}

Result<std::shared_ptr<const ScanSource>> OpenScans(const Store& store,
                                                    const v1::Session& session) {
  REVISIT_ASSIGN(auto layouts, ReadScanLayouts(store, session));
  return proto::OpenListedScans(
      session.sensors(), std::move(layouts),
      [&store, ref = RefOf(session)](size_t index) { return ReadScanData(store, ref, index); });
}

}  // namespace revisit::storage
