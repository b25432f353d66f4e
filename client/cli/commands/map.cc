#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "client/cli/commands/commands.h"
#include "client/cli/mapping.h"
#include "client/cli/server_command.h"
#include "client/cli/wording.h"
#include "client/formats/write_geometry.h"

namespace revisit::cli {
namespace {

class MapCommand : public ServerCommand {
  std::vector<Argument> DeclareOwn() override {
    return {{"SITE", &site_, "The site's name"},
            {"--out FILE.ply", &out_, "Where to write the map", /*required=*/true},
            {"--static", &static_, "A mesh of what has never moved"},
            {"--posterior", &posterior_, "Each voxel's mean and variance since it last changed"},
            {"--set KEY=VALUE", &settings_, "An option of the map; may be repeated"}};
  }

  Status RunWith(const sdk::Client& client, const Console& console) override {
    if (static_ == posterior_) return InvalidArgument("choose one map: --static or --posterior");
    const v1::MapKind kind = static_ ? v1::MAP_KIND_STATIC : v1::MAP_KIND_POSTERIOR;
    REVISIT_ASSIGN(const v1::Job job, UpdateMap(client, site_, kind, settings_));
    REVISIT_ASSIGN(const sdk::WholeMap map, client.ReadMap(site_, kind));
    REVISIT_TRY(CheckMadeAsAsked(map.summary, job));
    REVISIT_TRY(formats::WriteGeometry(out_, map.geometry));
    PrintSummary(console, map.summary);
    return {};
  }

  void PrintSummary(const Console& console, const v1::SiteMap& map) const {
    using Texts = std::vector<std::string>;
    const std::string kind = EnumWord(v1::MapKind_Name(map.mapping().kind()));
    if (!console.json()) {
      return Console::PrintLine(fmt::format(
          "Wrote the {} map of {} session{} to {}: {} points and {} triangles, at {} m.", kind,
          map.sessions_size(), map.sessions_size() == 1 ? "" : "s", out_, map.point_count(),
          map.triangle_count(), map.voxel_m()));
    }
    Console::PrintJson({{"site", map.site()},
                        {"kind", kind},
                        {"sessions", Texts(map.sessions().begin(), map.sessions().end())},
                        {"voxel", map.voxel_m()},
                        {"points", map.point_count()},
                        {"triangles", map.triangle_count()},
                        {"warnings", Texts(map.warnings().begin(), map.warnings().end())}});
  }

  std::string site_;
  std::string out_;
  bool static_ = false;
  bool posterior_ = false;
  std::vector<std::string> settings_;
};

}  // namespace

std::unique_ptr<Command> MakeMapCommand() { return std::make_unique<MapCommand>(); }

}  // namespace revisit::cli
