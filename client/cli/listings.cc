#include "client/cli/listings.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "client/cli/wording.h"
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
  return {{"name", site.name()}, {"create_time", proto::ToRfc3339(site.create_time())}};
}

Row RowOf(const v1::Site& site) { return {site.name(), ShortTime(site.create_time())}; }

Json JsonOf(const v1::Session& session) {
  Json sensors = Json::array();
  for (const v1::Sensor& sensor : session.sensors()) {
    sensors.push_back(
        {{"name", sensor.name()}, {"kind", EnumWord(v1::SensorKind_Name(sensor.kind()))}});
  }
  return {{"site", session.site()},
          {"name", session.name()},
          {"robot", session.robot()},
          {"time", TimeOrNull(session.has_visit_time(), session.visit_time())},
          {"state", EnumWord(v1::SessionState_Name(session.state()))},
          {"scans", session.scan_count()},
          {"bytes", session.size_bytes()},
          {"sensors", sensors}};
}

Row RowOf(const v1::Session& session) {
  return {session.name(),
          session.robot(),
          session.has_visit_time() ? ShortTime(session.visit_time()) : "",
          EnumWord(v1::SessionState_Name(session.state())),
          std::to_string(session.scan_count()),
          SizeText(session.size_bytes())};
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
          {"state", EnumWord(v1::JobState_Name(job.state()))},
          {"before", TextOrNull(work.before())},
          {"after", TextOrNull(work.after())},
          {"detector", TextOrNull(work.detector())},
          {"map", TextOrNull(MapWord(job))},
          {"stage", TextOrNull(job.stage())},
          {"stage_progress", job.stage_progress()},
          {"attempts", job.attempts()},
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
          job.has_mapping() ? MapWord(job) + " map" : work.detector(),
          ShortTime(job.create_time()),
          EnumWord(v1::JobState_Name(job.state())),
          detail};
}

template <typename Item>
void PrintList(const Console& console, const char* name, Row headings,
               const std::vector<Item>& items) {
  Json list = Json::array();
  Table table(std::move(headings));
  for (const Item& item : items)
    console.json() ? list.push_back(JsonOf(item)) : table.AddRow(RowOf(item));
  if (console.json()) return Console::PrintJson({{name, list}});
  items.empty() ? Console::PrintLine(fmt::format("There are no {}.", name))
                : Console::PrintTable(table);
}

}  // namespace

void Print(const Console& console, const std::vector<v1::Site>& sites) {
  PrintList(console, "sites", {"site", "created"}, sites);
}

void Print(const Console& console, const std::vector<v1::Session>& sessions) {
  PrintList(console, "sessions", {"session", "robot", "time", "state", "scans", "MB"}, sessions);
}

void Print(const Console& console, const std::vector<v1::Layer>& layers) {
  PrintList(console, "layers", {"method", "version", "records", "MB", "options"}, layers);
}

void Print(const Console& console, const std::vector<v1::Job>& jobs) {
  PrintList(console, "jobs", {"job", "site", "before", "after", "work", "created", "state", ""},
            jobs);
}

void Print(const Console& console, const v1::Session& session) {
  console.json() ? Console::PrintJson(JsonOf(session)) : Print(console, std::vector{session});
}

void Print(const Console& console, const v1::Job& job) {
  console.json() ? Console::PrintJson(JsonOf(job)) : Print(console, std::vector{job});
}

}  // namespace revisit::cli
