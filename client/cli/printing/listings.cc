#include "client/cli/printing/listings.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "client/cli/printing/wording.h"
#include "client/report/change_set_json.h"
#include "proto/timestamps.h"

namespace revisit::cli {
namespace {

using Json = nlohmann::ordered_json;
using Row = std::vector<std::string>;

Json TimeOrNull(bool is_set, const proto::Timestamp& time) {
  return is_set ? Json(proto::ToRfc3339(time)) : Json();
}

Json TextOrNull(const std::string& text) { return text.empty() ? Json() : Json(text); }

std::string SizeText(int64_t bytes) {
  return fmt::format("{:.1f}", static_cast<double>(bytes) / 1e6);
}

Json JsonOf(const v1::Site& site) {
  const v1::SiteSettings& settings = site.settings();
  Json detectors = Json::array();
  for (const v1::Detection& detection : settings.detections()) {
    const Settings options(detection.options().begin(), detection.options().end());
    detectors.push_back({{"name", detection.detector()}, {"options", report::TypedJson(options)}});
  }
  const int64_t keep_s = settings.keep_scans().seconds();
  return {{"name", site.name()},
          {"create_time", proto::ToRfc3339(site.create_time())},
          {"last_visit_time", TimeOrNull(site.has_last_visit_time(), site.last_visit_time())},
          {"open_changes", site.open_entry_count()},
          {"behind", TextOrNull(site.behind())},
          {"flagged_sessions", site.flagged_session_count()},
          {"detectors", detectors},
          {"keep_scans_s", keep_s > 0 ? Json(keep_s) : Json()},
          {"shared_frame", settings.shared_frame()},
          {"shard", TextOrNull(site.shard())}};
}

Row RowOf(const v1::Site& site) {
  std::vector<std::string> detectors;
  for (const v1::Detection& detection : site.settings().detections())
    detectors.push_back(detection.detector());
  const double keep_days = static_cast<double>(site.settings().keep_scans().seconds()) / 86'400;
  return {site.name(),
          site.has_last_visit_time() ? ShortTime(site.last_visit_time()) : "",
          std::to_string(site.open_entry_count()) + (site.behind().empty() ? "" : " (behind)"),
          detectors.empty() ? "none" : fmt::to_string(fmt::join(detectors, ", ")),
          keep_days > 0 ? fmt::format("{:.4g} days", keep_days) : "forever",
          site.settings().shared_frame() ? "yes" : "no",
          site.shard()};
}

// JSON has no infinity, so an open bound is null.
Json JsonOf(const v1::Zone& zone) {
  const auto corner = [](const v1::Vector3& v) { return Json{v.x(), v.y(), v.z()}; };
  return {{"name", zone.name()},
          {"min", corner(zone.box().min_m())},
          {"max", corner(zone.box().max_m())},
          {"ignored", zone.ignored()}};
}

Row RowOf(const v1::Zone& zone) {
  const auto corner = [](const v1::Vector3& v) {
    return fmt::format("{}, {}, {}", v.x(), v.y(), v.z());
  };
  return {zone.name(), corner(zone.box().min_m()), corner(zone.box().max_m()),
          zone.ignored() ? "yes" : "no"};
}

bool IsWeighed(const v1::Session& session) {
  return session.has_standing() && !session.standing().set_aside();
}

Json JsonOf(const v1::Session& session) {
  Json sensors = Json::array();
  for (const v1::Sensor& sensor : session.sensors()) {
    sensors.push_back(
        {{"name", sensor.name()}, {"kind", EnumWord(v1::SensorKind_Name(sensor.kind()))}});
  }
  const bool weighed = IsWeighed(session);
  const v1::Standing& standing = session.standing();
  return {
      {"site", session.site()},
      {"name", session.name()},
      {"robot", session.robot()},
      {"time", TimeOrNull(session.has_visit_time(), session.visit_time())},
      {"state", EnumWord(v1::SessionState_Name(session.state()))},
      {"scans", session.scan_count()},
      {"bytes", session.size_bytes()},
      {"sensors", sensors},
      {"scans_dropped", session.scans_dropped()},
      {"agreement", weighed ? Json(standing.agreement()) : Json()},
      {"weight", weighed ? Json(standing.weight()) : Json()},
      {"flagged", standing.flagged()},
      {"set_aside", standing.set_aside()},
      {"problem", TextOrNull(standing.problem())},
      {"warnings", std::vector<std::string>(session.warnings().begin(), session.warnings().end())}};
}

Row RowOf(const v1::Session& session) {
  return {session.name(),
          session.robot(),
          session.has_visit_time() ? ShortTime(session.visit_time()) : "",
          EnumWord(v1::SessionState_Name(session.state())),
          std::to_string(session.scan_count()),
          session.scans_dropped() ? "dropped" : SizeText(session.size_bytes()),
          IsWeighed(session) ? fmt::format("{:.2f}", session.standing().agreement()) : "",
          session.standing().flagged() ? "flagged: " + session.standing().problem()
                                       : fmt::to_string(fmt::join(session.warnings(), "; "))};
}

Json JsonOf(const v1::Layer& layer) {
  return {{"method", layer.method()},    {"version", layer.version()},
          {"options", layer.options()},  {"records", layer.record_count()},
          {"bytes", layer.size_bytes()}, {"create_time", proto::ToRfc3339(layer.create_time())}};
}

Row RowOf(const v1::Layer& layer) {
  return {layer.method(), std::to_string(layer.version()), std::to_string(layer.record_count()),
          SizeText(layer.size_bytes()), layer.options()};
}

// Empty for a job that makes no map.
std::string MapWord(const v1::Job& job) {
  return job.has_mapping() ? EnumWord(v1::MapKind_Name(job.mapping().kind())) : "";
}

Json JsonOf(const v1::Job& job) {
  const v1::Comparison& work = job.comparison();
  return {{"id", job.id()},
          {"site", job.site()},
          {"work", job.has_comparison() ? "comparison"
                   : job.has_mapping()  ? "mapping"
                                        : "upkeep"},
          {"state", EnumWord(v1::JobState_Name(job.state()))},
          {"before", TextOrNull(work.before())},
          {"after", TextOrNull(work.after())},
          {"detector", TextOrNull(work.detector())},
          {"map", TextOrNull(MapWord(job))},
          {"stage", TextOrNull(job.stage())},
          {"stage_progress", job.stage_progress()},
          {"attempts", job.attempts()},
          {"worker", TextOrNull(job.worker())},
          {"change_set", TextOrNull(job.change_set())},
          {"error", TextOrNull(job.error().message())},
          {"create_time", proto::ToRfc3339(job.create_time())},
          {"start_time", TimeOrNull(job.has_start_time(), job.start_time())},
          {"end_time", TimeOrNull(job.has_end_time(), job.end_time())}};
}

Row RowOf(const v1::Job& job) {
  const v1::Comparison& work = job.comparison();
  const std::string detail =
      job.stage().empty() ? job.error().message()
                          : fmt::format("{} {:.0f}%", job.stage(), 100 * job.stage_progress());
  return {job.id(),
          job.site(),
          work.before(),
          work.after(),
          job.has_mapping()  ? MapWord(job) + " map"
          : job.has_upkeep() ? "upkeep"
                             : work.detector(),
          ShortTime(job.create_time()),
          EnumWord(v1::JobState_Name(job.state())),
          detail};
}

template <typename Item>
void PrintList(const Console& console, const char* name, Row headings,
               const std::vector<Item>& items, Json document = Json::object()) {
  Json list = Json::array();
  Table table(std::move(headings));
  for (const Item& item : items)
    console.json() ? list.push_back(JsonOf(item)) : table.AddRow(RowOf(item));
  document[name] = list;
  if (console.json()) return Console::PrintJson(document);
  items.empty() ? Console::PrintLine(fmt::format("There are no {}.", name))
                : Console::PrintTable(table);
}

}  // namespace

void Print(const Console& console, const std::vector<v1::Site>& sites,
           const std::set<std::string>& unreachable_shards) {
  for (const std::string& shard : unreachable_shards)
    Console::Warn("shard " + shard + " does not answer, so its sites are missing");
  const bool is_sharded = !sites.empty() && !sites.front().shard().empty();
  PrintList(console, "sites",
            {"site", "last visit", "open changes", "detectors", "keeps scans", "shared frame",
             is_sharded ? "shard" : ""},
            sites,
            unreachable_shards.empty() ? Json::object()
                                       : Json{{"unreachable_shards", unreachable_shards}});
}

void Print(const Console& console, const std::vector<v1::Zone>& zones) {
  PrintList(console, "zones", {"zone", "from (m)", "to (m)", "ignored"}, zones);
}

void Print(const Console& console, const std::vector<v1::Session>& sessions) {
  PrintList(console, "sessions",
            {"session", "robot", "time", "state", "scans", "MB", "agreement", ""}, sessions);
}

void Print(const Console& console, const std::vector<v1::Layer>& layers) {
  PrintList(console, "layers", {"method", "version", "records", "MB", "options"}, layers);
}

void Print(const Console& console, const std::vector<v1::Job>& jobs) {
  PrintList(console, "jobs", {"job", "site", "before", "after", "work", "created", "state", ""},
            jobs);
}

void Print(const Console& console, const v1::Site& site) {
  console.json() ? Console::PrintJson(JsonOf(site)) : Print(console, std::vector{site});
}

void Print(const Console& console, const v1::Session& session) {
  console.json() ? Console::PrintJson(JsonOf(session)) : Print(console, std::vector{session});
}

void Print(const Console& console, const v1::Job& job) {
  console.json() ? Console::PrintJson(JsonOf(job)) : Print(console, std::vector{job});
}

}  // namespace revisit::cli
