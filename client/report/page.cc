#include "client/report/page.h"

#include <fmt/format.h>

#include "client/report/wording.h"

namespace revisit::report {
namespace {

constexpr std::string_view kPageHead = R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<style>
body { font: 16px/1.5 system-ui, sans-serif; color: #20252d; background: #fff;
       max-width: 75rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word; }
h1 { margin-bottom: 0; }
h2 { font-size: 1.15rem; margin: 2rem 0 .5rem; }
img { max-width: 100%; border: 1px solid #d8dce2; box-sizing: border-box; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { text-align: left; padding: .35rem 1.5rem .35rem 0; border-bottom: 1px solid #d8dce2; }
td:not(:last-child) { white-space: nowrap; }
.key { display: inline-block; width: .75em; height: .75em; margin-right: .5em; }
.warnings { background: #fff6dd; border-left: 4px solid #e69f00; padding: .5rem 1rem .5rem 2rem; }
</style>
)";

std::string Escaped(std::string_view text) {
  std::string html;
  for (const char c : text) {
    if (std::string_view("&<>\"'").find(c) == std::string_view::npos) {
      html += c;
    } else {
      html += fmt::format("&#{};", static_cast<int>(c));
    }
  }
  return html;
}

std::string Base64(std::string_view bytes) {
  constexpr std::string_view kDigits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (size_t at = 0; at < bytes.size(); at += 3) {
    const std::string_view group = bytes.substr(at, 3);
    uint32_t bits = 0;
    for (size_t i = 0; i < group.size(); ++i)
      bits |= static_cast<uint8_t>(group[i]) << (16 - 8 * i);
    for (size_t i = 0; i < 4; ++i)
      text += i <= group.size() ? kDigits[bits >> (18 - 6 * i) & 63] : '=';
  }
  return text;
}

std::string Metres(const Eigen::Vector3d& v, std::string_view between) {
  return fmt::format("{:.2f}", fmt::join(v, between));
}

std::string Notes(const Change& change) {
  std::vector<std::string> notes;
  if (change.from_m) {
    notes.push_back(fmt::format("{:.2f} m from {}", (change.center_m - *change.from_m).norm(),
                                Metres(*change.from_m, ", ")));
  }
  if (change.T_after_before)
    notes.push_back(fmt::format("turned {:.0f}°", TurnDeg(*change.T_after_before)));
  for (const auto& [name, value] : change.details) notes.push_back(name + ": " + value);
  return fmt::to_string(fmt::join(notes, "; "));
}

std::string ChangeTable(const std::vector<Change>& changes) {
  if (changes.empty()) return "";
  std::string html =
      "<h2>Changes</h2>\n<div class=\"scroll\"><table>\n"
      "<tr><th>Id<th>Kind<th>Confidence<th>Centre (m)<th>Size (m)<th>Notes\n";
  for (const Change& change : changes) {
    html += fmt::format(
        "<tr><td>{}<td><span class=\"key\" style=\"background: "
        "#{:02x}\"></span>{}<td>{:.2f}<td>{}<td>{}<td>{}\n",
        change.id, fmt::join(KindColour(change.kind), ""), ChangeKindName(change.kind),
        change.confidence, Metres(change.center_m, ", "), Metres(change.size_m, " × "),
        Escaped(Notes(change)));
  }
  return html + "</table></div>\n";
}

std::string WarningList(const std::vector<std::string>& warnings) {
  if (warnings.empty()) return "";
  std::string html = "<ul class=\"warnings\" aria-label=\"Warnings\">\n";
  for (const std::string& warning : warnings) html += "<li>" + Escaped(warning) + "\n";
  return html + "</ul>\n";
}

std::string OptionTable(const ChangeSet& change_set) {
  std::string html =
      "<h2>Method</h2>\n<table>\n<tr><td>detector<td>" + Escaped(change_set.detector) + "\n";
  for (const auto& [name, value] : change_set.options) {
    html += "<tr><td>" + Escaped(name) + "<td>" + Escaped(value) + "\n";
  }
  return html + "</table>\n";
}

}  // namespace

std::string ReportPage(const ChangeSet& change_set, std::string_view overview_png) {
  return fmt::format(
      "{0}<title>revisit: {1}</title>\n<h1>{1}</h1>\n"
      "<p>{2}. What was not judged may have changed.</p>\n{3}"
      "<img alt=\"The place from above, with its changes numbered as in the table\" "
      "src=\"data:image/png;base64,{4}\">\n{5}{6}</html>\n",
      kPageHead, Headline(change_set), CoverageLine(change_set), WarningList(change_set.warnings),
      Base64(overview_png), ChangeTable(change_set.changes), OptionTable(change_set));
}

}  // namespace revisit::report
