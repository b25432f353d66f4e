#include "client/report/page.h"

#include <fmt/format.h>

#include "client/report/base64.h"
#include "client/report/wording.h"

namespace revisit::report {
namespace {

// It may run what it holds, and can neither load nor send anything.
constexpr std::string_view kPageHead = R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:;
      style-src 'unsafe-inline'; script-src 'unsafe-inline' data:; base-uri 'none'; form-action 'none'">
)";

// For where scripts do not run, such as the preview of a mail.
constexpr std::string_view kPlainStyle = R"(<style>
#app { display: none; }
body { font: 16px/1.5 system-ui, sans-serif; color: #20252d; background: #fff;
       max-width: 75rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word; }
h1 { margin-bottom: 0; }
h2 { font-size: 1.15rem; margin: 2rem 0 .5rem; }
img { max-width: 100%; border: 1px solid #d8dce2; box-sizing: border-box; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { text-align: left; padding: .35rem 1.5rem .35rem 0; border-bottom: 1px solid #d8dce2; }
td:not(:last-child) { white-space: nowrap; }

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

std::string ReportPage(const ChangeSet& change_set, std::string_view overview_png,
                       std::string_view viewer_html) {
  return fmt::format(
      "{0}<title>revisit: {1}</title>\n{7}<noscript>\n{8}<h1>{1}</h1>\n"
      "<p>{2}. What was not judged may have changed.</p>\n{3}"
      "<img alt=\"The place from above, with its changes numbered as in the table\" "
      "src=\"data:image/png;base64,{4}\">\n{5}{6}</noscript>\n</html>\n",
      kPageHead, Headline(change_set), CoverageLine(change_set), WarningList(change_set.warnings),
      Base64(overview_png), ChangeTable(change_set.changes), OptionTable(change_set), viewer_html,
      kPlainStyle);
}

}  // namespace revisit::report
