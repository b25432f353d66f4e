#pragma once

#include <string>
#include <vector>

#include "client/sdk/client.h"

// What the commands that need a site's map have in common.
namespace revisit::cli {

// Waits for the site's upkeep and brings the map up to date, showing a progress bar and then its
// warnings. `settings` are KEY=VALUE. Returns the job that did so.
Result<v1::Job> UpdateMap(const sdk::Client& client, const std::string& site, v1::Mapping mapping,
                          const std::vector<std::string>& settings);

// Fails if another job has since replaced that job's map with one of other options.
Status CheckMadeAsAsked(const v1::SiteMap& map, const v1::Job& job);

}  // namespace revisit::cli
