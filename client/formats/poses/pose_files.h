#pragma once

#include <functional>

#include "client/formats/recording.h"
#include "client/formats/text/files.h"

namespace revisit::formats {

// The folder's pose files, by the names that such files usually have. The likeliest comes first.
std::vector<std::filesystem::path> FindPoseFiles(const Folder& folder);

// Whether a file on its own holds poses, where it might have held points.
bool HoldsPoses(const std::filesystem::path& path);

// Opens the folder with each of its pose files as --poses, and keeps the one that makes the scans
// agree best. With none, or if the options settle the poses, it opens it once with the options.
Result<Recording> OpenWithBestPoses(
    const Folder& folder, const ReadOptions& options,
    const std::function<Result<Recording>(const ReadOptions&)>& open);

}  // namespace revisit::formats
