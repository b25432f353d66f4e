#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

#include "client/formats/recording.h"

namespace revisit::formats {

// Scans that tell no time are taken to be this far apart, which keeps their order.
inline constexpr int64_t kAssumedPeriodNs = 100'000'000;

// What is known of the scans that need poses. Each list has one entry for each scan, or none.
struct ScanLabels {
  size_t count = 0;
  std::vector<int64_t> times_ns;
  std::vector<size_t> numbers;  // From names such as 000042.bin.
};

struct PosedScan {
  size_t index = 0;
  ScanHeader header;
};

// Gives the scans their poses as they were recorded: by time if both have times, else in order,
// else by number. Scans outside the trajectory are left out, but never all. Says in `notes` what it
// did.
Result<std::vector<PosedScan>> MatchPoses(const std::filesystem::path& pose_file,
                                          const ScanLabels& scans, const ReadOptions& options,
                                          Recording& notes);

// Puts every scan at the origin, for a sensor that never moved.
std::vector<PosedScan> FixedPoses(const ScanLabels& scans);

}  // namespace revisit::formats
