#include "client/report/change_set_json.h"

#include <cmath>
#include <nlohmann/json.hpp>

#include "client/report/wording.h"

namespace revisit::report {
namespace {

using Json = nlohmann::ordered_json;

// Adding zero turns -0 into 0.
double Rounded(double value, double steps = 1e4) { return std::round(value * steps) / steps + 0.0; }

Json Triple(const Eigen::Vector3d& v) { return {Rounded(v.x()), Rounded(v.y()), Rounded(v.z())}; }

// The matrix keeps every digit: far from the origin, a rounded rotation moves points by metres.
Json MotionJson(const Eigen::Isometry3d& motion) {
  Json rows = Json::array();
  for (const auto& row : motion.matrix().rowwise())
    rows.push_back({row[0], row[1], row[2], row[3]});
  return {{"matrix", rows}, {"angle_deg", Rounded(TurnDeg(motion), 100)}};
}

Json ChangeJson(const Change& change) {
  Json json = {{"id", change.id},
               {"kind", ChangeKindName(change.kind)},
               {"confidence", Rounded(change.confidence)},
               {"points", change.before_points_m.size() + change.after_points_m.size()},
               {"center", Triple(change.center_m)},
               {"size", Triple(change.size_m)}};
  json["volume_m3"] = change.volume ? Json(Rounded(change.volume->value_m3, 1e6)) : Json();
  if (change.volume) json["volume_uncertainty_m3"] = Rounded(change.volume->uncertainty_m3, 1e6);
  if (change.from_m) json["from"] = Triple(*change.from_m);
  if (change.T_after_before) json["motion"] = MotionJson(*change.T_after_before);
  if (change.between)
    json.update({{"before", change.between->before}, {"after", change.between->after}});
  json["details"] = TypedJson(change.details);
  return json;
}

}  // namespace

Json TypedJson(const std::map<std::string, std::string>& settings) {
  Json typed = Json::object();
  for (const auto& [name, text] : settings) {
    const Json value = Json::parse(text, nullptr, /*allow_exceptions=*/false);
    typed[name] = value.is_number() || value.is_boolean() ? value : Json(text);
  }
  return typed;
}

Json ChangeSetJson(const ChangeSet& change_set) {
  Json changes = Json::array();
  for (const Change& change : change_set.changes) changes.push_back(ChangeJson(change));
  const double smallest_m = change_set.smallest_change_m;
  return {{"detector", change_set.detector},
          {"options", TypedJson(change_set.options)},
          {"coverage", Rounded(change_set.coverage)},
          {"smallest_change_m", smallest_m > 0 ? Json(Rounded(smallest_m)) : Json()},
          {"up", Triple(change_set.up)},
          {"warnings", change_set.warnings},
          {"changes", std::move(changes)}};
}

}  // namespace revisit::report
