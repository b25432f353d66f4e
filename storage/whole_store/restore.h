#pragma once

#include <filesystem>
#include <optional>

#include "algorithms/model/status.h"

namespace revisit::storage {

// Makes a store in a new or empty folder, from a full copy or from a folder of incremental backups:
// the one of that id, or else the latest. The store gives out no id or revision that the original
// may have given out since.
Status RestoreStore(const std::filesystem::path& source, std::optional<uint32_t> id,
                    const std::filesystem::path& target);

}  // namespace revisit::storage
