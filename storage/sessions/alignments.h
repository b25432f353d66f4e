#pragma once

#include <optional>

#include "algorithms/pipeline/session.h"
#include "storage/sessions/sessions.h"

// Where sessions are on their site. The references here must have their uids.
namespace revisit::storage {

// Reads back bit for bit, so that a job gives one result whether it aligned the session or not.
Status PutAlignment(Store& store, const SessionRef& ref, const Alignment& alignment);
Result<std::optional<Alignment>> GetAlignment(const Store& store, const SessionRef& ref);

// Keeps a user's rough placement, and gives an unplaceable session another chance. Fails if the
// session is aligned, unless that has put it about there. `ref` needs no uid.
Result<v1::Session> SetInitialPose(Store& store, const SessionRef& ref,
                                   const v1::Pose& site_from_session);

// Removes the alignments of a site, and the layers and maps that rest on them. Each session
// remembers where it lay, which keeps the site's frame. One that has lost its scans stays as it is,
// since its layers could not be built again.
Status ForgetAlignments(Store& store, const std::string& site);

// Remembers that a session could not be placed, until one of the site's sessions is deleted.
Status MarkUnplaceable(Store& store, const SessionRef& ref, const Status& why);
Result<std::optional<std::string>> WhyUnplaceable(const Store& store, const SessionRef& ref);

}  // namespace revisit::storage
