#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "client/cli/commands/commands.h"
#include "client/cli/server_command.h"
#include "proto/names.h"

namespace revisit::cli {
namespace {

void PrintArchive(const Console& console, const char* verb, const v1::ArchiveSummary& summary) {
  if (console.json()) {
    Console::PrintJson({{"site", summary.site()},
                        {"records", summary.record_count()},
                        {"size_bytes", summary.size_bytes()},
                        {"sha256", summary.sha256()}});
    return;
  }
  Console::PrintLine(fmt::format(
      "{} {}: {} records, {:.1f} MB, SHA-256 {}", verb, proto::Quoted(summary.site()),
      summary.record_count(), static_cast<double>(summary.size_bytes()) / 1e6, summary.sha256()));
}

class SiteExportCommand : public ServerCommand {
  std::vector<Argument> DeclareOwn() override {
    return {{"SITE", &site_, "The site's name"},
            {.usage = "--out FILE", .field = &file_, .help = "The archive", .required = true}};
  }

  Status RunWith(const sdk::Client& client, const Console& console) override {
    REVISIT_ASSIGN(const v1::ArchiveSummary summary, client.ExportSite(site_, file_));
    PrintArchive(console, "Exported", summary);
    return {};
  }

  std::string site_;
  std::string file_;
};

class SiteImportCommand : public ServerCommand {
  std::vector<Argument> DeclareOwn() override {
    return {{"FILE", &file_, "An archive from `revisit site export`"}};
  }

  Status RunWith(const sdk::Client& client, const Console& console) override {
    REVISIT_ASSIGN(const v1::ArchiveSummary summary, client.ImportSite(file_));
    PrintArchive(console, "Imported and verified", summary);
    return {};
  }

  std::string file_;
};

class SiteDeleteCommand : public ServerCommand {
  std::vector<Argument> DeclareOwn() override {
    return {{"SITE", &site_, "The site's name"}, {"--yes", &sure_, "Needed, as there is no undo"}};
  }

  Status RunWith(const sdk::Client& client, const Console& console) override {
    if (!sure_) {
      return InvalidArgument("this deletes the scans, maps and history of " + proto::Quoted(site_) +
                             " for good; add --yes");
    }
    REVISIT_TRY(client.DeleteSite(site_));
    console.json() ? Console::PrintJson({{"site", site_}})
                   : Console::PrintLine("The server now holds nothing of " + proto::Quoted(site_));
    return {};
  }

  std::string site_;
  bool sure_ = false;
};

}  // namespace

std::unique_ptr<Command> MakeSiteExportCommand() { return std::make_unique<SiteExportCommand>(); }
std::unique_ptr<Command> MakeSiteImportCommand() { return std::make_unique<SiteImportCommand>(); }
std::unique_ptr<Command> MakeSiteDeleteCommand() { return std::make_unique<SiteDeleteCommand>(); }

}  // namespace revisit::cli
