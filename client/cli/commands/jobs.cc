#include "client/cli/commands/commands.h"
#include "client/cli/printing/listings.h"
#include "client/cli/server_command.h"

namespace revisit::cli {
namespace {

class JobsCommand : public ServerCommand {
  std::vector<Argument> DeclareOwn() override {
    return {{"[SITE]", &site_, "The site's name; all sites if left out"}};
  }

  Status RunWith(const sdk::Client& client, const Console& console) override {
    REVISIT_ASSIGN(const std::vector<std::string> sites, ChosenSites(client));
    std::vector<v1::Job> jobs;
    for (const std::string& site : sites) {
      REVISIT_ASSIGN(const auto of_site, client.ListJobs(site));
      jobs.insert(jobs.end(), of_site.begin(), of_site.end());
    }
    std::ranges::stable_sort(jobs, {},
                             [](const v1::Job& job) { return job.create_time().seconds(); });
    Print(console, jobs);
    return {};
  }

  Result<std::vector<std::string>> ChosenSites(const sdk::Client& client) const {
    if (site_) return std::vector{*site_};
    REVISIT_ASSIGN(const auto sites, client.ListSites());
    std::vector<std::string> names;
    for (const v1::Site& site : sites) names.push_back(site.name());
    return names;
  }

  std::optional<std::string> site_;
};

}  // namespace

std::unique_ptr<Command> MakeJobsCommand() { return std::make_unique<JobsCommand>(); }

}  // namespace revisit::cli
