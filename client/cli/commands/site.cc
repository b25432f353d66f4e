#include "client/cli/arguments/history_arguments.h"
#include "client/cli/commands/commands.h"
#include "client/cli/detection.h"
#include "client/cli/printing/listings.h"
#include "client/cli/server_command.h"
#include "client/cli/upkeep.h"

namespace revisit::cli {
namespace {

// "NAME", or "NAME:KEY=VALUE,KEY=VALUE".
Result<v1::Detection> ParseDetection(const std::string& text) {
  const size_t colon = text.find(':');
  std::vector<std::string> settings;
  for (size_t first = colon; first != text.npos;) {
    const size_t end = text.find(',', first + 1);
    settings.push_back(text.substr(first + 1, end - first - 1));
    first = end;
  }
  REVISIT_ASSIGN(const Settings options, ParseSettings(settings));
  if (!IsUtf8(text)) return InvalidArgument("must be UTF-8 text");
  v1::Detection detection;
  detection.set_detector(text.substr(0, colon));
  detection.mutable_options()->insert(options.begin(), options.end());
  return detection;
}

class SiteSetCommand : public ServerCommand {
  std::vector<Argument> DeclareOwn() override {
    return {{"SITE", &site_, "The site's name; it is created if need be"},
            {"--detector NAME[:KEY=VALUE,...]", &detectors_,
             "What compares each new session with the site, or none; may be repeated"},
            {"--keep-scans AGE", &keep_scans_,
             "Drop the scans of visits older than this (30d), or forever"},
            {"--shared-frame yes|no", &shared_frame_,
             "Whether all robots give their poses in the site's frame"}};
  }

  Status RunWith(const sdk::Client& client, const Console& console) override {
    v1::SiteSettings settings;
    REVISIT_ASSIGN(const std::vector<std::string> fields, Parse(settings));
    Result<v1::Site> site = client.GetSite(site_);
    if (site.status().code() == StatusCode::kNotFound && !fields.empty())
      site = client.CreateSite(site_);
    if (site.ok() && !fields.empty()) site = client.UpdateSite(site_, settings, fields);
    if (site.ok()) Print(console, *site);
    return site.status();
  }

  // Returns the names of the settings that were given.
  Result<std::vector<std::string>> Parse(v1::SiteSettings& settings) const {
    std::vector<std::string> fields;
    if (!detectors_.empty()) fields.emplace_back("detections");
    for (const std::string& text : detectors_) {
      if (text == "none" && detectors_.size() == 1) break;
      const Result<v1::Detection> detection = ParseDetection(text);
      REVISIT_TRY(detection.status().Within("--detector"));
      *settings.add_detections() = *detection;
    }
    if (keep_scans_) fields.emplace_back("keep_scans");
    if (keep_scans_ && keep_scans_ != "forever") {
      const Result<int64_t> age_s = ParseAgeS(*keep_scans_);
      REVISIT_TRY(age_s.status().Within("--keep-scans"));
      settings.mutable_keep_scans()->set_seconds(std::max<int64_t>(*age_s, 1));
    }
    if (shared_frame_) {
      if (shared_frame_ != "yes" && shared_frame_ != "no")
        return InvalidArgument("--shared-frame: must be yes or no");
      fields.emplace_back("shared_frame");
      settings.set_shared_frame(shared_frame_ == "yes");
    }
    return fields;
  }

  std::string site_;
  std::vector<std::string> detectors_;
  std::optional<std::string> keep_scans_;
  std::optional<std::string> shared_frame_;
};

Status UpdateAndPrint(const sdk::Client& client, const Console& console, const std::string& name,
                      const v1::Upkeep& upkeep) {
  REVISIT_TRY(RunUpkeep(client, name, upkeep));
  REVISIT_ASSIGN(const v1::Site site, client.GetSite(name));
  Print(console, site);
  return {};
}

class SiteUpdateCommand : public ServerCommand {
  std::vector<Argument> DeclareOwn() override {
    return {{"SITE", &site_, "The site's name"},
            {"--drop-scans-before TIME", &drop_before_,
             "Then drop the scans of visits before this date, time or age (30d)"},
            {"--retry", &retry_, "First let back in the sessions that made a job fail"}};
  }

  Status RunWith(const sdk::Client& client, const Console& console) override {
    v1::Upkeep upkeep;
    upkeep.set_retry(retry_);
    if (drop_before_) {
      const Result<google::protobuf::Timestamp> time = ParseTime(*drop_before_);
      REVISIT_TRY(time.status().Within("--drop-scans-before"));
      *upkeep.mutable_drop_scans_before() = *time;
    }
    return UpdateAndPrint(client, console, site_, upkeep);
  }

  std::string site_;
  std::optional<std::string> drop_before_;
  bool retry_ = false;
};

class SiteRealignCommand : public ServerCommand {
  std::vector<Argument> DeclareOwn() override { return {{"SITE", &site_, "The site's name"}}; }

  Status RunWith(const sdk::Client& client, const Console& console) override {
    v1::Upkeep upkeep;
    upkeep.set_realign(true);
    return UpdateAndPrint(client, console, site_, upkeep);
  }

  std::string site_;
};

}  // namespace

std::unique_ptr<Command> MakeSiteSetCommand() { return std::make_unique<SiteSetCommand>(); }
std::unique_ptr<Command> MakeSiteRealignCommand() { return std::make_unique<SiteRealignCommand>(); }
std::unique_ptr<Command> MakeSiteUpdateCommand() { return std::make_unique<SiteUpdateCommand>(); }

}  // namespace revisit::cli
