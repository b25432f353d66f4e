#include "client/cli/printing/print_entries.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "client/cli/printing/csv.h"
#include "client/cli/printing/print_change_set.h"
#include "client/cli/printing/wording.h"
#include "client/report/change_set_json.h"
#include "proto/change_sets.h"

namespace revisit::cli {
namespace {

using Witnesses = google::protobuf::RepeatedPtrField<v1::Witness>;

std::string StateWord(const v1::Entry& entry) {
  return entry.withdrawn() ? "withdrawn" : EnumWord(v1::EntryState_Name(entry.state()));
}

std::string ReviewWord(const v1::Entry& entry) {
  return EnumWord(v1::ReviewState_Name(entry.review().state()));
}

nlohmann::ordered_json IntervalJson(const v1::Interval& interval) {
  return {{"before", interval.before()},
          {"after", interval.after()},
          {"before_time", proto::ToRfc3339(interval.before_time())},
          {"after_time", proto::ToRfc3339(interval.after_time())}};
}

nlohmann::ordered_json WitnessesJson(const Witnesses& witnesses) {
  nlohmann::ordered_json list = nlohmann::ordered_json::array();
  for (const v1::Witness& witness : witnesses) {
    list.push_back({{"session", witness.session()},
                    {"robot", witness.robot()},
                    {"time", proto::ToRfc3339(witness.visit_time())},
                    {"weight", witness.weight()}});
  }
  return list;
}

}  // namespace

Result<nlohmann::ordered_json> EntryJson(const v1::Entry& entry) {
  using Ordered = nlohmann::ordered_json;
  REVISIT_ASSIGN(const Change change, proto::FromProto(entry.change()));
  Ordered json = report::ChangeSetJson({.changes = {change}})["changes"][0];
  json.erase("details");
  json.update(
      {{"id", entry.id()},
       {"points", entry.change().before_point_count() + entry.change().after_point_count()}});
  json.update(IntervalJson(entry.change().between()));
  const v1::Review& review = entry.review();
  json.update(
      {{"state", StateWord(entry)},
       {"reverted",
        entry.has_reverted_between() ? IntervalJson(entry.reverted_between()) : Ordered()},
       {"supporting", WitnessesJson(entry.supporting())},
       {"opposing", WitnessesJson(entry.opposing())},
       {"detectors", std::vector(entry.detectors().begin(), entry.detectors().end())},
       {"track", entry.track()},
       {"review", ReviewWord(entry)},
       {"note", review.note()},
       {"reviewer", review.author()},
       {"review_time", review.has_time() ? Ordered(proto::ToRfc3339(review.time())) : Ordered()},
       {"revision", entry.revision()}});
  return json;
}

Result<Table> EntryTable(const Entries& entries) {
  std::vector<std::string> headings = ChangeHeadings();
  headings.insert(headings.begin() + 2, {"state", "after", "by"});
  headings.insert(headings.end(), {"for", "against", "review"});
  Table table(std::move(headings));
  for (const v1::Entry& entry : entries) {
    REVISIT_ASSIGN(const Change change, proto::FromProto(entry.change()));
    const v1::Interval& between = entry.change().between();
    const std::string& note = entry.review().note();
    std::vector<std::string> row = ChangeCells(change);
    row.front() = std::to_string(entry.id());
    row.insert(row.begin() + 2, {StateWord(entry), ShortTime(between.before_time()),
                                 ShortTime(between.after_time())});
    row.insert(row.end(),
               {std::to_string(entry.supporting_size()), std::to_string(entry.opposing_size()),
                ReviewWord(entry) + (note.empty() ? "" : ": " + note)});
    table.AddRow(std::move(row));
  }
  return table;
}

std::string EntryCsvHeading() {
  return "id,kind,state,confidence,before,after,before_time,after_time,x,y,z,size_x,size_y,size_z,"
         "from_x,from_y,from_z,supporting,opposing,track,review,note,reviewer\r\n";
}

Result<std::string> EntryCsvLine(const v1::Entry& entry) {
  REVISIT_ASSIGN(nlohmann::ordered_json json, EntryJson(entry));
  std::vector<CsvCell> cells;
  const auto add = [&](const nlohmann::ordered_json& value) {
    cells.push_back(value.is_number() ? CsvCell(value.get<double>())
                                      : CsvCell(value.is_null() ? "" : value.get<std::string>()));
  };
  for (const char* key :
       {"id", "kind", "state", "confidence", "before", "after", "before_time", "after_time"})
    add(json[key]);
  for (const char* key : {"center", "size", "from"}) {
    for (const size_t axis : {0, 1, 2}) add(json[key][axis]);
  }
  for (const char* key : {"supporting", "opposing"}) add(json[key].size());
  for (const char* key : {"track", "review", "note", "reviewer"}) add(json[key]);
  return CsvLine(cells);
}

}  // namespace revisit::cli
