#include "client/cli/detection.h"

#include "client/cli/printing/progress_bar.h"
#include "proto/names.h"

namespace revisit::cli {

Result<Settings> ParseSettings(const std::vector<std::string>& settings) {
  Settings parsed;
  for (const std::string& setting : settings) {
    const size_t equals = setting.find('=');
    if (equals == std::string::npos) {
      return InvalidArgument("--set: " + proto::Quoted(setting) + " is not KEY=VALUE");
    }
    parsed[setting.substr(0, equals)] = setting.substr(equals + 1);
  }
  return parsed;
}

void DetectorArguments::Declare(std::vector<Argument>& arguments) {
  arguments.push_back(
      {"--detector NAME", &detector, "One of `revisit detectors`, if not the default"});
  arguments.push_back({"--set KEY=VALUE", &settings, "An option of the detector; may be repeated"});
}

Result<v1::Comparison> DetectorArguments::Compare(const std::string& before,
                                                  const std::string& after) const {
  v1::Comparison comparison;
  comparison.set_before(before);
  comparison.set_after(after);
  comparison.set_detector(detector);
  REVISIT_ASSIGN(const Settings options, ParseSettings(settings));
  comparison.mutable_options()->insert(options.begin(), options.end());
  return comparison;
}

Argument OutArgument(std::string& folder) {
  return {"--out DIR", &folder, "Write the changes, their points, a picture and a report here"};
}

Result<v1::Job> WaitWithProgress(const sdk::Client& client, const std::string& site,
                                 const std::string& job) {
  ProgressBar bar;
  return client.WaitForJob(site, job, [&](const v1::Job& update) {
    if (update.state() == v1::JOB_STATE_QUEUED) bar.Show("queued", 0);
    if (!update.stage().empty()) bar.Show(update.stage(), update.stage_progress());
  });
}

Result<ChangeSet> AwaitChangeSet(const sdk::Client& client, const std::string& site,
                                 const std::string& job) {
  REVISIT_ASSIGN(const v1::Job ended, WaitWithProgress(client, site, job));
  REVISIT_TRY(sdk::JobOutcome(ended));
  if (!ended.has_comparison()) {
    return InvalidArgument("job " + ended.id() + " made no change set: see " +
                           (ended.has_mapping() ? "`revisit map`" : "`revisit changes`"));
  }
  return client.ReadChangeSet(site, ended.change_set());
}

}  // namespace revisit::cli
