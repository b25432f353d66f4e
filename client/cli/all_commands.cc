#include "client/cli/command.h"
#include "client/cli/commands/commands.h"

namespace revisit::cli {

std::vector<CommandEntry> AllCommands() {
  std::vector<CommandEntry> all;
  all.push_back({"diff", "Find what changed between two recordings", MakeDiffCommand()});
  all.push_back({"inspect", "Say what a recording holds, and any doubts", MakeInspectCommand()});
  all.push_back({"upload", "Send a recording to a server as one session", MakeUploadCommand()});
  all.push_back({"detect", "Find what changed between two sessions", MakeDetectCommand()});
  all.push_back({"changes", "List the changes found at a site", MakeChangesCommand()});
  all.push_back({"map", "Write a map made from all of a site's sessions", MakeMapCommand()});
  all.push_back({"objects", "List the things that have moved at a site", MakeObjectsCommand()});
  all.push_back({"sites", "List the sites", MakeSitesCommand()});
  all.push_back({"sessions", "List a site's sessions", MakeSessionsCommand()});
  all.push_back({"session layers", "List a session's stored layers", MakeSessionLayersCommand()});
  all.push_back({"session delete", "Delete a session and its results", MakeSessionDeleteCommand()});
  all.push_back({"jobs", "List the jobs", MakeJobsCommand()});
  all.push_back({"job watch", "Follow a job until it ends", MakeJobWatchCommand()});
  all.push_back({"job result", "Wait for a job and print its changes", MakeJobResultCommand()});
  all.push_back({"job cancel", "Cancel a job", MakeJobCancelCommand()});
  all.push_back({"detectors", "List the detectors and their options", MakeDetectorsCommand()});
  all.push_back({"simulate", "Write two visits with known changes", MakeSimulateCommand()});
  all.push_back({"score", "Score a result against known changes", MakeScoreCommand()});
  return all;
}

}  // namespace revisit::cli
