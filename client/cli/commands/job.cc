#include "client/cli/commands/commands.h"
#include "client/cli/detection.h"
#include "client/cli/printing/listings.h"
#include "client/cli/printing/print_change_set.h"
#include "client/cli/server_command.h"

namespace revisit::cli {
namespace {

class OneJobCommand : public ServerCommand {
 protected:
  std::vector<Argument> DeclareOwn() override {
    return {{"SITE", &site, "The site's name"}, {"JOB", &id, "The job's id"}};
  }

  std::string site;
  std::string id;
};

class JobWatchCommand : public OneJobCommand {
  Status RunWith(const sdk::Client& client, const Console& console) override {
    REVISIT_ASSIGN(const v1::Job job, WaitWithProgress(client, site, id));
    Print(console, job);
    return sdk::JobOutcome(job);
  }
};

class JobCancelCommand : public OneJobCommand {
  Status RunWith(const sdk::Client& client, const Console& console) override {
    REVISIT_ASSIGN(const v1::Job job, client.CancelJob(site, id));
    if (job.state() != v1::JOB_STATE_CANCELLED) Console::Warn("the job had already ended");
    Print(console, job);
    return {};
  }
};

class JobResultCommand : public OneJobCommand {
  std::vector<Argument> DeclareOwn() override {
    std::vector<Argument> arguments = OneJobCommand::DeclareOwn();
    arguments.push_back(OutArgument(out_));
    return arguments;
  }

  Status RunWith(const sdk::Client& client, const Console& console) override {
    REVISIT_ASSIGN(const ChangeSet change_set, AwaitChangeSet(client, site, id));
    return PrintChangeSet(console, change_set, out_);
  }

  std::string out_;
};

}  // namespace

std::unique_ptr<Command> MakeJobWatchCommand() { return std::make_unique<JobWatchCommand>(); }
std::unique_ptr<Command> MakeJobCancelCommand() { return std::make_unique<JobCancelCommand>(); }
std::unique_ptr<Command> MakeJobResultCommand() { return std::make_unique<JobResultCommand>(); }

}  // namespace revisit::cli
