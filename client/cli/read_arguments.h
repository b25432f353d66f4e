#pragma once

#include <string>
#include <vector>

#include "client/cli/command.h"
#include "client/formats/recording.h"

namespace revisit::cli {

// Adds the arguments of every command that reads recordings from files.
void DeclareReadOptions(formats::ReadOptions& options, std::vector<Argument>& arguments);

// Opens a recording, and tells the user what was assumed about it and what is doubtful.
Result<formats::Recording> OpenAndReport(const std::string& path,
                                         const formats::ReadOptions& options);

}  // namespace revisit::cli
