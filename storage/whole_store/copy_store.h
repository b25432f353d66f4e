#pragma once

#include <filesystem>
#include <vector>

#include "storage/database/files.h"

namespace revisit::storage {

// Copies a store into a new or empty folder, as it was at one moment during the call. A server may
// be writing to it meanwhile, and the copy holds all that it had acknowledged before the call.
// The source is only read. A copy that was cut short has no format file, so it cannot be opened.
Status CopyStore(const std::filesystem::path& source, const std::filesystem::path& target);

// Lays out that same moment in a new folder, but copies only the logs. The other files are links
// that hold, in this process, while the result lives. Opening the folder leaves the source as it
// is.
Result<std::vector<File>> LinkStore(const std::filesystem::path& source,
                                    const std::filesystem::path& target);

}  // namespace revisit::storage
