#pragma once

#include <filesystem>
#include <vector>

#include "algorithms/model/change_set.h"
#include "algorithms/model/status.h"

// The points of changes, as a folder's added.ply, removed.ply and recolored.ply.
namespace revisit::formats {

Status WriteChangeClouds(const std::vector<Change>& changes, const std::filesystem::path& folder);

// Fills in only ids, kinds and points. An id in both removed.ply and added.ply is a move. Other
// tools may leave out a file that would be empty, but not all three.
Result<std::vector<Change>> ReadChangeClouds(const std::filesystem::path& folder);

}  // namespace revisit::formats
