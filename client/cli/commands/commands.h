#pragma once

#include <memory>

#include "client/cli/command.h"

// Each is defined in a file named for its first word, and listed in AllCommands().
namespace revisit::cli {

std::unique_ptr<Command> MakeChangeAcknowledgeCommand();
std::unique_ptr<Command> MakeChangeDismissCommand();
std::unique_ptr<Command> MakeChangeReopenCommand();
std::unique_ptr<Command> MakeChangeShowCommand();
std::unique_ptr<Command> MakeChangesCommand();
std::unique_ptr<Command> MakeDetectCommand();
std::unique_ptr<Command> MakeDetectorsCommand();
std::unique_ptr<Command> MakeDiffCommand();
std::unique_ptr<Command> MakeInspectCommand();
std::unique_ptr<Command> MakeJobCancelCommand();
std::unique_ptr<Command> MakeJobResultCommand();
std::unique_ptr<Command> MakeJobWatchCommand();
std::unique_ptr<Command> MakeJobsCommand();
std::unique_ptr<Command> MakeMapCommand();
std::unique_ptr<Command> MakeObjectsCommand();
std::unique_ptr<Command> MakeScoreCommand();
std::unique_ptr<Command> MakeSessionDeleteCommand();
std::unique_ptr<Command> MakeSessionLayersCommand();
std::unique_ptr<Command> MakeSessionSetTimeCommand();
std::unique_ptr<Command> MakeSessionsCommand();
std::unique_ptr<Command> MakeSimulateCommand();
std::unique_ptr<Command> MakeSimulateFleetCommand();
std::unique_ptr<Command> MakeSiteDeleteCommand();
std::unique_ptr<Command> MakeSiteExportCommand();
std::unique_ptr<Command> MakeSiteImportCommand();
std::unique_ptr<Command> MakeSiteSetCommand();
std::unique_ptr<Command> MakeSiteUpdateCommand();
std::unique_ptr<Command> MakeSiteRealignCommand();
std::unique_ptr<Command> MakeSitesCommand();
std::unique_ptr<Command> MakeUploadCommand();
std::unique_ptr<Command> MakeZoneDeleteCommand();
std::unique_ptr<Command> MakeZoneSetCommand();
std::unique_ptr<Command> MakeZonesCommand();

}  // namespace revisit::cli
