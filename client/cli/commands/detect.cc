#include "client/cli/commands/commands.h"
#include "client/cli/detection.h"
#include "client/cli/initial_pose.h"
#include "client/cli/listings.h"
#include "client/cli/print_change_set.h"
#include "client/cli/server_command.h"

namespace revisit::cli {
namespace {

class DetectCommand : public ServerCommand {
  std::vector<Argument> DeclareOwn() override {
    std::vector<Argument> arguments = {{"SITE", &site_, "The site's name"},
                                       {"BEFORE", &before_, "The earlier session's name"},
                                       {"AFTER", &after_, "The later session's name"}};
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
    REVISIT_ASSIGN(const v1::Comparison comparison, detector_.Compare(before_, after_));
    REVISIT_TRY(initial_pose_.Send(client, site_, after_));
    REVISIT_ASSIGN(const v1::Job job, client.StartJob(site_, comparison));
    if (no_wait_) {
      Print(console, job);
      return {};
    }
    REVISIT_ASSIGN(const ChangeSet change_set, AwaitChangeSet(client, site_, job.id()));
    return PrintChangeSet(console, change_set, out_);
  }

  std::string site_;
  std::string before_;
  std::string after_;
  DetectorArguments detector_;
  InitialPoseArgument initial_pose_;
  std::string out_;
  bool no_wait_ = false;
};

}  // namespace

std::unique_ptr<Command> MakeDetectCommand() { return std::make_unique<DetectCommand>(); }

}  // namespace revisit::cli
