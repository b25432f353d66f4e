#pragma once

#include <memory>

#include "client/cli/command.h"

// Each is defined in the file of its first word, and listed in AllCommands().
namespace revisit::cli {

std::unique_ptr<Command> MakeDetectorsCommand();
std::unique_ptr<Command> MakeJobsCommand();
std::unique_ptr<Command> MakeSessionDeleteCommand();
std::unique_ptr<Command> MakeSessionLayersCommand();
std::unique_ptr<Command> MakeSessionsCommand();
std::unique_ptr<Command> MakeSitesCommand();
std::unique_ptr<Command> MakeUploadCommand();

}  // namespace revisit::cli
