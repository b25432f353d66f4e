#include "client/report/viewer.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "algorithms/geometry/even_sample.h"
#include "client/report/base64.h"
#include "web/files.h"

namespace revisit::report {
namespace {

constexpr size_t kMostPointsOfSurface = 4000;

std::string Replaced(std::string_view text, std::string_view from, std::string_view to) {
  std::string replaced;
  for (size_t at = 0; (at = text.find(from)) != text.npos; text.remove_prefix(at + from.size())) {
    (replaced += text.substr(0, at)) += to;
  }
  return replaced += text;
}

// Inside a script element, where no text may look like a tag.
std::string ScriptJson(const nlohmann::json& json) {
  return Replaced(json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace), "<",
                  "\\u003c");
}

// Adds a module and all that it imports to an import map. One in a data: address has no folder, so
// each "./name" becomes "revisit/name".
void AddModule(std::string_view name, nlohmann::json& imports) {
  constexpr std::string_view kImport = " from './";
  const auto file = web::Files().find(name);
  const std::string specifier = fmt::format("revisit/{}", name);
  if (file == web::Files().end() || imports.contains(specifier)) return;
  const std::string_view source = file->second;
  imports[specifier] =
      "data:text/javascript;base64," + Base64(Replaced(source, kImport, " from 'revisit/"));
  for (size_t at = 0; (at = source.find(kImport, at)) != source.npos;) {
    at += kImport.size();
    AddModule(source.substr(at, source.find('\'', at) - at), imports);
  }
}

template <typename Plain>
std::string Base64Of(const std::vector<Plain>& values) {
  return Base64({reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Plain)});
}

nlohmann::json TripleOf(const Eigen::Vector3d& v) { return {v.x(), v.y(), v.z()}; }

// The `Report` of web/page/types.d.ts.
nlohmann::json ReportData(const ChangeSet& change_set) {
  Eigen::Vector3d origin_m = Eigen::Vector3d::Zero();
  if (!change_set.changes.empty()) origin_m = change_set.changes.front().center_m;
  if (!change_set.backdrop.points_m.empty()) origin_m = change_set.backdrop.points_m.front();
  const auto packed = [&](const std::vector<Eigen::Vector3d>& points_m) {
    std::vector<Eigen::Vector3f> offsets_m;
    offsets_m.reserve(points_m.size());
    for (const Eigen::Vector3d& point_m : points_m)
      offsets_m.emplace_back((point_m - origin_m).cast<float>());
    return Base64Of(offsets_m);
  };
  const auto cloud = [&](const SiteCloud& one) {
    return nlohmann::json{{"points", packed(one.points_m)}, {"colours", Base64Of(one.colours)}};
  };
  nlohmann::json changes = nlohmann::json::array();
  nlohmann::json surfaces = nlohmann::json::array();
  for (const Change& change : change_set.changes) {
    changes.push_back({{"id", change.id},
                       {"kind", ChangeKindName(change.kind)},
                       {"confidence", change.confidence},
                       {"center", TripleOf(change.center_m)},
                       {"size", TripleOf(change.size_m)},
                       {"details", change.details}});
    if (change.from_m) changes.back()["from"] = TripleOf(*change.from_m);
    surfaces.push_back(
        {{"before", packed(EvenSample(change.before_points_m, kMostPointsOfSurface))},
         {"after", packed(EvenSample(change.after_points_m, kMostPointsOfSurface))}});
  }
  return {{"detector", change_set.detector},
          {"coverage", change_set.coverage},
          {"warnings", change_set.warnings},
          {"up", TripleOf(change_set.up)},
          {"origin", TripleOf(origin_m)},
          {"changes", changes},
          {"surfaces", surfaces},
          {"backdrop", cloud(change_set.backdrop)},
          {"unjudged", cloud(change_set.unjudged)}};
}

}  // namespace

std::string ViewerHtml(const ChangeSet& change_set) {
  nlohmann::json imports = nlohmann::json::object();
  AddModule("report.js", imports);
  return fmt::format(
      "<style>\n{}{}</style>\n<script type=\"importmap\">{}</script>\n"
      "<script type=\"application/json\" id=\"report\">{}</script>\n"
      "<script type=\"module\">import 'revisit/report.js';</script>\n<div id=\"app\"></div>\n",
      web::Files().at("style.css"), web::Files().at("workbench.css"),
      ScriptJson({{"imports", imports}}), ScriptJson(ReportData(change_set)));
}

}  // namespace revisit::report
