#pragma once

#include <filesystem>
#include <vector>

#include "algorithms/model/change_set.h"
#include "algorithms/model/status.h"

namespace revisit::formats {

// Writes the points of all the changes as one LAS 1.2 file, as docs/results.md describes.
Status WriteChangesLas(const std::vector<Change>& changes, const std::filesystem::path& path);

}  // namespace revisit::formats
