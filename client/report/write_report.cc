#include "client/report/write_report.h"

#include <algorithm>
#include <future>
#include <nlohmann/json.hpp>

#include "algorithms/imaging/codec.h"
#include "algorithms/model/text.h"
#include "client/formats/text/files.h"
#include "client/formats/writers/change_clouds.h"
#include "client/formats/writers/write_las.h"
#include "client/formats/writers/write_ply.h"
#include "client/report/overview.h"
#include "client/report/page.h"
#include "client/report/viewer.h"

namespace revisit::report {
namespace {

// The name comes from a server. Having no capitals, it cannot pass for a standard file where
// letter case is ignored.
bool IsAttachmentName(std::string_view name) {
  constexpr std::string_view kStandard[] = {"added.ply",    "changes.json",  "changes.las",
                                            "overview.png", "recolored.ply", "removed.ply",
                                            "report.html",  "unjudged.ply"};
  constexpr std::string_view kAllowed = "abcdefghijklmnopqrstuvwxyz0123456789-_.";
  return !name.empty() && name.find_first_not_of(kAllowed) == std::string_view::npos &&
         name.find_first_of("-_.") != 0 && !name.ends_with('.') &&
         std::ranges::find(kStandard, name) == std::end(kStandard);
}

Status WriteAttachments(const ChangeSet& change_set, const std::filesystem::path& folder) {
  for (const auto& [name, bytes] : change_set.attachments) {
    if (!IsAttachmentName(name)) {
      return DataLoss("the server sent an attachment named '" + Printable(name) +
                      "', which is not a plain file name of its own");
    }
    REVISIT_TRY(formats::WriteFile(folder / name, bytes));
  }
  return {};
}

}  // namespace

Status WriteReport(const ChangeSet& change_set, const nlohmann::ordered_json& printed,
                   const std::filesystem::path& folder) {
  auto drawing =
      std::async(std::launch::async, [&] { return EncodePng(DrawOverview(change_set)).bytes; });
  REVISIT_TRY(formats::WriteChangeClouds(change_set.changes, folder));
  REVISIT_TRY(formats::WriteChangesLas(change_set.changes, folder / "changes.las"));
  REVISIT_TRY(formats::WritePly(folder / "unjudged.ply", change_set.unjudged.points_m, std::nullopt,
                                change_set.unjudged.colours));
  const std::string viewer = ViewerHtml(change_set);
  const std::string png = drawing.get();
  REVISIT_TRY(formats::WriteFile(folder / "overview.png", png));
  REVISIT_TRY(formats::WriteFile(folder / "report.html", ReportPage(change_set, png, viewer)));
  REVISIT_TRY(WriteAttachments(change_set, folder));
  // Last, so that a script that waits for this file finds the others complete.
  return formats::WriteFile(
      folder / "changes.json",
      printed.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + "\n");
}

}  // namespace revisit::report
