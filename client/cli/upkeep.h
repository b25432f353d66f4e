#pragma once

#include <string>

#include "client/sdk/client.h"

namespace revisit::cli {

// Waits, with a progress bar, until the site has taken in the sessions that are sealed by now, or
// has failed to. Returns whether it has, and otherwise only warns, since what is stored can be
// shown.
Result<bool> AwaitUpkeep(const sdk::Client& client, const std::string& site);

// `behind` is as in Site.
void WarnIfBehind(const std::string& behind);

// Starts an upkeep job and waits for it. Fails as the job did.
Status RunUpkeep(const sdk::Client& client, const std::string& site, const v1::Upkeep& upkeep = {});

}  // namespace revisit::cli
