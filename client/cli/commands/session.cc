#include "client/cli/commands/commands.h"
#include "client/cli/printing/listings.h"
#include "client/cli/server_command.h"
#include "proto/names.h"

namespace revisit::cli {
namespace {

class OneSessionCommand : public ServerCommand {
  virtual Status RunOn(const v1::Session& session, const sdk::Client& client,
                       const Console& console) = 0;

  std::vector<Argument> DeclareOwn() override {
    return {{"SITE", &site_, "The site's name"}, {"SESSION", &name_, "The session's name"}};
  }

  Status RunWith(const sdk::Client& client, const Console& console) override {
    REVISIT_ASSIGN(const v1::Session session, client.GetSession(site_, name_));
    return RunOn(session, client, console);
  }

  std::string site_;
  std::string name_;
};

class SessionLayersCommand : public OneSessionCommand {
  Status RunOn(const v1::Session& session, const sdk::Client& client,
               const Console& console) override {
    REVISIT_ASSIGN(const auto layers, client.ListLayers(session));
    Print(console, layers);
    return {};
  }
};

class SessionDeleteCommand : public OneSessionCommand {
  Status RunOn(const v1::Session& session, const sdk::Client& client,
               const Console& console) override {
    REVISIT_TRY(client.DeleteSession(session));
    console.json() ? Print(console, session)
                   : Console::PrintLine("Deleted " + proto::Quoted(session.name()) + ".");
    return {};
  }
};

}  // namespace

std::unique_ptr<Command> MakeSessionLayersCommand() {
  return std::make_unique<SessionLayersCommand>();
}
std::unique_ptr<Command> MakeSessionDeleteCommand() {
  return std::make_unique<SessionDeleteCommand>();
}

}  // namespace revisit::cli
