#pragma once

#include <string_view>
#include <vector>

#include "algorithms/model/scan.h"
#include "algorithms/model/status.h"
#include "revisit/v1/scan.pb.h"

namespace revisit::proto {

inline constexpr int64_t kMaxScanBytes = int64_t{1} << 30;

// Describes a scan. Its data is DataParts(), one after the other.
v1::Scan ToProto(const Scan& scan);

// Views of the bytes in `data`. The second may be empty.
std::vector<std::string_view> DataParts(const ScanData& data);
size_t DataSize(const ScanData& data);

// How many bytes of data the scan's layout calls for. Fails if the layout is not a valid one.
Result<size_t> DataSize(const v1::Scan& scan);

// Does not check that the sensor exists.
Result<ScanHeader> HeaderFromProto(const v1::Scan& scan);

// Splits a scan's bytes as its layout says. Does not look inside images.
Result<ScanData> DataFromProto(const v1::Scan& scan, std::string_view bytes);

}  // namespace revisit::proto
