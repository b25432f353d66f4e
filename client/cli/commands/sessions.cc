#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "client/cli/commands/commands.h"
#include "client/cli/printing/listings.h"
#include "client/cli/server_command.h"
#include "client/cli/upkeep.h"
#include "client/formats/text/files.h"

namespace revisit::cli {
namespace {

// "SECONDS X Y Z QX QY QZ QW". The time is written from its digits, since a double would lose some.
std::string TumLine(const v1::TimedPose& pose) {
  const std::lldiv_t time = std::lldiv(pose.time_ns(), 1'000'000'000);
  const v1::Vector3& at_m = pose.site_from_body().position_m();
  const v1::Quaternion& turn = pose.site_from_body().rotation();
  return fmt::format("{}{}.{:09} {:.6f} {:.6f} {:.6f} {:.9f} {:.9f} {:.9f} {:.9f}\n",
                     pose.time_ns() < 0 ? "-" : "", std::abs(time.quot), std::abs(time.rem),
                     at_m.x(), at_m.y(), at_m.z(), turn.x(), turn.y(), turn.z(), turn.w());
}

class SessionsCommand : public ServerCommand {
  std::vector<Argument> DeclareOwn() override {
    return {{"SITE", &site_, "The site's name"},
            {"--trajectory SESSION", &trajectory_,
             "Print its refined path in the site's frame, in TUM form"},
            {"--out FILE", &out_, "Write that path here instead"}};
  }

  Status RunWith(const sdk::Client& client, const Console& console) override {
    if (trajectory_) return ExportTrajectory(client, console, *trajectory_);
    if (out_) return InvalidArgument("--out: needs --trajectory SESSION");
    REVISIT_ASSIGN(auto sessions, client.ListSessions(site_));
    std::ranges::stable_sort(sessions, {}, [](const v1::Session& session) {
      return (session.has_visit_time() ? session.visit_time() : session.create_time()).seconds();
    });
    Print(console, sessions);
    return {};
  }

  Status ExportTrajectory(const sdk::Client& client, const Console& console,
                          const std::string& name) const {
    if (console.json() && !out_)
      return InvalidArgument("--json: a trajectory is TUM text, so give --out FILE");
    REVISIT_ASSIGN(const v1::Session session, client.GetSession(site_, name));
    REVISIT_TRY(AwaitUpkeep(client, site_).status());
    Result<v1::ListPosesResponse> path = client.ListPoses(session);
    if (path.status().code() == StatusCode::kFailedPrecondition) {
      REVISIT_TRY(RunUpkeep(client, site_));
      path = client.ListPoses(session);
    }
    REVISIT_TRY(path.status());
    const std::vector warnings(path->warnings().begin(), path->warnings().end());
    for (const std::string& warning : warnings) Console::Warn(warning);
    std::string text;
    for (const v1::TimedPose& pose : path->poses()) text += TumLine(pose);
    if (!out_) {
      Console::PrintRaw(text);
      return {};
    }
    REVISIT_TRY(formats::WriteFile(*out_, text));
    console.json()
        ? Console::PrintJson(
              {{"session", name}, {"poses", path->poses_size()}, {"warnings", warnings}})
        : Console::PrintLine(fmt::format("Wrote {} poses to {}.", path->poses_size(), *out_));
    return {};
  }

  std::string site_;
  std::optional<std::string> trajectory_;
  std::optional<std::string> out_;
};

}  // namespace

std::unique_ptr<Command> MakeSessionsCommand() { return std::make_unique<SessionsCommand>(); }

}  // namespace revisit::cli
