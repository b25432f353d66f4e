#include "client/cli/arguments/history_arguments.h"
#include "client/cli/commands/commands.h"
#include "client/cli/printing/listings.h"
#include "client/cli/server_command.h"
#include "proto/names.h"

namespace revisit::cli {
namespace {

Status PrintZones(const Console& console, const Result<v1::Site>& site) {
  if (site.ok()) Print(console, std::vector(site->zones().begin(), site->zones().end()));
  return site.status();
}

class ZonesCommand : public ServerCommand {
  std::vector<Argument> DeclareOwn() override { return {{"SITE", &site_, "The site's name"}}; }

  Status RunWith(const sdk::Client& client, const Console& console) override {
    return PrintZones(console, client.GetSite(site_));
  }

  std::string site_;
};

class ZoneSetCommand : public ServerCommand {
  std::vector<Argument> DeclareOwn() override {
    return {{"SITE", &site_, "The site's name"},
            {"NAME", &name_, "The zone's name"},
            {"--box X0,Y0,Z0,X1,Y1,Z1", &box_, "Where it is, in metres; a bound may be inf or -inf",
             /*required=*/true},
            {"--ignore", &ignore_, "Leave its changes out of lists"}};
  }

  Status RunWith(const sdk::Client& client, const Console& console) override {
    const Result<v1::Box> box = ParseBox(box_);
    REVISIT_TRY(box.status().Within("--box"));
    v1::Zone zone;
    zone.set_name(name_);
    *zone.mutable_box() = *box;
    zone.set_ignored(ignore_);
    return PrintZones(console, client.PutZone(site_, zone));
  }

  std::string site_;
  std::string name_;
  std::string box_;
  bool ignore_ = false;
};

class ZoneDeleteCommand : public ServerCommand {
  std::vector<Argument> DeclareOwn() override {
    return {{"SITE", &site_, "The site's name"}, {"NAME", &name_, "The zone's name"}};
  }

  Status RunWith(const sdk::Client& client, const Console& console) override {
    REVISIT_ASSIGN(const v1::Site site, client.GetSite(site_));
    if (std::ranges::count(site.zones(), name_, &v1::Zone::name) == 0) {
      return NotFound("there is no zone " + proto::Quoted(name_));
    }
    return PrintZones(console, client.DeleteZone(site_, name_));
  }

  std::string site_;
  std::string name_;
};

}  // namespace

std::unique_ptr<Command> MakeZonesCommand() { return std::make_unique<ZonesCommand>(); }
std::unique_ptr<Command> MakeZoneSetCommand() { return std::make_unique<ZoneSetCommand>(); }
std::unique_ptr<Command> MakeZoneDeleteCommand() { return std::make_unique<ZoneDeleteCommand>(); }

}  // namespace revisit::cli
