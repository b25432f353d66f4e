#pragma once

#include "client/formats/bags/bag_index.h"
#include "client/formats/recording.h"

namespace revisit::formats {

// The bag files that `path` stands for: itself, or those in it if it is a folder. Often none.
std::vector<std::filesystem::path> BagFilesAt(const std::filesystem::path& path);

// Makes a session of the topics that the options name, or else of the one that fits best.
Result<Recording> OpenBag(const std::shared_ptr<const BagIndex>& bag, const ReadOptions& options);

}  // namespace revisit::formats
