#include "client/cli/arguments/history_arguments.h"
#include "client/cli/commands/commands.h"
#include "client/cli/printing/listings.h"
#include "client/cli/server_command.h"
#include "proto/names.h"
#include "proto/timestamps.h"

namespace revisit::cli {
namespace {

class OneSessionCommand : public ServerCommand {
 protected:
  std::vector<Argument> DeclareOwn() override {
    return {{"SITE", &site_, "The site's name"}, {"SESSION", &name_, "The session's name"}};
  }

 private:
  virtual Status RunOn(const v1::Session& session, const sdk::Client& client,
                       const Console& console) = 0;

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

class SessionSetTimeCommand : public OneSessionCommand {
  std::vector<Argument> DeclareOwn() override {
    std::vector<Argument> arguments = OneSessionCommand::DeclareOwn();
    arguments.push_back(
        {"TIME", &time_, "When the visit truly began: a date, a time or an age (3h)"});
    return arguments;
  }

  Status RunOn(const v1::Session& session, const sdk::Client& client,
               const Console& console) override {
    const Result<proto::Timestamp> time = ParseTime(time_);
    REVISIT_TRY(time.status().Within("TIME"));
    REVISIT_ASSIGN(const int64_t time_ns, proto::ToNanoseconds(*time));
    REVISIT_ASSIGN(const v1::Session corrected, client.SetVisitTime(session, time_ns));
    Print(console, corrected);
    return {};
  }

  std::string time_;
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
std::unique_ptr<Command> MakeSessionSetTimeCommand() {
  return std::make_unique<SessionSetTimeCommand>();
}
std::unique_ptr<Command> MakeSessionDeleteCommand() {
  return std::make_unique<SessionDeleteCommand>();
}

}  // namespace revisit::cli
