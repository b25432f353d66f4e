#pragma once

#include <functional>
#include <string>

#include "proto/change_sets.h"
#include "storage/database/records.h"

namespace revisit::storage {

Result<v1::ChangeSet> GetChangeSet(const Store& store, const std::string& site,
                                   const std::string& id);

// Oldest first. With `newer_than`, only those made after the one of that id.
Result<Page<v1::ChangeSet>> ListChangeSets(const Store& store, const std::string& site,
                                           const std::string& newer_than, const PageRequest& page);

Result<Page<v1::Change>> ListChanges(const Store& store, const std::string& site,
                                     const std::string& id, const PageRequest& page);

// Hands each piece of a change set's points to `take`, until that fails.
Status WalkPoints(const Store& store, const std::string& site, const std::string& id,
                  const std::function<Status(const v1::PointPiece&)>& take);

// The same for the pieces of its attachments.
Status WalkAttachments(const Store& store, const std::string& site, const std::string& id,
                       const std::function<Status(const v1::AttachmentPiece&)>& take);

// Adds a job's result to `batch` and returns its id. Hold the site's lock.
Result<std::string> AddChangeSet(const Store& store, const v1::Job& job,
                                 proto::ChangeSetParts parts, Batch& batch);

void DeleteChangeSet(const std::string& site, const std::string& id, Batch& batch);

}  // namespace revisit::storage
