#include "client/cli/commands/commands.h"
#include "client/cli/printing/listings.h"
#include "client/cli/server_command.h"

namespace revisit::cli {
namespace {

class SitesCommand : public ServerCommand {
  std::vector<Argument> DeclareOwn() override { return {}; }

  Status RunWith(const sdk::Client& client, const Console& console) override {
    std::set<std::string> unreachable_shards;
    REVISIT_ASSIGN(const auto sites, client.ListSites(&unreachable_shards));
    Print(console, sites, unreachable_shards);
    return {};
  }
};

}  // namespace

std::unique_ptr<Command> MakeSitesCommand() { return std::make_unique<SitesCommand>(); }

}  // namespace revisit::cli
