#include "client/report/write_report.h"

#include <nlohmann/json.hpp>

#include "algorithms/imaging/codec.h"
#include "client/formats/change_clouds.h"
#include "client/formats/files.h"
#include "client/formats/write_ply.h"
#include "client/report/overview.h"
#include "client/report/page.h"

namespace revisit::report {

Status WriteReport(const ChangeSet& change_set, const nlohmann::ordered_json& printed,
                   const std::filesystem::path& folder) {
  REVISIT_TRY(formats::WriteChangeClouds(change_set.changes, folder));
  REVISIT_TRY(formats::WritePly(folder / "unjudged.ply", change_set.unjudged.points_m, std::nullopt,
                                change_set.unjudged.colours));
  const std::string png = EncodePng(DrawOverview(change_set)).bytes;
  REVISIT_TRY(formats::WriteFile(folder / "overview.png", png));
  REVISIT_TRY(formats::WriteFile(folder / "report.html", ReportPage(change_set, png)));
  // Last, so that a script that waits for this file finds the others complete.
  return formats::WriteFile(
      folder / "changes.json",
      printed.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + "\n");
}

}  // namespace revisit::report
