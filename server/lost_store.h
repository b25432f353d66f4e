#pragma once

#include "server/commands/flags.h"

// A server that starts on an empty disk cannot tell a first start from a lost store, so it looks
// for traces of one elsewhere. Otherwise robots would found its sites anew.
namespace revisit::server {

// Fails with kFailedPrecondition if there is no store, but a marker or backups say that there was.
Status CheckStoreIsNotLost(const Flags& flags);

// Leaves the marker, once the store exists. If only the default one cannot be written, it warns.
Status MarkStore(const Flags& flags);

}  // namespace revisit::server
