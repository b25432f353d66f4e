#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <set>

#include "client/cli/commands/commands.h"
#include "client/cli/mapping.h"
#include "client/cli/printing/wording.h"
#include "client/cli/server_command.h"
#include "client/formats/writers/write_geometry.h"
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

// Whether the entry ends or begins with the object where and when it was seen.
bool IsAbout(const v1::Entry& entry, const v1::Sighting& seen) {
  const v1::Change& change = entry.change();
  const bool earlier = seen.session() == change.between().before();
  if (!earlier && seen.session() != change.between().after()) return false;
  if (change.kind() == (earlier ? v1::CHANGE_KIND_ADDED : v1::CHANGE_KIND_REMOVED)) return false;
  const v1::Vector3& center_m =
      earlier && change.has_from_m() ? change.from_m() : change.center_m();
  return (proto::FromProto(center_m) - proto::FromProto(seen.center_m())).norm() <
         proto::FromProto(seen.size_m()).norm() / 2;
}

// The ids of the entries on every track that one of the object's sightings is on.
std::vector<int64_t> ChangesOf(const v1::Object& object, const v1::HistoryUpdate& history) {
  std::set<int64_t> tracks;
  for (const v1::Entry& entry : history.entries()) {
    const auto is_about = [&](const v1::Sighting& seen) { return IsAbout(entry, seen); };
    if (std::ranges::any_of(object.sightings(), is_about)) tracks.insert(entry.track());
  }
  std::vector<int64_t> ids;
  for (const v1::Entry& entry : history.entries()) {
    if (tracks.contains(entry.track())) ids.push_back(entry.id());
  }
  return ids;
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
    v1::Mapping mapping;
    mapping.set_kind(v1::MAP_KIND_STATIC);
    REVISIT_TRY(UpdateMap(client, site_, mapping, settings_).status());
    REVISIT_ASSIGN(const v1::HistoryUpdate history, client.ListHistory(site_));
    REVISIT_ASSIGN(const std::vector<v1::Object> objects, client.ListObjects(site_));
    nlohmann::ordered_json list = nlohmann::ordered_json::array();
    for (const v1::Object& object : objects) {
      REVISIT_ASSIGN(list.emplace_back(), ObjectJson(object));
      list.back()["changes"] = ChangesOf(object, history);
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
