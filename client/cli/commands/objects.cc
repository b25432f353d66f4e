#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "client/cli/commands/commands.h"
#include "client/cli/mapping.h"
#include "client/cli/server_command.h"
#include "client/cli/wording.h"
#include "client/formats/write_geometry.h"
#include "proto/geometry.h"

namespace revisit::cli {
namespace {

nlohmann::ordered_json TripleJson(const v1::Vector3& v) {
  const auto rounded = [](double value_m) { return std::round(value_m * 1e4) / 1e4 + 0.0; };
  return {rounded(v.x()), rounded(v.y()), rounded(v.z())};
}

Result<nlohmann::ordered_json> ObjectJson(const v1::Object& object) {
  nlohmann::ordered_json sightings = nlohmann::ordered_json::array();
  for (const v1::Sighting& seen : object.sightings()) {
    REVISIT_ASSIGN(const Eigen::Isometry3d T_site_object,
                   proto::FromProto(seen.site_from_object()));
    nlohmann::ordered_json pose;
    for (const auto& row : T_site_object.matrix().rowwise()) {
      pose.push_back({row[0], row[1], row[2], row[3]});
    }
    sightings.push_back({{"session", seen.session()},
                         {"time", proto::ToRfc3339(seen.visit_time())},
                         {"center", TripleJson(seen.center_m())},
                         {"size", TripleJson(seen.size_m())},
                         {"pose", pose}});
  }
  return nlohmann::ordered_json{
      {"id", object.id()}, {"size", TripleJson(object.size_m())}, {"sightings", sightings}};
}

void PrintObjectTable(const std::vector<v1::Object>& objects) {
  if (objects.empty()) return Console::PrintLine("There are no objects.");
  Table table({"object", "size (m)", "seen", "session", "center (m)"});
  for (const v1::Object& object : objects) {
    const v1::Vector3& size_m = object.size_m();
    for (const v1::Sighting& seen : object.sightings()) {
      const v1::Vector3& at_m = seen.center_m();
      table.AddRow({std::to_string(object.id()),
                    fmt::format("{:.2f} x {:.2f} x {:.2f}", size_m.x(), size_m.y(), size_m.z()),
                    ShortTime(seen.visit_time()), seen.session(),
                    fmt::format("{:.2f}, {:.2f}, {:.2f}", at_m.x(), at_m.y(), at_m.z())});
    }
  }
  Console::PrintTable(table);
}

class ObjectsCommand : public ServerCommand {
  std::vector<Argument> DeclareOwn() override {
    return {{"SITE", &site_, "The site's name"},
            {"--out DIR", &out_, "Write each object's mesh here, as object-ID.ply"},
            {"--set KEY=VALUE", &settings_, "An option of the static map; may be repeated"}};
  }

  Status RunWith(const sdk::Client& client, const Console& console) override {
    REVISIT_TRY(UpdateMap(client, site_, v1::MAP_KIND_STATIC, settings_).status());
    REVISIT_ASSIGN(const std::vector<v1::Object> objects, client.ListObjects(site_));
    nlohmann::ordered_json list = nlohmann::ordered_json::array();
    for (const v1::Object& object : objects) {
      REVISIT_ASSIGN(list.emplace_back(), ObjectJson(object));
      if (out_.empty()) continue;
      REVISIT_ASSIGN(const Geometry model, client.ReadObjectModel(site_, object.id()));
      REVISIT_TRY(formats::WriteGeometry(
          std::filesystem::path(out_) / fmt::format("object-{}.ply", object.id()), model));
    }
    console.json() ? Console::PrintJson({{"objects", list}}) : PrintObjectTable(objects);
    return {};
  }

  std::string site_;
  std::string out_;
  std::vector<std::string> settings_;
};

}  // namespace

std::unique_ptr<Command> MakeObjectsCommand() { return std::make_unique<ObjectsCommand>(); }

}  // namespace revisit::cli
