#pragma once

#include <string>
#include <vector>

#include "client/cli/command.h"
#include "client/sdk/client.h"

// What the commands that run a job or show its result have in common.
namespace revisit::cli {

// The values of --set, each KEY=VALUE.
Result<Settings> ParseSettings(const std::vector<std::string>& settings);

// --detector and --set.
struct DetectorArguments {
  void Declare(std::vector<Argument>& arguments);
  Result<v1::Comparison> Compare(const std::string& before, const std::string& after) const;

  std::string detector;
  std::vector<std::string> settings;
};

// --out, which fills `folder`.
Argument OutArgument(std::string& folder);

// Shows a progress bar until the job has ended, and returns the job.
Result<v1::Job> WaitWithProgress(const sdk::Client& client, const std::string& site,
                                 const std::string& job);

// Waits for the job and fetches its change set, or fails as the job did.
Result<ChangeSet> AwaitChangeSet(const sdk::Client& client, const std::string& site,
                                 const std::string& job);

}  // namespace revisit::cli
