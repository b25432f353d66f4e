#pragma once

#include <filesystem>
#include <vector>

#include "client/formats/poses/scan_labels.h"
#include "client/formats/recording.h"

namespace revisit::formats {

struct PosedScan {
  size_t index = 0;
  ScanHeader header;
};

// Gives the scans their poses as they were recorded: by time, by index, in order or by row. Scans
// with no pose are left out, but never all. Says in `notes` what it did.
Result<std::vector<PosedScan>> MatchPoses(const std::filesystem::path& pose_file,
                                          const ScanLabels& scans, const ReadOptions& options,
                                          Recording& notes);

// Likewise from one file for each scan, which may be absent. It holds a matrix, after `key` if
// there is one, and perhaps a line "stamp".
Result<std::vector<PosedScan>> ReadOwnPoses(
    const std::vector<std::optional<std::filesystem::path>>& pose_files, std::string_view key,
    const ScanLabels& scans, Recording& notes);

// Puts every scan at the origin, for a sensor that never moved.
std::vector<PosedScan> FixedPoses(const ScanLabels& scans);

// Warns that "N of TOTAL" and then `what`. It is a failure if nothing remains.
Status NoteLeftOut(size_t left_out, size_t total, std::string_view what, Recording& notes);

}  // namespace revisit::formats
