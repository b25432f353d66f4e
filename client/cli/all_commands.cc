#include "client/cli/command.h"
#include "client/cli/commands/commands.h"

namespace revisit::cli {

std::vector<CommandEntry> AllCommands() {
  std::vector<CommandEntry> all;
  all.push_back({"diff", "Find what changed between two recordings", MakeDiffCommand()});
  all.push_back({"inspect", "Say what a recording holds, and any doubts", MakeInspectCommand()});
  all.push_back({"upload", "Send a recording to a server as one session", MakeUploadCommand()});
  all.push_back({"detect", "Find what changed between two sessions", MakeDetectCommand()});
  all.push_back({"changes", "List what has changed at a site", MakeChangesCommand()});
  all.push_back({"change show", "Show a change and its witnesses", MakeChangeShowCommand()});
  all.push_back({"change acknowledge", "Mark a change as known", MakeChangeAcknowledgeCommand()});
  all.push_back({"change dismiss", "Leave a change out from now on", MakeChangeDismissCommand()});
  all.push_back({"change reopen", "Take back either of those", MakeChangeReopenCommand()});
  all.push_back({"map", "Write a site's current map, or another", MakeMapCommand()});
  all.push_back({"objects", "List the things that have moved at a site", MakeObjectsCommand()});
  all.push_back({"sites", "List the sites", MakeSitesCommand()});
  all.push_back({"site set", "Show or change a site's settings", MakeSiteSetCommand()});
  all.push_back({"site update", "Bring a site's history up to date", MakeSiteUpdateCommand()});
  all.push_back({"site realign", "Align a site's sessions anew", MakeSiteRealignCommand()});
  all.push_back({"site export", "Write all of a site to one file", MakeSiteExportCommand()});
  all.push_back({"site import", "Store and verify an exported site", MakeSiteImportCommand()});
  all.push_back({"site delete", "Delete a site and all that it holds", MakeSiteDeleteCommand()});
  all.push_back({"zones", "List a site's zones", MakeZonesCommand()});
  all.push_back({"zone set", "Name a part of a site", MakeZoneSetCommand()});
  all.push_back({"zone delete", "Forget a zone", MakeZoneDeleteCommand()});
  all.push_back({"sessions", "List a site's sessions", MakeSessionsCommand()});
  all.push_back({"session layers", "List a session's stored layers", MakeSessionLayersCommand()});
  all.push_back({"session set-time", "Correct the time of a session", MakeSessionSetTimeCommand()});
  all.push_back({"session delete", "Delete a session and its results", MakeSessionDeleteCommand()});
  all.push_back({"jobs", "List the jobs", MakeJobsCommand()});
  all.push_back({"job watch", "Follow a job until it ends", MakeJobWatchCommand()});
  all.push_back({"job result", "Wait for a job and print its changes", MakeJobResultCommand()});
  all.push_back({"job cancel", "Cancel a job", MakeJobCancelCommand()});
  all.push_back({"detectors", "List the detectors and their options", MakeDetectorsCommand()});
  all.push_back({"simulate", "Write two visits with known changes", MakeSimulateCommand()});
  all.push_back(
      {"simulate-fleet", "Write many robots' visits to a warehouse", MakeSimulateFleetCommand()});
  all.push_back({"score", "Score a result against known changes", MakeScoreCommand()});
  return all;
}

}  // namespace revisit::cli
