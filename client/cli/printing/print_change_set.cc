#include "client/cli/printing/print_change_set.h"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "client/report/change_set_json.h"
#include "client/report/wording.h"
#include "client/report/write_report.h"

namespace revisit::cli {
namespace {

std::string PositionText(const Eigen::Vector3d& p) {
  return fmt::format("{:.2f}, {:.2f}, {:.2f}", p.x(), p.y(), p.z());
}

std::string VolumeText(const Change& change) {
  if (!change.volume) return "";
  return fmt::format("{:.2f} +- {:.2f}", change.volume->value_m3, change.volume->uncertainty_m3);
}

void PrintChangeTable(const ChangeSet& change_set) {
  std::vector<std::string> headings = ChangeHeadings();
  if (!change_set.changes.empty() && change_set.changes.front().between) {
    headings.insert(headings.end(), {"before", "after"});
  }
  const bool has_volumes = std::ranges::any_of(
      change_set.changes, [](const Change& change) { return change.volume.has_value(); });
  if (has_volumes) headings.emplace_back("volume (m3)");
  Table table(std::move(headings));
  for (const Change& change : change_set.changes) {
    std::vector<std::string> cells = ChangeCells(change);
    if (change.between) cells.insert(cells.end(), {change.between->before, change.between->after});
    if (has_volumes) cells.push_back(VolumeText(change));
    table.AddRow(std::move(cells));
  }
  const size_t count = change_set.changes.size();
  if (count > 0) Console::PrintTable(table);
  Console::PrintLine(fmt::format(
      "{} found {} change{}, and could judge {}% of the earlier surface.", change_set.detector,
      count, count == 1 ? "" : "s", report::CoveragePercent(change_set)));
  if (change_set.smallest_change_m > 0) {
    Console::Note(fmt::format("Objects under about {:.2g} m across may have been missed.",
                              change_set.smallest_change_m));
  }
}

}  // namespace

Status PrintChangeSet(const Console& console, const ChangeSet& change_set,
                      const std::string& out_folder) {
  const nlohmann::ordered_json document = report::ChangeSetJson(change_set);
  // The files come first, so that a reader who closes our output early still gets them.
  Status written =
      out_folder.empty() ? Status() : report::WriteReport(change_set, document, out_folder);
  console.json() ? Console::PrintJson(document) : PrintChangeTable(change_set);
  REVISIT_TRY(Console::Flush());
  for (const std::string& warning : change_set.warnings) Console::Warn(warning);
  if (written.ok() && !out_folder.empty()) {
    const std::filesystem::path folder = out_folder;
    Console::Note("picture: " + (folder / "overview.png").string());
    Console::Note("report:  " + (folder / "report.html").string());
  }
  return written;
}

std::vector<std::string> ChangeHeadings() {
  return {"id", "kind", "confidence", "center (m)", "size (m)", "from (m)"};
}

std::vector<std::string> ChangeCells(const Change& change) {
  const Eigen::Vector3d& size_m = change.size_m;
  return {std::to_string(change.id),
          std::string(ChangeKindName(change.kind)),
          fmt::format("{:.2f}", change.confidence),
          PositionText(change.center_m),
          fmt::format("{:.2f} x {:.2f} x {:.2f}", size_m.x(), size_m.y(), size_m.z()),
          change.from_m ? PositionText(*change.from_m) : ""};
}

}  // namespace revisit::cli
