#pragma once

#include <memory>
#include <string>
#include <vector>

#include "algorithms/model/scan_source.h"
#include "revisit/v1/scan.pb.h"
#include "storage/sessions/sessions.h"

namespace revisit::storage {

struct NewScan {
  int64_t index = 0;
  v1::Scan scan;
  std::string data;
};

struct Appended {
  int64_t scan_count = 0;  // In the session now.
  int64_t new_scans = 0;
  int64_t new_bytes = 0;
};

// Adds valid scans with consecutive indices, all or none. Those that the session already holds
// are skipped. Fails on a gap, on another scan at a used index, and on new scans once sealed.
// It frees the scans as early as it can, since the store makes copies of its own.
Result<Appended> AppendScans(Store& store, const SessionRef& ref, std::vector<NewScan> scans);

// Their descriptions alone. The reference must have its uid.
Result<Page<v1::ListedScan>> ListScanLayouts(const Store& store, const SessionRef& ref,
                                             const PageRequest& page);

// Reads the scans' data to work out their checksums, so pages of large scans are short.
Result<Page<v1::ListedScan>> ListScans(const Store& store, const SessionRef& ref, PageRequest page);

// The descriptions of all the scans of a sealed session.
Result<std::vector<v1::ListedScan>> ReadScanLayouts(const Store& store, const v1::Session& session);

// One scan's bytes as they were uploaded. The reference must have its uid.
Result<std::string> ReadScanData(const Store& store, const SessionRef& ref, size_t index);

// The scans of a sealed session. The store must outlive the result.
Result<std::shared_ptr<const ScanSource>> OpenScans(const Store& store, const v1::Session& session);

}  // namespace revisit::storage
