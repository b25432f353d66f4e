#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "client/cli/arguments/history_arguments.h"
#include "client/cli/commands/commands.h"
#include "client/cli/mapping.h"
#include "client/cli/printing/wording.h"
#include "client/cli/server_command.h"
#include "client/formats/text/text.h"
#include "client/formats/writers/write_geometry.h"
#include "client/formats/writers/write_occupancy.h"
#include "client/formats/writers/write_pcd.h"
#include "proto/geometry.h"

namespace revisit::cli {
namespace {

// From green for what the last session saw, through yellow, to purple for what has waited longest.
void ColourByAge(Geometry& geometry) {
  const Eigen::Array3f kStops[] = {{0, 158, 115}, {240, 228, 66}, {90, 40, 130}};
  const std::vector<float>& ages_s = geometry.values["age_s"];
  const float oldest_s = ages_s.empty() ? 1 : std::max(1.0f, std::ranges::max(ages_s));
  geometry.colours.clear();
  for (const float age_s : ages_s) {
    const float along = 2 * age_s / oldest_s;
    const int stop = along < 1 ? 0 : 1;
    const Eigen::Array3f colour = kStops[stop] + (along - stop) * (kStops[stop + 1] - kStops[stop]);
    Eigen::Array<uint8_t, 3, 1>::Map(geometry.colours.emplace_back().data()) =
        colour.cast<uint8_t>();
  }
}

class MapCommand : public ServerCommand {
  std::vector<Argument> DeclareOwn() override {
    return {{"SITE", &site_, "The site's name"},
            {"--out FILE", &out_, "A cloud as .ply or .pcd, or an occupancy grid for ROS as .yaml",
             /*required=*/true},
            {"--at TIME", &at_, "As it was known at this date, RFC 3339 time or age (7d)"},
            {"--last-seen", &last_seen_, "Colour each point by when it was last seen"},
            {"--static", &static_, "A mesh of what has never moved"},
            {"--posterior", &posterior_, "Each voxel's mean and variance since it last changed"},
            {"--set KEY=VALUE", &settings_, "An option of the map; may be repeated"}};
  }

  Status RunWith(const sdk::Client& client, const Console& console) override {
    const std::string extension = formats::Lower(std::filesystem::path(out_).extension().string());
    REVISIT_ASSIGN(v1::Mapping mapping, Choose(extension));
    REVISIT_ASSIGN(const v1::Job job, UpdateMap(client, site_, mapping, settings_));
    REVISIT_ASSIGN(sdk::WholeMap map, client.ReadMap(site_, mapping.kind()));
    REVISIT_TRY(CheckMadeAsAsked(map.summary, job));
    if (last_seen_) ColourByAge(map.geometry);
    if (mapping.kind() == v1::MAP_KIND_OCCUPANCY) {
      REVISIT_TRY(formats::WriteOccupancyGrid(
          out_, map.geometry, proto::FromProto(map.summary.up()), map.summary.voxel_m()));
    } else {
      REVISIT_TRY(extension == ".pcd" ? formats::WritePcd(out_, map.geometry)
                                      : formats::WriteGeometry(out_, map.geometry));
    }
    PrintSummary(console, map.summary);
    return {};
  }

  Result<v1::Mapping> Choose(const std::string& extension) const {
    const bool grid = extension == ".yaml" || extension == ".pgm";
    if (!grid && extension != ".ply" && extension != ".pcd")
      return InvalidArgument("--out: must end in .ply, .pcd or .yaml");
    if (static_ + posterior_ + grid + last_seen_ > 1) {
      return InvalidArgument("choose one of --static, --posterior, --last-seen and a .yaml grid");
    }
    v1::Mapping mapping;
    mapping.set_kind(at_ ? v1::MAP_KIND_PAST : v1::MAP_KIND_CURRENT);
    if (grid) mapping.set_kind(v1::MAP_KIND_OCCUPANCY);
    if (static_) mapping.set_kind(v1::MAP_KIND_STATIC);
    if (posterior_) mapping.set_kind(v1::MAP_KIND_POSTERIOR);
    if (!at_) return mapping;
    if (static_ || posterior_)
      return InvalidArgument("--at: the static and posterior maps take in all sessions");
    const Result<proto::Timestamp> time = ParseTime(*at_);
    REVISIT_TRY(time.status().Within("--at"));
    *mapping.mutable_at() = *time;
    return mapping;
  }

  void PrintSummary(const Console& console, const v1::SiteMap& map) const {
    using Texts = std::vector<std::string>;
    const std::string kind = EnumWord(v1::MapKind_Name(map.mapping().kind()));
    if (!console.json()) {
      return Console::PrintLine(fmt::format(
          "Wrote the {} map of {} session{} to {}: {} {}{}, at {:.2g} m.", kind,
          map.sessions_size(), map.sessions_size() == 1 ? "" : "s", out_, map.point_count(),
          map.mapping().kind() == v1::MAP_KIND_OCCUPANCY ? "known cells" : "points",
          map.triangle_count() > 0 ? fmt::format(" and {} triangles", map.triangle_count()) : "",
          map.voxel_m()));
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
  std::optional<std::string> at_;
  bool last_seen_ = false;
  bool static_ = false;
  bool posterior_ = false;
  std::vector<std::string> settings_;
};

}  // namespace

std::unique_ptr<Command> MakeMapCommand() { return std::make_unique<MapCommand>(); }

}  // namespace revisit::cli
