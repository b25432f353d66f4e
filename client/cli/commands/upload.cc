#include <filesystem>

#include "client/cli/arguments/initial_pose.h"
#include "client/cli/arguments/placement_arguments.h"
#include "client/cli/arguments/read_arguments.h"
#include "client/cli/commands/commands.h"
#include "client/cli/printing/listings.h"
#include "client/cli/printing/progress_bar.h"
#include "client/cli/send_recording.h"
#include "client/cli/server_command.h"
#include "proto/timestamps.h"

namespace revisit::cli {
namespace {

// A folder's name, or a file's without its extension.
std::string NameOfRecording(const std::string& text) {
  std::filesystem::path path = std::filesystem::absolute(text).lexically_normal();
  if (!path.has_filename()) path = path.parent_path();
  return std::filesystem::is_directory(path) ? path.filename() : path.stem();
}

class UploadCommand : public ServerCommand {
  std::vector<Argument> DeclareOwn() override {
    std::vector<Argument> arguments = {
        {"SITE", &site_, "The site's name; it is created if need be"},
        {"PATH", &path_, "The recording's folder or file"},
        {"--session NAME", &session_, "The session's name, if not that of PATH"},
        {"--robot NAME", &robot_, "The robot that recorded it"},
        {"--time RFC3339", &time_, "When the visit began, if not at the first scan's time"}};
    arguments.push_back(initial_pose_.Declare("the recording's"));
    placement_.Declare(arguments);
    reading_.Declare(arguments);
    return arguments;
  }

  Status RunWith(const sdk::Client& client, const Console& console) override {
    REVISIT_TRY(initial_pose_.Check());
    REVISIT_ASSIGN(const formats::Recording recording, OpenAndReport(path_, reading_));
    const ScanSource& scans = *recording.scans;
    REVISIT_ASSIGN(const sdk::SessionSpec spec, Spec(scans));
    REVISIT_ASSIGN(auto writer, sdk::SessionWriter::Open(client, spec));
    if (writer.scan_count() > 0) {
      Console::Note("the server already has " + std::to_string(writer.scan_count()) +
                    " scans of this session");
    }
    REVISIT_TRY(initial_pose_.Send(client, site_, spec.name));
    REVISIT_TRY(Send(client, scans, writer));
    REVISIT_ASSIGN(const v1::Session sealed, writer.Seal());
    if (sealed.standing().set_aside())
      Console::Warn("the session is stored, but set aside: " + sealed.standing().problem());
    Print(console, sealed);
    return {};
  }

  Result<sdk::SessionSpec> Spec(const ScanSource& scans) const {
    sdk::SessionSpec spec{.site = site_,
                          .name = session_.value_or(NameOfRecording(path_)),
                          .robot = robot_,
                          .sensors = scans.sensors()};
    REVISIT_ASSIGN(spec.placement, placement_.Parse(reading_));
    if (!time_) return spec;
    const Result<int64_t> time_ns = proto::ParseRfc3339(*time_);
    if (!time_ns.ok()) return time_ns.status().Within("--time");
    spec.time_ns = *time_ns;
    return spec;
  }

  static Status Send(const sdk::Client& client, const ScanSource& scans,
                     sdk::SessionWriter& writer) {
    ProgressBar bar;
    double done = 0;
    return SendRecording(client, scans, writer, [&] {
      bar.Show("upload", ++done / static_cast<double>(scans.headers().size()));
      return Status();
    });
  }

  std::string site_;
  std::string path_;
  std::optional<std::string> session_;
  std::string robot_;
  std::optional<std::string> time_;
  InitialPoseArgument initial_pose_;
  PlacementArguments placement_;
  ReadArguments reading_;
};

}  // namespace

std::unique_ptr<Command> MakeUploadCommand() { return std::make_unique<UploadCommand>(); }

}  // namespace revisit::cli
