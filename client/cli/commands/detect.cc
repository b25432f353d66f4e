#include <algorithm>

#include "client/cli/arguments/initial_pose.h"
#include "client/cli/commands/commands.h"
#include "client/cli/detection.h"
#include "client/cli/printing/listings.h"
#include "client/cli/printing/print_change_set.h"
#include "client/cli/server_command.h"

namespace revisit::cli {
namespace {

class DetectCommand : public ServerCommand {
  std::vector<Argument> DeclareOwn() override {
    std::vector<Argument> arguments = {
        {"SITE", &site_, "The site's name"},
        {"[BEFORE]", &before_, "The earlier session's name"},
        {"[AFTER]", &after_, "The later session's name"},
        {"--all", &all_, "In place of the two: all sealed sessions, by time"}};
    detector_.Declare(arguments);
    arguments.push_back(initial_pose_.Declare("AFTER's"));
    arguments.push_back(OutArgument(out_));
    arguments.push_back({"--no-wait", &no_wait_, "Print the queued job, not its result"});
    return arguments;
  }

  Status RunWith(const sdk::Client& client, const Console& console) override {
    if (no_wait_ && !out_.empty()) {
      return InvalidArgument(
          "--out needs the result; after --no-wait, give it to `revisit job result`");
    }
    REVISIT_ASSIGN(const v1::Comparison comparison, ChooseSessions(client));
    REVISIT_TRY(initial_pose_.Send(client, site_, comparison.after()));
    REVISIT_ASSIGN(const v1::Job job, client.StartJob(site_, comparison));
    if (no_wait_) {
      Print(console, job);
      return {};
    }
    REVISIT_ASSIGN(const ChangeSet change_set, AwaitChangeSet(client, site_, job.id()));
    return PrintChangeSet(console, change_set, out_);
  }

  Result<v1::Comparison> ChooseSessions(const sdk::Client& client) const {
    if (all_ ? !before_.empty() : after_.empty()) {
      return InvalidArgument("name two sessions, BEFORE and AFTER, or give --all");
    }
    if (!all_) return detector_.Compare(before_, after_);
    REVISIT_ASSIGN(std::vector<v1::Session> run, client.ListSessions(site_));
    std::erase_if(run,
                  [](const auto& session) { return session.state() != v1::SESSION_STATE_SEALED; });
    if (run.size() < 2) return FailedPrecondition("--all needs two sealed sessions at the site");
    std::ranges::stable_sort(run, {}, [](const v1::Session& session) {
      return std::tuple(session.visit_time().seconds(), session.visit_time().nanos(),
                        session.seal_time().seconds(), session.seal_time().nanos());
    });
    REVISIT_ASSIGN(v1::Comparison comparison,
                   detector_.Compare(run.front().name(), run.back().name()));
    for (size_t i = 1; i + 1 < run.size(); ++i) comparison.add_between(run[i].name());
    return comparison;
  }

  std::string site_;
  std::string before_;
  std::string after_;
  bool all_ = false;
  DetectorArguments detector_;
  InitialPoseArgument initial_pose_;
  std::string out_;
  bool no_wait_ = false;
};

}  // namespace

std::unique_ptr<Command> MakeDetectCommand() { return std::make_unique<DetectCommand>(); }

}  // namespace revisit::cli
