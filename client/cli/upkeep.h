#pragma once

#include <string>

#include "client/sdk/client.h"

namespace revisit::cli {

// Waits, with a progress bar, until the site has taken in the sessions that are sealed by now. If
// that has failed it warns, since what is stored can still be shown.
Status AwaitUpkeep(const sdk::Client& client, const std::string& site);

// Starts an upkeep job and waits for it. Fails as the job did.
Status RunUpkeep(const sdk::Client& client, const std::string& site, const v1::Upkeep& upkeep = {});

}  // namespace revisit::cli
