#include "client/formats/writers/truth_files.h"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "client/formats/text/files.h"
#include "client/formats/text/text.h"
#include "client/formats/writers/change_clouds.h"

namespace revisit::formats {
namespace {

using Json = nlohmann::ordered_json;

bool Lists(const Json& words, const char* word) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

Result<scoring::Truth> TruthOfJson(const Json& json) {
  scoring::Truth truth{.tolerance_m = json.at("tolerance"),
                       .cell_m = json.at("cell"),
                       .judges_colour = Lists(json.at("judged"), "recolored")};
  if (!(truth.tolerance_m > 0 && truth.cell_m > 0)) {
    return InvalidArgument("tolerance and cell must be positive");
  }
  for (const std::array<double, 4> ball : json.value("unsure", Json::array())) {
    truth.unsure.push_back({{ball[0], ball[1], ball[2]}, ball[3]});
  }
  for (const Json& change : json.at("changes")) {
    const std::string kind_name = change.at("kind");
    const auto kind = ParseChangeKind(kind_name);
    if (!kind) return InvalidArgument(Excerpt(kind_name) + " is no kind of change");
    const Json& required = change.at("required");
    truth.changes.push_back(
        {*kind,
         change.at("name"),
         {.required = Lists(required, "removed")},
         {.required = Lists(required, "added") || Lists(required, "recolored")}});
  }
  return truth;
}

Result<scoring::Truth> ParseTruth(std::string bytes) {
  try {
    return TruthOfJson(Json::parse(DecodeText(std::move(bytes))));
  } catch (const Json::exception&) {
    return InvalidArgument("it is not JSON with tolerance, cell, judged and changes");
  }
}

}  // namespace

Status WriteTruth(const scoring::Truth& truth, const std::filesystem::path& folder) {
  Json json = {{"tolerance", truth.tolerance_m},
               {"cell", truth.cell_m},
               {"judged", Json::array({"added", "removed"})},
               {"unsure", Json::array()},
               {"changes", Json::array()}};
  if (truth.judges_colour) json["judged"].push_back("recolored");
  for (const auto& [center_m, radius_m] : truth.unsure) {
    json["unsure"].push_back({center_m.x(), center_m.y(), center_m.z(), radius_m});
  }
  std::vector<Change> clouds;
  for (const auto& [kind, name, before, after] : truth.changes) {
    Json required = Json::array();
    if (before.required) required.push_back("removed");
    if (after.required) required.push_back(kind == ChangeKind::kRecolored ? "recolored" : "added");
    json["changes"].push_back(
        {{"kind", ChangeKindName(kind)}, {"name", name}, {"required", required}});
    clouds.push_back({.id = static_cast<int>(clouds.size()),
                      .kind = kind,
                      .before_points_m = before.points_m,
                      .after_points_m = after.points_m});
  }
  REVISIT_TRY(WriteChangeClouds(clouds, folder));
  return WriteFile(folder / "truth.json",
                   json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n");
}

Result<scoring::Truth> ReadTruth(const std::filesystem::path& folder) {
  REVISIT_ASSIGN(scoring::Truth truth, ParseFile(folder / "truth.json", ParseTruth));
  REVISIT_ASSIGN(std::vector<Change> clouds, ReadChangeClouds(folder));
  for (Change& cloud : clouds) {
    if (cloud.id < 0 || cloud.id >= std::ssize(truth.changes)) {
      return InvalidArgument(folder.string() + ": truth.json does not list change " +
                             std::to_string(cloud.id));
    }
    truth.changes[cloud.id].before.points_m = std::move(cloud.before_points_m);
    truth.changes[cloud.id].after.points_m = std::move(cloud.after_points_m);
  }
  return truth;
}

}  // namespace revisit::formats
