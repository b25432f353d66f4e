#include <atomic>
#include <future>

#include "algorithms/detectors/registry.h"
#include "client/cli/arguments/initial_pose.h"
#include "client/cli/arguments/placement_arguments.h"
#include "client/cli/arguments/read_arguments.h"
#include "client/cli/commands/commands.h"
#include "client/cli/detection.h"
#include "client/cli/printing/print_change_set.h"
#include "client/cli/printing/progress_bar.h"
#include "client/cli/private_server.h"
#include "client/cli/send_recording.h"

namespace revisit::cli {
namespace {

constexpr char kDiffSite[] = "diff";

// Uploads the two side by side, then seals them in order, since the first sets the site's frame.
Status UploadPair(const sdk::Client& client, const v1::Comparison& names, const ScanSource& before,
                  const ScanSource& after, Placement placement) {
  ProgressBar bar;
  std::atomic<int> done = 0;
  std::atomic<bool> abandoned = false;
  const auto total = static_cast<double>(before.headers().size() + after.headers().size());
  const auto on_scan = [&] {
    bar.Show("read", ++done / total);
    return abandoned ? Cancelled("the other recording failed") : Status();
  };
  const auto send = [&](const std::string& name,
                        const ScanSource& scans) -> Result<sdk::SessionWriter> {
    auto writer = sdk::SessionWriter::Open(
        client,
        {.site = kDiffSite, .name = name, .sensors = scans.sensors(), .placement = placement});
    const Status sent =
        writer.ok() ? SendRecording(client, scans, *writer, on_scan) : writer.status();
    if (sent.ok()) return writer;
    abandoned = true;
    return sent.Within(name);
  };
  auto sending_after = std::async(std::launch::async, [&] { return send(names.after(), after); });
  Result<sdk::SessionWriter> first = send(names.before(), before);
  Result<sdk::SessionWriter> second = sending_after.get();
  if (first.status().code() != StatusCode::kCancelled) REVISIT_TRY(first.status());
  REVISIT_TRY(second.status());
  REVISIT_TRY(first->Seal().status());
  return second->Seal().status();
}

class DiffCommand : public Command {
  std::vector<Argument> Declare() override {
    std::vector<Argument> arguments = {
        {"BEFORE", &before_, "The earlier recording's folder or file"},
        {"AFTER", &after_, "The later one's"}};
    detector_.Declare(arguments);
    arguments.push_back(initial_pose_.Declare("AFTER's"));
    arguments.push_back(OutArgument(out_));
    placement_.Declare(arguments);
    reading_.Declare(arguments);
    reading_before_.DeclareFor("before", arguments);
    reading_after_.DeclareFor("after", arguments);
    return arguments;
  }

  Status Run(const Console& console) override {
    REVISIT_ASSIGN(const v1::Comparison comparison, detector_.Compare("before", "after"));
    // The server would refuse a bad option too, but only after the upload.
    const Settings settings(comparison.options().begin(), comparison.options().end());
    const std::string& detector = comparison.detector();
    REVISIT_TRY(ResolveSettings(detector.empty() ? kDefaultDetector : detector, settings).status());

    REVISIT_TRY(initial_pose_.Check());
    REVISIT_ASSIGN(const ChangeSet change_set, CompareOnPrivateServer(comparison));
    return PrintChangeSet(console, change_set, out_);
  }

  Result<ChangeSet> CompareOnPrivateServer(const v1::Comparison& comparison) const {
    const ReadArguments of_before = reading_before_.Over(reading_),
                        of_after = reading_after_.Over(reading_);
    REVISIT_ASSIGN(Placement placement, placement_.Parse(of_before));
    REVISIT_ASSIGN(const Placement later_placement, placement_.Parse(of_after));
    if (placement != later_placement) placement = Placement::kUnknown;  // Only one sensor is fixed.
    PrivateServer server;
    REVISIT_TRY(server.Launch());
    REVISIT_ASSIGN(const formats::Recording before, OpenAndReport(before_, of_before));
    REVISIT_ASSIGN(const formats::Recording after, OpenAndReport(after_, of_after));
    REVISIT_ASSIGN(const std::string address, server.AwaitReady());

    const sdk::Client client({.server = address, .retry_for = {}});
    // Only the one comparison is wanted, and no history.
    REVISIT_TRY(client.CreateSite(kDiffSite).status());
    REVISIT_TRY(client.UpdateSite(kDiffSite, {}, {"detections"}).status());
    REVISIT_TRY(UploadPair(client, comparison, *before.scans, *after.scans, placement));
    REVISIT_TRY(initial_pose_.Send(client, kDiffSite, comparison.after()));
    REVISIT_ASSIGN(const v1::Job job, client.StartJob(kDiffSite, comparison));
    return AwaitChangeSet(client, kDiffSite, job.id());
  }

  std::string before_;
  std::string after_;
  DetectorArguments detector_;
  InitialPoseArgument initial_pose_;
  std::string out_;
  PlacementArguments placement_;
  ReadArguments reading_;
  ReadArguments reading_before_;
  ReadArguments reading_after_;
};

}  // namespace

std::unique_ptr<Command> MakeDiffCommand() { return std::make_unique<DiffCommand>(); }

}  // namespace revisit::cli
