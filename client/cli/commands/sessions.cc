#include "client/cli/commands/commands.h"
#include "client/cli/listings.h"
#include "client/cli/server_command.h"

namespace revisit::cli {
namespace {

class SessionsCommand : public ServerCommand {
  std::vector<Argument> DeclareOwn() override { return {{"SITE", &site_, "The site's name"}}; }

  Status RunWith(const sdk::Client& client, const Console& console) override {
    REVISIT_ASSIGN(auto sessions, client.ListSessions(site_));
    std::ranges::stable_sort(sessions, {}, [](const v1::Session& session) {
      return (session.has_visit_time() ? session.visit_time() : session.create_time()).seconds();
    });
    Print(console, sessions);
    return {};
  }

  std::string site_;
};

}  // namespace

std::unique_ptr<Command> MakeSessionsCommand() { return std::make_unique<SessionsCommand>(); }

}  // namespace revisit::cli
